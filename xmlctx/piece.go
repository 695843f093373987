package xmlctx

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// piece is one part of the input that is not known to be inside an intact element.
type piece struct {
	kind    scan.Kind
	indent  int32
	offset  int
	name    string
	text    string
	written string // its text in the input, if that can stand for it
	attrs   []Attr // of a Start, or of an Element that is not drafted
	drafted int    // of an intact Element, 1 + its index in the draft, or gone
	faults  []scan.Fault
	source  *source
	defs    *scan.Definitions // those that written relies on
}

func (pc *piece) isBlank() bool {
	return pc.kind != scan.CDATA && (pc.kind != scan.Text || scan.Trim(pc.text) == "")
}

func (pc *piece) isIntact() bool { return pc.written != "" && len(pc.faults) == 0 }

func (pc *piece) startsElement() bool { return pc.kind == scan.Start || pc.kind == scan.Element }

// gone is where an intact element is drafted once it has been kept beyond its item.
const gone = -1

// keep makes a piece last beyond its item. Of an intact element only the text is kept.
func (pc *piece) keep() {
	if pc.kind == scan.Element && pc.isIntact() {
		pc.drafted, pc.attrs = gone, nil
	} else {
		pc.attrs = slices.Clone(pc.attrs)
	}
}

// scanner reads an intact piece again.
func (pc *piece) scanner() *scan.Scanner {
	defs := *pc.defs
	defs.Budget = math.MaxInt // it has been paid for once
	return &scan.Scanner{Src: pc.written, Base: pc.offset, Defs: &defs, Place: nowhere{}}
}

// unpack appends the tags and texts of a piece whose element is gone.
func (p *parser) unpack(pieces []piece, pc *piece) []piece {
	cu, first := cutter{p, pc.scanner(), pc.source, pieces}, len(pieces)
	cu.sc.Tokens(cu.water, cu.markup)
	cu.pieces[first].indent = pc.indent
	return cu.pieces
}

// cutter makes pieces of what one scanner reads: the input, or the text of an entity.
type cutter struct {
	*parser
	sc     *scan.Scanner
	source *source
	pieces []piece
}

// cut appends the pieces of the current item, from a position on.
func (p *parser) cut(pieces []piece, it *item, from, to int) []piece {
	cu := cutter{p, &p.Scanner, p.source, pieces}
	if it.asides {
		cu.water(from, p.startOf(it.first))
		cu.asides(uint32(it.first.drafted-1), uint32(len(p.draft.elements)), to)
		return cu.pieces
	}
	if it.record {
		cu.pieces = slices.Grow(cu.pieces, 2*p.damage.parts+2) // each may have text before it
	}
	from = cu.island(from, it.first)
	for _, found := range it.rest {
		from = cu.island(from, found)
	}
	cu.water(from, to)
	return cu.pieces
}

// island adds an island with the water before it, and returns its end.
func (cu *cutter) island(from int, found island) int {
	if found == (island{}) {
		return from
	}
	cu.water(from, cu.startOf(found))
	if found.token != nil {
		cu.markup(found.token)
		return found.token.End
	}
	cu.element(uint32(found.drafted - 1))
	return cu.draft.elements[found.drafted-1].end()
}

func (cu *cutter) add(kind scan.Kind, start, end int) *piece {
	cu.pieces = append(cu.pieces, piece{})
	pc := &cu.pieces[len(cu.pieces)-1]
	pc.kind, pc.indent, pc.offset, pc.written = kind, -1, cu.sc.Base+start, cu.sc.Src[start:end]
	pc.source, pc.defs = cu.source, cu.Defs
	if kind != scan.Text {
		pc.indent = int32(min(scan.Indent(cu.sc.Src[:start]), 1<<20))
	}
	return pc
}

// element adds an intact element as one piece, and takes apart one that the grammar gave up on.
func (cu *cutter) element(i uint32) {
	e := &cu.draft.elements[i]
	if !e.unclosed() {
		cu.intact(i, e.end())
		return
	}
	cu.startTag(i)
	text := e.text
	for child := range cu.draft.children(i) {
		cu.between(text, cu.draft.elements[child].start())
		cu.element(child)
		text = cu.draft.elements[child].tail
	}
	cu.between(text, e.end())
}

func (cu *cutter) intact(i uint32, end int) {
	pc := cu.add(scan.Element, cu.draft.elements[i].start(), end)
	pc.name, pc.drafted = cu.draft.name(i), int(i)+1
}

func (cu *cutter) startTag(i uint32) {
	d, first := &cu.draft, len(cu.attrs)
	for _, attr := range d.attrsOf(i) {
		cu.attrs = append(cu.attrs, Attr{d.text(attr.Name), d.text(attr.Value)})
	}
	pc := cu.add(scan.Start, d.elements[i].start(), int(d.elements[i].text.Start))
	pc.name, pc.attrs = d.name(i), cu.attrs[first:]
}

// asides adds the intact elements of a run outside records as one piece, and likewise the
// children of the last if the grammar gave up on that.
func (cu *cutter) asides(first, after uint32, end int) {
	last := first
	for cu.draft.after(last) < after {
		last = cu.draft.after(last)
	}
	e := &cu.draft.elements[last]
	if !e.unclosed() {
		cu.intact(first, end)
		return
	}
	if first != last {
		cu.intact(first, e.start())
	}
	if e.size == 1 {
		cu.element(last)
		return
	}
	cu.startTag(last)
	cu.between(e.text, cu.draft.elements[last+1].start())
	cu.asides(last+1, after, e.end())
}

// between adds the text between two tags.
func (cu *cutter) between(text scan.Span, end int) {
	if start := int(text.Start); start < end {
		cu.add(scan.Text, start, end).text = cu.draft.text(text)
	}
}

func (cu *cutter) water(start, end int) {
	for start < end {
		text, stop := cu.sc.Text(start, end)
		if stop > start {
			pc := cu.add(scan.Text, start, stop)
			pc.text, pc.faults = text, cu.sc.TakeFaults()
		}
		if start = stop; stop < end {
			start = cu.expand(stop)
		}
	}
}

func (cu *cutter) markup(t *scan.Token) {
	pc := cu.add(t.Kind, t.Start, t.End)
	pc.name, pc.text, pc.attrs, pc.faults = t.Name, t.Text, t.Attrs, t.Faults
	if t.Kind == scan.Raw {
		pc.written = ""
	}
	if t.Kind == scan.Empty || t.Kind == scan.Raw {
		pc.kind = scan.Element
	}
}

// pieceCost is what one piece of an entity takes from the budget of expansion: about its memory.
const pieceCost = 256

// expand adds the pieces of the entity with markup that is referred to at i, and returns the end of the reference.
func (cu *cutter) expand(i int) int {
	entity, name := cu.sc.MarkupEntity(i)
	end, first, problem := i+len(name)+len("&;"), len(cu.pieces), "refers to itself"
	if !entity.Active {
		inner := cutter{cu.parser, &scan.Scanner{Src: entity.Text, Defs: cu.Defs, Place: nowhere{}, Replacement: true}, cu.source, cu.pieces}
		entity.Active = true
		if cu.Defs.Spend(len(entity.Text)) {
			inner.sc.Tokens(inner.water, func(t *scan.Token) {
				cu.Defs.Spend(pieceCost)
				inner.markup(t)
			})
		}
		entity.Active, cu.pieces, problem = false, inner.pieces, "is not well-formed"
		if cu.adopt(cu.pieces[first:], cu.sc.Base+i) {
			return end
		}
	}
	cu.pieces = cu.pieces[:first]
	pc := cu.add(scan.Text, i, end)
	pc.text = pc.written
	pc.faults = []scan.Fault{{Offset: pc.offset, Damage: scan.Lost, Problem: "the entity &" + scan.Clip(name) + "; " + problem, Remedy: "not expanded"}}
	return end
}

// adopt moves the pieces of an entity to the place of its reference, and reports whether they are well-formed.
func (cu *cutter) adopt(pieces []piece, offset int) bool {
	if !cu.Defs.Spend(pieceCost + len(pieces)) {
		return true // the reader is about to stop
	}
	var open []string
	for i := range pieces {
		pc := &pieces[i]
		pc.offset, pc.indent, pc.written = offset, -1, ""
		for f := range pc.faults {
			if pc.faults[f].Offset = offset; !pc.faults[f].Legal {
				return false
			}
		}
		switch last := len(open) - 1; {
		case pc.kind == scan.Start:
			open = append(open, pc.name)
		case pc.kind == scan.End && last >= 0 && open[last] == pc.name:
			open = open[:last]
		case pc.kind == scan.End || pc.kind == scan.Declaration || pc.kind == scan.Doctype:
			return false
		}
	}
	return len(open) == 0
}

// nowhere is the place of text that is read on its own.
type nowhere struct{}

func (nowhere) IsOpen(string) bool   { return true }
func (nowhere) IsRecord(string) bool { return false }

// splitGap takes the line break and the indentation off the end of a text.
func (pc *piece) splitGap() (gap piece, found bool) {
	body := len(strings.TrimRight(pc.written, scan.Space))
	lineBreak := strings.IndexAny(pc.written[body:], "\r\n")
	if pc.kind != scan.Text || lineBreak < 0 {
		return gap, false
	}
	// White space that a reference stands for is content, so the gap is what is written as such.
	written, writtenGap := pc.written[:body+lineBreak], pc.written[body+lineBreak:]
	textGap := strings.ReplaceAll(strings.ReplaceAll(writtenGap, "\r\n", "\n"), "\r", "\n")
	text, found := strings.CutSuffix(pc.text, textGap)
	if !found {
		return gap, false
	}
	pc.text, pc.written = text, written
	return piece{kind: scan.Text, indent: -1, offset: pc.offset + len(written), text: textGap, written: writtenGap, source: pc.source, defs: pc.defs}, true
}
