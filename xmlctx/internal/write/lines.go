package write

import (
	"bytes"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file gives what is written afresh as many lines as it had in the input, since a decoder counts them.

func (s *ByteBatches) addInLines(pc *piece.Piece) {
	start, bracket := len(s.pending), s.bracket
	switch {
	case !s.add(pc, standsAsWritten(pc)):
	case !pc.IsCompound():
		s.fitLines(start, pc)
	case strings.Contains(pc.Written, "\n") || bytes.Contains(s.pending[start:], []byte("\n")):
		// Each tag inside has to be on its line too.
		s.pending, s.bracket = s.pending[:start], bracket
		for _, part := range pc.Unpack(nil) {
			start = len(s.pending)
			if s.add(&part, standsAsWritten(&part)) {
				s.fitLines(start, &part)
			}
		}
	}
}

func standsAsWritten(pc *piece.Piece) bool {
	return pc.Written != "" && !slices.ContainsFunc(pc.Faults, func(f fault.Fault) bool { return !f.Warning })
}

func (s *ByteBatches) fitLines(start int, pc *piece.Piece) {
	if pc.Kind != scan.Text {
		s.keepLines(start, pc.Written)
	}
	gained := bytes.Count(s.pending[start:], []byte("\n")) - strings.Count(pc.Written, "\n")
	if gained > 0 && (pc.Kind == scan.Text || pc.Kind == scan.CDATA) && (pc.Written != "" || isFromEntity(pc)) {
		s.pending = append(s.pending[:start], bytes.Replace(s.pending[start:], []byte("\n"), []byte("&#10;"), gained)...)
	}
}

// isFromEntity reports whether a piece has the place of a reference to a declared entity.
func isFromEntity(pc *piece.Piece) bool {
	if pc.Source == nil || pc.Defs == nil || pc.Offset < pc.Source.Origin.Offset || pc.Offset >= pc.Source.End() {
		return false
	}
	rest, isReference := strings.CutPrefix(pc.Source.From(pc.Offset), "&")
	if !isReference {
		return false
	}
	name, _, _ := strings.Cut(rest, ";")
	return pc.Defs.Entities[name] != nil
}

// keepLines puts the line breaks that markup has lost before its end, where they change nothing.
func (s *ByteBatches) keepLines(start int, written string) {
	lost := strings.Count(written, "\n") - bytes.Count(s.pending[start:], []byte("\n"))
	for _, end := range []string{"-->", "/>", "?>", ">", ""} {
		if lost > 0 && bytes.HasSuffix(s.pending[start:], []byte(end)) {
			s.pending, lost = slices.Insert(s.pending, len(s.pending)-len(end), bytes.Repeat([]byte("\n"), lost)...), 0
		}
	}
}
