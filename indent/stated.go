package indent

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Indented matches depth, and then p in a block that is so many columns deeper than the current one,
// or shallower if that is negative. It is for indentation that the input states, as in YAML's "|2".
// The block may start in the middle of a line, and ends with p, whatever line comes next.
func Indented[T any](depth peg.Parser[int], p peg.Parser[T]) peg.Parser[T] {
	return c.Scope(scopes, c.Right(localThen(depth, openStatedBlock), p))
}

func openStatedBlock(ctx *context.Context, depth, _ int) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	stated := level{deeperBy(inner.level.columns, depth), deeperBy(inner.level.characters, depth)}
	scopes.Push(ctx, scope{stated, stated, hanging})
	return struct{}{}, true
}

// deeperBy stays within a range that no line reaches, so that nested blocks cannot overflow an int.
func deeperBy(columns, depth int) int {
	const farthest = 1<<30 - 1
	return min(max(columns+min(max(depth, -farthest), farthest), -farthest), farthest)
}

// Margin matches the start of a line: any line prefixes, and then spaces up to so many columns beyond
// the level of the current block. Unlike [Layout.Align] it passes no blank line or comment, takes
// no tab, and leaves further blanks, so it suits text whose own indentation counts.
func Margin(beyond int) peg.Parser[struct{}] {
	return c.Nonterminal("MARGIN", c.Trivia(local(startOfLine, func(ctx *context.Context) (struct{}, bool) {
		return struct{}{}, (ctx.AtLineStart() || atFirstPrefixedLine(ctx)) && passSpaces(ctx, beyond)
	})))
}

func passSpaces(ctx *context.Context, beyond int) bool {
	inner, _ := scopes.Top(ctx)
	start, column := ctx.Offset(), deeperBy(inner.level.columns, beyond)
	base, whole := skipMargin(ctx)
	for missing := column - base.columns; whole && missing > 0; missing-- {
		whole = ctx.Accept(" ")
	}
	if !whole && ctx.Explaining() {
		wanted := fmt.Sprint("indentation to column ", max(column, base.columns)+1)
		refuse(ctx, line{start: start, content: ctx.Offset()}, context.Failure{Expected: wanted})
	}
	return whole
}
