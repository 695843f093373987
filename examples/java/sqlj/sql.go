package sqlj

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// SQL returns a component that knows nothing of Java. It exports "sql.statement",
// and imports "host.value" for what follows a colon. Neither has a value.
func SQL() *component.Component {
	lex := c.NewLexer(c.Space(), c.LineComment("--"), c.BlockComment("/*", "*/")).IgnoreCase()
	sql := component.New("sql", lex)
	word, sym := lex.Keyword, lex.Symbol
	maybe := func(items ...peg.Matcher) peg.Matcher { return c.Maybe(c.Seq(items...)) }
	list := func(items ...peg.Matcher) peg.Matcher { return c.SepBy1(c.Seq(items...), sym(",")) }
	parens := func(items ...peg.Matcher) peg.Matcher { return c.Seq(sym("("), c.Seq(items...), sym(")")) }

	name := c.Alt(lex.Name(c.Ident()), c.Token(lex, quotedBy(`"`)))
	path := c.SepBy1(name, sym("."))
	host := peg.Named("host", c.Right(c.Lit(":"), component.Import[struct{}](sql, "host.value")))
	query, expression := peg.NewRule[string]("query"), peg.NewRule[string]("_expression")

	aggregate := peg.Named("aggregate", c.Alt(
		c.Seq(word("count"), parens(sym("*"))),
		c.Seq(c.Alt(word("count"), word("sum"), word("avg"), word("min"), word("max")), parens(maybe(word("distinct")), expression)),
	))
	operand := c.Label(c.Alt(
		c.Token(lex, c.Alt(c.Seq(c.Run1("0-9"), maybe(c.Lit("."), c.Run("0-9"))), quotedBy("'"))),
		word("null"), host, aggregate,
		c.Seq(word("exists"), parens(query)),
		parens(c.Alt(query, expression)),
		c.Seq(path, maybe(parens(maybe(list(expression))))),
	), "a value")
	ignore := func(string, string) string { return "" }
	infix := func(precedence int, operators ...peg.Matcher) c.Operator[string] {
		return c.InfixLeft(precedence, c.Alt(operators...), func(string, string, string) string { return "" })
	}
	sum := c.Operators(operand,
		infix(1, sym("+"), sym("-"), sym("||")),
		infix(2, sym("*"), sym("/")),
		c.Prefix(3, c.Alt(sym("+"), sym("-")), ignore),
	)
	not := maybe(word("not"))
	predicate := c.Seq(sum, maybe(c.Alt(
		c.Seq(c.Alt(sym("<="), sym(">="), sym("<>"), sym("!="), sym("="), sym("<"), sym(">")), sum),
		c.Seq(word("is"), not, word("null")),
		c.Seq(not, word("like"), sum),
		c.Seq(not, word("between"), sum, word("and"), sum),
		c.Seq(not, word("in"), parens(c.Alt(query, list(sum)))),
	)))
	expression.Define(c.Operators(predicate, infix(1, word("or")), infix(2, word("and")), c.Prefix(3, word("not"), ignore)))

	alias, into, where := maybe(maybe(word("as")), name), c.Seq(word("into"), list(host)), maybe(word("where"), expression)
	column := c.Alt(c.Seq(c.Many(c.Seq(name, sym("."))), sym("*")), c.Seq(expression, alias))
	side := c.Alt(word("inner"), c.Seq(c.Alt(word("left"), word("right"), word("full")), maybe(word("outer"))))
	table := c.Seq(c.Alt(path, parens(query)), alias)
	query.Define(c.Seq(
		word("select"), maybe(word("distinct")), list(column), maybe(into),
		word("from"), list(table, c.Many(c.Seq(maybe(side), word("join"), table, word("on"), expression))),
		where,
		maybe(word("group"), word("by"), list(expression)),
		maybe(word("having"), expression),
		maybe(word("order"), word("by"), list(expression, maybe(c.Alt(word("asc"), word("desc"))))),
	))

	rows := c.Alt(c.Seq(word("values"), list(parens(list(expression)))), query)
	component.Export(sql, "statement", c.Skip(c.Alt(
		query,
		peg.Named("insert", c.Seq(word("insert"), word("into"), path, maybe(parens(list(name))), rows)),
		peg.Named("update", c.Seq(word("update"), path, word("set"), list(name, sym("="), expression), where)),
		peg.Named("delete", c.Seq(word("delete"), word("from"), path, where)),
		peg.Named("fetch", c.Seq(word("fetch"), host, into)),
		peg.Named("transaction", c.Seq(c.Alt(word("commit"), word("rollback")), maybe(lex.Contextual("work")))),
	)))
	return sql
}

// quotedBy matches text in quotes, in which a quote is written twice.
func quotedBy(quote string) peg.Parser[[]string] {
	return c.Many1(c.Seq(c.Lit(quote), c.Run("^"+quote), c.Lit(quote)))
}
