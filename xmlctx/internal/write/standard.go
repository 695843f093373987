package write

import (
	"encoding/xml"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file has the two sinks that feed encoding/xml. Each hands over batches, which last until it returns.

// TokenBatches is the sink that makes tokens.
type TokenBatches struct {
	Yield func([]xml.Token) error
	batch []xml.Token
}

// Write takes the next piece.
func (s *TokenBatches) Write(pc *piece.Piece) error {
	const batchSize = 1024
	switch pc.Kind {
	case scan.Declaration:
		// The declared encoding would make a decoder ask for a CharsetReader.
		s.batch = append(s.batch, xml.ProcInst{Target: "xml", Inst: []byte(`version="1.0" encoding="UTF-8"`)})
	case scan.Doctype:
		s.batch = append(s.batch, xml.Directive(strings.TrimSuffix(strings.TrimPrefix(pc.Written, "<!"), ">")))
	default:
		pc.Tokens(func(t *scan.Token) { s.batch = AppendStandard(s.batch, t) })
	}
	if len(s.batch) >= batchSize {
		return s.Pause()
	}
	return nil
}

// Pause hands over what there is.
func (s *TokenBatches) Pause() (err error) {
	if len(s.batch) > 0 {
		err = s.Yield(s.batch)
	}
	s.batch = piece.Wiped(s.batch)
	return err
}

// Rest returns what has not been handed over.
func (s *TokenBatches) Rest() []xml.Token { return s.batch }

// SplitName returns a name with its prefix in place of a namespace.
func SplitName(name string) xml.Name {
	local := syntax.Local(name)
	return xml.Name{Space: name[:max(len(name)-len(local)-1, 0)], Local: local}
}

// AppendStandard converts a token. Names keep their prefixes, which a decoder resolves.
func AppendStandard(tokens []xml.Token, t *scan.Token) []xml.Token {
	switch t.Kind {
	case scan.Start, scan.Empty:
		start := xml.StartElement{Name: SplitName(t.Name), Attr: make([]xml.Attr, len(t.Attrs))}
		for i, attr := range t.Attrs {
			start.Attr[i] = xml.Attr{Name: SplitName(attr.Name), Value: attr.Value}
		}
		tokens = append(tokens, start)
		if t.Kind == scan.Empty {
			return append(tokens, start.End())
		}
		return tokens
	case scan.End:
		return append(tokens, xml.EndElement{Name: SplitName(t.Name)})
	case scan.Text, scan.CDATA:
		return append(tokens, xml.CharData(t.Text))
	case scan.Comment:
		return append(tokens, xml.Comment(t.Text))
	case scan.Instruction:
		return append(tokens, xml.ProcInst{Target: t.Name, Inst: []byte(t.Text)})
	default:
		return tokens
	}
}

// ByteBatches is the sink that makes what an xml.Decoder can read. Intact input keeps its offsets, and damaged input its lines.
type ByteBatches struct {
	Yield func([]byte) error
	markup
}

// plainDeclaration is one that a decoder takes without a CharsetReader.
var plainDeclaration = regexp.MustCompile(`^<\?xml\s+version=["']1\.0["'](\s+encoding=["'](?i:utf-8)["'])?(\s+standalone=\S+)?\s*\?>$`)

// Write takes the next piece.
func (s *ByteBatches) Write(pc *piece.Piece) error {
	const batchSize = 1 << 20
	start := len(s.pending)
	switch {
	case pc.Kind == scan.Declaration && !plainDeclaration.MatchString(pc.Written):
		declaration := `<?xml version="1.0"`
		s.pending = append(s.pending, declaration+strings.Repeat(" ", max(len(pc.Written)-len(declaration+"?>"), 0))+"?>"...)
	case pc.Kind == scan.Doctype && (len(pc.Faults) > 0 || !decodes(pc.Written)):
	case pc.Kind == scan.Doctype || pc.Kind == scan.Declaration:
		s.pending = append(s.pending, pc.Written...)
	default:
		s.addInLines(pc)
	}
	if pc.Kind == scan.Declaration || pc.Kind == scan.Doctype {
		s.keepLines(start, pc.Written)
	}
	if len(s.pending) >= batchSize {
		return s.Pause()
	}
	return nil
}

// Pause hands over what there is.
func (s *ByteBatches) Pause() (err error) {
	if len(s.pending) > 0 {
		err = s.Yield(s.pending)
	}
	s.pending = s.pending[:0]
	return err
}

// Rest returns what has not been handed over.
func (s *ByteBatches) Rest() []byte { return s.pending }

// decodes reports whether encoding/xml takes some markup for one token.
func decodes(written string) bool {
	decoder := xml.NewDecoder(strings.NewReader(written))
	_, err := decoder.RawToken()
	return err == nil && int(decoder.InputOffset()) == len(written)
}

// IsStandardName reports whether encoding/xml can read a name. It goes by an earlier edition of XML.
func IsStandardName(name string) bool {
	if strings.Count(name, ":") <= 1 && !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return scan.IsName(name)
	}
	return scan.IsName(name) && decodes("<"+name+">")
}
