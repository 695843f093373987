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
	node  *graph.Node
	row   graph.Row
	lower lower.Operator[T]
}

// Prefix returns an operator that stands before its operand.
func Prefix[T, O any](precedence int, op peg.Parser[O], apply func(op O, operand T) T) Operator[T] {
	return operator(graph.Prefix, precedence, op, apply == nil, func(_ T, op O, right T) T { return apply(op, right) })
}

// Postfix returns an operator that stands after its operand.
func Postfix[T, O any](precedence int, op peg.Parser[O], apply func(operand T, op O) T) Operator[T] {
	return operator(graph.Postfix, precedence, op, apply == nil, func(left T, op O, _ T) T { return apply(left, op) })
}

// InfixLeft returns an operator for which a-b-c is (a-b)-c.
func InfixLeft[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(graph.InfixLeft, precedence, op, apply == nil, apply)
}

// InfixRight returns an operator for which a^b^c is a^(b^c).
func InfixRight[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(graph.InfixRight, precedence, op, apply == nil, apply)
}

// InfixNone returns an operator that does not chain: a<b<c is an error.
func InfixNone[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return operator(graph.InfixNone, precedence, op, apply == nil, apply)
}

func operator[T, O any](fixity graph.Fixity, precedence int, op peg.Parser[O], isNil bool, apply func(T, O, T) T) Operator[T] {
	if isNil {
		op = misuse[O]("a function is nil")
	}
	return Operator[T]{graph.Of(op), graph.Row{Fixity: fixity, Precedence: precedence}, lower.Applying(apply)}
}

type expr[T any] = graph.Expr[T]

// OperatorTable is a parser for expressions. It is open: any package may add operators to it,
// and a grammar has those that were there when it was compiled.
//
// Where two operators match, the one that starts with the longer literal is taken, so "<" and "<<"
// may be listed in any order. Otherwise the one listed first is. Inside one row, [Or] is ordered as ever.
// An operator that matches nothing, such as Lit(""), joins two operands that stand side by side; only
// an infix one may do that. To know where an operator stands, put [Spanned] around its parser.
type OperatorTable[T any] struct {
	expr[T]
	operators []Operator[T]
	spanned   func(T, peg.Span) T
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

// Spanned has combine called with the result of each application and its span, which runs from its
// first operand or operator to its last, without trailing [Trivia]. A lone operand is not passed to it.
// It must not run at the same time as a [peg.Compile] that reaches the table. It returns t.
func (t *OperatorTable[T]) Spanned(combine func(T, peg.Span) T) *OperatorTable[T] {
	t.spanned = combine
	return t
}

func (t *OperatorTable[T]) expand(operand peg.Parser[T]) peg.Parser[T] {
	n, spanned := graph.Wrap(graph.Operators, operand), t.spanned
	n.Table = &graph.Table{Spanned: spanned != nil}
	var rows []lower.Operator[T]
	for _, op := range t.operators {
		if op.node == nil {
			return misuse[T]("an operator is empty; make it with Prefix, Postfix or an Infix function")
		}
		n.Kids, n.Table.Rows, rows = append(n.Kids, op.node), append(n.Table.Rows, op.row), append(rows, op.lower)
	}
	return built(n, func(l *lower.Lowerer, n *graph.Node) lower.Func[T] { return lower.Climb(l, n, rows, spanned) })
}
