package lower

import (
	"math"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Tape holds most of a tree that is only going to be printed, at a quarter of the size of its events
// and with no pointers. When a node ends, the events inside it become records, and are used again.
// Trivia, water and labels are left out, unless they have a rule's node below them.
//
// What is hard to pack stays in the log, and so do the nodes around it.
type Tape struct {
	nodes   []*graph.Node // by ID
	chunks  []*[chunkSize]record
	length  uint32
	spare   *Event   // a list of events that nothing refers to
	pending []packed // the children of the nodes that are being packed, last first
	budget  int
}

// record is one node. Siblings lie side by side, in order.
type record struct {
	node       uint32 // its ID, and the bit lastSibling
	start, end uint32
	children   uint32 // the index of the first, or 0
}

// packed is an event whose inside is on the tape, and whose span is final.
type packed struct {
	node       *graph.Node
	start, end int
	children   uint32
}

const (
	chunkSize   = 1 << 12
	lastSibling = 1 << 31

	// maxNested is how many events one node packs beyond its own list. Those may be the memo's,
	// and so come again in any number of nodes.
	maxNested = 256
)

// NewTape returns a tape for the parse of an input, or nil if its offsets would not fit.
func (p *Program) NewTape(input string) *Tape {
	if uint64(len(input)) >= math.MaxUint32 {
		return nil
	}
	return &Tape{nodes: p.Nodes, length: 1}
}

// Record returns the node at an index, the index of its first child or 0, and whether it is the last of its siblings.
// Its rule is nil unless it is a rule's node.
func (t *Tape) Record(index uint32) (rule *graph.Node, start, end int, children uint32, last bool) {
	r := &t.chunks[index/chunkSize][index%chunkSize]
	if id := r.node &^ lastSibling; id != 0 {
		rule = t.nodes[id-1]
	}
	return rule, int(r.start), int(r.end), r.children, r.node&lastSibling != 0
}

// add returns the log after a match of n, in which inside was logged. As that list was begun for this match,
// nothing else refers to its own events, though the memo may to what is inside them.
func (t *Tape) add(n *graph.Node, pos, end int, keepsEmpty bool, inside, earlier *Event) *Event {
	switch {
	case end < 0 || end == pos && !keepsEmpty && inside == nil:
	case inside == nil:
		return t.event(packed{n, pos, end, 0}, earlier)
	default:
		t.pending, t.budget = t.pending[:0], maxNested
		if !t.pack(n, pos, end, inside, 0) {
			return &Event{Node: n, Start: pos, End: end, Inside: inside, Earlier: earlier}
		}
		for i := len(t.pending) - 1; i >= 0; i-- {
			earlier = t.event(t.pending[i], earlier)
		}
	}
	for inside != nil {
		inside, inside.Earlier, t.spare = inside.Earlier, t.spare, inside
	}
	return earlier
}

func (t *Tape) event(p packed, earlier *Event) *Event {
	e := t.spare
	if e == nil {
		e = new(Event)
	}
	t.spare = e.Earlier
	e.Node, e.Start, e.End, e.Packed, e.Inside, e.Earlier = p.node, p.start, p.end, p.children, nil, earlier
	return e
}

// pack adds to pending the trivia that a node sheds at its end, and then the node. Each event of inside takes cost from the budget.
func (t *Tape) pack(n *graph.Node, pos, end int, inside *Event, cost int) bool {
	base := len(t.pending)
	if !t.gather(inside, cost) {
		return false
	}
	for ; n.Trims && base < len(t.pending) && t.pending[base].end == end; base++ {
		last := &t.pending[base]
		if last.node.Kind == graph.Trivia {
			end = last.start
			continue
		}
		if last.start == last.end {
			return false // It would have to move in front of the trivia.
		}
		break
	}
	children := t.pending[base:]
	if end == pos && len(children) > 0 || uint64(t.length)+uint64(len(children)) >= math.MaxUint32 {
		return false // The children of an empty node may have to move with it.
	}
	t.pending = append(t.pending[:base], packed{n, pos, end, t.write(children)})
	return true
}

// gather adds the nodes of a log to pending.
func (t *Tape) gather(log *Event, cost int) bool {
	for e := log; e != nil; e = e.Earlier {
		fits := true
		switch t.budget -= cost; {
		case t.budget < 0:
			return false
		case e.Node == nil || e.Node == island:
			fits = t.gather(e.Inside, 1)
		case e.Inside != nil:
			fits = t.pack(e.Node, e.Start, e.End, e.Inside, 1)
		default:
			t.pending = append(t.pending, packed{e.Node, e.Start, e.End, e.Packed})
		}
		if !fits {
			return false
		}
	}
	return true
}

// write returns the index of the first of some siblings, or 0 if none of them is worth a record.
func (t *Tape) write(lastFirst []packed) uint32 {
	first := t.length
	var newest *record
	for i := len(lastFirst) - 1; i >= 0; i-- {
		p, id := &lastFirst[i], 0
		if p.node.Kind == graph.Rule || p.node.Kind == graph.Operators {
			id = p.node.ID + 1
		} else if p.children == 0 {
			continue
		}
		if int(t.length/chunkSize) == len(t.chunks) {
			t.chunks = append(t.chunks, new([chunkSize]record))
		}
		newest = &t.chunks[t.length/chunkSize][t.length%chunkSize]
		*newest = record{uint32(id), uint32(p.start), uint32(p.end), p.children}
		t.length++
	}
	if newest == nil {
		return 0
	}
	newest.node |= lastSibling
	return first
}
