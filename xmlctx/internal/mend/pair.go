package mend

import "github.com/atoll-peg/atoll/xmlctx/internal/scan"

// This file pairs the tags that plainly belong together.

// tally counts the tags with one name.
type tally struct{ open, spareEnds int32 }

func (m *Mender) pair() {
	if !m.pairPlainly() {
		m.pairByName()
	}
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

// pairByName matches each end tag with the nearest open start tag of its name. An end tag that would
// close other elements on the way is left alone if there are more of its name than start tags.
func (m *Mender) pairByName() {
	const keptNames = 64
	m.open = m.open[:0]
	if m.names == nil || len(m.names) > keptNames {
		m.names = map[string]tally{}
	}
	clear(m.names)
	for i := range m.items {
		it := &m.items[i]
		it.partner, it.Role, it.Closes = -1, AsWritten, 0
		switch it.Class {
		case Start:
			m.count(it.Name, 0, -1)
		case End:
			m.count(it.Name, 0, 1)
		default:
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
	case innermost == name || t.open > 0 && (t.spareEnds <= 0 || !m.endsNext(i, name)):
		start := m.pop()
		for m.items[start].Name != name {
			start = m.pop()
		}
		m.join(start, i)
	case t.open == 0 && scan.Alike(name, innermost) && (m.names[innermost].spareEnds < 0 || !m.endsNext(i, innermost)):
		m.join(m.pop(), i)
		m.items[i].Role = Closer
		m.count(innermost, 0, 1)
	default:
		m.count(name, 0, -1)
	}
}

// endsNext reports whether the first tag with a name after an item is an end tag.
func (m *Mender) endsNext(i int, name string) bool {
	const reach = 1024
	for j := i + 1; j < min(i+reach, len(m.items)); j++ {
		if it := &m.items[j]; isTag(*it) && it.Name == name {
			return it.Class == End
		}
	}
	return false
}
