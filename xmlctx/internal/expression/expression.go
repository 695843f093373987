// Package expression evaluates XPath 1.0 at a record.
//
// An expression is parsed to terms (grammar.go), and those are compiled to closures for strings, numbers and
// conditions (value.go), and to cursors for node-sets (path.go). A cursor gives one node at a time, so whatever
// needs only the first pays for no more. Nodes are numbers in document order (document.go).
package expression

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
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

// Expression is for one input, of which it remembers what it has met. It is not safe for concurrent use.
type Expression struct {
	// Warn is told once of each way in which the result may not be what was meant.
	Warn func(problem string)

	doc      *Document
	text     string
	evaluate func(focus) Value
	steps    []*step
	said     [problemCount]bool
	compared []int  // the offsets of the lone names after "=" or "!=", which may be meant as text
	bareDate string // a date in it that lacks its quotes
	failure  error  // at the current record
}

// focus is the context of XPath.
type focus struct {
	at             node
	position, size int
}

// Compile returns an expression for the records of a document, or a *peg.Error. A condition has a Boolean for its value.
func Compile(text string, isCondition bool, doc *Document) (*Expression, error) {
	root, err := grammar().Parse(text)
	if err != nil {
		return nil, err
	}
	c, kind := compiler{Expression: &Expression{doc: doc, text: text}}, root.kind()
	if isCondition {
		kind = Boolean
	}
	c.evaluate = c.value(root, kind, scope{onSpine: true})
	if c.err != nil {
		return nil, c.err
	}
	return c.Expression, nil
}

// compiler keeps the first mistake, and goes on.
type compiler struct {
	*Expression
	err error
}

func (c *compiler) value(t *term, kind Kind, in scope) func(focus) Value {
	switch kind {
	case String:
		text := c.string(t, in)
		return func(f focus) Value { return Value{Kind: String, Texts: []string{text(f)}} }
	case Number:
		number := c.number(t, in)
		return func(f focus) Value { return Value{Kind: Number, Number: number(f)} }
	case Boolean:
		holds := c.boolean(t, in)
		return func(f focus) Value { return Value{Kind: Boolean, Boolean: holds(f)} }
	default:
		texts := c.texts(t, in, c.shownValue)
		return func(f focus) Value { return Value{Texts: texts(f)} }
	}
}

func (c *compiler) fail(offset int, format string, words ...any) {
	if c.err == nil {
		c.err = peg.NewError("", c.text, offset, fmt.Errorf(format, words...))
	}
}

// Evaluate is for the document's current record, and may be called only while that is being passed on.
func (e *Expression) Evaluate() (Value, error) {
	e.failure = nil
	value := e.evaluate(focus{at: e.doc.recordNode(), position: e.doc.number})
	if e.bareDate != "" {
		e.warn(noNumber, "takes $ for a subtraction; put a date in quotes", e.bareDate)
	}
	return value, e.failure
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
