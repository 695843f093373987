package xmlctx

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

const (
	// strictDepth bounds the recursion of the grammar. Deeper elements are put together from loose tags.
	strictDepth = 256
	// maxAside is how much of an element outside records is read as one island.
	maxAside = 32 << 10
	// overrun is how far past the limit on a record the scanners see, to find its end.
	overrun = 8 << 10
	// slabSpan is how much input shares slabs, and so how much one record can keep alive.
	slabSpan        = 32 << 10
	elementsPerSlab = 32
)

// parser is the hand-written part of the grammar. Its attempt is made afresh each time that an item
// is tried, and its history changes only between items, so trying an item again is safe.
type parser struct {
	*config
	scan.Scanner
	history
	attempt

	shape     *mend.Shape
	ended     func(offset int) bool // reports whether the input is known to end there
	pairings  map[string]*pairing
	elements  []Element
	slabStart int
}

// history is what earlier items have shown.
type history struct {
	ancestors   *ancestor
	broken      bool // the document is not well-formed
	sawUnclosed bool // a record has lacked its end tag
	sawNesting  bool // a record has held another
	intactCount int
	largest     int
	expanded    int64
}

// attempt is the state of parsing one item. Positions are indexes into the window.
type attempt struct {
	window     string
	start, end int
	origin     peg.Position // of start
	allowance  int          // the budget of expansion at the start
	damage     damage

	islandStart int
	depth       int
	stalled     bool // an element has given up, so all around it must

	// Several parsers look at each tag, and a sea tries each island before it takes it.
	tag                         scan.Tag
	token                       scan.Token
	lastIsland                  island
	tagFor, tokenFor, islandFor int
	islandEnd                   int
	isToken                     bool
	lead                        string // the text after the start tag at leadFor
	leadFor, leadEnd            int
}

func (p *parser) index(ctx *context.Context) int   { return ctx.Offset() - p.Base }
func (p *parser) seek(ctx *context.Context, i int) { ctx.Seek(p.Base + i) }

// amplification is how many times its size a document may grow by, beyond the limit on expansion.
const amplification = 100

func (p *parser) startItem(ctx *context.Context) (struct{}, bool) {
	offset := ctx.Offset()
	ctx.Seek(0)
	p.Base, p.window = ctx.Offset(), ctx.Ahead(0)
	ctx.Seek(offset)

	p.start, p.islandStart, p.Starved, p.Broken = offset-p.Base, offset-p.Base, false, p.broken
	p.tagFor, p.tokenFor, p.damage.record = -1, -1, ""
	p.see(p.start)
	p.allowance = p.maxExpansion - int(min(max(p.expanded-amplification*int64(offset), 0), int64(p.maxExpansion)))
	p.Defs.Budget = p.allowance
	if offset-p.slabStart > slabSpan {
		p.elements, p.slabStart = nil, offset
		p.Release()
	}
	return struct{}{}, true
}

// see prepares for what starts at i. The scanners see no more than may belong to it.
func (p *parser) see(i int) {
	p.Src = p.window[:i+min(len(p.window)-i, p.maxRecord+overrun)]
	p.islandFor, p.leadFor, p.depth, p.stalled = -1, -1, 0, false
}

// clipped reports whether the limit on a record, and not the window, is where the scanners' view ends.
func (p *parser) clipped() bool { return len(p.Src) < len(p.window) }

func (p *parser) finishItem(ctx *context.Context, it item, start int) (item, bool) {
	if p.end = p.index(ctx); p.Starved && !p.clipped() {
		ctx.Ahead(len(p.window) + 1)
	}
	p.origin = ctx.Locate(start)
	return it, true
}

func (p *parser) tagAt(i int) (*scan.Tag, bool) {
	if p.tagFor != i {
		if i >= len(p.Src) || p.Src[i] != '<' {
			return nil, false
		}
		p.tagFor = i
		p.StartTag(i, &p.tag)
	}
	return &p.tag, p.tag.Want == ""
}

// tokenAt returns the markup at a "<", or nil if that is text.
func (p *parser) tokenAt(i int) *scan.Token {
	if i >= len(p.Src) {
		return nil
	}
	if p.tokenFor != i {
		var tag *scan.Tag
		if tag, p.isToken = p.tagAt(i); p.isToken {
			p.token.SetTag(i, tag)
		} else {
			p.isToken = p.Markup(i, &p.token)
		}
		p.tokenFor = i
	}
	if !p.isToken {
		return nil
	}
	return &p.token
}

func (p *parser) newElement(name string, attrs []Attr, offset int) *Element {
	if len(p.elements) == 0 {
		p.elements = make([]Element, elementsPerSlab)
	}
	e := &p.elements[0]
	p.elements = p.elements[1:]
	e.Name, e.Attrs, e.start = name, attrs, offset
	return e
}

// admits reports whether the strict grammar may take the element with a start tag.
func (p *parser) admits(i int, name string) bool {
	switch {
	case p.stalled || p.depth >= min(strictDepth, p.maxDepth) || p.raw != nil && p.raw[name]:
		return false
	case p.damage.record == "":
		return (p.depth == 0 || i-p.islandStart < maxAside) && !p.IsRecord(name)
	default:
		return !p.IsRecord(name) || i == p.damage.start || p.nests(i, name)
	}
}

// leaf matches an element with no children, which most are, without the stack of tags.
func (p *parser) leaf(ctx *context.Context, withTail bool) (*Element, bool) {
	i := p.index(ctx)
	if !withTail {
		p.islandStart, p.stalled = i, false
	}
	tag, ok := p.tagAt(i)
	if !ok || !p.admits(i, tag.Name) {
		return nil, false
	}
	text, end := "", tag.End
	if !tag.Empty {
		var closer int
		text, closer = p.Content(end)
		if end = p.EndTag(closer, tag.Name); end < 0 {
			p.lead, p.leadFor, p.leadEnd = text, i, closer
			return nil, false
		}
	}
	e := p.newElement(tag.Name, tag.Attrs, p.Base+i)
	e.text, e.end = text, p.Base+end
	if withTail {
		e.tail, end = p.Content(end)
	}
	p.seek(ctx, end)
	return e, true
}

// opened goes on from a start tag that leaf has admitted.
func (p *parser) opened(ctx *context.Context, tag Tag, start int) (family, bool) {
	if p.leadFor != start-p.Base {
		return family{}, false
	}
	e := p.newElement(tag.Name, tag.Attrs, start)
	e.text, p.depth = p.lead, p.depth+1
	p.seek(ctx, p.leadEnd)
	return family{parent: e}, true
}

func (p *parser) addTail(ctx *context.Context, e *Element, _ int) (*Element, bool) {
	if !p.stalled {
		var end int
		e.tail, end = p.Content(p.index(ctx))
		p.seek(ctx, end)
	}
	return e, true
}

func (p *parser) closed(ctx *context.Context, _ string, _ int) (ending, bool) {
	if p.stalled {
		return ending{}, false
	}
	p.depth--
	return ending{offset: ctx.Offset()}, true
}

func (p *parser) giveUp(ctx *context.Context) (ending, bool) {
	open, _ := openTags.Pop(ctx)
	p.damage.open(open.name)
	p.depth, p.stalled = p.depth-1, true
	return ending{offset: ctx.Offset(), unclosed: true}, true
}

func (p *parser) atMarkup(ctx *context.Context) (struct{}, bool) {
	i := p.index(ctx)
	if i-p.start <= p.maxRecord {
		p.see(i) // the water before a record is no part of its size
	}
	ctx.Advance(1)
	return struct{}{}, i >= len(p.Src) || p.tokenAt(i) != nil
}

func (p *parser) looseMarkup(ctx *context.Context) (island, bool) {
	found := p.tokenAt(p.index(ctx))
	if found == nil {
		return island{}, false
	}
	t := *found
	if t.Kind == scan.Start && p.raw[t.Name] {
		content, end := p.RawEnd(t.End, t.Name)
		t.Kind, t.Text, t.End = scan.Raw, p.Verbatim(t.End, content), end
		if t.Faults = append(t.Faults, p.TakeFaults()...); content == end {
			t.Faults = append(t.Faults, unclosedFault(t.Name, p.Base+t.Start, "it ends with its record"))
		}
	} else if t.Kind == scan.Start {
		p.damage.open(t.Name)
	}
	p.seek(ctx, t.End)
	return island{token: &t}, true
}

func (p *parser) keepIsland(ctx *context.Context, found island, start int) (island, bool) {
	p.lastIsland, p.islandFor, p.islandEnd = found, start-p.Base, p.index(ctx)
	return found, true
}

func (p *parser) sameIsland(ctx *context.Context) (island, bool) {
	if p.islandFor != p.index(ctx) {
		return island{}, false
	}
	p.seek(ctx, p.islandEnd)
	return p.lastIsland, true
}

func (p *parser) atDoctype(ctx *context.Context) (struct{}, bool) {
	t := p.tokenAt(p.index(ctx))
	ctx.Advance(1)
	return struct{}{}, t != nil && t.Kind == scan.Doctype
}

func (p *parser) asDoctype(ctx *context.Context, d *dtd.Doctype, start int) (item, bool) {
	return item{doctype: d, first: island{token: &scan.Token{Kind: scan.Doctype, Start: start - p.Base, End: p.index(ctx)}}}, true
}
