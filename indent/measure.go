package indent

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
)

type tabPolicy uint8

const (
	unambiguousTabs tabPolicy = iota
	fixedTabs
	noTabs
)

var (
	errMixedTabs = errors.New("tabs and spaces are mixed, so this indentation depends on the width of a tab")
	errTab       = errors.New("this line is indented with a tab; use spaces")
)

// level is the depth of a line, measured twice. Where the two measures order two lines differently,
// their meaning depends on the width of a tab.
type level struct{ columns, characters int }

// line is the start of a line that is not blank, or the end of the input.
type line struct {
	level
	start, content int
	tab            int  // the offset of the first tab in the indentation, if it is tabbed
	absent         bool // the input has ended, or the line lacks a prefix of the open blocks
	tabbed         bool
}

// after returns the level one character further on, where the count starts at base.
func (l *Layout) after(at level, character rune, base level) level {
	switch character {
	case '\t':
		return level{at.columns + l.tabWidth - at.columns%l.tabWidth, at.characters + 1}
	case '\f':
		return base
	default:
		return level{at.columns + 1, at.characters + 1}
	}
}

// afterAll returns the level at the end of a text that starts at base.
func (l *Layout) afterAll(text string, base level) level {
	here := base
	for _, character := range text {
		here = l.after(here, character, base)
	}
	return here
}

// measure returns the line that starts at the position.
func (l *Layout) measure(ctx *context.Context) line {
	start := ctx.Offset()
	base, whole := skipMargin(ctx)
	next := l.measureBlanks(ctx, base)
	// A marker in the first column leaves the indentation to the next line.
	for whole && !next.absent && next.columns == base.columns && l.passContinuation(ctx, next.content) {
		marked := next
		next = l.measureBlanks(ctx, base)
		if marked.tabbed {
			next.tab, next.tabbed = marked.tab, true
		}
	}
	ctx.Seek(start)
	next.start, next.absent = start, next.absent || !whole
	return next
}

// measureBlanks returns the line that goes on from the position, which is at the level base.
func (l *Layout) measureBlanks(ctx *context.Context, base level) line {
	next := line{start: ctx.Offset()}
	ahead, i := ctx.Ahead(1), 0
	for i < len(ahead) && ahead[i] == ' ' {
		i++
	}
	next.level = level{base.columns + i, base.characters + i}
	for ; i < len(ahead) && (ahead[i] == ' ' || ahead[i] == '\t' || ahead[i] == '\f'); i++ {
		next.level = l.after(next.level, rune(ahead[i]), base)
		if ahead[i] == '\t' && !next.tabbed {
			next.tab, next.tabbed = next.start+i, true
		}
	}
	next.content, next.absent = next.start+i, len(ctx.Ahead(i+1)) == i
	return next
}

// passContinuation moves from an offset past a continuation marker, its line break and the next margin.
func (l *Layout) passContinuation(ctx *context.Context, offset int) bool {
	ctx.Seek(offset)
	return l.continuation != "" && ctx.Accept(l.continuation) && passLineBreak(ctx) && passMargin(ctx) && !ctx.AtEnd()
}

func passLineBreak(ctx *context.Context) bool {
	return ctx.Accept("\n") || ctx.Accept("\r\n") || ctx.Accept("\r")
}

// farthestLookBack bounds the look back over a line, which would make many blocks in one long line
// quadratic. For a block that hangs beyond this column, each character before it is one column wide.
const farthestLookBack = 1000

// column returns the level of the position, as if only its margin and blanks came before it on its line.
// It also reports whether the position is still inside that margin.
func (l *Layout) column(ctx *context.Context) (here level, inMargin bool) {
	end, characters := ctx.Offset(), ctx.Position().Column-1
	if characters > farthestLookBack {
		return level{characters, characters}, false
	}
	inner, behindPrefix := prefixes.Top(ctx)
	before := ctx.Since(end - characters*utf8.UTFMax)
	before = strings.TrimPrefix(before[strings.LastIndexAny(before, "\r\n")+1:], "\uFEFF")
	var base level
	if behindPrefix {
		ctx.Seek(max(end-len(before), inner.opened))
		base, _ = skipMargin(ctx)
		before, inMargin = before[len(before)-max(end-ctx.Offset(), 0):], ctx.Offset() > end
		ctx.Seek(end)
	} else if !strings.ContainsAny(before, "\t\f") {
		characters = utf8.RuneCountInString(before) // A byte-order mark has no width, also where files have been joined.
		return level{characters, characters}, false
	}
	return l.afterAll(before, base), inMargin
}

// compare returns the sign of a line's depth against a level, and what is wrong with its tabs.
// An absent line is shallower than any level.
func (l *Layout) compare(next line, to level) (sign int, fault error) {
	sign = cmp.Compare(next.columns, to.columns)
	switch {
	case next.absent:
		return -1, nil
	case l.tabs == noTabs && next.tabbed:
		return sign, errTab
	case l.tabs == unambiguousTabs && sign != cmp.Compare(next.characters, to.characters):
		return sign, errMixedTabs
	default:
		return sign, nil
	}
}
