// Package indent parses languages in which indentation matters, with no lexer.
//
// The levels of the open blocks are a property of the context, so they are right under
// backtracking and the memo, and none outlives a parse. Blank lines and comment lines never open or
// close a block. Tabs stop at multiples of 8, and indentation whose meaning depends on the width of
// a tab is an error. Lines end with LF, CRLF or CR.
//
// Most grammars need only [Lines], [Block] and [Layout.Newline].
package indent

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// Layout is one language's rules for lines.
type Layout struct {
	comment peg.Matcher

	newline, indent, align, dedent peg.Parser[struct{}]
}

// Option changes a layout.
type Option func(*Layout)

// WithComment says what a comment is, such as [combinators.LineComment]. It must leave the line break.
func WithComment(comment peg.Matcher) Option { return func(l *Layout) { l.comment = c.Skip(comment) } }

// New returns a layout.
func New(options ...Option) *Layout {
	l := &Layout{comment: c.Or[struct{}]()}
	for _, option := range options {
		option(l)
	}
	lineBreak := c.Alt(c.Lit("\n"), c.Seq(c.Lit("\r"), c.Maybe(c.Lit("\n"))), c.EOF())
	endOfLine := c.Seq(c.Run(` \t\f`), c.Maybe(c.Label(c.Skip(l.comment), "")), c.Label(lineBreak, "end of line"))
	blankLines := c.Trivia(c.Many(endOfLine))
	lineStart := c.Func("start of a line", atLineStart)
	toNextLine := c.Seq(lineStart, blankLines)
	nextLine := c.And(c.Right(toNextLine, c.Func("", measure)))

	restOfLine := c.Seq(c.Run(`^\r\n`), lineBreak)
	item := c.Seq(restOfLine, c.Many(c.Seq(blankLines, c.Func("", deeper), restOfLine)), blankLines)

	// A line that is not blank is for Align to explain, so at its start this looks ahead in silence.
	l.newline = c.Nonterminal("NEWLINE", c.Trivia(c.Skip(c.Seq(c.Alt(c.Not(lineStart), c.Not(c.Not(endOfLine))), endOfLine, c.Many(endOfLine)))))
	l.indent = c.Nonterminal("INDENT", c.Then(nextLine, openBlock))
	l.align = c.Nonterminal("ALIGN", c.Resync(c.Trivia(c.Right(toNextLine, c.Func("", aligned))), item))
	l.dedent = c.Nonterminal("DEDENT", c.Then(nextLine, closeBlock))
	return l
}

// Newline matches when only blanks and a comment are left on the line. It consumes them, the line
// break if there is one, and any blank lines after it.
func (l *Layout) Newline() peg.Parser[struct{}] { return l.newline }

// Indent opens a block, if the next line is deeper than the current block. It consumes nothing.
// Like Align and Dedent, it matches only at the start of a line or at the end of the input.
func (l *Layout) Indent() peg.Parser[struct{}] { return l.indent }

// Align moves to the first character of the next line, if that is level with the current block.
func (l *Layout) Align() peg.Parser[struct{}] { return l.align }

// Dedent closes a block, if the next line is shallower or there is none. It consumes nothing.
func (l *Layout) Dedent() peg.Parser[struct{}] { return l.dedent }

// Block matches one or more items that are level with each other and deeper than the current
// block. It starts at the start of a line, and each item must end with its [Layout.Newline].
func Block[T any](l *Layout, item peg.Parser[T]) peg.Parser[[]T] {
	return c.Between(l.indent, c.Many1(c.Right(l.align, item)), l.dedent)
}

// Lines matches a whole file of items that are not indented. There may be none.
func Lines[T any](l *Layout, item peg.Parser[T]) peg.Parser[[]T] {
	return c.Between(c.Trivia(c.Maybe(c.Lit("\uFEFF"))), c.Many(c.Right(l.align, item)), c.Maybe(l.newline))
}
