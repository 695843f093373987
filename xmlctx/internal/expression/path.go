package expression

import (
	"math"
	"slices"
)

// This file compiles node-sets to cursors.

// scope is what is known of the context before any input is read.
type scope struct {
	// depth is the least by which it lies below the record, or outside if it may not be in it.
	depth       int
	onSpine     bool // it is the record or an ancestor
	inPredicate bool
}

const outside = math.MinInt / 2

// order is what is known of how a cursor gives its nodes. Each promises more than the next.
type order uint8

const (
	atMostOne  order = iota
	sideBySide       // in document order, and none inside another
	inOrder
	anyOrder
)

// nodeSet is a compiled path.
type nodeSet struct {
	cursor
	scope scope // of its nodes
	order order
}

func (s nodeSet) sorted() nodeSet {
	if s.order == anyOrder {
		s.cursor, s.order = union(s.cursor), inOrder
	}
	return s
}

// nodes compiles a term that has to be a node-set.
func (c *compiler) nodes(t *term, in scope) nodeSet {
	switch {
	case t.kind() != Nodes:
		c.value(t, t.kind(), in) // for a mistake of its own
		c.fail(t.offset, "got %s, want a path", [...]string{String: "a string", Number: "a number", Boolean: "a condition"}[t.kind()])
		return nodeSet{}
	case t.form == factForm:
		return nodeSet{&list{collect: c.doc.appendRepairs}, in, sideBySide}
	case t.form == operatorForm:
		left, right := c.nodes(t.args[0], in), c.nodes(t.args[1], in)
		return nodeSet{union(left.cursor, right.cursor), scope{depth: min(left.scope.depth, right.scope.depth)}, inOrder}
	}
	set := nodeSet{new(oneNode), in, atMostOne}
	if len(t.args) > 0 {
		set = c.nodes(t.args[0], in).sorted()
		set.cursor = c.filtered(set.cursor, t.predicates, set.scope)
	} else if t.absolute {
		set, c.doc.leavesRecord = nodeSet{&oneNode{isRoot: true}, scope{depth: outside, onSpine: true}, atMostOne}, true
	}
	for _, written := range t.steps {
		set = c.stepFrom(set, written)
	}
	return set
}

func (d *Document) appendRepairs(into []node, _ focus) []node {
	for i := range d.repairs {
		into = append(into, node{repairEntry, int32(i + 1)})
	}
	return into
}

func (c *compiler) filtered(candidates cursor, predicates []*term, in scope) cursor {
	in.inPredicate = true
	for _, t := range predicates {
		p := &filter{candidates: candidates, last: t.lastPosition()}
		if t.calls("last") {
			all := candidates
			p.counted = &list{collect: func(into []node, f focus) []node { return appendAll(into, all, f) }}
			p.candidates = p.counted
		}
		if t.kind() == Number {
			position := c.number(t, in)
			p.holds = func(f focus) bool { return position(f) == float64(f.position) }
		} else {
			p.holds = c.boolean(t, in)
		}
		candidates = p
	}
	return candidates
}

func (c *compiler) stepFrom(contexts nodeSet, t stepTerm) nodeSet {
	s, in := c.step(t, contexts.scope)
	isPositional := slices.ContainsFunc(t.predicates, (*term).isPositional)
	switch {
	case isPositional || contexts.order == atMostOne:
	case s.axis == descendant || s.axis == descendantOrSelf:
		contexts = contexts.sorted() // so that an element comes before those that it has covered
	case s.axis == preceding:
		contexts.cursor, contexts.order = lastOf(contexts.cursor), atMostOne // all that precedes the others precedes that
	}
	joined := &join{contexts: contexts.cursor, along: s}
	joined.mayRepeat = contexts.order != atMostOne && s.axis != self && s.axis != child && s.axis != attribute
	if isPositional {
		s.needsOnlyLast = t.predicates[0].isCall("last")
		joined.along = c.filtered(s, t.predicates, in)
		return nodeSet{joined, in, s.axis.orderFrom(contexts.order)}
	}
	joined.repeatsToTheEnd = true
	return nodeSet{c.filtered(joined, t.predicates, in), in, s.axis.orderFrom(contexts.order)}
}

func lastOf(all cursor) cursor {
	return &list{collect: func(into []node, f focus) []node {
		if into = appendAll(into, all, f); len(into) > 0 {
			into = append(into[:0], slices.MaxFunc(into, inDocumentOrder))
		}
		return into
	}}
}

func (a axis) orderFrom(contexts order) order {
	switch {
	case a == self, a == parent && contexts == atMostOne:
		return contexts
	case a == attribute && contexts <= inOrder, a == child && contexts <= sideBySide, a == followingSibling && contexts == atMostOne:
		return sideBySide
	case (a == descendant || a == descendantOrSelf) && contexts <= sideBySide, a == following && contexts == atMostOne:
		return inOrder
	default:
		return anyOrder
	}
}

// step returns the scope of its nodes too.
func (c *compiler) step(t stepTerm, in scope) (*step, scope) {
	a, known := axes[t.axis]
	switch {
	case t.axis == "namespace":
		c.fail(t.offset, "namespaces are not kept as nodes; use namespace-uri()")
	case !known:
		c.fail(t.offset, "there is no axis %q", t.axis)
	case in.onSpine && (a == following || a == followingSibling):
		c.fail(t.offset, "a stream has not read what follows the record; take an element that holds both as the record")
	}
	goesUp := a == self || a == parent || a == ancestor || a == ancestorOrSelf
	if in.depth <= 0 && (a == followingSibling || a == precedingSibling) || in.depth < 0 || in.depth+deepens[a] < 0 {
		in.depth, c.doc.leavesRecord = outside, true
	} else {
		in.depth += deepens[a]
	}
	in.onSpine = in.onSpine && goesUp
	c.doc.needsTexts = c.doc.needsTexts || t.test.kind == anyText || t.test.kind == anyNode && !goesUp
	s := &step{axis: a, test: t.test, owner: c.Expression, doc: c.doc, offset: t.offset}
	c.steps, c.doc.steps = append(c.steps, s), append(c.doc.steps, s)
	return s, in
}
