package indent

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// A stray line is one that is level with no open block. To recover, the nearest block moves to the
// line's level, so that the lines which are level with it cost no further error. The block moves
// back at the first line that is level with its home.

// recovering returns ALIGN and DEDENT that recover from stray lines.
func (l *Layout) recovering(nextLine peg.Parser[line], align, dedent peg.Parser[struct{}]) (_, _ peg.Parser[struct{}]) {
	when := func(holds func(*context.Context, line) bool) peg.Parser[struct{}] {
		// The double negation keeps the test out of messages.
		return c.Not(c.Not(localThen(nextLine, func(ctx *context.Context, next line, _ int) (struct{}, bool) {
			return struct{}{}, !next.absent && holds(ctx, next)
		})))
	}
	misaligned := localThen(nextLine, func(ctx *context.Context, next line, _ int) (struct{}, bool) { return l.misaligned(ctx, next) })
	noteError := c.Right(c.Resync(c.Lit(""), c.Lit("")), c.Recover(misaligned, nil))
	move := localThen(nextLine, moveBlock)

	stray := c.Alt(when(l.isHome), c.Seq(when(straysInside), noteError))
	return c.Or(align, c.Right(c.Seq(stray, move), align)),
		c.Or(c.Skip(c.Seq(when(straysOutside), noteError, dedent, move)), dedent)
}

func (l *Layout) isHome(ctx *context.Context, next line) bool {
	inner, _ := scopes.Top(ctx)
	return l.isLevel(next, inner.home)
}

// straysInside reports whether a line that is not level with the current block is nearest to it.
func straysInside(ctx *context.Context, next line) bool {
	inner, outer := innermostLevels(ctx)
	if next.columns >= inner {
		return true
	}
	current, _ := scopes.Top(ctx)
	return current.kind == block && next.columns > outer && inner-next.columns <= next.columns-outer
}

// straysOutside reports whether a line lies between the current block and the one around it.
func straysOutside(ctx *context.Context, next line) bool {
	inner, outer := innermostLevels(ctx)
	return outer < next.columns && next.columns < inner
}

// innermostLevels returns the least column of the current block, and the greatest of the one around it.
func innermostLevels(ctx *context.Context) (inner, outer int) {
	first := true
	for open := range scopes.All(ctx) {
		if !first {
			return inner, max(open.level.columns, open.home.columns)
		}
		inner, first = min(open.level.columns, open.home.columns), false
	}
	return inner, 0
}

func moveBlock(ctx *context.Context, next line, _ int) (struct{}, bool) {
	moved, _ := scopes.Pop(ctx)
	moved.level = next.level
	scopes.Push(ctx, moved)
	return struct{}{}, true
}

// itemOf stands before an item that no ALIGN does, and says as much about where a broken one ends.
func itemOf(whole peg.Matcher) peg.Matcher { return c.Nonterminal("ITEM", c.Resync(c.Lit(""), whole)) }
