package notation

import (
	"fmt"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

var fixities = map[string]graph.Fixity{
	"LEFT": graph.InfixLeft, "RIGHT": graph.InfixRight, "NONE": graph.InfixNone, "PREFIX": graph.Prefix, "POSTFIX": graph.Postfix,
}

func (r *resolver) operators(call term, at scope) *expr {
	e := shown(&expr{Op: pegmodel.Operators, Kids: r.each(call.Parts[:1], at)}, call, at, call.Text)
	if !at.inToken && !at.rule.Hidden() {
		e.Rule = at.rule
	}
	for i, part := range call.Parts[1:] {
		row, where := at.through(part)
		fixity, isRow := fixities[row.Text]
		switch {
		case isPlaceholder(row):
		case row.Form == pegsyntax.Call && isRow && where.file.rules[row.Text] == nil:
			written := graph.Argument{Text: row.Text}
			for _, operator := range r.each(row.Parts, where) {
				written.Arguments = append(written.Arguments, graph.Argument{Origin: operator.Origin})
				e.Kids, e.Rows = append(e.Kids, operator), append(e.Rows, graph.Row{Fixity: fixity, Precedence: i + 1})
			}
			e.Origin.Arguments = append(e.Origin.Arguments, written)
		default:
			r.complain(where.file, row.Span, "got an expression, want a row: LEFT(op), RIGHT(op), NONE(op), PREFIX(op) or POSTFIX(op)%s", hiddenRow(row, where))
		}
	}
	return e
}

// hiddenRow explains why what looks like a row is none, if a rule has taken its name.
func hiddenRow(row term, at scope) string {
	for t := range row.All() {
		if _, isRow := fixities[t.Text]; isRow && t.Span.Start == row.Span.Start && at.file.rules[t.Text] != nil {
			return fmt.Sprintf("; the rule %q hides that built-in", t.Text)
		}
	}
	return ""
}

// checkTables refuses the labels that a table's nodes have no place for.
func (r *resolver) checkTables() {
	own := []string{pegmodel.LeftLabel, pegmodel.OperatorLabel, pegmodel.RightLabel}
	for _, rule := range r.grammar.Rules {
		rule.Body.Walk(func(e *expr) {
			if e.Op != pegmodel.Operators || e.Rule == nil {
				return
			}
			if operand := e.Kids[0]; len(operand.Labels) > 0 {
				r.complainOf(operand, "the label %q in this operand has no node to belong to; remove it, since an application has left and right, or make the operand a visible rule of its own", operand.Labels[0].Name)
			}
			for _, operator := range e.Kids[1:] {
				for _, label := range operator.Labels {
					if slices.Contains(own, label.Name) {
						r.complainOf(operator, "every application has the label %q already; choose another for this operator", label.Name)
					}
				}
			}
		})
	}
}

func (b *builder) operators(e *expr) peg.Matcher {
	operand, apply := b.build(e.Kids[0]), func(left, op, right *captures) *captures { return join(join(left, op), right) }
	if e.Rule != nil {
		labels := e.ApplicationLabels()
		operand = asItem(e.Kids[0], operand)
		apply = func(left, op, right *captures) *captures {
			all := join(join(left.under(pegmodel.LeftLabel), op), right.under(pegmodel.RightLabel))
			return &captures{value: all.object(e.Rule.Name, labels)}
		}
	}
	table := c.Operators(operand)
	for i, row := range e.Rows {
		table.Add(operator(row, b.build(e.Kids[i+1]), apply))
	}
	if e.Rule == nil {
		return table
	}
	table.Spanned(func(application *captures, span peg.Span) *captures {
		application.value.(*Object).Span = span //nolint:forcetypeassert // apply has just made it
		return application
	})
	late := graph.Of(table)
	expand := late.Expand
	late.Expand = func(r *graph.Resolver) *graph.Node {
		n := expand(r)
		n.MakesNode, n.Trims = true, e.Trims
		return n
	}
	return table
}

func operator(row graph.Row, op parser, apply func(left, op, right *captures) *captures) c.Operator[*captures] {
	switch row.Fixity {
	case graph.Prefix:
		return c.Prefix(row.Precedence, op, func(op, right *captures) *captures { return apply(nil, op, right) })
	case graph.Postfix:
		return c.Postfix(row.Precedence, op, func(left, op *captures) *captures { return apply(left, op, nil) })
	case graph.InfixLeft:
		return c.InfixLeft(row.Precedence, op, apply)
	case graph.InfixRight:
		return c.InfixRight(row.Precedence, op, apply)
	default:
		return c.InfixNone(row.Precedence, op, apply)
	}
}
