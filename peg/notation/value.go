package notation

import (
	"bufio"
	"io"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Value is what a rule or a label has matched: an [*Object], a [List], a [Text], or nil for nothing.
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

func (*Object) isValue() {}
func (List) isValue()    {}
func (Text) isValue()    {}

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

// WriteJSON writes a value as one line of JSON. An object has "#rule", and then its labels.
func WriteJSON(w io.Writer, value Value) error {
	// A stack, because left recursion nests without limit.
	type level struct {
		value Value
		next  int
	}
	out := bufio.NewWriter(w)
	for path := []level{{value: value}}; len(path) > 0; {
		top := &path[len(path)-1]
		part, inner, hasInner := appendPart(out.AvailableBuffer(), top.value, top.next)
		if _, err := out.Write(part); err != nil {
			return err
		}
		top.next++
		if hasInner {
			path = append(path, level{value: inner})
		} else {
			path = path[:len(path)-1]
		}
	}
	if err := out.WriteByte('\n'); err != nil {
		return err
	}
	return out.Flush()
}

// appendPart appends what stands before the i-th inner value, or else the end of the value.
func appendPart(part []byte, value Value, i int) (_ []byte, inner Value, hasInner bool) {
	switch v := value.(type) {
	case Text:
		return report.AppendJSONString(part, string(v)), nil, false
	case List:
		if i == 0 {
			part = append(part, '[')
		} else if i < len(v) {
			part = append(part, ',')
		}
		if i == len(v) {
			return append(part, ']'), nil, false
		}
		return part, v[i], true
	case *Object:
		if v == nil {
			break
		}
		if i == 0 {
			part = report.AppendJSONString(append(part, `{"#rule":`...), v.Rule)
		}
		if i == len(v.Fields) {
			return append(part, '}'), nil, false
		}
		return append(report.AppendJSONString(append(part, ','), v.Fields[i].Label), ':'), v.Fields[i].Value, true
	}
	return append(part, "null"...), nil, false
}
