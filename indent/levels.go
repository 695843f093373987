package indent

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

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

var errUnexpected = errors.New("unexpected indent")

func atLineStart(ctx *context.Context) (struct{}, bool) {
	return struct{}{}, ctx.AtLineStart() || ctx.AtEnd()
}

func (l *Layout) nextLine(ctx *context.Context) (line, bool) { return l.measure(ctx), true }

func (l *Layout) isDeeper(ctx *context.Context) bool {
	inner, _ := scopes.Top(ctx)
	sign, _ := l.compare(l.measure(ctx), inner.level)
	return sign > 0
}

func (l *Layout) openBlock(ctx *context.Context, next line, _ int) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	if sign, fault := l.compare(next, inner.level); sign <= 0 || fault != nil {
		return refuse(ctx, next, context.Failure{Expected: "an indented block", Cause: fault})
	}
	scopes.Push(ctx, scope{next.level, next.level, block})
	return struct{}{}, true
}

// closeBlock leaves it to the block around to say whether the line fits there.
func (l *Layout) closeBlock(ctx *context.Context, next line, _ int) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	if sign, _ := l.compare(next, inner.level); sign >= 0 || inner.kind != block {
		return l.misaligned(ctx, next)
	}
	scopes.Pop(ctx)
	return struct{}{}, true
}

func (l *Layout) toContent(ctx *context.Context) (struct{}, bool) {
	next := l.measure(ctx)
	inner, _ := scopes.Top(ctx)
	if !l.isLevel(next, inner.level) {
		return l.misaligned(ctx, next)
	}
	ctx.Seek(next.content)
	return struct{}{}, true
}

func (l *Layout) isLevel(next line, with level) bool {
	sign, fault := l.compare(next, with)
	return sign == 0 && fault == nil
}

// misaligned fails, and says what is wrong with the line's depth. Closing a block is not wrong.
func (l *Layout) misaligned(ctx *context.Context, next line) (struct{}, bool) {
	if !ctx.Explaining() {
		return struct{}{}, false
	}
	inner, _ := scopes.Top(ctx)
	sign, fault := l.compare(next, inner.level)
	switch {
	case fault != nil:
	case sign > 0:
		fault = errUnexpected
	case sign < 0 && !next.absent && next.columns > 0:
		fault = outerMismatch(ctx, next)
	}
	return refuse(ctx, next, context.Failure{Cause: fault})
}

// outerMismatch returns nil if the line is level with an open block.
func outerMismatch(ctx *context.Context, next line) error {
	var columns []string
	for open := range scopes.All(ctx) {
		if open.level.columns == next.columns {
			return nil
		}
		if open.level.columns < next.columns && open.kind == folded {
			return nil // The line goes on with an item of that block.
		}
		columns = append(columns, strconv.Itoa(open.level.columns+1))
	}
	columns = append(columns, "1")
	slices.Reverse(columns)
	return fmt.Errorf("this indentation matches no outer level: the line starts at column %d, and the open blocks at %s",
		next.columns+1, strings.Join(slices.Compact(columns), ", "))
}

// refuse reports a failure that points to a line's first character. It counts as being at the start
// of the line, so that it gives way to that of any parser which took the indentation.
func refuse(ctx *context.Context, next line, f context.Failure) (struct{}, bool) {
	f.Offset = next.content
	ctx.Seek(next.start)
	ctx.Report(f)
	return struct{}{}, false
}
