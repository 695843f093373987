package python

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// tolerant adds recovery to the grammar. A broken statement can reach beyond its deeper lines, through
// brackets, strings, decorators and clauses, so this says how far, with a loose grammar of its own.
func tolerant() blocks {
	group := peg.NewRule[string]("_group")
	piece := func(stops string) peg.Parser[string] {
		return c.Alt(c.Class(`^"'#\\([{`+stops), c.Alt(quoted), comment, escapedCharacter, group)
	}
	// A bracket that is still open where a statement starts is taken to have no partner.
	statementStart := c.Seq(c.Run(` \t`), anyWord("def class return import while try except raise with del pass elif"))
	group.Define(c.Seq(c.Class(`([{`), c.Many(c.Alt(piece(`)\]}\r\n`), c.Class(`"'\\`), c.Seq(c.Class(`\r\n`), c.Not(statementStart)))), c.Class(`)\]}`)))
	upTo := func(stops string) peg.Matcher { return c.Many(c.Alt(piece(stops), c.Class(`^`+stops))) }

	line := c.Seq(upTo(`\r\n`), newline)
	goesOn := c.And(c.Alt(layout.Indent(), c.Seq(c.Run(` \t`), c.Class(`)\]}`))))
	lines := c.Seq(line, c.Many(c.Seq(goesOn, line)))
	decorator := c.Seq(c.Lit("@"), lines, layout.Align(), c.And(c.Alt(c.Lit("@"), anyWord("def class async"))))
	furtherClause := c.Seq(layout.Align(), c.And(anyWord("elif else except finally")), lines)
	wholeStatement := c.Seq(c.Many(decorator), lines, c.Many(furtherClause))

	// On a line with semicolons, the statements around a broken one are kept.
	part := upTo(`;\r\n`)
	hasParts := c.Seq(c.Not(anyWord("if elif else while for try except finally with def class async")), peek(c.Seq(part, c.Lit(";"))))
	simple := recovering(c.Left(simpleStatement, c.And(c.Alt(semicolon, newline))), part, badStatement)
	parts := c.Between(hasParts, c.SepEndBy1(c.Right(c.Not(newline), simple), semicolon), newline)

	return blocks{
		layout: indent.New(slices.Concat(lineRules, []indent.Option{indent.WithRecovery()})...),
		guard: func(item peg.Parser[[]ast.Stmt]) peg.Parser[[]ast.Stmt] {
			return recovering(c.Or(item, parts), wholeStatement, func(span peg.Span) []ast.Stmt { return []ast.Stmt{badStatement(span)} })
		},
	}
}

// recovering matches p, or else notes its error and skips what skip matches.
func recovering[T any](p peg.Parser[T], skip peg.Matcher, fallback func(peg.Span) T) peg.Parser[T] {
	return c.Right(c.Resync(c.Lit(""), skip), c.Recover(p, fallback))
}

func anyWord(words string) peg.Parser[string] { return c.Seq(anyOf(words), c.Not(c.Class(namePart))) }

func badStatement(span peg.Span) ast.Stmt {
	bad := new(ast.BadStmt)
	bad.SetSpan(span)
	return bad
}
