package notation

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Value is what a rule or a label has matched: an [*Object], a [List], a [Text], or nil for nothing.
// In a grammar with INT, FLOAT or FLAG it can also be an [Int], a [Float] or a [Bool].
// docs/values.md has the rules.
type Value interface{ isValue() }

// Object is the value of a rule with labels, or of an application of an operator.
type Object struct {
	Rule   string
	Span   peg.Span // without trailing trivia
	Fields []Field  // one for each label, in the order of the grammar
}

// Field is a label and its value.
type Field struct {
	Label string
	Value Value
}

// List is the value of something that can call several rules.
type List []Value

// Text is the value of something that calls no rule.
type Text string

// Int is the value of INT.
type Int int64

// Float is the value of FLOAT, which is always finite.
type Float float64

// Bool is the value of FLAG.
type Bool bool

func (*Object) isValue() {}
func (List) isValue()    {}
func (Text) isValue()    {}
func (Int) isValue()     {}
func (Float) isValue()   {}
func (Bool) isValue()    {}

// Get returns the value of a label, or nil.
func (o *Object) Get(label string) Value {
	for _, field := range o.Fields {
		if field.Label == label {
			return field.Value
		}
	}
	return nil
}

// Data returns a parser for the value of a rule, which must come from [Rules].
// It builds the value directly, without a tree.
func Data(rule peg.Matcher) peg.Parser[Value] {
	n := graph.Of(rule)
	model := pegmodel.RuleOf(n)
	if model == nil {
		return c.Misuse[Value]("notation.Data takes a rule of a loaded grammar")
	}
	var p parser = graph.As[captures](n.Start())
	if model.Hidden() {
		p = asRule(model, p)
	}
	if n.Leads {
		p = c.Right(graph.As[struct{}](n.Kids[0]), p)
	}
	return c.Map(p, func(item captures) Value { return item.value })
}
