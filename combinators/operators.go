package combinators

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Operator is a row of an [OperatorTable]. A higher precedence binds more tightly.
//
// An operator's parser may be more than a symbol: a call is a postfix operator whose value is the
// arguments, and a conditional is an infix one that matches "? expression :".
type Operator[T any] struct{ row operatorRow }

type operatorRow struct {
	graph.Row
	node  *graph.Node
	apply *graph.Action
	_     [0]func() // rows cannot be compared
}

// Prefix returns an operator that stands before its operand.
func Prefix[T, O any](precedence int, op peg.Parser[O], apply func(op O, operand T) T) Operator[T] {
	t, o := values.TypeOf[T](), values.TypeOf[O]()
	return Operator[T]{newRow(graph.Prefix, precedence, op, apply == nil, t.Type, o.Type, func(v *values.Stacks) {
		operand := values.Pop(v, t)
		values.Push(v, t, apply(values.Pop(v, o), operand))
	})}
}

// Postfix returns an operator that stands after its operand.
func Postfix[T, O any](precedence int, op peg.Parser[O], apply func(operand T, op O) T) Operator[T] {
	t, o := values.TypeOf[T](), values.TypeOf[O]()
	return Operator[T]{newRow(graph.Postfix, precedence, op, apply == nil, t.Type, o.Type, func(v *values.Stacks) {
		op := values.Pop(v, o)
		values.Push(v, t, apply(values.Pop(v, t), op))
	})}
}

// InfixLeft returns an operator for which a-b-c is (a-b)-c.
func InfixLeft[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return infix(graph.InfixLeft, precedence, op, apply)
}

// InfixRight returns an operator for which a^b^c is a^(b^c).
func InfixRight[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return infix(graph.InfixRight, precedence, op, apply)
}

// InfixNone returns an operator that does not chain: a<b<c is an error.
func InfixNone[T, O any](precedence int, op peg.Parser[O], apply func(left T, op O, right T) T) Operator[T] {
	return infix(graph.InfixNone, precedence, op, apply)
}

func infix[T, O any](fixity graph.Fixity, precedence int, op peg.Parser[O], apply func(T, O, T) T) Operator[T] {
	t, o := values.TypeOf[T](), values.TypeOf[O]()
	return Operator[T]{newRow(fixity, precedence, op, apply == nil, t.Type, o.Type, func(v *values.Stacks) {
		right := values.Pop(v, t)
		op := values.Pop(v, o)
		values.Push(v, t, apply(values.Pop(v, t), op, right))
	})}
}

func newRow(fixity graph.Fixity, precedence int, op peg.Matcher, isNil bool, operands, operator values.Type, apply func(*values.Stacks)) operatorRow {
	n := graph.Of(op)
	if isNil {
		n = graph.Misuse("a function is nil")
	}
	action := &graph.Action{Takes: []values.Type{operator}, Gives: operands, Run: apply}
	return operatorRow{Row: graph.Row{Fixity: fixity, Precedence: precedence}, node: n, apply: action}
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
	table operatorTable
}

type operatorTable struct {
	operand peg.Matcher
	rows    []operatorRow
	spanned *graph.Action
}

// Operators returns a table of operators over operand.
func Operators[T any](operand peg.Parser[T], operators ...Operator[T]) *OperatorTable[T] {
	t := &OperatorTable[T]{table: operatorTable{operand: operand}}
	t.expr = graph.As[T](late(values.TypeOf[T]().Type, t.table.expand))
	t.Add(operators...)
	return t
}

// Add adds operators. It must not run at the same time as a [peg.Compile] that reaches the table.
func (t *OperatorTable[T]) Add(operators ...Operator[T]) {
	for _, op := range operators {
		t.table.rows = append(t.table.rows, op.row)
	}
}

// Spanned has combine called with the result of each application and its span, which runs from its
// first operand or operator to its last, without trailing [Trivia]. A lone operand is not passed to it.
// It must not run at the same time as a [peg.Compile] that reaches the table. It returns t.
func (t *OperatorTable[T]) Spanned(combine func(T, peg.Span) T) *OperatorTable[T] {
	t.table.spanned = nil
	if combine != nil {
		result := values.TypeOf[T]()
		t.table.spanned = &graph.Action{Gives: result.Type, Needs: graph.NeedsSpan, Run: func(v *values.Stacks) {
			values.Push(v, result, combine(values.Pop(v, result), v.Span))
		}}
	}
	return t
}

func (t *operatorTable) expand() *graph.Node {
	n := graph.Wrap(graph.Operators, t.operand)
	n.Table, n.Action = new(graph.Table), t.spanned
	for _, row := range t.rows {
		if row.node == nil {
			return graph.Misuse("an operator is empty; make it with Prefix, Postfix or an Infix function")
		}
		n.Kids = append(n.Kids, row.node)
		n.Table.Rows, n.Table.Applications = append(n.Table.Rows, row.Row), append(n.Table.Applications, row.apply)
	}
	return n
}
