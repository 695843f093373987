package explain

import (
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

var wantOperator = report.Miss{Want: &report.Want{Failure: context.Failure{Expected: "operator"}}}

// operator gives the operators after an operand one name, unless they have labels of their own.
func operator(table *graph.Node, kid int, f lower.Match) lower.Match {
	if kid == 0 || table.RowOf(kid).Fixity == graph.Prefix {
		return f
	}
	for n := table.Kids[kid]; n.Wraps(); n = n.Kids[0] {
		if n.Kind == graph.Label {
			return f
		}
	}
	return labelled(f, wantOperator, false)
}

// operand gives the operand after an operator the label that is around the whole table.
func operand(l *lower.Lowerer, table *graph.Node, f lower.Match) lower.Match {
	seen := map[*graph.Node]bool{}
	for around := []*graph.Node{table}; len(around) > 0; around = around[1:] {
		for _, parent := range l.Parents(around[0]) {
			switch {
			case parent.Kind == graph.Label && parent.Name != "":
				return label(l, parent, f)
			case !seen[parent] && (parent.Wraps() || parent.Kind == graph.Rule):
				seen[parent], around = true, append(around, parent)
			}
		}
	}
	return f
}

// unchained says why an operator is refused after one that does not chain, if it is there.
func unchained(operator lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		c, mark := Of(s), s.Mark()
		outer := c.Open()
		end := operator(s, pos)
		s.Backtrack(mark)
		c.Clear()
		if end > pos {
			symbol, _, _ := strings.Cut(s.Input()[pos:end], " ")
			cause := fmt.Errorf("%s does not chain with the operator before it; use brackets", report.Quote(strings.TrimSpace(symbol)))
			c.miss(pos, report.Miss{Want: &report.Want{Failure: context.Failure{Offset: s.Base() + pos, Cause: cause}, Placed: true}})
		}
		c.Close(outer)
		return operator(s, pos)
	}
}
