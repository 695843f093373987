package expression

import (
	"cmp"
	"math"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Document is what the expressions of one query see of one input: the ancestors of a record with what they have
// held so far, and then the outermost element that has the record. The zero value is ready for Compile.
//
// It numbers their nodes in document order. From one record to the next, only what has changed is numbered again.
type Document struct {
	element tree.Node
	parent  *around.Ancestor
	number  int
	repairs []string

	leavesRecord, needsTexts bool
	steps                    []*step

	entries   []entry
	kept      []*around.Node // for the first entries, which lie outside records
	spine     []level        // from the document's root down to the innermost open ancestor
	thinned   []int32        // the entries that lack some of their children
	outermost tree.Node
	record    int32 // the entry of element, or 0 while that has not been looked for
	previous  int32 // that of an earlier record in outermost
}

// entry is an element, a text or the root.
type entry struct {
	parent, end int32 // end is after all that is in it
	element     int32 // in a record, an index in its tree
	role        role
}

// role says which part of an element of a record an entry is.
type role uint8

const (
	wholeElement role = iota
	leadText
	tailText
)

// level is an element that is open, or the root.
type level struct {
	at       int32
	ancestor *around.Ancestor
}

// stillOpen is the end of an entry that has all the later ones in it.
const stillOpen = math.MaxInt32

// node is a node of XPath. A positive part is the number of an attribute, from 1.
type node struct{ at, part int32 }

// The parts that are the element itself, with another value.
const (
	ownTextPart = -1 - iota
	markupPart
	keyedPart
)

// repairEntry is the place of the values of #repairs, whose part is their number.
const repairEntry = -1

func inDocumentOrder(a, b node) int {
	return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.part, b.part))
}

// LeavesRecord reports whether an expression may need the ancestors.
func (d *Document) LeavesRecord() bool { return d.leavesRecord }

// Advance goes on to the next record.
func (d *Document) Advance(element tree.Node, parent *around.Ancestor, repairs []string) {
	d.element, d.parent, d.repairs, d.number, d.record = element, parent, repairs, d.number+1, 0
}

func (d *Document) recordNode() node {
	if d.record > 0 {
		return node{at: d.record}
	}
	if !d.outermost.Contains(d.element) {
		d.renumber()
	}
	d.record = d.previous
	for index := int32(d.element.Index()); d.entries[d.record].element != index || d.entries[d.record].role != wholeElement; {
		d.record++
	}
	d.previous = d.record
	return node{at: d.record}
}

func (d *Document) renumber() {
	d.outermost = d.element
	for d.outermost.Parent().Exists() {
		d.outermost = d.outermost.Parent()
	}
	open := d.parent
	for open != nil && !open.IsOpen() {
		open = open.Outer()
	}
	if d.spine == nil {
		d.entries, d.kept, d.spine = []entry{{parent: -1, end: stillOpen}}, []*around.Node{{}}, []level{{}}
	}
	d.forgetFrom(int32(len(d.kept)))
	if d.leavesRecord {
		d.numberAncestors(open)
		d.leaveLevels(open.Depth())
	}
	d.previous = int32(len(d.entries))
	d.addElement(d.outermost, d.spine[len(d.spine)-1].at)
}

// numberAncestors makes the spine lead to an ancestor. It may go on below that.
func (d *Document) numberAncestors(a *around.Ancestor) {
	depth := a.Depth()
	if a == nil || depth < len(d.spine) && d.spine[depth].ancestor == a {
		return
	}
	d.numberAncestors(a.Outer())
	children := a.Node().Children()
	// A later view of the same element starts with the same children.
	if depth < len(d.spine) && len(children) > 0 && d.isKept(d.spine[depth].at+1, children[0]) {
		next := d.spine[depth].at + 1
		for len(children) > 0 && d.isKept(next, children[0]) {
			next, children = d.entries[next].end, children[1:]
		}
		d.spine = d.spine[:depth+1]
		d.forgetFrom(next)
	} else {
		d.leaveLevels(depth - 1)
		d.entries, d.kept = append(d.entries, entry{parent: d.spine[depth-1].at, end: stillOpen}), append(d.kept, nil)
		d.spine = append(d.spine, level{at: int32(len(d.entries) - 1)})
	}
	own := &d.spine[depth]
	own.ancestor, d.kept[own.at] = a, a.Node()
	d.noteThinned(own.at)
	for _, child := range children {
		d.addKept(child, own.at)
	}
}

func (d *Document) isKept(at int32, n *around.Node) bool {
	return int(at) < len(d.kept) && d.kept[at] == n
}

// leaveLevels forgets the open elements below a depth.
func (d *Document) leaveLevels(depth int) {
	if depth+1 < len(d.spine) {
		d.forgetFrom(d.spine[depth+1].at)
		d.spine = d.spine[:depth+1]
	}
}

func (d *Document) forgetFrom(at int32) {
	clear(d.kept[at:])
	d.entries, d.kept, d.thinned = d.entries[:at], d.kept[:at], before(d.thinned, at)
	for _, s := range d.steps {
		s.forgetFrom(at)
	}
}

func (d *Document) noteThinned(at int32) {
	if i, isNoted := slices.BinarySearch(d.thinned, at); !isNoted && !d.kept[at].Thinned.IsEmpty() {
		d.thinned = slices.Insert(d.thinned, i, at)
	}
}

func (d *Document) addKept(n *around.Node, parent int32) {
	own := int32(len(d.entries))
	d.entries, d.kept = append(d.entries, entry{parent: parent}), append(d.kept, n)
	d.noteThinned(own)
	for _, child := range n.Children() {
		d.addKept(child, own)
	}
	d.entries[own].end = int32(len(d.entries))
}

func (d *Document) addElement(element tree.Node, parent int32) {
	own := int32(len(d.entries))
	d.entries = append(d.entries, entry{parent: parent, element: int32(element.Index())})
	if d.needsTexts && element.Lead() != "" {
		d.addText(element, leadText, own)
	}
	for child, end := element.First(), element.After(); child != end; child = child.After() {
		d.addElement(child, own)
		if d.needsTexts && child.Tail() != "" {
			d.addText(child, tailText, own)
		}
	}
	d.entries[own].end = int32(len(d.entries))
}

func (d *Document) addText(element tree.Node, r role, parent int32) {
	d.entries = append(d.entries, entry{parent, int32(len(d.entries) + 1), int32(element.Index()), r})
}

// before and from cut a sorted list of entries.
func before(list []int32, at int32) []int32 {
	i, _ := slices.BinarySearch(list, at)
	return list[:i]
}

func from(list []int32, at int32) []int32 { return list[len(before(list, at)):] }
