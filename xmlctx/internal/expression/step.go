package expression

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file goes along one axis from one node.

type axis uint8

const (
	self axis = iota
	attribute
	child
	descendant
	descendantOrSelf
	parent
	ancestor
	ancestorOrSelf
	followingSibling
	precedingSibling
	following
	preceding
)

var axes = map[string]axis{
	"self": self, "attribute": attribute, "child": child, "descendant": descendant, "descendant-or-self": descendantOrSelf,
	"parent": parent, "ancestor": ancestor, "ancestor-or-self": ancestorOrSelf,
	"following-sibling": followingSibling, "preceding-sibling": precedingSibling, "following": following, "preceding": preceding,
}

// deepens is the least that each axis adds to the depth.
var deepens = [...]int{
	attribute: 1, child: 1, descendant: 1, parent: -1, ancestor: outside, ancestorOrSelf: outside, following: outside, preceding: outside,
}

// step is the cursor for the nodes along an axis that pass a test, the nearest first.
type step struct {
	axis   axis
	test   nodeTest
	owner  *Expression
	doc    *Document
	offset int
	// needsOnlyLast says that the first predicate is [last()].
	needsOnlyLast bool

	// What is left to give, in this order.
	context node
	few     []node // from the index taken on
	taken   int
	up      int32   // this entry and its ancestors, unless it is -1
	run     []int32 // from the end, along an axis that goes back

	// A run is cut from one of these lists of what passes the test, so no step searches far a second time.
	passing     []int32 // of the entries before tested
	tested      int32
	children    []int32
	childrenFor map[int32][]int32 // of the elements that have many

	tried, matched bool
	hidden         bool   // the input has what it looks for, where a stream does not show it
	prefixed       string // a name that it would take but for the prefix
}

// String returns the name that the step looks for.
func (s *step) String() string {
	name := s.test.name
	if s.test.inNamespace {
		name = "{" + s.test.uri + "}" + name
	}
	if s.axis == attribute {
		return "@" + name
	}
	return "<" + name + ">"
}

func (s *step) start(f focus) {
	n, d := f.at, s.doc
	s.context, s.few, s.taken, s.up, s.run, s.tried = n, s.few[:0], 0, -1, nil, true
	if s.axis == self || s.axis == descendantOrSelf || s.axis == ancestorOrSelf {
		s.offerContext()
	}
	if n.at == repairEntry {
		return
	}
	// An attribute has nothing in it, and comes before the children of its element.
	outer, end := n.at, n.at+1
	if n.part <= 0 {
		outer, end = d.entries[n.at].parent, d.end(n.at)
	}
	hasSiblings := n.part <= 0 && outer >= 0
	switch a := s.axis; {
	case a == attribute && n.part <= 0:
		s.offerAttributes()
	case a == child && n.part <= 0:
		if s.run = s.childrenOf(n.at); len(s.run) == 0 {
			s.offerByKey()
		}
	case a == parent && outer >= 0 && s.passes(outer):
		s.few = append(s.few, node{at: outer})
	case a == ancestor || a == ancestorOrSelf:
		s.up = outer
	case a == followingSibling && hasSiblings:
		s.run = from(s.childrenOf(outer), end)
	case a == precedingSibling && hasSiblings:
		s.run = before(s.childrenOf(outer), n.at)
	case a == descendant || a == descendantOrSelf:
		s.run = s.between(n.at+1, end)
	case a == following:
		s.run = s.between(end, d.end(0))
	case a == preceding:
		s.run = s.between(0, n.at)
	}
	if d.leavesRecord {
		s.checkReach()
	}
	switch {
	case !s.needsOnlyLast || len(s.run) == 0 || s.axis == preceding:
	case s.axis == precedingSibling:
		s.run = s.run[:1]
	default:
		s.run = s.run[len(s.run)-1:]
	}
}

func (s *step) next() (node, bool) {
	n, found := s.advance()
	if found {
		s.matched = true
	} else if s.doc.leavesRecord {
		s.checkEnd()
	}
	return n, found
}

func (s *step) advance() (node, bool) {
	if s.taken < len(s.few) {
		s.taken++
		return s.few[s.taken-1], true
	}
	for s.up >= 0 {
		at := s.up
		s.up = s.doc.entries[at].parent
		if s.passes(at) {
			return node{at: at}, true
		}
	}
	for len(s.run) > 0 {
		at, last := s.run[0], len(s.run)-1
		if s.axis == preceding || s.axis == precedingSibling {
			at, s.run = s.run[last], s.run[:last]
		} else {
			s.run = s.run[1:]
		}
		if s.axis != preceding || s.doc.entries[at].end <= s.context.at { // an ancestor does not precede
			return node{at: at}, true
		}
	}
	return node{}, false
}

// skipRun passes over as many nodes as it can count without looking at them.
func (s *step) skipRun() (skipped int) {
	if s.axis != preceding {
		skipped, s.run = len(s.run), nil
	}
	return skipped
}

func (s *step) offerContext() {
	n := s.context
	switch {
	case s.test.kind == anyNode:
	case n.part > 0 || !s.passes(n.at):
		return
	case s.test.kind == ownText:
		n.part = ownTextPart
	case s.test.kind == markup:
		n.part = markupPart
	}
	s.few = append(s.few, n)
}

// offerAttributes passes over the declarations of namespaces, which are no attributes in XPath.
func (s *step) offerAttributes() {
	at := s.context.at
	for i := range s.doc.attrCount(at) {
		name, _ := s.doc.attr(at, i)
		if n := (node{at, int32(i + 1)}); s.passesAs(n, name) && !tree.IsDeclaration(name) {
			s.few = append(s.few, n)
		}
	}
}

// offerByKey makes "Data/User" the Data whose key is User, as it is in JSON.
func (s *step) offerByKey() {
	if n := s.context; n.part == 0 && s.test.kind == named && s.doc.inRecord(n.at) && s.doc.entries[n.at].role == wholeElement {
		if key, isKeyed := s.doc.elementAt(n.at).Key(); isKeyed && key.Text == s.test.name {
			s.few = append(s.few, node{n.at, keyedPart})
		}
	}
}

func (s *step) childrenOf(at int32) []int32 {
	const many = 32
	if len(s.childrenFor) > 0 {
		if known, found := s.childrenFor[at]; found {
			return known
		}
	}
	d, count := s.doc, 0
	s.children = s.children[:0]
	for next, end := at+1, d.end(at); next < end; next, count = d.entries[next].end, count+1 {
		if s.passes(next) {
			s.children = append(s.children, next)
		}
	}
	if count > many {
		if s.childrenFor == nil {
			s.childrenFor = map[int32][]int32{}
		}
		s.childrenFor[at] = slices.Clone(s.children)
	}
	return s.children
}

func (s *step) between(start, end int32) []int32 {
	s.owner.checkThinned(start, end)
	for ; s.tested < end; s.tested++ {
		if s.passes(s.tested) {
			s.passing = append(s.passing, s.tested)
		}
	}
	return from(before(s.passing, end), start)
}

func (s *step) forgetFrom(at int32) {
	s.childrenFor = nil
	if s.tested > at {
		s.passing, s.tested = before(s.passing, at), at
	}
}

func (s *step) passes(at int32) bool { return s.passesAs(node{at: at}, s.doc.nameAt(at)) }

func (s *step) passesAs(n node, name string) bool {
	if !s.takesName(name) {
		if !s.matched && s.prefixed == "" && s.test.kind == named && syntax.AnswersTo(name, s.test.name) {
			s.prefixed = strings.Clone(name)
		}
		return false
	}
	return (n.at > 0 || s.test.kind == anyNode) && (!s.test.inNamespace || s.doc.namespaceOf(n) == s.test.uri)
}

// takesName reports whether a node with a name, or a text with none, may pass the test.
func (s *step) takesName(name string) bool {
	switch wanted := s.test.name; {
	case s.test.kind != named || name == "":
		return s.test.kind == anyNode || (s.test.kind == anyText) == (name == "")
	case name == wanted:
		return true
	case wanted[len(wanted)-1] == '*':
		return strings.HasPrefix(name, wanted[:len(wanted)-1])
	default:
		return syntax.AnswersTo(name, wanted) && (s.test.inNamespace || s.doc.element.Setting().DropsPrefixes())
	}
}
