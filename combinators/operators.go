package combinators

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
)

// Operator is a row of an [OperatorTable]. A higher precedence binds more tightly.
//
// An operator's parser may be more than a symbol: a call is a postfix operator whose value is the
// arguments, and a conditional is an infix one that matches "? expression :".
type Operator[T any] struct {
	node *graph.Node
	row  lower.Operator[T]
}

// Prefix returns an operator that stands before its operand.
func Prefix[T, O any](precedence int, op peg.Parser[O], apply func(op O, operand T) T) Operator[T] {
	return operator(lower.Prefix, precedence, op, apply == nil, func(_ T, op O, right T) T { return apply(op, right) })
}

// Postfix returns an operator that stands after its operand.
func Postfix[T, O any](precedence int, op peg.Parser[O], apply func(operand T, op O) T) Operator[T] {
	return operator(lower.Postfix, precedence, op, apply == nil, func(left T, op O, _ T) T { return apply(left, op) })
}

// InfixLeft returns an operator for which a-b-c is (a-b)-c.
func InfixLeft[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(lower.InfixLeft, precedence, op, apply == nil, apply)
}

// InfixRight returns an operator for which a^b^c is a^(b^c).
func InfixRight[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(lower.InfixRight, precedence, op, apply == nil, apply)
}

// InfixNone returns an operator that does not chain: a<b<c is an error.
func InfixNone[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(lower.InfixNone, precedence, op, apply == nil, apply)
}

func operator[T, O any](fixity lower.Fixity, precedence int, op peg.Parser[O], isNil bool, apply func(T, O, T) T) Operator[T] {
	if isNil {
		op = misuse[O]("a function is nil")
	}
	return Operator[T]{graph.Of(op), lower.NewOperator(fixity, precedence, apply)}
}

type expr[T any] = graph.Expr[T]

// OperatorTable is a parser for expressions. It is open: any package may add operators to it,
// and a grammar has those that were there when it was compiled.
//
// Where two operators match, the one that starts with the longer literal is taken, so "<" and "<<"
// may be listed in any order. Otherwise the one listed first is. Inside one row, [Or] is ordered as ever.
// To know where an operator stands, put [Spanned] around its parser.
type OperatorTable[T any] struct {
	expr[T]
	operators []Operator[T]
}

// Operators returns a table of operators over operand.
func Operators[T any](operand peg.Parser[T], operators ...Operator[T]) *OperatorTable[T] {
	table := &OperatorTable[T]{operators: slices.Clone(operators)}
	table.expr = late(func() peg.Parser[T] { return table.expand(operand) })
	return table
}

// Add adds operators. It must not run at the same time as a [peg.Compile] that reaches the table.
func (t *OperatorTable[T]) Add(operators ...Operator[T]) {
	t.operators = append(t.operators, operators...)
}

// expand gives the table a shape that matches all that it does, for the analyses and for diagrams.
func (t *OperatorTable[T]) expand(operand peg.Parser[T]) peg.Parser[T] {
	var prefixes, suffixes []peg.Matcher
	var prefixRows, suffixRows []lower.Operator[T]
	for _, op := range t.operators {
		if op.row.Fixity == lower.Prefix {
			prefixes, prefixRows = append(prefixes, Seq(graph.As[T](op.node))), append(prefixRows, op.row)
		}
	}
	unary := Seq(Many(Alt(prefixes...)), operand)
	for _, op := range t.operators {
		switch op.row.Fixity {
		case lower.Prefix:
			continue
		case lower.Postfix:
			suffixes = append(suffixes, Seq(graph.As[T](op.node)))
		default:
			suffixes = append(suffixes, Seq(graph.As[T](op.node), unary))
		}
		suffixRows = append(suffixRows, op.row)
	}
	n := graph.Wrap(graph.Native, Seq(Many(Alt(prefixes...)), operand, Many(Label(Alt(suffixes...), "operator"))))
	n.Recognise = lower.Builder[lower.None](func(l *lower.Lowerer, n *graph.Node) lower.Match {
		return lower.Climb(l, n, lower.Valueless(prefixRows), lower.Valueless(suffixRows))
	})
	return built(n, func(l *lower.Lowerer, n *graph.Node) lower.Func[T] {
		return lower.Climb(l, n, prefixRows, suffixRows)
	})
}
