package csharp

import (
	c "github.com/atoll-peg/atoll/combinators"
)

// lastResort is the priority of the statements with no trigger, so that any added one comes first.
const lastResort = -1

func (l *Language) addStatements() {
	opener, closer, semicolon := l.sym("("), l.sym(")"), l.sym(";")
	condition := c.Between(opener, l.Expression, closer)
	loopBody := c.Within(Loop, l.Statement)
	declaration := Make("declaration", c.Maybe(leaf("modifier", l.word("const"))), l.Type, l.variables())
	expressions := c.Maybe(l.list(l.Expression))
	catch := Make("catch", l.word("catch"), c.Maybe(Make("parameter", opener, l.Type, c.Maybe(l.Name), closer)), l.Block)
	finally := Make("finally", l.word("finally"), l.Block)
	jump := func(word string) c.Construct[Node] {
		return c.Construct[Node]{Trigger: l.word(word), Parser: Make(word, semicolon), Regions: []*c.Region{Loop}}
	}

	l.Statements.Add(
		c.Construct[Node]{Parser: l.Block},
		triggered(semicolon, "empty"),
		triggered(l.word("if"), "if", condition, l.Statement, c.Maybe(c.Right(l.word("else"), l.Statement))),
		triggered(l.word("while"), "while", condition, loopBody),
		triggered(l.word("do"), "do", loopBody, l.word("while"), condition, semicolon),
		triggered(l.word("for"), "for",
			opener, c.Or(declaration, Make("first", expressions)),
			semicolon, Make("condition", c.Maybe(l.Expression)),
			semicolon, Make("step", expressions), closer, loopBody),
		triggered(l.word("foreach"), "foreach", opener, l.Type, l.Name, l.word("in"), l.Expression, closer, loopBody),
		jump("break"),
		jump("continue"),
		triggered(l.word("return"), "return", c.Maybe(l.Expression), semicolon),
		triggered(l.word("throw"), "throw", c.Maybe(l.Expression), semicolon),
		triggered(l.word("try"), "try", l.Block, c.And(oneOf(l.word, "catch finally")), c.Many(catch), c.Maybe(finally)),
		// These decline `yield = 1;`, and leave it to be an expression.
		triggered(l.contextual("yield"), "yieldReturn", l.word("return"), l.Expression, semicolon),
		triggered(l.contextual("yield"), "yieldBreak", l.word("break"), semicolon),
		c.Construct[Node]{Priority: lastResort, Parser: c.Left(declaration, semicolon)},
		c.Construct[Node]{Priority: lastResort, Parser: Make("expression", l.Expression, semicolon)},
	)
}
