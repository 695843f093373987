package xmlctx

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file has the scanners of the strict grammar, which add to the parser's draft.

const (
	// strictDepth bounds the recursion of the grammar. Deeper elements are put together from loose tags.
	strictDepth = 256
	// maxAside is how much of an element outside records is read as one island.
	maxAside = 4 << 10
)

// head is the last start tag that the strict grammar has looked at. Its attributes are those of
// the draft from attrs on, and stay only if it becomes an element.
type head struct {
	at, nameEnd, end int // end is negative if the tag is not well-formed
	attrs            int
	empty, added     bool
}

// descent is the state of the strict grammar within one island.
type descent struct {
	islandStart int
	root        int  // its index in the draft
	siblings    bool // it is a run of elements
	depth       int
	stalled     bool // an element has given up, so all around it must
	leadFor     int  // the start tag that has turned out to be no leaf's
	leadEnd     int  // the end of the text after that
}

// dropHead takes back the attributes of a tag that has not become an element.
func (p *parser) dropHead() {
	if !p.head.added {
		p.draft.attrs = p.draft.attrs[:p.head.attrs]
	}
	p.head.at, p.head.added = -1, true
}

// headAt reports whether a well-formed start tag is at i.
func (p *parser) headAt(i int) bool {
	h := &p.head
	if h.at != i || h.added {
		p.dropHead()
		h.at, h.attrs, h.added = i, len(p.draft.attrs), false
		if h.nameEnd, h.end = p.PlainTag(i, &p.draft.attrs); h.end < 0 {
			p.unusualHead(i)
		} else {
			h.empty = p.Src[h.end-len("/>")] == '/'
		}
	}
	return h.end >= 0
}

func (p *parser) unusualHead(i int) {
	h := &p.head
	p.draft.attrs = p.draft.attrs[:h.attrs]
	if tag, ok := p.tagAt(i); ok {
		h.nameEnd, h.end, h.empty = i+len("<")+len(tag.Name), tag.End, tag.Empty
		p.draft.addAttrs(tag.Attrs)
	}
}

func (p *parser) headName() string { return p.Src[p.head.at+len("<") : p.head.nameEnd] }

// admits reports whether the strict grammar may take the element with a start tag.
func (p *parser) admits(i int, name string) bool {
	switch {
	case p.depth >= min(strictDepth, p.maxDepth) || p.raw != nil && p.raw[name]:
		return false
	case p.damage.start < 0:
		return i-p.islandStart < maxAside && !p.IsRecord(name)
	default:
		return i == p.damage.start || !p.IsRecord(name) || p.nests(i, name)
	}
}

// content scans the text at i, up to the next tag or fault.
func (p *parser) content(i int) (text scan.Span, end int) {
	end, plain := p.PlainContent(i)
	if plain {
		return scan.SpanOf(i, end), end
	}
	decoded, end := p.Content(i, end)
	return p.draft.aside(decoded, i), end
}

// leaf scans an element with no children, which most are, without the stack of tags.
// If the element is no leaf, it leaves its start in the draft for opened, and returns nil.
func (p *parser) leaf(i int) *packedElement {
	if s := p.Src; i >= len(s) || s[i] != '<' || i+1 < len(s) && s[i+1] == '/' || !p.headAt(i) {
		return nil
	}
	h, name := &p.head, p.headName()
	if !p.admits(i, name) {
		return nil
	}
	e, end := p.draft.add(scan.SpanOf(i+len("<"), h.nameEnd), h.attrs), h.end
	if h.added = true; !h.empty {
		e.text, p.leadEnd = p.content(end)
		if end = p.EndTag(p.leadEnd, name); end < 0 {
			p.leadFor = i
			return nil
		}
	}
	e.tail.Start = uint32(end)
	return e
}

// leaves moves past all the leaves at i, each with the text after it.
func (p *parser) leaves(ctx *context.Context, i int) {
	for e := p.leaf(i); e != nil; e = p.leaf(i) {
		e.tail, i = p.content(e.end())
	}
	p.seek(ctx, i)
}

func (p *parser) descend(i int, siblings bool) {
	p.islandStart, p.root, p.siblings, p.stalled = i, len(p.draft.elements), siblings, false
}

func (p *parser) onlyLeaf(ctx *context.Context) (none, bool) {
	p.descend(p.index(ctx), false)
	e := p.leaf(p.islandStart)
	if e != nil {
		p.seek(ctx, e.end())
	}
	return none{}, e != nil
}

// startAsides starts a run of elements inside the root, where only records are wanted.
func (p *parser) startAsides(ctx *context.Context) (none, bool) {
	if p.ancestors == nil || !p.recordsOnly {
		return none{}, false
	}
	p.descend(p.index(ctx), true)
	p.leaves(ctx, p.islandStart)
	return none{}, len(p.draft.elements) > p.root
}

// opened goes on from a start tag that leaf has admitted.
func (p *parser) opened(ctx *context.Context, _ none, _ int) (none, bool) {
	p.draft.open()
	p.depth, p.leadFor = p.depth+1, -1
	p.leaves(ctx, p.leadEnd)
	return none{}, true
}

func (p *parser) closed(ctx *context.Context, _ string, _ int) (none, bool) {
	i := p.index(ctx)
	if p.stalled || i > len(p.Src) { // CloseTag sees beyond the limit on a record
		return none{}, false
	}
	e := &p.draft.elements[p.draft.close()]
	if p.depth--; p.depth == 0 && !p.siblings {
		e.tail.Start = uint32(i)
	} else {
		e.tail, i = p.content(i)
		p.leaves(ctx, i)
	}
	return none{}, true
}

func (p *parser) giveUp(ctx *context.Context) (none, bool) {
	open, _ := openTags.Pop(ctx)
	p.damage.open(open.name)
	p.depth, p.stalled = p.depth-1, true
	p.draft.elements[p.draft.close()].tail = scan.Span{Start: uint32(p.index(ctx)), Size: gaveUp}
	return none{}, true
}
