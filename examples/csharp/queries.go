package csharp

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// queryWords are reserved in a query, and are ordinary names outside.
var queryWords = strings.Fields("from let where join on equals into orderby ascending descending select group by")

func (l *Language) addQueries() {
	word, in := l.contextual, l.word("in")
	variable := c.Or(Make("typed", l.Type, l.Name), l.Name)
	ordering := suffixed(l.Expression, c.Or(Make("ascending", word("ascending")), Make("descending", word("descending"))))
	l.Clauses.Add(
		triggered(word("from"), "from", variable, in, l.Expression),
		triggered(word("let"), "let", l.Name, l.sym("="), l.Expression),
		triggered(word("where"), "where", l.Expression),
		triggered(word("join"), "join", variable, in, l.Expression, word("on"), l.Expression, word("equals"), l.Expression,
			c.Maybe(Make("into", word("into"), l.Name))),
		triggered(word("orderby"), "orderby", l.list(ordering)),
	)
	result := c.Or(
		Make("select", word("select"), l.Expression),
		Make("group", word("group"), l.Expression, word("by"), l.Expression),
	)
	clauses, continuation := c.Many(spanned(l.Clauses)), peg.NewRule[Node]("continuation")
	continuation.Define(Make("into", word("into"), l.Name, clauses, result, c.Maybe(continuation)))
	query := Make("query", clauses, result, c.Maybe(continuation))

	// Unless `variable in` follows it, from is a name, and the construct declines.
	starts := c.And(c.Seq(word("from"), variable, in))
	l.Primaries.Add(c.Construct[Node]{Parser: c.Right(starts, c.Reserving(l.Lexer, query, queryWords...))})
}
