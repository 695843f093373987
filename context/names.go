package context

import (
	"hash/maphash"
	"math/bits"
	"slices"
	"strings"
)

// Names is a property that holds a set of names, empty at first. Adding and finding a name take
// logarithmic time. To end a scope, Revert to a memento from its start.
type Names struct{ property }

// namesCell is a set, together with the order in which it was built.
type namesCell struct {
	entry binding
	last  *addition
	trie  *trie
}

// addition is apart from the cell, so that the order does not keep every earlier trie alive.
type addition struct {
	earlier *addition
	added   string
	count   int
	history uint64 // a hash of every addition so far
}

func (a *addition) size() int {
	if a == nil {
		return 0
	}
	return a.count
}

// sameNames reports whether two sets had the same additions. It goes by their 64-bit hashes, whose seed
// no input can know, since comparing the names would make each edit of a document pay for all of them.
func sameNames(a, b *namesCell) bool {
	return a == b || a != nil && b != nil && a.last.count == b.last.count && a.last.history == b.last.history
}

func lastAddition(cell any) *addition {
	if set := setIn(cell); set != nil {
		return set.last
	}
	return nil
}

// trie is a persistent search tree that branches on two bits of a name's hash at each level.
type trie struct {
	name string
	kids [4]*trie
}

var nameSeed = maphash.MakeSeed()

// maxNamesRead bounds what a memo entry remembers. A rule that asks about more names than this
// depends on the whole set.
const maxNamesRead = 16

// NewNames returns a new property that holds a set of names.
func NewNames(name string) *Names {
	n := new(Names)
	n.property = property{name: name, kind: n}
	return n
}

func setIn(cell any) *namesCell {
	set, _ := cell.(*namesCell)
	return set
}

// Add puts a name in the set.
func (n *Names) Add(c *Context, name string) {
	// Adding a name again would only lengthen the order. Leaving it out is a read of that name.
	if setIn(c.env.cellOf(&n.property)).has(name) && n.Has(c, name) {
		return
	}
	hash := maphash.String(nameSeed, name)
	set := &namesCell{last: &addition{added: name, count: 1, history: hash}}
	if before := setIn(c.env.cellOf(&n.property)); before != nil {
		set.trie, set.last.earlier = before.trie, before.last
		set.last.count += before.last.count
		set.last.history ^= bits.RotateLeft64(before.last.history*0x9E3779B97F4A7C15, 29)
	}
	set.trie = set.trie.with(name, hash)
	c.bind(&set.entry, &n.property, set)
}

// Has reports whether a name is in the set.
func (n *Names) Has(c *Context, name string) bool {
	if c.watching() {
		n.reread(c, read{of: &n.property, name: name, oneName: true}, nil, nil)
	}
	return setIn(c.env.cellOf(&n.property)).has(name)
}

func (t *trie) with(name string, hash uint64) *trie {
	if t == nil {
		return &trie{name: name}
	}
	if t.name == name {
		return t
	}
	grown := *t
	grown.kids[hash&3] = t.kids[hash&3].with(name, hash>>2)
	return &grown
}

func (s *namesCell) has(name string) bool {
	if s == nil {
		return false
	}
	hash := maphash.String(nameSeed, name)
	for t := s.trie; t != nil; t, hash = t.kids[hash&3], hash>>2 {
		if t.name == name {
			return true
		}
	}
	return false
}

func (n *Names) agrees(r read, was, now any) bool {
	if r.oneName {
		return was == now || setIn(was).has(r.name) == setIn(now).has(r.name)
	}
	return sameNames(setIn(was), setIn(now))
}

func (n *Names) reread(c *Context, r read, _, _ any) {
	asked := 0
	for _, earlier := range c.ownReads() {
		if earlier.of == r.of {
			if earlier == r || !earlier.oneName {
				return
			}
			asked++
		}
	}
	if asked >= maxNamesRead {
		r = read{of: r.of}
	}
	c.reads = append(c.reads, r)
}

func (n *Names) rewrite(c *Context, _ []read, was, became any) {
	if sameNames(setIn(was), setIn(c.env.cellOf(&n.property))) {
		c.bind(new(binding), &n.property, became)
		return
	}
	var added []string
	for set := lastAddition(became); set.size() > lastAddition(was).size(); set = set.earlier {
		added = append(added, set.added)
	}
	for _, name := range slices.Backward(added) {
		n.Add(c, name)
	}
}

func (n *Names) withoutHistory(cell any) any {
	return &namesCell{last: setIn(cell).last, trie: setIn(cell).trie}
}

func (n *Names) describe(cell any) string {
	var parts []string
	for set := lastAddition(cell); set != nil; set = set.earlier {
		if len(parts) == shownElements {
			parts = append(parts, "…")
			break
		}
		parts = append(parts, set.added)
	}
	slices.Reverse(parts)
	return "{" + strings.Join(parts, " ") + "}"
}
