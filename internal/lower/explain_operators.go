package lower

import (
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

var wantOperator = report.Miss{Want: &report.Want{Failure: context.Failure{Expected: "operator"}}}

// explainOperator gives the operators after an operand one name, unless they have labels of their own.
func explainOperator[T any](l *Lowerer, e edge, f Func[T]) Func[T] {
	if l.mode != Explain || e.parent.RowOf(e.index).Fixity == graph.Prefix {
		return f
	}
	for n := e.node(); n.Wraps(); n = n.Kids[0] {
		if n.Kind == graph.Label {
			return f
		}
	}
	return labelled(f, wantOperator, false)
}

// explainOperand gives the operand after an operator the label that is around the whole table.
func explainOperand[T any](l *Lowerer, table *graph.Node, f Func[T]) Func[T] {
	if l.mode != Explain {
		return f
	}
	seen := map[*graph.Node]bool{}
	for around := []*graph.Node{table}; len(around) > 0; around = around[1:] {
		for _, parent := range l.Parents(around[0]) {
			switch {
			case parent.Kind == graph.Label && parent.Name != "":
				return explainLabel(l, parent, f)
			case !seen[parent] && (parent.Wraps() || parent.Kind == graph.Rule):
				seen[parent], around = true, append(around, parent)
			}
		}
	}
	return f
}

// explainChain says why an operator is refused after one that does not chain, if it is there.
func (s *State) explainChain(operator Match, pos int) {
	mark, outer := s.Mark(), s.openFrame()
	_, end := operator(s, pos)
	s.Backtrack(mark)
	if s.clearFrame(); end > pos {
		symbol, _, _ := strings.Cut(s.in[pos:end], " ")
		cause := fmt.Errorf("%s does not chain with the operator before it; use brackets", report.Quote(strings.TrimSpace(symbol)))
		s.miss(pos, report.Miss{Want: &report.Want{Failure: context.Failure{Offset: s.base + pos, Cause: cause}, Placed: true}})
	}
	s.closeFrame(outer)
}
