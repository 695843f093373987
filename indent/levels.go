package indent

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/context"
)

const tabStop = 8

// level is the depth of a line, measured twice. Where the two measures order two lines differently,
// their meaning depends on the width of a tab.
type level struct{ columns, characters int }

func (l level) String() string { return strconv.Itoa(l.columns) }

// levels is shared by all layouts, so that a block of one language can be inside that of another.
// When it is empty the level is 0.
var levels = context.NewStack[level]("indent")

// line is the start of a line that is not blank, or the end of the input.
type line struct {
	level
	start, content int
	absent         bool
}

var (
	errTabs       = errors.New("tabs and spaces are mixed, so this indentation depends on the width of a tab")
	errUnexpected = errors.New("unexpected indent")
)

func atLineStart(c *context.Context) (struct{}, bool) {
	return struct{}{}, c.AtLineStart() || c.AtEnd()
}

func measure(c *context.Context) (line, bool) {
	next := line{start: c.Offset()}
	ahead, i := c.Ahead(1), 0
	for ; i < len(ahead) && (ahead[i] == ' ' || ahead[i] == '\t' || ahead[i] == '\f'); i++ {
		switch ahead[i] {
		case ' ':
			next.level = level{next.columns + 1, next.characters + 1}
		case '\t':
			next.level = level{next.columns + tabStop - next.columns%tabStop, next.characters + 1}
		default:
			next.level = level{}
		}
	}
	next.content, next.absent = next.start+i, len(c.Ahead(i+1)) == i
	return next, true
}

// compare returns the sign of a line's depth against the current block's. The end of the input
// is shallower than any block.
func compare(c *context.Context, next line) (sign int, ok bool) {
	if next.absent {
		return -1, true
	}
	top, _ := levels.Top(c)
	sign = cmp.Compare(next.columns, top.columns)
	if sign != cmp.Compare(next.characters, top.characters) {
		return 0, refuse(c, next, context.Failure{Cause: errTabs})
	}
	return sign, true
}

// refuse reports a failure that points to a line's first character. It counts as being at the start
// of the line, so that it gives way to that of any parser which took the indentation.
func refuse(c *context.Context, next line, f context.Failure) bool {
	f.Offset = next.content
	c.Seek(next.start)
	c.Report(f)
	return false
}

func openBlock(c *context.Context, next line, _ int) (_ struct{}, ok bool) {
	sign, ok := compare(c, next)
	if !ok || sign <= 0 {
		return struct{}{}, refuse(c, next, context.Failure{Expected: "an indented block"})
	}
	levels.Push(c, next.level)
	return struct{}{}, true
}

func closeBlock(c *context.Context, next line, _ int) (struct{}, bool) {
	sign, ok := compare(c, next)
	if !ok || sign >= 0 {
		return struct{}{}, refuse(c, next, misalignment(c, next, sign))
	}
	_, ok = levels.Pop(c)
	return struct{}{}, ok
}

func aligned(c *context.Context) (struct{}, bool) {
	next, _ := measure(c)
	sign, ok := compare(c, next)
	if !ok || sign != 0 {
		return struct{}{}, refuse(c, next, misalignment(c, next, sign))
	}
	c.Seek(next.content)
	return struct{}{}, true
}

func deeper(c *context.Context) (struct{}, bool) {
	next, _ := measure(c)
	sign, ok := compare(c, next)
	return struct{}{}, !ok || sign > 0
}

// misalignment says what is wrong with a line's depth. Closing a block is not wrong.
func misalignment(c *context.Context, next line, sign int) context.Failure {
	if sign > 0 {
		return context.Failure{Cause: errUnexpected}
	}
	if sign == 0 || next.absent || next.columns == 0 || !c.Explaining() {
		return context.Failure{}
	}
	var columns []string
	for open := range levels.All(c) {
		if open.columns == next.columns {
			return context.Failure{}
		}
		columns = append(columns, strconv.Itoa(open.columns+1))
	}
	slices.Reverse(columns)
	return context.Failure{Cause: fmt.Errorf(
		"this indentation matches no outer level: the line starts at column %d, and the open blocks at 1, %s",
		next.columns+1, strings.Join(columns, ", "))}
}
