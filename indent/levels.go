package indent

import (
	"strconv"

	"github.com/atoll-peg/atoll/context"
)

// scope is an open block, or a part of one in which fewer line breaks count.
type scope struct {
	level level
	home  level // where the block started; level differs only after a recovered error
	kind  scopeKind
}

type scopeKind uint8

// From folded on, each kind ignores more line breaks than the one before.
const (
	file scopeKind = iota
	block
	prefixed
	hanging
	folded
	bracketed
)

func (s scope) String() string {
	return strconv.Itoa(s.level.columns) + [...]string{folded: "/folded", bracketed: "/brackets"}[s.kind]
}

// scopes is shared by all layouts, so that a block of one language can be inside that of another.
// The zero scope, which an empty stack gives, is the whole file.
var scopes = context.NewStack[scope]("indent")

func atLineStart(ctx *context.Context) (struct{}, bool) {
	return struct{}{}, ctx.AtLineStart() || ctx.AtEnd()
}

// beforeLine is atLineStart, and also holds behind the marker that opens a prefixed block.
func beforeLine(ctx *context.Context) (struct{}, bool) {
	return struct{}{}, ctx.AtLineStart() || ctx.AtEnd() || atFirstPrefixedLine(ctx)
}

func (l *Layout) nextLine(ctx *context.Context) (line, bool) { return l.measure(ctx), true }

// enterPlainLine moves past the indentation of a line that has only spaces there, and no margin.
// It is a short cut, which leaves all other lines, and explaining, to [Layout.measure].
func enterPlainLine(ctx *context.Context) (line, bool) {
	if _, hasMargin := prefixes.Top(ctx); hasMargin || ctx.Explaining() || !ctx.AtLineStart() {
		return line{}, false
	}
	start, ahead, spaces := ctx.Offset(), ctx.Ahead(1), 0
	for spaces < len(ahead) && ahead[spaces] == ' ' {
		spaces++
	}
	ctx.Ahead(spaces + 1) // in case they go on
	ctx.Advance(spaces)
	return line{level: level{spaces, spaces}, start: start, content: start + spaces}, true
}

func (l *Layout) toDeeperContent(ctx *context.Context) bool {
	next := l.measure(ctx)
	inner, _ := scopes.Top(ctx)
	sign, _ := l.compare(next, inner.level)
	if sign > 0 {
		ctx.Seek(next.content)
	}
	return sign > 0
}

func (l *Layout) openBlock(ctx *context.Context, next line, _ int) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	if sign, fault := l.compare(next, inner.level); sign <= 0 || fault != nil {
		return notIndented(ctx, next, fault)
	}
	scopes.Push(ctx, scope{next.level, next.level, block})
	return struct{}{}, true
}

// closeBlock leaves it to the block around to say whether the line fits there.
func (l *Layout) closeBlock(ctx *context.Context, next line, _ int) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	if sign, _ := l.compare(next, inner.level); sign >= 0 || inner.kind != block && (inner.kind != prefixed || !next.absent) {
		return l.misaligned(ctx, next)
	}
	scopes.Pop(ctx)
	return struct{}{}, true
}

func (l *Layout) toContent(ctx *context.Context, next line, _ int) (line, bool) {
	inner, _ := scopes.Top(ctx)
	if !l.isLevel(next, inner.level) {
		l.misaligned(ctx, next)
		return next, false
	}
	ctx.Seek(next.content)
	return next, true
}

func (l *Layout) isLevel(next line, with level) bool {
	sign, fault := l.compare(next, with)
	return sign == 0 && fault == nil
}
