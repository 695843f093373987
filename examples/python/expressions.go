package python

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

// The levels that are used before they are defined, from the loosest to the tightest.
var (
	expression  = peg.NewRule[ast.Expr]("expression")
	disjunction = peg.NewRule[ast.Expr]("_disjunction")
	inversion   = peg.NewRule[ast.Expr]("_inversion")
	bitwise     = peg.NewRule[ast.Expr]("_bitwise")
)

func init() {
	expression.Define(c.Label(c.Or(lambda, conditional(expression)), "an expression"))

	disjunction.Define(boolean("or", ast.Or, boolean("and", ast.And, inversion)))

	comparison := c.Suffixed(bitwise, c.Many1(c.Seq2(comparator, bitwise, newLink)), compare)
	inversion.Define(c.Label(c.Or(c.Seq2(c.Value(keyword("not"), ast.Not), inversion, unaryOp), comparison), "an expression"))

	primary := c.Operators(atom,
		c.Postfix(1, c.Right(dot, identifier), attribute),
		c.Postfix(1, enclosed("[]", subscripts), func(v, slice ast.Expr) ast.Expr { return &ast.Subscript{Value: v, Slice: slice} }),
		c.Postfix(1, enclosed("()", callArguments), call),
	)
	awaited := c.Map(c.Right(keyword("await"), primary), func(v ast.Expr) ast.Expr { return &ast.Await{Value: v} })

	sign := c.Or(operator("+", ast.UAdd), operator("-", ast.USub), operator("~", ast.Invert))
	table := c.Operators(c.Label(c.Or(awaited, primary), "an expression"), c.Prefix(unaryPrecedence, c.Label(sign, ""), unaryOp))
	for _, row := range binaryOperators {
		infix := c.InfixLeft[ast.Expr, ast.Operator]
		if row.op == ast.Pow {
			infix = c.InfixRight
		}
		// The lookahead leaves "+=" to the statement.
		table.Add(infix(row.precedence, c.Value(c.Token(lex, c.Seq(c.Lit(row.symbol), c.Not(c.Lit("=")))), row.op), binOp))
	}
	bitwise.Define(table)
}

const unaryPrecedence = 7

var binaryOperators = []struct {
	precedence int
	symbol     string
	op         ast.Operator
}{
	{1, "|", ast.BitOr},
	{2, "^", ast.BitXor},
	{3, "&", ast.BitAnd},
	{4, "<<", ast.LShift}, {4, ">>", ast.RShift},
	{5, "+", ast.Add}, {5, "-", ast.Sub},
	{6, "*", ast.Mult}, {6, "@", ast.MatMult}, {6, "/", ast.Div}, {6, "//", ast.FloorDiv}, {6, "%", ast.Mod},
	{8, "**", ast.Pow},
}

var comparator = c.Label(c.Or(
	operator("==", ast.Eq), operator("!=", ast.NotEq),
	operator("<=", ast.LtE), operator("<", ast.Lt),
	operator(">=", ast.GtE), operator(">", ast.Gt),
	c.Value(keyword("in"), ast.In), c.Value(c.Seq(keyword("not"), keyword("in")), ast.NotIn),
	c.Right(keyword("is"), c.MaybeOr(c.Value(keyword("not"), ast.IsNot), ast.Is)),
), "operator")

func operator(text string, op ast.Operator) peg.Parser[ast.Operator] {
	return c.Value(symbol(text), op)
}

func boolean(word string, op ast.Operator, operand peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	return c.Suffixed(operand, c.Many1(c.Right(c.Label(keyword(word), "operator"), operand)),
		func(first ast.Expr, rest []ast.Expr) ast.Expr {
			return &ast.BoolOp{Op: op, Values: prepend(first, rest)}
		})
}

// conditional matches "a if b else orelse", or just "a".
func conditional(orelse peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	branches := c.Seq2(c.Between(c.Label(keyword("if"), "operator"), disjunction, keyword("else")), orelse,
		func(test, orelse ast.Expr) [2]ast.Expr { return [2]ast.Expr{test, orelse} })
	return c.Suffixed(disjunction, branches, func(body ast.Expr, rest [2]ast.Expr) ast.Expr {
		return &ast.IfExp{Test: rest[0], Body: body, Orelse: rest[1]}
	})
}

var (
	assignmentExpression = c.Seq2(nameBefore(walrus), expression, namedExpr)
	namedExpression      = c.Label(c.Or(assignmentExpression, expression), "an expression")
	expressionList       = tupleOf(starredOr(expression))
	yieldExpression      = yield(expression)

	subscripts = c.Map(tupleOf(c.Or(starred(expression), assignmentExpression, indexOrSlice)), unpacked)

	indexOrSlice = c.Or(
		c.Map(restOfSlice, func(rest [2]ast.Expr) ast.Expr { return slice(nil, rest) }),
		c.Suffixed(expression, restOfSlice, slice),
	)
	restOfSlice = c.Seq2(c.Right(colon, c.Maybe(expression)), c.Maybe(c.Right(colon, c.Maybe(expression))),
		func(upper, step ast.Expr) [2]ast.Expr { return [2]ast.Expr{upper, step} })
)

// nameBefore matches a name and a mark that gives it a special meaning. Errors do not suggest the mark.
func nameBefore(mark peg.Matcher) peg.Parser[string] {
	return c.Left(identifier, c.Label(c.Skip(mark), ""))
}

func yield(value peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	return c.Right(c.Label(keyword("yield"), "an expression"), c.Or(
		c.Map(c.Right(keyword("from"), value), func(v ast.Expr) ast.Expr { return &ast.YieldFrom{Value: v} }),
		c.Map(c.Maybe(tupleOf(starredOr(value))), func(v ast.Expr) ast.Expr { return &ast.Yield{Value: v} }),
	))
}

func starred(operand peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	return c.Map(c.Right(c.Label(star, "an expression"), operand), func(v ast.Expr) ast.Expr { return &ast.Starred{Value: v} })
}

func starredOr(plain peg.Parser[ast.Expr]) peg.Parser[ast.Expr] { return c.Or(starred(bitwise), plain) }

// tupleOf matches one item, or a tuple without parentheses.
func tupleOf(item peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	return c.Suffixed(item, c.Right(comma, c.SepEndBy(item, comma)), func(first ast.Expr, rest []ast.Expr) ast.Expr {
		return &ast.Tuple{Elts: prepend(first, rest)}
	})
}

// unpacked makes a[*b] mean a[*b,].
func unpacked(index ast.Expr) ast.Expr {
	if is[*ast.Starred](index) {
		return &ast.Tuple{Elts: []ast.Expr{index}}
	}
	return index
}

func namedExpr(name string, value ast.Expr) ast.Expr {
	return &ast.NamedExpr{Target: &ast.Name{ID: name}, Value: value}
}

func attribute(value ast.Expr, name string) ast.Expr { return &ast.Attribute{Value: value, Attr: name} }

func slice(lower ast.Expr, rest [2]ast.Expr) ast.Expr {
	return &ast.Slice{Lower: lower, Upper: rest[0], Step: rest[1]}
}

func unaryOp(op ast.Operator, operand ast.Expr) ast.Expr {
	return &ast.UnaryOp{Op: op, Operand: operand}
}

func binOp(left ast.Expr, op ast.Operator, right ast.Expr) ast.Expr {
	return &ast.BinOp{Left: left, Op: op, Right: right}
}

// link is one step of a chain of comparisons.
type link struct {
	op    ast.Operator
	right ast.Expr
}

func newLink(op ast.Operator, right ast.Expr) link { return link{op, right} }

func compare(left ast.Expr, links []link) ast.Expr {
	chain := &ast.Compare{Left: left}
	for _, l := range links {
		chain.Ops, chain.Comparators = append(chain.Ops, l.op), append(chain.Comparators, l.right)
	}
	return chain
}

func prepend[T any](first T, rest []T) []T { return slices.Concat([]T{first}, rest) }
