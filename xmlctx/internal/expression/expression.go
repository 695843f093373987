// Package expression evaluates XPath 1.0 at a record, with github.com/antchfx/xpath.
//
// That library has the axes, the operators and the functions. Where they are combined it departs from
// the standard: it ignores what follows a valid start, loses the context after a predicate, counts
// positions among siblings, leaves node-sets unordered, and omits conversions. So an expression is
// parsed here, and given to the library in parts that it gets right:
//
//	grammar.go   text to terms
//	path.go      one step at a time, with the nodes put in order between steps
//	order.go     the comparisons of order, which the library has no part in
//	formula.go   all else, with its conversions written out and its paths replaced by variables
//
// The library reads the document through navigator.go, and the variables through variables.go.
package expression

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Kind is the type of a value.
type Kind uint8

// The types of XPath.
const (
	Nodes Kind = iota
	String
	Number
	Boolean
)

// Value is what an expression gives.
type Value struct {
	Kind    Kind
	Texts   []string // one for each node, or the one String
	Number  float64
	Boolean bool
}

// Subject is a record, with all that an expression may ask of it.
type Subject struct {
	Element tree.Node
	Parent  *around.Ancestor
	// Number counts the records from 1.
	Number  int
	Repairs []string
}

// Expression is for one input, of which it remembers what it has met. It is not safe for concurrent use.
type Expression struct {
	// Warn is told once of each way in which the stream hides something that the expression asks for.
	Warn func(problem string)

	text         string
	evaluate     func(focus) Value
	leavesRecord bool
	steps        []*step
	said         [problemCount]bool
	compared     []int // the offsets of the lone names after "=" or "!=", which may be meant as text

	subject *Subject
	parent  *place // of the last record; the next one is likely to share it
}

// focus is the context of XPath.
type focus struct {
	at             *place
	position, size int
}

// Compile returns an expression, or a *peg.Error. A condition has a Boolean for its value.
func Compile(text string, isCondition bool) (*Expression, error) {
	root, err := grammar().Parse(text)
	if err != nil {
		return nil, err
	}
	e := &Expression{text: text}
	c := compiler{Expression: e}
	if record := (scope{onSpine: true}); isCondition {
		e.evaluate = c.formula(root, Boolean, record)
	} else {
		e.evaluate = c.value(root, record)
	}
	if c.err != nil {
		return nil, c.err
	}
	return e, nil
}

// compiler keeps the first mistake, and goes on.
type compiler struct {
	*Expression
	err error
}

// value compiles a term for its own type.
func (c *compiler) value(t *term, in scope) func(focus) Value {
	if t.kind() != Nodes {
		return c.formula(t, t.kind(), in)
	}
	selected, _ := c.nodes(t, in)
	return func(f focus) Value { return Value{Texts: c.valuesOf(selected(f))} }
}

func (c *compiler) fail(offset int, format string, words ...any) {
	if c.err == nil {
		c.err = peg.NewError("", c.text, offset, fmt.Errorf(format, words...))
	}
}

// LeavesRecord reports whether the expression may need the ancestors.
func (e *Expression) LeavesRecord() bool { return e.leavesRecord }

// Evaluate may be called only while the record is being passed on.
func (e *Expression) Evaluate(subject *Subject) (value Value, err error) {
	defer func() {
		// This is how the library reports an error, such as a bad pattern that comes from the input.
		if failure := recover(); failure != nil {
			err = fmt.Errorf("%v", failure)
		}
	}()
	e.subject = subject
	return e.evaluate(focus{at: e.placeOfRecord(), position: subject.Number}), nil
}

// HasWarned reports whether there has been a warning.
func (e *Expression) HasWarned() bool { return slices.Contains(e.said[:], true) }

// Unmatched returns the names that have been looked for and that the input lacks, each with any hint at what was meant.
func (e *Expression) Unmatched() (described []string) {
	var names []string
	for _, s := range e.steps {
		name := s.String()
		found := slices.ContainsFunc(e.steps, func(other *step) bool { return (other.matched || other.hidden) && other.String() == name })
		if s.tried && s.test.kind == named && !found && !slices.Contains(names, name) {
			names, described = append(names, name), append(described, name+s.hint())
		}
	}
	return described
}

func (s *step) hint() string {
	switch {
	case s.prefixed != "":
		return " (there is " + syntax.Clip(s.prefixed) + ", and XPath needs the prefix)"
	case slices.Contains(s.owner.compared, s.offset):
		return ` (for a text, write "` + s.test.name + `")`
	default:
		return ""
	}
}
