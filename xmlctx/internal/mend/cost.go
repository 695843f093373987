package mend

import "github.com/atoll-peg/atoll/xmlctx/internal/scan"

// The costs of a reading. Only their order matters: each kind of evidence outweighs those below it.
const (
	costAgainstHint  = 1000
	costNeverHolds   = 90 // content in what has always been empty, or a child in a leaf
	costUnlikeShape  = 60
	costMixed        = 50 // a child after text, where nothing is known
	costUnlikeIndent = 30
	costUnknown      = 20 // a child about which the shape says nothing
	costUnclosed     = 20
	costSurplus      = 20
	costUnlikeOrder  = 8
	costTieBreak     = 1
	// A wrong tag where an end tag is due is one mistake. Any other reading of it makes two.
	rewardCloser = -10
)

func (f *openElement) staysEmpty() bool {
	return f.kind.alwaysEmpty(f.attrs) || !f.kind.known() && neverHasContent[f.name]
}

func (m *Mender) textCost(f *openElement) int {
	switch {
	case f.empty:
		return costAgainstHint
	case f.outside && f.name == "":
		return costMixed // such as the chat around a model's answer
	case f.outside:
		return costNeverHolds
	case f.leaf || f.record && !f.children:
		return 0
	case f.staysEmpty():
		return costNeverHolds
	case f.kind.known() && !f.kind.text:
		return costUnlikeShape
	case f.children && !f.text && (!f.kind.known() || !f.kind.mixed):
		return costUnlikeShape
	default:
		return 0
	}
}

// childCost is by hints and shape. Edge is that of the child in the element's kind, or -1.
func (m *Mender) childCost(f *openElement, child *Item, edge int) int {
	switch {
	case child.Fixed:
		return costMixed * count(m.isValueBefore(f, child))
	case f.leaf || f.empty:
		return costAgainstHint
	case f.outside && m.setting.Record:
		// Only good evidence takes a value out of a record.
		if record := m.Shape.kinds[m.items[0].Name]; edge < 0 || !record.known() {
			return m.strangerCost(record, child) + costUnknown/2
		}
		return costUnknown / 2
	case f.outside:
		return costUnknown
	case f.kind.alwaysEmpty(f.attrs) && f.kind.times < oftenSeen && f.indented && child.Indent > f.indent:
		return costUnknown
	case !f.record && (f.staysEmpty() || f.kind.isLeaf()):
		return costNeverHolds
	case m.SGML && !f.record && f.depth > 0 && edge < 0 && !m.setting.Cut:
		return costNeverHolds // only leaves may omit their end tags
	}
	cost := 0
	if f.text && !f.children && !f.record && f.depth > 0 && (!f.kind.known() || !f.kind.mixed) {
		cost += costMixed
	}
	switch {
	case edge >= 0 && f.kind.edges[edge].after&(1<<f.cursor) == 0:
		return cost + costUnlikeOrder
	case edge >= 0:
		return cost
	case child.Name == f.name:
		return cost + costNeverHolds
	case f.attrs && !f.children && !f.kind.known() && f.depth > 0 && !f.record && !m.setting.Cut:
		cost += 2 * costTieBreak // attributes suggest an empty tag that has lost its slash
	case child.Class == Start && child.partner < 0 && !f.children && !f.kind.known() && f.depth > 0 && !m.setting.Record && !m.setting.Cut:
		cost += 2 * costTieBreak // a producer that closes groups but not leaves has left this leaf empty
	}
	if f.depth > 0 && !f.record && f.kind.known() && !f.kind.crowded {
		cost += costUnlikeOrder // it has never had this child, and may have ended
	}
	return cost + m.strangerCost(f.kind, child)
}

// isValueBefore reports whether an element with no children may end before a record. One that may go on
// after the last item needs evidence: a hint, or an unclosed value just before it.
func (m *Mender) isValueBefore(f *openElement, record *Item) bool {
	switch {
	case record.Class != Whole || f.depth == 0 || f.children:
		return false
	case f.leaf || f.empty:
		return true
	case !f.text:
		return !f.lasting && (m.SGML || neverHasContent[f.name])
	default:
		return !f.lasting || m.SGML || f.item > 0 && m.items[f.item-1].Class == Text && m.followsNoText(int(f.item))
	}
}

// strangerCost is for a child that a kind has never had.
func (m *Mender) strangerCost(parent *Kind, child *Item) int {
	if kind := m.Shape.kinds[child.Name]; parent.known() && !parent.crowded && kind != nil && kind.placed {
		return costUnlikeShape
	}
	return costUnknown
}

func indentCost(f *openElement, child *Item) int {
	tooShallow := f.indented && child.Indent <= f.indent
	tooDeep := f.closedAt >= 0 && child.Indent > f.closedAt
	return costUnlikeIndent * count(child.Indent >= 0 && (tooShallow || tooDeep))
}

// closeCost is for ending an element before an item, which is nil where the end is not a choice.
func (m *Mender) closeCost(f *openElement, before *Item) (cost int) {
	switch {
	case f.leaf || f.empty:
		return 0
	case !f.kind.known():
	case !f.text && !f.children && !f.kind.empty[0] && !f.kind.empty[1]:
		cost += 3 * costUnlikeOrder
	case f.cursor > 0 && !f.kind.edges[f.cursor-1].last:
		cost += costUnlikeOrder
	}
	if before == nil {
		return cost
	}
	if f.lasting && !f.text {
		cost += costUnlikeShape
	}
	if f.indented && !f.text && before.Indent < 0 {
		cost += costUnlikeIndent / 2 // what shares a line with a start tag is mostly inside it
	}
	return cost + costTieBreak
}

// closerCost is for reading an item as the end tag of an element.
func (m *Mender) closerCost(f *openElement, i int) (cost int, possible bool) {
	it := &m.items[i]
	switch {
	case f.depth == 0 || it.Fixed:
		return 0, false
	case it.Class == End && m.repeatsEnd(i) || it.Class == End && (f.empty || f.staysEmpty()):
		return costUnlikeShape, true
	case it.Class == End:
		return rewardCloser + costUnlikeShape*count(f.lasting && !f.text && !scan.Alike(it.Name, f.name)), true
	case it.Class != Start || it.partner >= 0 || it.Attrs || it.Name != f.name || f.empty || f.staysEmpty():
		return 0, false
	}
	// What follows a start tag that is meant as one is content.
	cost = rewardCloser
	if next := m.after(i); next < m.end {
		switch following := &m.items[next]; {
		case following.Class == Text:
			cost += costUnlikeShape
		case following.Class == End:
		case f.children && following.Name == m.items[f.first].Name, it.Indent >= 0 && following.Indent > it.Indent:
			cost += costUnlikeShape
		}
	}
	return cost, true
}

func (m *Mender) surplusCost(i int) int { return costSurplus * count(!m.repeatsEnd(i)) }

// repeatsEnd reports whether an End comes right after the end of an element with its name.
func (m *Mender) repeatsEnd(i int) bool {
	for j := i - 1; j >= 0; j-- {
		if it := &m.items[j]; it.Class != Ignored {
			return (it.Class == Whole || it.Class == End) && it.Name == m.items[i].Name
		}
	}
	return false
}
