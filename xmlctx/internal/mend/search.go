package mend

import "slices"

const (
	beamWidth = 6
	// A reading that has fallen this far behind the best is given up.
	beamMargin = 4 * costUnlikeShape
	// In a list this long the beam narrows, because its memory grows with the list.
	longList    = 1 << 14
	narrowWidth = 2
	// maxCloses is how many elements may end without an end tag at one place, short of an end tag around them.
	maxCloses = 12
)

// openElement is an element that is open in some reading.
type openElement struct {
	name     string
	kind     *Kind
	item     int32 // its Start, or -1
	below    int32 // in search.stack
	depth    int32 // 0 for the element that the whole list is in
	indent   int32
	closedAt int32 // the indent of its last child, if that had no end tag, or else -1
	first    int32 // the item that is its first child, or 0
	cursor   Cursor

	attrs, text, children bool
	leaf, empty           bool // by a hint
	indented              bool // deeper than its parent, so that indentation means something here
	outside               bool // it is around the items, and not one of them
	record                bool
	lasting               bool // it may well go on after the last item
}

// reading is one way to read the items so far.
type reading struct {
	top   openElement
	cost  int
	trail int32 // its last decision, or -1
}

// decision is a step of a reading that is not the default.
type decision struct {
	item, closes, earlier int32
	role                  Role
}

type search struct {
	beam, next []reading
	stack      []openElement
	decisions  []decision
	setting    Setting
	end        int
}

func (m *Mender) opened(i int) openElement {
	it := &m.items[i]
	return openElement{
		name: it.Name, kind: m.Shape.kinds[it.Name], item: int32(i), indent: it.Indent, closedAt: -1,
		attrs: it.Attrs, leaf: m.isHintedLeaf(it.Name), empty: m.Empty.Has(it.Name),
	}
}

// after returns the next item at the same level that counts, where a pair counts as one.
func (m *Mender) after(i int) int {
	i = max(i, int(m.items[i].partner)) + 1
	for i < len(m.items) && m.items[i].Class == Ignored {
		i++
	}
	return i
}

// solve reads the items between two indexes as the content of base.
func (m *Mender) solve(from, to int, base openElement, setting Setting) {
	if from < to && m.items[from].Class == Ignored {
		from = m.after(from)
	}
	if !m.hasChoices(from, to) {
		return
	}
	m.setting, m.end, m.stack, m.decisions = setting, to, m.stack[:0], m.decisions[:0]
	m.beam = append(m.beam[:0], reading{top: base, trail: -1})
	width := beamWidth
	if to-from > longList {
		width = narrowWidth
	}
	for i := from; i < to; i = m.after(i) {
		m.next = m.next[:0]
		for r := range m.beam {
			m.branch(m.beam[r], i)
		}
		m.prune(width)
	}
	best := &m.beam[0]
	for r := range m.beam {
		candidate := &m.beam[r]
		for depth := candidate.top.depth; candidate.top.depth > max(depth-maxCloses, 0) && !setting.Cut; {
			m.close(candidate, nil)
		}
		if candidate.cost < best.cost {
			best = candidate
		}
	}
	depth := m.commit(best.trail, from, to)
	if !base.outside {
		m.items[to].Closes = depth
	}
}

// hasChoices settles what needs no search, and reports whether anything is left.
func (m *Mender) hasChoices(from, to int) (unclosed bool) {
	for i := from; i < to; i = m.after(i) {
		it := &m.items[i]
		if it.Class == End {
			it.Role = Surplus
		}
		unclosed = unclosed || it.Class == Start && it.partner < 0
	}
	return unclosed
}

// commit writes a reading into the items, and returns how many elements it leaves open.
func (m *Mender) commit(trail int32, from, to int) (depth int32) {
	for ; trail >= 0; trail = m.decisions[trail].earlier {
		d := m.decisions[trail]
		m.items[d.item].Closes, m.items[d.item].Role = d.closes, d.role
	}
	for i := from; i < to; i = m.after(i) {
		it := &m.items[i]
		depth -= it.Closes
		if it.partner >= 0 {
			continue
		}
		if it.Role == Closer {
			depth--
		} else if it.Class == Start {
			depth++
		}
	}
	return depth
}

// branch adds every way in which a reading can go on with an item.
func (m *Mender) branch(r reading, i int) {
	it := &m.items[i]
	if it.Class == Reset {
		closes := r.top.depth
		for r.top.depth > 0 {
			m.close(&r, nil)
		}
		m.offer(r, i, closes, AsWritten)
		return
	}
	for closes := int32(0); ; closes++ {
		if cost, possible := m.closerCost(&r.top, i); possible {
			closed := r
			m.close(&closed, nil)
			closed.cost += cost
			m.offer(closed, i, closes, Closer)
		}
		if it.Class == End && closes == 0 {
			ignored := r
			ignored.cost += m.surplusCost(i)
			m.offer(ignored, i, 0, Surplus)
		} else if it.Class != End {
			m.offer(m.place(r, i), i, closes, AsWritten)
		}
		if r.top.depth == 0 || closes == maxCloses || it.Fixed && !m.isValueBefore(&r.top, it) {
			return
		}
		m.close(&r, it)
	}
}

// place puts an item into the innermost element of a reading.
func (m *Mender) place(r reading, i int) reading {
	it, top := &m.items[i], &r.top
	if it.Class == Text {
		r.cost += m.textCost(top)
		top.text = true
		return r
	}
	edge := top.kind.find(it.Name, top.cursor)
	r.cost += m.childCost(top, it, edge) + indentCost(top, it)
	if edge >= 0 {
		top.cursor = Cursor(edge + 1)
	}
	if !top.children {
		top.children, top.first = true, int32(i)
	}
	if it.Indent >= 0 && it.Indent <= top.closedAt {
		top.closedAt = -1
	}
	if it.Class == Start && it.partner < 0 {
		inner := m.opened(i)
		inner.below, inner.depth = int32(len(m.stack)), top.depth+1
		inner.indented = it.Indent > max(top.indent, 0)
		inner.record = m.setting.Record && i == 0
		inner.lasting = m.setting.Cut && !m.setting.Record
		if len(m.stack) == cap(m.stack) {
			m.stack = slices.Grow(m.stack, len(m.stack)) // append's smaller steps would copy a long list many times
		}
		m.stack = append(m.stack, *top)
		r.top, r.cost = inner, r.cost+costUnclosed
	}
	return r
}

// close ends the innermost element of a reading before an item, which is nil where it has to end.
func (m *Mender) close(r *reading, before *Item) {
	r.cost += m.closeCost(&r.top, before)
	// The indentation after a value says nothing, because a value is a leaf whatever follows it.
	indent, isValue := r.top.indent, !r.top.children && (r.top.text || r.top.kind.isLeaf())
	r.top = m.stack[r.top.below]
	r.top.closedAt = -1
	if before != nil && !isValue {
		r.top.closedAt = indent
	}
}

// offer adds a reading to the next beam, unless a cheaper one has come to the same place.
func (m *Mender) offer(r reading, i int, closes int32, role Role) {
	slot := len(m.next)
	for n := range m.next {
		if other := &m.next[n].top; other.item == r.top.item && other.depth == r.top.depth {
			if m.next[n].cost <= r.cost {
				return
			}
			slot = n
		}
	}
	if closes > 0 || role == Closer {
		m.decisions = append(m.decisions, decision{int32(i), closes, r.trail, role})
		r.trail = int32(len(m.decisions) - 1)
	}
	if slot == len(m.next) {
		m.next = append(m.next, r)
	} else {
		m.next[slot] = r
	}
}

func (m *Mender) prune(width int) {
	slices.SortStableFunc(m.next, func(a, b reading) int { return a.cost - b.cost })
	kept := 1
	for kept < min(len(m.next), width) && m.next[kept].cost <= m.next[0].cost+beamMargin {
		kept++
	}
	m.beam, m.next = m.next[:kept], m.beam
}
