// Package mend decides what a list of tags that do not match was meant to be.
//
// Tags that plainly belong together are paired first. What is left, inside each pair, has several
// readings, and a beam search finds the cheapest: hints count most, then the shape of intact
// elements, then indentation. Time is linear in the number of items.
package mend

import "strings"

// Class is what an item is.
type Class uint8

// The classes of item.
const (
	Ignored Class = iota // white space, a comment and the like
	Text
	Whole // an intact element
	Start
	End
	Reset // the start of another document, which ends all elements
)

// Role is what a Start or an End turns out to be.
type Role uint8

// The roles of an item.
const (
	AsWritten Role = iota
	Closer         // it closes the innermost element, though it does not say so
	Surplus
	Literal // it is text that looks like a tag
)

// Item is one part of the damaged input. Solve sets Closes and Role.
type Item struct {
	Name   string
	Indent int32 // if it is the first on its line, or else -1
	Class  Class
	Attrs  bool
	Fixed  bool // a Start that an earlier solution has left open

	Role   Role
	Closes int32 // how many elements end just before it, without an end tag

	partner int32 // of a paired tag, or else -1
}

// Setting is what surrounds the items.
type Setting struct {
	Parent       string // the element that the items are in, if any
	ParentIndent int32
	Record       bool // the first item starts a record, and whatever is not in that is lost to it
	Cut          bool // the items end with the input, or before it is all read
}

// Mender holds the evidence, and memory for the search.
type Mender struct {
	Shape
	Leaf, Empty map[string]bool // hints

	items []Item
	open  []int32
	names map[string]tally
	search
}

// tally counts the tags with one name.
type tally struct{ open, spareEnds int32 }

// Solve decides the role of each item, and where elements end. Those still open after the last
// item are the caller's to close.
func (m *Mender) Solve(items []Item, setting Setting) {
	m.items = items
	if !m.pairPlainly() {
		m.pair()
	}
	// Inner pairs come first, so that the roles in them are settled before the outer search.
	for i := len(items) - 1; i >= 0; i-- {
		if it := &items[i]; it.Class == Start && it.partner >= 0 {
			m.solve(i+1, int(it.partner), m.frameOf(i), Setting{})
		}
	}
	outside := frame{item: -1, name: setting.Parent, kind: m.kinds[setting.Parent], indent: setting.ParentIndent, outside: true, closedAt: -1}
	m.solve(0, len(items), outside, setting)
	m.items = nil
}

// pairPlainly is pair for the common case, in which every end tag matches the innermost start tag.
func (m *Mender) pairPlainly() bool {
	m.open = m.open[:0]
	for i := range m.items {
		it, last := &m.items[i], len(m.open)-1
		it.partner, it.Role, it.Closes = -1, AsWritten, 0
		switch {
		case it.Class == Start:
			m.open = append(m.open, int32(i))
		case it.Class == End && last >= 0 && m.items[m.open[last]].Name == it.Name:
			m.join(m.open[last], i)
			m.open = m.open[:last]
		case it.Class == End || it.Class == Reset:
			return false
		}
	}
	return true
}

func (m *Mender) join(start int32, end int) {
	m.items[start].partner, m.items[end].partner = int32(end), start
}

func (m *Mender) count(name string, open, spareEnds int32) {
	t := m.names[name]
	m.names[name] = tally{t.open + open, t.spareEnds + spareEnds}
}

// pair matches each end tag with the nearest open start tag of its name. An end tag that would
// close other elements on the way is left alone if there are more of its name than start tags.
func (m *Mender) pair() {
	const keptNames = 64
	if m.open = m.open[:0]; m.names == nil || len(m.names) > keptNames {
		m.names = map[string]tally{}
	}
	clear(m.names)
	for i := range m.items {
		it := &m.items[i]
		if it.partner, it.Role, it.Closes = -1, AsWritten, 0; it.Class == Start {
			m.count(it.Name, 0, -1)
		} else if it.Class == End {
			m.count(it.Name, 0, 1)
		}
	}
	for i := range m.items {
		switch it := &m.items[i]; it.Class {
		case Start:
			m.open = append(m.open, int32(i))
			m.count(it.Name, 1, 0)
		case End:
			m.pairEnd(i)
		case Reset:
			for len(m.open) > 0 {
				m.pop()
			}
		default:
		}
	}
}

func (m *Mender) pop() int32 {
	top := m.open[len(m.open)-1]
	m.open = m.open[:len(m.open)-1]
	m.count(m.items[top].Name, -1, 0)
	return top
}

func (m *Mender) pairEnd(i int) {
	if len(m.open) == 0 {
		return
	}
	name, innermost := m.items[i].Name, m.items[m.open[len(m.open)-1]].Name
	switch t := m.names[name]; {
	case innermost == name || t.open > 0 && (t.spareEnds <= 0 || !m.endsAgain(i)):
		start := m.pop()
		for m.items[start].Name != name {
			start = m.pop()
		}
		m.join(start, i)
	case t.open == 0 && Alike(name, innermost) && m.names[innermost].spareEnds < 0:
		m.join(m.pop(), i)
		m.items[i].Role = Closer
		m.count(innermost, 0, 1)
	default:
		m.count(name, 0, -1)
	}
}

// endsAgain reports whether the next tag with the name of an end tag is another end tag.
func (m *Mender) endsAgain(i int) bool {
	const reach = 1024
	for j := i + 1; j < min(i+reach, len(m.items)); j++ {
		if it := &m.items[j]; (it.Class == Start || it.Class == End) && it.Name == m.items[i].Name {
			return it.Class == End
		}
	}
	return false
}

// Alike reports whether one name looks like a slip of the pen for another.
func Alike(a, b string) bool {
	if _, local, prefixed := strings.Cut(b, ":"); strings.EqualFold(a, b) || prefixed && a == local {
		return true
	}
	longest := max(len(a), len(b))
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	differing := max(len(a), len(b))
	return differing <= 2 && 2*differing < longest
}

// hasTagInText reports whether the first tag in a closed element is unclosed.
// That is more text if the element is a leaf.
func (m *Mender) hasTagInText(start int) bool {
	first := start + 1
	for m.items[first].Class == Text || m.items[first].Class == Ignored {
		first++
	}
	return m.items[first].Class == Start && m.items[first].partner < 0
}

// Doubt returns the name of an element in solved items whose content only its shape could
// tell, if that is not known. A record that keeps all that follows it is in no doubt.
func (m *Mender) Doubt(items []Item) string {
	m.items = items
	defer func() { m.items = nil }()
	for i := 1; i < len(items); i++ {
		it := &items[i]
		if it.Class == Start && it.partner >= 0 && m.hasTagInText(i) && !m.Knows(it.Name) && !m.Leaf[it.Name] {
			return it.Name
		}
		if it.Class != Start || it.partner >= 0 || it.Role != AsWritten || m.Leaf[it.Name] || m.Empty[it.Name] {
			continue
		}
		if next := m.after(i); next < len(items) && items[next].Class != Text && items[next].Class != End && !m.Knows(it.Name) {
			return it.Name
		}
	}
	return ""
}
