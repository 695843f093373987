package notation

import (
	"fmt"
	"slices"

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
	operand, table := b.build(e.Kids[0]), &graph.Node{Kind: graph.Operators, Table: &graph.Table{Rows: e.Rows}}
	var form *objectForm
	if e.Rule != nil {
		operand, form = asItem(e.Kids[0], operand), formOf(e.Rule, e.ApplicationLabels())
		table.MakesNode, table.Trims = true, e.Trims
		acting(table, graph.NeedsSpan, nil, placing)
	}
	table.Kids = graph.OfEach(operand)
	for i, row := range e.Rows {
		table.Kids = append(table.Kids, graph.Of(b.build(e.Kids[i+1])))
		table.Table.Applications = append(table.Table.Applications, application(b.grammar, row.Fixity, form))
	}
	// Like that of c.Operators, the table is in a rule with no name.
	return graph.As[captures](&graph.Node{Kind: graph.Rule, Kids: []*graph.Node{table}, Yields: capturesType.Type})
}
