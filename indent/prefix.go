package indent

import (
	"fmt"
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Prefixed matches lines that each start with a prefix, such as "> " or "// ", and reads what is
// behind it as [Lines] reads a file. The first prefix is here, perhaps in the middle of a line, and
// the others are at the same column. The first line without one ends the block, even a blank line.
//
// The blanks at the end of the prefix may be left out, so a bare ">" is a blank line. Every part of
// a layout works behind a prefix, this one too, and passes over it as trivia. A token that itself
// spans lines does not.
func Prefixed[T any](l *Layout, prefix string, item peg.Parser[T]) peg.Parser[[]T] {
	return Behind(l, prefix, c.Many(c.Right(l.align, item)))
}

// Behind is [Prefixed] for lines that are not all level items. They must all be read by p, which starts
// at the start of the first. With a [Block] as an option beside the aligned items, that line may be indented.
func Behind[T any](l *Layout, prefix string, p peg.Parser[T]) peg.Parser[T] {
	marker := markerOf(prefix)
	if marker == "" || strings.ContainsAny(marker[:1], blanks) || strings.ContainsAny(marker, "\r\n\f") {
		return c.Misuse[T](fmt.Sprintf("the line prefix %q must start with a visible character, and stay on one line", prefix))
	}
	opener := localThen(c.Lit(marker), func(ctx *context.Context, _ string, start int) (struct{}, bool) {
		return l.openPrefix(ctx, linePrefix{layout: l, marker: marker, padding: prefix[len(marker):]}, start)
	})
	afterwards := c.Alt(c.Seq(bracketedMargin, l.trivia), l.blankLines)
	closer := c.Nonterminal("PREFIXED "+prefix, local("", closePrefix)) // The formatter knows the block, and its prefix, by this name.
	return c.Left(c.Right(opener, p), l.dedent, l.blankLines, closer, afterwards)
}

// markerOf returns the part of a prefix that no line may leave out.
func markerOf(prefix string) string { return strings.TrimRight(prefix, blanks) }

// linePrefix is the prefix of an open block. The prefixes of all the open blocks, with the
// indentation before each, are the margin of a line.
//
// Levels count from the start of the line, as if no padding were left out.
type linePrefix struct {
	layout          *Layout // its rules for tabs hold before the marker
	marker, padding string
	before, behind  level
	opened          int // the offset after the first marker, where the block's first line starts
}

func (p linePrefix) String() string {
	return fmt.Sprintf("%d/%q", p.before.columns, p.marker+p.padding)
}

// prefixes is shared by all layouts, as scopes is.
var prefixes = context.NewStack[linePrefix]("line prefixes")

var errFarPrefix = fmt.Errorf("%w: a line prefix must end within %d columns", peg.ErrTooDeep, farthestLookBack)

func (l *Layout) openPrefix(ctx *context.Context, p linePrefix, start int) (struct{}, bool) {
	p.opened = ctx.Offset()
	ctx.Seek(start)
	var inMargin bool
	if p.before, inMargin = l.column(ctx); inMargin {
		return struct{}{}, false // The marker is that of a block which is already open.
	}
	ctx.Seek(p.opened)
	p.behind = l.afterAll(p.padding, l.afterAll(p.marker, p.before))
	// Each block that closes reads the whole margin again, so its width has to be bounded.
	if p.behind.characters > farthestLookBack {
		ctx.Report(context.Failure{Offset: start, Cause: errFarPrefix})
		return struct{}{}, false
	}
	prefixes.Push(ctx, p)
	scopes.Push(ctx, scope{p.behind, p.behind, prefixed})
	return struct{}{}, true
}

func closePrefix(ctx *context.Context) (struct{}, bool) {
	_, open := prefixes.Pop(ctx)
	return struct{}{}, open
}

// atFirstPrefixedLine reports whether a prefixed block has opened here.
func atFirstPrefixedLine(ctx *context.Context) bool {
	inner, open := prefixes.Top(ctx)
	return open && inner.opened == ctx.Offset()
}

// skipMargin moves from the start of a line past its margin, and returns the level there.
// If the line lacks a prefix it reports false, and stops where that should be.
func skipMargin(ctx *context.Context) (level, bool) {
	inner, open := prefixes.Top(ctx)
	switch {
	case !open:
		return level{}, true
	case inner.opened == ctx.Offset():
		inner.skipPadding(ctx)
		return inner.behind, true
	default:
		return inner.behind, ctx.AtEnd() || skipPrefixes(ctx)
	}
}

func skipPrefixes(ctx *context.Context) bool {
	var few [4]linePrefix
	var from level
	for _, p := range slices.Backward(slices.AppendSeq(few[:0], prefixes.All(ctx))) {
		gap := p.layout.measureBlanks(ctx, from)
		ctx.Seek(gap.content)
		if !p.layout.isLevel(gap, p.before) || !ctx.Accept(p.marker) {
			return false
		}
		p.skipPadding(ctx)
		from = p.behind
	}
	return true
}

// margin matches the margin at the start of a line.
var margin = test(passMargin)

// bracketedMargin is margin, inside brackets only.
var bracketedMargin = test(func(ctx *context.Context) bool { return inBrackets(ctx) && passMargin(ctx) })

func passMargin(ctx *context.Context) bool {
	start := ctx.Offset()
	_, whole := skipMargin(ctx)
	if !whole {
		ctx.Seek(start)
	}
	return whole
}

func (p linePrefix) skipPadding(ctx *context.Context) {
	for i := 0; i < len(p.padding) && ctx.Accept(p.padding[i:i+1]); {
		i++
	}
}
