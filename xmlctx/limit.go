package xmlctx

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file decides where a record ends when its tags do not say.

const (
	unknown = -2
	never   = -1
	// settledCount is how many intact records, none with another inside, show that records do not nest.
	settledCount = 8
	// endReach is how far a record's own end tag may follow an end tag that is not its business.
	endReach = 64 << 10
	// maxOpened is how many names of unclosed elements are kept for one record.
	maxOpened = 32
)

// damage is what is known of the record that is being parsed.
type damage struct {
	start    int // negative outside records
	record   string
	closesAt int      // the end tag that balances its start tag; asked for only if a record starts inside it
	doubtful bool     // it holds a record that looks more like the next one
	nested   bool     // it holds a record
	endAhead int      // its end tag, if endsAhead has found that
	parts    int      // how many tags and elements it has to be taken apart into
	opened   []string // the last few elements to be left without their end tags
}

func (d *damage) open(name string) {
	if d.start >= 0 && !slices.Contains(d.opened, name) {
		if len(d.opened) == maxOpened {
			d.opened = slices.Delete(d.opened, maxOpened/2, maxOpened/2+1)
		}
		d.opened = append(d.opened, name)
	}
}

// IsOpen reports whether an element with a name may be open.
func (p *parser) IsOpen(name string) bool {
	if p.damage.start >= 0 && slices.Contains(p.damage.opened, name) {
		return true
	}
	return p.ancestors.find(name) != nil
}

func (p *parser) startRecord(ctx *context.Context) (none, bool) {
	i, name := p.index(ctx), ""
	if p.damage.start >= 0 {
		return none{}, true // an earlier option has started it
	}
	if p.headAt(i) {
		name = p.headName()
	} else if t := p.tokenAt(i); t != nil && (t.Kind == scan.Start || t.Kind == scan.Empty) {
		name = t.Name
	}
	if name == "" || !p.IsRecord(name) {
		return none{}, false
	}
	d := &p.damage
	d.record, d.start, d.closesAt, d.doubtful, d.nested, d.endAhead, d.parts, d.opened = name, i, unknown, false, false, 0, 0, d.opened[:0]
	p.see(i)
	return none{}, true
}

// complete matches nothing, where the first island of a record is all of it.
func (p *parser) complete(*context.Context) ([]island, bool) {
	first := p.lastIsland
	return nil, p.isIntact(first) || first.token != nil && first.token.Kind != scan.Start
}

func (p *parser) confirmNesting(_ *context.Context, it *item, _ int) (*item, bool) {
	if p.damage.doubtful && len(it.rest) > 0 && !p.strict {
		p.Broken, p.damage.start = true, -1
		return it, false
	}
	return it, true
}

// nests reports whether the record that starts at i is inside the current one, and not the next.
func (p *parser) nests(i int, name string) bool {
	d := &p.damage
	if name != d.record && p.shape.Allows(d.record, name) {
		return true
	}
	own, inner := scan.Indent(p.Src[:d.start]), scan.Indent(p.Src[:i])
	doubtful := name == d.record && p.intactCount >= settledCount && !p.sawNesting && (own < 0 && inner < 0 || 0 <= inner && inner <= own)
	if doubtful && p.Broken {
		return false
	}
	if d.closesAt == unknown {
		d.closesAt = p.balancingEnd()
	}
	if d.closesAt < i {
		return false
	}
	d.nested, d.doubtful = true, d.doubtful || doubtful
	return true
}

// pairing matches the start and end tags of one kind of record ahead of the parse. It lasts from
// item to item, so that many unclosed records cost one pass. Its positions are offsets.
type pairing struct {
	frontier int
	open     []int
	closed   map[int]int // the end tags of records that hold others
	holding  int         // the last start of a record inside another
	parent   string      // the element around the records
	parents  int         // how many more of those are open
}

// balancingEnd returns the position of the end tag that closes the current record, or never.
func (p *parser) balancingEnd() int {
	d, start := &p.damage, p.Base+p.damage.start
	reach := p.maxRecord
	if p.sawUnclosed {
		reach = min(max(scan.Horizon, 4*p.largest), p.maxRecord/2)
	}
	m := p.pairings[d.record]
	if m == nil || m.frontier <= start {
		if len(p.pairings) > maxOpened {
			clear(p.pairings)
		}
		m = &pairing{frontier: start, closed: map[int]int{}}
		if p.pairings[d.record] = m; p.ancestors != nil {
			m.parent = p.ancestors.name
		}
	}
	for len(m.open) > 0 && m.open[0] < start {
		m.open = m.open[1:]
	}
	starved := p.Starved
	for p.Starved = false; m.frontier == start || len(m.open) > 0 && m.open[0] == start; {
		at, name, end := p.NextTag(m.frontier-p.Base, d.start+reach)
		empty := name != "" && (name == d.record || name == m.parent) && p.Src[at+1] != '/' && p.IsEmptyTag(end)
		if name == "" || p.Starved && !p.ended(p.Base+len(p.window)) {
			break
		}
		m.take(p, at, name, empty)
		m.frontier = p.Base + end
	}
	p.Starved = p.Starved || starved
	end, closed := m.closed[start]
	if !closed || end-start > reach {
		return never
	}
	return end - p.Base
}

func (m *pairing) take(p *parser, at int, name string, empty bool) {
	last := len(m.open) - 1
	switch isEnd := p.Src[at+1] == '/'; {
	case !isEnd && p.IsRecord(name):
		if m.holding = p.Base + at; name == p.damage.record && !empty {
			m.open = append(m.open, p.Base+at)
		}
	case isEnd && name == p.damage.record && last >= 0:
		if m.holding > m.open[last] {
			m.closed[m.open[last]] = p.Base + at
		}
		m.open = m.open[:last]
	case name == m.parent && !empty:
		// No record outlasts its parent, so the search need not go on to the limit.
		if m.parents += index(!isEnd) - index(isEnd); m.parents < 0 {
			m.open, m.parents = nil, 0
		}
	}
}

// atLimit matches where the sea of a damaged record must end.
func (p *parser) atLimit(ctx *context.Context) (none, bool) {
	i := p.index(ctx)
	ctx.Advance(1)
	return none{}, i >= len(p.Src) || p.damage.parts > p.maxParts() || p.endsRecord(i)
}

func (p *parser) endsRecord(i int) bool {
	t, d := p.tokenAt(i), &p.damage
	switch {
	case t == nil:
		return false
	case t.Kind == scan.Start || t.Kind == scan.Empty:
		return p.IsRecord(t.Name) && !p.nests(i, t.Name)
	case i < d.closesAt:
		return false
	case t.Kind == scan.End && t.Name == d.record:
		return true
	case t.Kind == scan.End:
		return !slices.Contains(d.opened, t.Name) && p.ancestors.find(t.Name) != nil && !p.endsAhead(t.End)
	default:
		return (t.Kind == scan.Declaration || t.Kind == scan.Doctype) && !p.endsAhead(t.End)
	}
}

// endsAhead reports whether the next tag of a record is the end tag of the current one.
func (p *parser) endsAhead(i int) bool {
	d := &p.damage
	for limit := i + endReach; i > d.endAhead; {
		at, name, end := p.NextTag(i, limit)
		if name == "" || p.IsRecord(name) && (name != d.record || p.Src[at+1] != '/') {
			return false
		}
		if i = end; name == d.record {
			d.endAhead = end
		}
	}
	return true
}

// ownEnd matches the end tag of a damaged record, or a start tag that can only be meant as that.
func (p *parser) ownEnd(ctx *context.Context) (*scan.Token, bool) {
	found := p.tokenAt(p.index(ctx))
	if found == nil || found.Name != p.damage.record {
		return nil, false
	}
	t := *found
	if t.Kind != scan.End {
		if t.Kind != scan.Start || len(t.Attrs) > 0 || !p.opensNothing(&t) {
			return nil, false
		}
		t.Kind, t.Faults = scan.End, append(t.Faults, closerFault("<"+scan.Clip(t.Name)+">", t.Name, p.Base+t.Start))
	}
	p.seek(ctx, t.End)
	return &t, true
}

// opensNothing reports whether what follows the start tag of a record cannot be its content.
func (p *parser) opensNothing(t *scan.Token) bool {
	after := p.SkipSpace(t.End)
	if after == len(p.Src) || p.Src[after] != '<' {
		return after == len(p.Src)
	}
	at, name, _ := p.NextTag(after, after+endReach)
	switch indent := scan.Indent(p.Src[:at]); {
	case name == "" || p.Has(after, "<![") || p.Src[at+1] == '/':
		return name != t.Name && !p.Has(after, "<![")
	case p.IsRecord(name):
		return true
	default:
		return indent > 0 && indent <= scan.Indent(p.Src[:t.Start]) && !p.endsAhead(at) && !p.shape.Allows(t.Name, name)
	}
}
