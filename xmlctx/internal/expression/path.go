package expression

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/antchfx/xpath"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// selector gives nodes in document order, each once.
type selector func(focus) []place

// scope is what is known of the context before any input is read.
type scope struct {
	// depth is the least by which it lies below the record, or outside if it may not be in it.
	depth       int
	onSpine     bool // it is the record or an ancestor
	inPredicate bool
}

const outside = math.MinInt / 2

// nodes compiles a term that has to be a node-set, and returns the scope of its nodes.
func (c *compiler) nodes(t *term, in scope) (selector, scope) {
	switch {
	case t.kind() != Nodes:
		c.formula(t, t.kind(), in) // for a mistake of its own
		c.fail(t.offset, "got %s, want a path", [...]string{String: "a string", Number: "a number", Boolean: "a condition"}[t.kind()])
		return nil, in
	case t.form == factForm:
		return c.repairs, in
	case t.form == operatorForm:
		left, a := c.nodes(t.args[0], in)
		right, b := c.nodes(t.args[1], in)
		return func(f focus) []place { return ordered(append(left(f), right(f)...)) }, scope{depth: min(a.depth, b.depth)}
	}
	selected, in := c.start(t, in)
	for _, written := range t.steps {
		var s *step
		s, in = c.step(written, in)
		selected = s.after(selected)
	}
	return selected, in
}

func (e *Expression) repairs(focus) []place {
	places := make([]place, len(e.subject.Repairs))
	for i, repair := range e.subject.Repairs {
		places[i] = literal(repair)
		places[i].index = i + 1
	}
	return places
}

func (c *compiler) start(path *term, in scope) (selector, scope) {
	switch {
	case len(path.args) > 0:
		selected, in := c.nodes(path.args[0], in)
		filters := c.filters(path.predicates, in)
		return func(f focus) []place { return filters.apply(selected(f)) }, in
	case path.absolute:
		c.leavesRecord = true
		return func(focus) []place {
			root := navigator{place: *c.parent}
			root.MoveToRoot()
			return []place{root.place}
		}, scope{depth: outside, onSpine: true}
	default:
		return func(f focus) []place { return []place{*f.at} }, in
	}
}

func ordered(places []place) []place {
	slices.SortFunc(places, inDocumentOrder)
	return slices.CompactFunc(places, func(a, b place) bool { return inDocumentOrder(a, b) == 0 })
}

// filters is the predicates of a step, or of a node-set in brackets.
type filters []func(focus) bool

func (c *compiler) filters(predicates []*term, in scope) (all filters) {
	in.inPredicate = true
	for _, p := range predicates {
		switch p.kind() {
		case Nodes:
			selected, _ := c.nodes(p, in)
			all = append(all, func(f focus) bool { return len(selected(f)) > 0 })
		case Number:
			position := c.formula(p, Number, in)
			all = append(all, func(f focus) bool { return position(f).Number == float64(f.position) })
		default:
			holds := c.formula(p, Boolean, in)
			all = append(all, func(f focus) bool { return holds(f).Boolean })
		}
	}
	return all
}

// apply uses the array of the places again.
func (all filters) apply(places []place) []place {
	for _, holds := range all {
		kept := places[:0]
		for i := range places {
			if holds(focus{&places[i], i + 1, len(places)}) {
				kept = append(kept, places[i])
			}
		}
		places = kept
	}
	return places
}

// axis says how the nodes along one lie.
type axis struct {
	// deepens is the least that it adds to the depth.
	deepens   int
	isReverse bool
	isDeep    bool // it goes into elements, to any depth
}

var axes = map[string]axis{
	"self":               {},
	"attribute":          {deepens: 1},
	"child":              {deepens: 1},
	"descendant":         {deepens: 1, isDeep: true},
	"descendant-or-self": {isDeep: true},
	"parent":             {deepens: -1},
	"ancestor":           {deepens: outside, isReverse: true},
	"ancestor-or-self":   {deepens: outside, isReverse: true},
	"following-sibling":  {},
	"preceding-sibling":  {isReverse: true},
	"following":          {deepens: outside, isDeep: true},
	"preceding":          {deepens: outside, isReverse: true, isDeep: true},
}

// step is one step of a path, ready to be taken.
type step struct {
	axis              string
	isReverse, isDeep bool
	test              nodeTest
	along             *xpath.Expr
	filters           filters
	enough            int // nodes for the first predicate
	owner             *Expression
	tried, matched    bool
}

func (c *compiler) step(t stepTerm, in scope) (*step, scope) {
	a, known := axes[t.axis]
	switch {
	case t.axis == "namespace":
		c.fail(t.offset, "namespaces are not kept as nodes; use namespace-uri()")
	case !known:
		c.fail(t.offset, "there is no axis %q", t.axis)
	case in.onSpine && strings.HasPrefix(t.axis, "following"):
		c.fail(t.offset, "a stream has not read what follows the record; take an element that holds both as the record")
	}
	if in.depth <= 0 && strings.HasSuffix(t.axis, "-sibling") || in.depth < 0 || in.depth+a.deepens < 0 {
		in.depth, c.leavesRecord = outside, true
	} else {
		in.depth += a.deepens
	}
	in.onSpine = in.onSpine && (t.axis == "self" || t.axis == "parent" || strings.HasPrefix(t.axis, "ancestor"))

	s := &step{axis: t.axis, isReverse: a.isReverse, isDeep: a.isDeep, test: t.test, enough: math.MaxInt, owner: c.Expression}
	c.steps = append(c.steps, s)
	s.along, s.filters = xpath.MustCompile(t.axis+"::*"), c.filters(t.predicates, in)
	if len(t.predicates) > 0 && t.predicates[0].form == numberForm && t.axis != "preceding" {
		if position, err := strconv.Atoi(t.predicates[0].text); err == nil {
			s.enough = position
		}
	}
	return s, in
}

// String returns the name that the step looks for.
func (s *step) String() string {
	name := s.test.name
	if s.test.inNamespace {
		name = "{" + s.test.uri + "}" + name
	}
	if s.axis == "attribute" {
		return "@" + name
	}
	return "<" + name + ">"
}

func (s *step) after(before selector) selector {
	return func(f focus) (found []place) {
		contexts := before(f)
		tidyAt := 2 * len(contexts)
		for i := range contexts {
			// From many contexts an axis may reach the same nodes, which would take quadratic memory.
			if found = s.appendFrom(found, &contexts[i]); len(found) > tidyAt && i > 0 {
				found = ordered(found)
				tidyAt = max(tidyAt, 2*len(found))
			}
		}
		if len(contexts) > 1 || s.isReverse {
			return ordered(found)
		}
		return found
	}
}

func (s *step) appendFrom(found []place, context *place) []place {
	if context.reading == asItIs || s.axis == "attribute" && !context.isElement() {
		return found
	}
	first := len(found)
	for nodes := s.along.Select(&navigator{*context, s}); len(found)-first < s.enough && nodes.MoveNext(); {
		if at, ok := nodes.Current().(*navigator); ok {
			found = append(found, at.place)
			found[len(found)-1].reading = readings[s.test.kind]
		}
	}
	own := found[first:]
	if s.axis == "preceding" {
		slices.Reverse(ordered(own))
	}
	s.tried, s.matched = true, s.matched || len(own) > 0
	s.checkReach(context, own)
	return found[:first+len(s.filters.apply(own))]
}

var readings = [...]reading{ownText: asOwnText, markup: asMarkup}

func (s *step) passes(p *place) bool {
	switch s.test.kind {
	case anyNode:
		return true
	case anyText:
		return p.isText()
	case named:
		return p.isAttr() == (s.axis == "attribute") && s.takesName(p.name()) && (!s.test.inNamespace || s.owner.namespaceOf(p) == s.test.uri)
	default:
		return p.isElement()
	}
}

// takesName reports whether an element with a name, or a text with none, may pass the test.
func (s *step) takesName(name string) bool {
	switch wanted := s.test.name; {
	case s.test.kind != named || name == "":
		return s.test.kind == anyNode || s.test.kind == anyText && name == ""
	case wanted[len(wanted)-1] == '*':
		return strings.HasPrefix(name, wanted[:len(wanted)-1])
	case s.test.inNamespace:
		return scan.Local(name) == wanted
	default:
		return name == wanted
	}
}
