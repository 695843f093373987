package xmlctx

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

const (
	// strictDepth bounds the recursion of the grammar. Deeper elements are put together from loose tags.
	strictDepth = 256
	// maxAside is how much of an element outside records is read as one island.
	maxAside = 4 << 10
	// overrun is how far past the limit on a record the scanners see, to find its end.
	overrun = 8 << 10
	// maxSpareNodes bounds the nodes that are kept for the next item.
	maxSpareNodes = 1 << 12
)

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
	nodes       []node
	nodesUsed   int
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

// startItem also takes the usual water before an item, which is white space up to a good tag.
// It fails if there is other water.
func (p *parser) startItem(ctx *context.Context) (struct{}, bool) {
	offset := ctx.Offset()
	if offset+len(ctx.Ahead(0)) != p.Base+len(p.window) || offset-len(ctx.Since(0)) != p.Base {
		ctx.Seek(0)
		p.Base, p.window = ctx.Offset(), ctx.Ahead(0)
		p.source = &source{file: p.file, text: p.window, origin: ctx.Position()}
	}
	p.start, p.Starved, p.Broken = offset-p.Base, false, p.broken
	p.tagFor, p.tokenFor, p.damage.record, p.nodesUsed = -1, -1, "", 0
	p.allowance = p.maxExpansion - int(min(max(p.expanded-amplification*int64(offset), 0), int64(p.maxExpansion)))
	p.Defs.Budget = p.allowance
	p.Reuse()

	i := p.start
	for i < len(p.window) && i-p.start < p.maxRecord && scan.IsSpace(p.window[i]) {
		i++
	}
	p.see(i)
	p.seek(ctx, i)
	_, ok := p.tagAt(i)
	return struct{}{}, ok
}

// see prepares for what starts at i. The scanners see no more than may belong to it.
func (p *parser) see(i int) {
	p.Src = p.window[:i+min(len(p.window)-i, p.maxRecord+overrun)]
	p.islandFor, p.leadFor, p.depth, p.stalled = -1, -1, 0, false
}

// clipped reports whether the limit on a record, and not the window, is where the scanners' view ends.
func (p *parser) clipped() bool { return len(p.Src) < len(p.window) }

func (p *parser) finishItem(ctx *context.Context, it item, _ int) (item, bool) {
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

func (p *parser) newNode(name string, attrs []Attr, offset int) *node {
	if p.nodesUsed == len(p.nodes) {
		p.nodes, p.nodesUsed = make([]node, min(2*len(p.nodes)+16, maxSpareNodes)), 0
	}
	n := &p.nodes[p.nodesUsed]
	p.nodesUsed++
	n.name, n.attrs, n.start = name, attrs, offset
	n.text, n.tail, n.first, n.next, n.unclosed = "", "", nil, nil, false
	return n
}

// admits reports whether the strict grammar may take the element with a start tag.
func (p *parser) admits(i int, name string) bool {
	switch {
	case p.stalled || p.depth >= min(strictDepth, p.maxDepth) || p.raw != nil && p.raw[name]:
		return false
	case p.damage.record == "":
		return i-p.islandStart < maxAside && !p.IsRecord(name)
	default:
		return !p.IsRecord(name) || i == p.damage.start || p.nests(i, name)
	}
}

// leaf scans an element with no children, which most are, without the stack of tags.
func (p *parser) leaf(i int) *node {
	tag, ok := p.tagAt(i)
	if !ok || !p.admits(i, tag.Name) {
		return nil
	}
	text, end := "", tag.End
	if !tag.Empty {
		var closer int
		text, closer = p.Content(end)
		if end = p.EndTag(closer, tag.Name); end < 0 {
			p.lead, p.leadFor, p.leadEnd = text, i, closer
			return nil
		}
	}
	n := p.newNode(tag.Name, tag.Attrs, p.Base+i)
	n.text, n.end = text, p.Base+end
	return n
}

func (p *parser) onlyLeaf(ctx *context.Context) (*node, bool) {
	p.islandStart, p.stalled = p.index(ctx), false
	n := p.leaf(p.islandStart)
	if n != nil {
		ctx.Seek(n.end)
	}
	return n, n != nil
}

// leaves adds all the leaves at i to a list, each with the text after it.
func (p *parser) leaves(ctx *context.Context, list siblings, i int) siblings {
	for n := p.leaf(i); n != nil; n = p.leaf(i) {
		if n.tail, i = p.Content(n.end - p.Base); list.first == nil {
			list.first = n
		} else {
			list.last.next = n
		}
		list.last = n
	}
	p.seek(ctx, i)
	return list
}

// opened goes on from a start tag that leaf has admitted.
func (p *parser) opened(ctx *context.Context, tag Tag, start int) (family, bool) {
	n := p.newNode(tag.Name, tag.Attrs, start)
	n.text, p.depth = p.lead, p.depth+1
	return family{parent: n}.extend(p.leaves(ctx, siblings{}, p.leadEnd)), true
}

func (p *parser) withLeaves(ctx *context.Context, n *node, _ int) (siblings, bool) {
	if p.stalled {
		return siblings{n, n}, true
	}
	var i int
	n.tail, i = p.Content(n.end - p.Base)
	return p.leaves(ctx, siblings{n, n}, i), true
}

// startAsides starts a run of elements inside the root, where only records are wanted.
func (p *parser) startAsides(ctx *context.Context) (family, bool) {
	if p.ancestors == nil || !p.recordsOnly {
		return family{}, false
	}
	p.islandStart, p.stalled = p.index(ctx), false
	return family{parent: p.newNode("", nil, 0)}.extend(p.leaves(ctx, siblings{}, p.islandStart)), true
}

func (p *parser) asAsides(_ *context.Context, run family, _ int) (item, bool) {
	return item{first: asIsland(run.parent.first), asides: true}, run.last != nil
}

func (p *parser) closed(ctx *context.Context, _ string, _ int) (ending, bool) {
	if p.stalled || p.index(ctx) > len(p.Src) { // CloseTag sees beyond the limit on a record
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

// intactRecord takes the usual item. If the record is not intact, what has been parsed of it is kept.
func (p *parser) intactRecord(ctx *context.Context, e *node, start int) (item, bool) {
	if e.unclosed {
		p.keepIsland(ctx, asIsland(e), start)
	}
	return item{first: asIsland(e), record: true}, !e.unclosed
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
