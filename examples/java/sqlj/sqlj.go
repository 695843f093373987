// Package sqlj adds SQLJ's executable clauses to Java, without a change to Java's components:
//
//	#sql [connection] { SELECT count(*) INTO :count FROM orders WHERE total > :(limit * 2) };
//	#sql rows = { SELECT name FROM customers };
//
// Between the braces the words and comments are SQL's, so count is a keyword there and class is a
// name. After a colon they are Java's again. The SQL is SELECT, INSERT, UPDATE, DELETE, FETCH,
// COMMIT and ROLLBACK. SQLJ's declarations of iterators and contexts are left out.
package sqlj

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// Extend adds the #sql statement to a language.
func Extend(language *java.Language) {
	host := component.New("host", nil)
	expression := component.Import[java.Form](language.Statement, "expression.any")
	// The brackets around another language are bare literals: as tokens they would skip
	// their own language's comments, and `:(--i)` would lose its expression.
	bracketed := c.Seq(c.Lit("("), component.Import[java.Form](host, "expression.any"), c.Lit(")"))
	component.Export(host, "value", c.Skip(c.Alt(java.Name(), bracketed)))

	contexts := c.Seq(java.Symbol("["), c.SepBy1(expression, java.Symbol(",")), java.Symbol("]"))
	target := c.Seq(c.SepBy1(java.Name(), java.Symbol(".")), java.Symbol("="))
	embedded := c.Seq(c.Lit("{"), component.Import[struct{}](language.Statement, "sql.statement"), java.Symbol("}"))
	language.Statements.Add(c.Construct[struct{}]{
		Trigger: java.Keyword("#sql"),
		Parser:  peg.Named("sqlj", c.Skip(c.Seq(c.Maybe(contexts), c.Maybe(target), embedded, java.Symbol(";")))),
	})
	language.Extensions = append(language.Extensions, host, SQL())
}
