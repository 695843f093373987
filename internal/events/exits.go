package events

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// recovery is what the machine knows about a grammar to go on after a mistake. Its methods need the lock for lowering.
type recovery struct {
	*facts
	l           *lower.Lowerer
	sure        *sureness
	shape       *search.Shape
	endsInItems nodeSet // it is a list, or has one at its end
	mayHaveText nodeSet // that is not trivia
	isMarked    nodeSet // it is a Recover
	hasMarked   nodeSet
	openings    map[opening]lower.Match

	stretches []lower.Match // the strings and comments
	closerOf  map[byte]byte // for the brackets that the grammar has
}

func newRecovery(l *lower.Lowerer, known *facts, sure *sureness) *recovery {
	r := &recovery{facts: known, l: l, sure: sure, shape: repair.ShapeOf(l), openings: map[opening]lower.Match{}, closerOf: map[byte]byte{}}
	r.isMarked = leastSet(known.Info, func(n *graph.Node, _ nodeSet) bool { return l.AsWritten(n).Kind == graph.Recover })
	r.hasMarked = leastSet(known.Info, func(n *graph.Node, set nodeSet) bool { return r.isMarked.has(n) || set.hasAny(n.Kids) })
	r.mayHaveText = leastSet(known.Info, mayHaveText)
	r.endsInItems = leastSet(known.Info, r.hasItemsAtEnd)
	for _, stretch := range r.shape.Stretches {
		if stretch.To == 0 {
			r.stretches = append(r.stretches, l.Recognise(stretch.Node))
		} else {
			r.stretches = append(r.stretches, l.Items(stretch.Node, stretch.From, stretch.To))
		}
	}
	for _, pair := range []string{"()", "[]", "{}"} {
		if slices.ContainsFunc(l.Nodes, func(n *graph.Node) bool { return n.Kind == graph.Literal && n.Text == pair[:1] }) {
			r.closerOf[pair[0]] = pair[1]
		}
	}
	return r
}

func mayHaveText(n *graph.Node, set nodeSet) bool {
	switch n.Kind {
	case graph.Trivia, graph.And, graph.Not, graph.End, graph.AtBoundary:
		return false
	case graph.Resync:
		return set.has(n.Kids[0])
	default:
		return len(n.Kids) == 0 && !n.IsEmpty() || n.Kind == graph.Water || set.hasAny(n.Kids)
	}
}

func (r *recovery) isList(n *graph.Node) bool {
	return n.Kind == graph.Repeat && n.Max == graph.Unbounded && r.shape.HasItems(n)
}

func (r *recovery) hasItemsAtEnd(n *graph.Node, set nodeSet) bool {
	switch {
	case !r.isOpen(n) || !r.shape.IsStructural(n) || n.Kind == graph.Water || n.Kind == graph.Choice:
		return false
	case n.Kind == graph.Seq:
		return r.listBefore(n, len(n.Kids), set) != none
	default:
		return r.isList(n) || set.has(n.Kids[0])
	}
}

// listBefore returns the kid of a sequence that ends in items, with nothing that needs text between it and another kid.
func (r *recovery) listBefore(n *graph.Node, kid int, endsInItems nodeSet) int {
	for kid--; kid >= 0 && !endsInItems.has(n.Kids[kid]); kid-- {
		if r.hasText.has(n.Kids[kid]) {
			return none
		}
	}
	return kid
}

// exit is a place around a mistake at which the parse may go on: a list, what follows one, or a closer.
type exit struct {
	opens lower.Match // consumes something where it may do so
	after *place      // as for a checkpoint; nil for the start of the grammar
	next  int         // the instruction

	// The machine leaves so many places, and is then in this state.
	left, height, depth int
	properties          context.Properties
	boundary            *lower.Boundary
}

// mostExits keeps a mistake in a deep nesting from costing more than any other.
const mostExits = 24

// exitSearch is a walk outwards from a mistake.
type exitSearch struct {
	*recovery
	automatic     bool
	here          exit
	found         []exit
	beforeMistake int  // how many places are left before the mistake, which is no part of trivia or water
	hasCloser     bool // an exit further in is a closer
	inToken       bool // the first exit is the closer of a string or a comment
	mayLose       bool // the mistake is in an item that may be lost, or where one could be
}

// exits returns the exits from a place, innermost first. It changes the properties and the boundary.
func (m *machine) exits(from *place) *exitSearch {
	x := &exitSearch{recovery: m.recovery, automatic: m.automatic, mayLose: m.automatic, here: exit{depth: m.depth}}
	open := m.out.open
	for p, height := range outwards(from, m.stack) {
		if x.here.left == mostPlaces || len(x.found) >= mostExits {
			break
		}
		f := &m.stack[height-1]
		switch {
		case p.role == bounded:
			m.SetBoundary(f.boundary)
		case p.role == scoped:
			m.SetProperty(p.node.Property, f.properties)
		case p.role == called && x.l.AddsDepth(p.node):
			x.here.depth--
		case p.role == inItem && p.outer.role == noted && m.Of(p.node).Contains&analysis.Writes != 0, p.role == inRound && p.outer.role == counted:
			m.SetProperties(f.properties)
		}
		x.here.height, x.here.properties, x.here.boundary = height, m.Properties(), m.Boundary()
		x.mayLose = x.mayLose || x.isMarked.has(p.node)
		if (x.automatic || x.hasMarked.has(p.node)) && !m.out.hasEnded(open) {
			x.visit(p)
		}
		x.here.left++
		if p.makesNode() {
			open--
		}
		if p.makesNode() && (p.node.Kind == graph.Trivia || p.node.Kind == graph.Water) {
			x.found, x.hasCloser, x.inToken, x.beforeMistake = nil, false, false, x.here.left
		}
	}
	if start := m.Root.Kids[0]; x.here.left == 0 && x.endsInItems.has(start) {
		x.here.height, x.here.properties, x.here.boundary = 1, m.Properties(), m.Boundary()
		x.mayLose = x.mayLose || x.hasMarked.has(start)
		x.add(nil, 0, x.opening(start, false))
	}
	return x
}

func (x *exitSearch) add(after *place, next int, opens lower.Match) {
	found := x.here
	found.after, found.next, found.opens = after, next, opens
	x.found = append(x.found, found)
}

func (x *exitSearch) visit(p *place) {
	switch n := p.node; {
	case p.role == inRound && x.isList(n):
		x.add(p, p.next[0], x.opening(n, x.hasCloser))
	case p.role != inItem:
	case x.shape.IsStructural(n):
		x.visitSequence(p)
	case p.kid > 0 && isCloser(n.Kids[len(n.Kids)-1]) && (len(x.found) == 0 || len(x.found) == 1 && x.inToken):
		// Of the sequences in a token only the outermost counts, and not one such as an escape.
		x.found, x.inToken, x.hasCloser = x.found[:0], true, true
		x.addItem(p, len(n.Kids)-1, false)
	}
}

func (x *exitSearch) visitSequence(p *place) {
	kids, last := p.node.Kids, len(p.node.Kids)-1
	for last > p.kid && !x.hasText.has(kids[last]) && !x.endsInItems.has(kids[last]) && x.hasText.hasAny(kids[p.kid:last]) {
		last--
	}
	closesList := last > 0 && x.endsInItems.has(kids[last-1]) && x.mayHaveText.has(kids[last]) && !x.logs.has(kids[last])
	endsInCloser := (isCloser(kids[last]) || closesList) && (p.kid < last || x.hasJustBegun(p))
	if p.kid == 0 && last > 0 && endsInCloser && len(x.found) == 0 && !x.endsInItems.has(kids[0]) && !isAfterCut(p) {
		return // Nothing has been opened, so the next closer is that of something else.
	}
	narrow := x.hasCloser || endsInCloser
	for i := range x.found {
		if e := &x.found[i]; narrow && e.after.role == inRound {
			e.opens = x.opening(e.after.node, true)
		}
	}
	list := x.listBefore(p.node, p.kid, x.endsInItems)
	if list != none {
		x.mayLose = x.mayLose || x.hasMarked.has(kids[list])
		x.addItem(p, list, narrow)
	}
	for kid := p.kid; kid < len(kids); kid++ {
		followsList := kid == p.kid && list != none || kid > p.kid && (x.endsInItems.has(kids[kid-1]) || x.isMarked.has(kids[kid-1].Unwrapped()))
		if followsList || kid > p.kid && x.endsInItems.has(kids[kid]) || kid == last && endsInCloser {
			x.addItem(p, kid, narrow)
		}
	}
	x.hasCloser = narrow
}

func isAfterCut(item *place) bool {
	p := item.outer
	for p != nil && p.node.Kind != graph.Cut && (p.node == item.node || p.node.Wraps()) {
		p = p.outer
	}
	return p != nil && p.node.Kind == graph.Cut
}

// hasJustBegun reports whether the item at a place is no more than its first token, and so is what has failed.
func (x *exitSearch) hasJustBegun(p *place) bool {
	return !x.Of(p.node.Kids[p.kid]).Recursive && len(x.found) == 0
}

// isCloser reports whether n starts with a mark, such as a bracket or an end tag.
func isCloser(n *graph.Node) bool {
	first := n.Leading()
	return first.Kind == graph.Literal && first.Text != "" && (first.IsKeyword() || !isWordByte(first.Text[len(first.Text)-1]))
}

func (x *exitSearch) addItem(p *place, kid int, narrow bool) {
	x.add(&place{role: inItem, node: p.node, kid: kid - 1, outer: p.outer}, p.next[kid], x.items(p.node, kid, narrow))
}
