package xmlctx

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// overrun is how far past the limit on a record the scanners see, to find its end.
const overrun = 8 << 10

// parser is the hand-written part of the grammar. Its attempt is made afresh each time that an item
// is tried, and its history changes only between items, so trying an item again is safe.
type parser struct {
	*config
	scan.Scanner
	history
	attempt

	recordsOnly bool
	shape       *mend.Shape
	ended       func(offset int) bool // reports whether the input is known to end there
	pairings    map[string]*pairing
	source      *source // the window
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
	allowance  int // the budget of expansion at the start
	damage     damage
	draft      draft
	attrs      []Attr // of the elements that have been taken apart
	item       item
	descent

	// Several parsers look at each tag, and a sea tries each island before it takes it.
	head                        head
	tag                         scan.Tag
	token                       scan.Token
	lastIsland                  island
	tagFor, tokenFor, islandFor int
	islandEnd                   int
	isToken                     bool
}

func (p *parser) index(ctx *context.Context) int   { return ctx.Offset() - p.Base }
func (p *parser) seek(ctx *context.Context, i int) { ctx.Seek(p.Base + i) }

// amplification is how many times its size a document may grow by, beyond the limit on expansion.
const amplification = 100

// startItem also takes the usual water before an item, which is white space up to a good tag.
// It fails if there is other water.
func (p *parser) startItem(ctx *context.Context) (none, bool) {
	offset := ctx.Offset()
	if offset+len(ctx.Ahead(0)) != p.Base+len(p.window) || offset-len(ctx.Since(0)) != p.Base {
		ctx.Seek(0)
		p.Base, p.window = ctx.Offset(), ctx.Ahead(0)
		p.source = &source{file: p.file, text: p.window, origin: ctx.Position()}
	}
	p.start, p.Starved, p.Broken = offset-p.Base, false, p.broken
	p.tagFor, p.tokenFor, p.damage.start, p.head, p.attrs = -1, -1, -1, head{at: -1}, p.attrs[:0]
	p.draft.reset(p.source)
	p.allowance = p.maxExpansion - int(min(max(p.expanded-amplification*int64(offset), 0), int64(p.maxExpansion)))
	p.Defs.Budget = p.allowance
	p.Reuse()

	i := p.start
	for i < len(p.window) && i-p.start < p.maxRecord && scan.IsSpace(p.window[i]) {
		i++
	}
	p.see(i)
	p.seek(ctx, i)
	return none{}, p.headAt(i)
}

// see prepares for what starts at i. The scanners see no more than may belong to it.
func (p *parser) see(i int) {
	p.Src = p.window[:i+min(len(p.window)-i, p.maxRecord+overrun)]
	p.islandFor, p.leadFor, p.depth, p.stalled = -1, -1, 0, false
}

// clipped reports whether the limit on a record, and not the window, is where the scanners' view ends.
func (p *parser) clipped() bool { return len(p.Src) < len(p.window) }

func (p *parser) finishItem(ctx *context.Context, it *item, _ int) (*item, bool) {
	p.dropHead()
	if p.end = p.index(ctx); p.Starved && !p.clipped() {
		ctx.Ahead(len(p.window) + 1)
	}
	return it, true
}

func (p *parser) tagAt(i int) (*scan.Tag, bool) {
	if p.tagFor != i {
		if i >= len(p.Src) || p.Src[i] != '<' || i+1 < len(p.Src) && p.Src[i+1] == '/' {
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

// only makes the item that is one island. Most are, so its memory is used again.
func (p *parser) only(found island) *item {
	p.item = item{first: found}
	return &p.item
}

func (p *parser) alone(_ *context.Context, found island, _ int) (*item, bool) {
	return p.only(found), true
}

func (p *parser) asAsides(*context.Context, none, int) (*item, bool) {
	p.only(island{drafted: p.root + 1}).asides = true
	return &p.item, true
}

func (p *parser) atMarkup(ctx *context.Context) (none, bool) {
	i := p.index(ctx)
	if i-p.start <= p.maxRecord {
		p.see(i) // the water before a record is no part of its size
	}
	ctx.Advance(1)
	return none{}, i >= len(p.Src) || p.tokenAt(i) != nil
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
	return p.keepIsland(ctx, island{token: &t}, t.Start), true
}

func (p *parser) keepIsland(ctx *context.Context, found island, start int) island {
	p.lastIsland, p.islandFor, p.islandEnd = found, start, p.index(ctx)
	p.damage.parts++
	for parent := found.drafted - 1; parent >= 0 && p.draft.elements[parent].unclosed(); {
		children := p.draft.children(uint32(parent))
		parent = -1
		for child := range children {
			parent = int(child)
			p.damage.parts++
		}
	}
	return found
}

func (p *parser) strictIsland(ctx *context.Context, _ none, _ int) (island, bool) {
	return p.keepIsland(ctx, island{drafted: p.root + 1}, p.islandStart), true
}

// intactRecord takes the usual item. If the record is not intact, what has been parsed of it is kept.
func (p *parser) intactRecord(ctx *context.Context, _ none, _ int) (*item, bool) {
	if p.stalled {
		p.strictIsland(ctx, none{}, 0)
		return nil, false
	}
	p.only(island{drafted: p.root + 1}).record = true
	return &p.item, true
}

// isIntact reports whether an island is a whole element.
func (p *parser) isIntact(found island) bool {
	return found.drafted > 0 && !p.draft.elements[found.drafted-1].unclosed()
}

func (p *parser) startOf(found island) int {
	if found.token != nil {
		return found.token.Start
	}
	return p.draft.elements[found.drafted-1].start()
}

func (p *parser) sameIsland(ctx *context.Context) (island, bool) {
	if p.islandFor != p.index(ctx) {
		return island{}, false
	}
	p.seek(ctx, p.islandEnd)
	return p.lastIsland, true
}

func (p *parser) atDoctype(ctx *context.Context) (none, bool) {
	t := p.tokenAt(p.index(ctx))
	ctx.Advance(1)
	return none{}, t != nil && t.Kind == scan.Doctype
}

func (p *parser) asDoctype(ctx *context.Context, d *dtd.Doctype, start int) (*item, bool) {
	return &item{doctype: d, first: island{token: &scan.Token{Kind: scan.Doctype, Start: start - p.Base, End: p.index(ctx)}}}, true
}
