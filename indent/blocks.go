package indent

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Lines matches a whole file of items that are not indented, after any byte-order mark.
// There may be none. Each item must end with its [Layout.Newline], or with a block.
func Lines[T any](l *Layout, item peg.Parser[T]) peg.Parser[[]T] {
	return c.Between(byteOrderMark, c.Many(c.Right(l.align, item)), c.Maybe(l.newline))
}

// Document matches a whole file that is one value, which is not indented. It takes a byte-order mark,
// and the blank lines and comments around the value. The value may leave out its [Layout.Newline].
// A [combinators.Recover] around the value skips the rest of the file.
func Document[T any](l *Layout, value peg.Parser[T]) peg.Parser[T] {
	// An empty file is for the value to accept or explain.
	toValue := c.Alt(c.Right(c.Not(c.Not(c.Seq(l.blankLines, c.EOF()))), c.Skip(l.blankLines)), l.align)
	// This never matches. It puts the error about a further line at that line's first character.
	furtherLine := c.Seq(l.align, c.EOF())
	return c.Between(byteOrderMark, c.Right(toValue, c.Right(itemOf(c.Many(c.Any())), value)), c.Seq(c.Maybe(l.newline), c.Maybe(furtherLine)))
}

var byteOrderMark = c.Trivia(c.Maybe(c.Lit("\uFEFF")))

// Block matches one or more items that are level with each other and deeper than the current
// block. It starts at the start of a line, and its items end as those of [Lines] do.
func Block[T any](l *Layout, item peg.Parser[T]) peg.Parser[[]T] {
	return c.Between(l.indent, c.Many1(c.Right(l.align, item)), l.dedent)
}

// Body matches what follows a header such as "if x:". That is a [Block] of item on the next lines,
// or else one inline on the same line, which must end as an item does.
func Body[T any](l *Layout, inline, item peg.Parser[T]) peg.Parser[[]T] {
	return c.Or(c.Right(l.newline, c.Cut(Block(l, item))), c.Repeat(inline, 1, 1))
}

// Hanging matches one or more items, of which the first starts here, perhaps in the middle of a
// line, and the others at the same column on the next lines. It is the block after "- " in YAML
// and after "let" in Haskell. An item may leave out its [Layout.Newline]; if the last does, what
// comes after the block can go on in the same line.
func Hanging[T any](l *Layout, item peg.Parser[T]) peg.Parser[[]T] {
	items := c.SepBy1(c.Right(itemOf(l.wholeItem), item), c.Seq(c.Maybe(l.newline), l.align))
	lastLine := c.Seq(lineBreak, l.blankLines, c.EOF())
	// This never matches. It explains why the token before the block has not skipped to its first item.
	shallowBody := c.Maybe(c.Seq(c.Not(lastLine), local("", crossFoldToExplain, c.StartsWith(`\r\n`)), l.blankLines, local("", l.shallowBody)))
	afterLine := c.Seq(c.Not(c.Not(lineStart)), c.Trivia(c.Maybe(bracketedMargin)))
	return c.Between(shallowBody, inScope("HANGING", l.hangHere, items), c.Alt(afterLine, l.trivia))
}

// Folded matches p, which may go on in lines that are deeper than the current block: the tokens of
// [Layout.Lexer] skip the breaks before such lines.
func Folded[T any](p peg.Parser[T]) peg.Parser[T] { return inScope("FOLDED", relax(folded), p) }

// Brackets is [combinators.Between] with layout suspended: the tokens of [Layout.Lexer] skip all
// line breaks from opener up to closer. A [Hanging] block inside has layout again.
func Brackets[T any](l *Layout, opener peg.Matcher, p peg.Parser[T], closer peg.Matcher) peg.Parser[T] {
	return c.Between(opener, inScope("BRACKETS", relax(bracketed), c.Right(l.trivia, p)), closer)
}

// inScope matches p in the scope that enter opens. The formatter knows its kind by the name.
func inScope[T any](name string, enter func(*context.Context) (struct{}, bool), p peg.Parser[T]) peg.Parser[T] {
	return c.Scope(scopes, c.Right(c.Nonterminal(name, local("", enter)), p))
}

// relax returns the way into a scope in which fewer line breaks count.
func relax(to scopeKind) func(*context.Context) (struct{}, bool) {
	return func(ctx *context.Context) (struct{}, bool) {
		if inner, _ := scopes.Top(ctx); inner.kind < to {
			inner.kind = to
			scopes.Push(ctx, inner)
		}
		return struct{}{}, true
	}
}

func (l *Layout) hangHere(ctx *context.Context) (struct{}, bool) {
	here, _ := l.column(ctx)
	scopes.Push(ctx, scope{here, here, hanging})
	return struct{}{}, true
}

func crossLineBreak(ctx *context.Context) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	return struct{}{}, inner.kind >= folded && passLineBreak(ctx)
}

func inBrackets(ctx *context.Context) bool {
	inner, _ := scopes.Top(ctx)
	return inner.kind == bracketed
}

// test matches where holds is true, up to where that has moved.
func test(holds func(*context.Context) bool) peg.Parser[struct{}] {
	return local("", func(ctx *context.Context) (struct{}, bool) { return struct{}{}, holds(ctx) })
}
