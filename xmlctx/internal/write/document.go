package write

import (
	"io"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// markup gathers pieces as well-formed XML. What is intact stays as it is written.
type markup struct {
	pending []byte
	dtd     *scan.Definitions // those that whoever reads the output will apply
	bracket bool              // the output ends in "]"
}

// add reports whether it had to write the piece afresh.
func (m *markup) add(pc *piece.Piece, asWritten bool) (afresh bool) {
	start := len(m.pending)
	if asWritten && (pc.Kind != scan.End || scan.IsName(pc.Name)) && (pc.Defs == m.dtd || len(pc.Faults) == 0 && !NeedsDTD(pc.Written, pc.Defs)) {
		m.pending = append(m.pending, pc.Written...)
	} else {
		m.pending, afresh = pc.AppendXML(m.pending), true
	}
	if added := m.pending[start:]; len(added) > 0 {
		// Text on both sides of a tag that is left out must not make "]]>".
		if gt := slices.Index(added[:min(len(added), 2)], '>'); m.bracket && gt >= 0 && pc.Kind == scan.Text {
			m.pending = slices.Replace(m.pending, start+gt, start+gt+1, []byte("&gt;")...)
		}
		m.bracket = m.pending[len(m.pending)-1] == ']'
	}
	return afresh
}

const utf8Declaration = `<?xml version="1.0" encoding="UTF-8"?>`

// Document is the sink that writes one well-formed document.
type Document struct {
	markup
	w       io.Writer
	written bool

	depth, roots       int
	rootStart, rootEnd int    // where the first root's tags are in pending
	afterRoot          int    // the end of its end tag
	closing            string // the end tag that comes last, if there are several roots
}

// NewDocument returns a sink that writes to w.
func NewDocument(w io.Writer) *Document { return &Document{w: w} }

// Write takes the next piece.
func (d *Document) Write(pc *piece.Piece) error {
	if d.depth == 0 && pc.StartsElement() {
		d.startRoot()
	}
	d.depth += pc.DepthChange()
	start := len(d.pending)
	switch legal := pc.Written != "" && !slices.ContainsFunc(pc.Faults, fault.IsIllegal); {
	case d.roots > 0 && (pc.Kind == scan.Declaration || pc.Kind == scan.Doctype): // that of a later input
	case pc.Kind == scan.Declaration:
		d.declare(pc)
	case pc.Kind == scan.Mark, pc.Kind == scan.Doctype && !legal:
	case pc.Kind == scan.Doctype:
		d.dtd, d.pending = pc.Defs, append(d.pending, pc.Written...)
	default:
		d.add(pc, legal)
	}
	if d.depth == 0 && d.roots == 1 && pc.Kind == scan.End {
		d.rootEnd, d.afterRoot = start, len(d.pending)
	}
	return nil
}

// declare puts the XML declaration first, even if there was junk before it.
func (d *Document) declare(pc *piece.Piece) {
	declaration := utf8Declaration
	if scan.IsStandalone(pc.Written) {
		declaration = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>`
	}
	d.pending = slices.Insert(d.pending, 0, []byte(declaration)...)
}

func (d *Document) startRoot() {
	switch d.roots++; {
	case d.roots == 1:
		d.rootStart = len(d.pending)
	case d.roots > 2:
	case d.written:
		d.closing = string(d.pending[d.rootEnd:d.afterRoot]) + "\n"
		d.pending = slices.Delete(d.pending, d.rootEnd, d.afterRoot)
	default:
		d.closing = "</document>\n"
		d.pending = slices.Insert(d.pending, d.rootStart, []byte("<document>\n")...)
	}
}

// Pause writes what is sure to stay as it is.
func (d *Document) Pause() error {
	if d.depth == 0 && d.roots <= 1 {
		return nil // another root may yet need room
	}
	return d.Flush()
}

// Finish writes the end of the document.
func (d *Document) Finish() error {
	d.pending = append(d.pending, d.closing...)
	return d.Flush()
}

// Flush writes all that has been taken.
func (d *Document) Flush() error {
	_, err := d.w.Write(d.pending)
	d.pending, d.written = d.pending[:0], true
	return err
}
