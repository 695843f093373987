package envelope

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file checks the order of the parts of a document, and tells the document from the junk around it.

// prolog is what has come so far.
type prolog struct {
	doctype bool
	root    string
}

// misplaced returns the fault in the place of a piece, if it has one. Opening is where a declaration belongs.
func (p *prolog) misplaced(pc *piece.Piece, outermost bool, opening int) (_ fault.Fault, found bool) {
	switch {
	case pc.Kind == scan.Declaration && pc.Offset > opening:
		p.doctype = p.doctype && p.root == ""
		return fault.LateDecl.At(pc.Offset), true
	case pc.Kind == scan.Doctype && (p.doctype || p.root != ""):
		return fault.LateDTD.At(pc.Offset), true
	case pc.Kind == scan.Doctype:
		p.doctype = true
	case !outermost:
	case pc.Kind == scan.CDATA || pc.Kind == scan.Text && cmp.Or(scan.Trim(pc.Written), scan.Trim(pc.Text)) != "":
		return junkAt(pc, "text"), true
	case pc.StartsElement() && p.root != "":
		return fault.SecondRoot.At(pc.Offset), true
	case pc.StartsElement():
		p.root = strings.Clone(pc.Name)
	}
	return fault.Fault{}, false
}

func junkAt(pc *piece.Piece, what string) fault.Fault {
	return fault.Junk.At(pc.Offset+len(pc.Written)-len(strings.TrimLeft(pc.Written, scan.Space)), "", what)
}

type outline struct {
	prolog
	depth      int
	surveyed   bool
	junkUntil  int // the offset of the XML declaration, if only junk comes before it
	lastRecord int
	inJunk     bool // the outermost open element is junk
	junk       strings.Builder
	said       []*fault.Kind
}

// IsServerNoise knows what web servers and their error handlers add to a document.
func IsServerNoise(name string) bool {
	return slices.Contains([]string{"a", "b", "br", "center", "div", "font", "h1", "hr", "html", "iframe", "img", "p", "pre", "script", "span", "style", "table"}, name)
}

func (o *outline) isJunk(offset int) bool { return offset < o.junkUntil }

// survey looks over the pieces that are about to come.
func (o *outline) survey(pending []entry) {
	for i := range pending {
		if pending[i].record {
			o.lastRecord = pending[i].Offset
		}
	}
	if o.surveyed || len(pending) == 0 {
		return
	}
	o.surveyed = true
	declaration := slices.IndexFunc(pending, func(en entry) bool { return en.record || en.Kind == scan.Declaration })
	if declaration <= 0 || pending[declaration].record {
		return
	}
	before, after := pending[:declaration], pending[declaration:]
	root := slices.IndexFunc(after, func(en entry) bool { return en.StartsElement() })
	isDocument := func(en entry) bool { return en.Kind == scan.Doctype || en.Name == after[root].Name }
	isContent := func(en entry) bool { return en.StartsElement() || !en.IsBlank() }
	if root >= 0 && slices.ContainsFunc(before, isContent) && !slices.ContainsFunc(before, isDocument) {
		o.junkUntil = after[0].Offset
	}
}

// admit reports whether a piece is part of the document, and collects the junk that is not.
func (e *Envelope) admit(pc *piece.Piece) bool {
	o := &e.outline
	outermost := o.depth == 0
	o.depth += pc.DepthChange()
	if pc.Kind == scan.Mark {
		return true
	}
	if outermost {
		noise := pc.StartsElement() && o.root != "" && pc.Offset > o.lastRecord && IsServerNoise(pc.Name) && !IsServerNoise(o.root)
		o.inJunk = o.isJunk(pc.Offset) || noise
	}
	f, misplaced := fault.Fault{}, true
	if o.inJunk {
		f = junkAt(pc, "junk")
	} else {
		f, misplaced = o.misplaced(pc, outermost, max(e.opening, o.junkUntil))
	}
	switch {
	case !misplaced && (o.junk.Len() == 0 || pc.Kind != scan.Text):
		return true
	case misplaced && f.Kind != fault.Junk:
		// A log of many documents has these in every one.
		if !slices.Contains(o.said, f.Kind) {
			o.said = append(o.said, f.Kind)
			e.report(pc.Source, f)
		}
		return f.Kind == fault.SecondRoot
	case o.junk.Len() > 0:
	case pc.Kind == scan.Text && scan.Trim(pc.Written) == "" && pc.IsBlank():
		return false
	case e.Mender.SGML && strings.HasPrefix(scan.Trim(pc.Text), "OFXHEADER:"):
	case e.Strict:
		e.report(pc.Source, f)
	default:
		e.Report(pc.Source, f)
	}
	o.junk.WriteString(cmp.Or(pc.Written, pc.Text))
	return false
}

func (e *Envelope) flushJunk() error {
	junk := e.outline.junk.String()
	e.outline.junk.Reset()
	if junk == "" || e.Sink == nil {
		return nil
	}
	sc := scan.Scanner{Window: syntax.Window{Src: junk}}
	return e.Sink.Write(&piece.Piece{Kind: scan.Comment, Text: sc.Verbatim(0, len(junk))})
}
