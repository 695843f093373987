package indent

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/context"
)

var errUnexpected = errors.New("unexpected indent")

// notIndented fails, and says that the line should have opened a block.
func notIndented(ctx *context.Context, next line, fault error) (struct{}, bool) {
	if !ctx.Explaining() {
		return struct{}{}, false
	}
	want := "an indented block"
	if inner, open := prefixes.Top(ctx); open && next.absent {
		want += " behind " + strconv.Quote(inner.marker+inner.padding)
	}
	return refuse(ctx, next, context.Failure{Expected: want, Cause: fault})
}

func crossFoldToExplain(ctx *context.Context) (struct{}, bool) {
	if !ctx.Explaining() || inBrackets(ctx) {
		return struct{}{}, false
	}
	return crossLineBreak(ctx)
}

// shallowBody fails, at the line after one that ends where a hanging block should start.
func (l *Layout) shallowBody(ctx *context.Context) (struct{}, bool) {
	next := l.measure(ctx)
	inner, _ := scopes.Top(ctx)
	_, fault := l.compare(next, inner.level)
	return notIndented(ctx, next, fault)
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
	case sign < 0 && !next.absent:
		var goesOn bool
		if goesOn, fault = fitOutside(ctx, next); goesOn && inner.kind == hanging {
			// Tokens will skip to this line. If they cannot read it, it may have been meant as an item.
			ctx.Seek(next.content)
			ctx.Report(context.Failure{Offset: next.content, Expected: fmt.Sprint("indentation to column ", inner.level.columns+1)})
		}
	}
	return refuse(ctx, next, context.Failure{Cause: fault})
}

// mostScopesSearched keeps a line that closes many blocks from costing quadratic time. A block that
// is too far from the line says nothing, and leaves the message to one that is nearer.
const mostScopesSearched = 32

// fitOutside looks for the place of a line that is shallower than the current block. The line is level
// with an open block, or goes on with a fold or with brackets, or else is at fault.
func fitOutside(ctx *context.Context, next line) (goesOn bool, fault error) {
	var columns []int
	first, passed := 0, false // the column of the outermost block; whether a shallower one was seen
	for open := range scopes.All(ctx) {
		goesOn = goesOn || open.kind == bracketed
		switch {
		case open.level.columns == next.columns:
			return goesOn, nil
		case open.level.columns < next.columns && open.kind == folded:
			return true, nil
		case len(columns) == mostScopesSearched && !passed:
			return goesOn, nil
		case len(columns) == mostScopesSearched:
			return goesOn, mismatch(next, "…, ", columns)
		}
		columns, passed = append(columns, open.level.columns), passed || open.level.columns < next.columns
		if open.kind == prefixed {
			first = open.home.columns
			break
		}
	}
	if next.columns == first {
		return goesOn, nil
	}
	return goesOn, mismatch(next, "", append(columns, first))
}

// mismatch takes the columns of the open blocks from the innermost on.
func mismatch(next line, omitted string, columns []int) error {
	var shown []string
	for _, column := range slices.Backward(columns) {
		// A block whose level is stated may be left of the first column, or repeat an outer one.
		if text := strconv.Itoa(column + 1); column >= 0 && !slices.Contains(shown, text) {
			shown = append(shown, text)
		}
	}
	return fmt.Errorf("this indentation matches no outer level: the line starts at column %d, and the open blocks at %s%s",
		next.columns+1, omitted, strings.Join(shown, ", "))
}

// refuse reports a failure that points to a line's first character, or to the tab that is at fault. It counts
// as being at the start of the line, so that it gives way to that of any parser which took the indentation.
func refuse(ctx *context.Context, next line, f context.Failure) (struct{}, bool) {
	f.Offset = next.content
	if next.tabbed && (errors.Is(f.Cause, errTab) || errors.Is(f.Cause, errMixedTabs)) {
		f.Offset = next.tab
	}
	ctx.Seek(next.start)
	ctx.Report(f)
	return struct{}{}, false
}
