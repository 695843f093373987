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
	absent, tabbed bool
}

// after returns the level one character further on.
func (l *Layout) after(at level, character rune) level {
	switch character {
	case '\t':
		return level{at.columns + l.tabWidth - at.columns%l.tabWidth, at.characters + 1}
	case '\f':
		return level{}
	default:
		return level{at.columns + 1, at.characters + 1}
	}
}

// measure returns the line that starts at the position.
func (l *Layout) measure(ctx *context.Context) line {
	next := line{start: ctx.Offset()}
	ahead, i := ctx.Ahead(1), 0
	for i < len(ahead) && ahead[i] == ' ' {
		i++
	}
	next.level = level{i, i}
	for ; i < len(ahead); i++ {
		if b := ahead[i]; b == ' ' || b == '\t' || b == '\f' {
			next.level, next.tabbed = l.after(next.level, rune(b)), next.tabbed || b == '\t'
		} else if size := l.continuationAt(ahead[i:]); size > 0 && next.columns == 0 {
			i += size - 1 // A marker in the first column leaves the indentation to the next line.
		} else {
			break
		}
	}
	next.content, next.absent = next.start+i, len(ctx.Ahead(i+1)) == i
	return next
}

// continuationAt returns the size of the marker and line break that text starts with, or 0.
func (l *Layout) continuationAt(text string) int {
	if l.continuation == "" || text[0] != l.continuation[0] {
		return 0
	}
	rest, marked := strings.CutPrefix(text, l.continuation)
	if size := lineBreakAt(rest); marked && 0 < size && size < len(rest) {
		return len(l.continuation) + size
	}
	return 0
}

// lineBreakAt returns the size of the line break that text starts with, or 0.
func lineBreakAt(text string) int {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return 2
	case text != "" && (text[0] == '\n' || text[0] == '\r'):
		return 1
	default:
		return 0
	}
}

// farthestTab bounds the look back over a line, which would make many blocks in one long line
// quadratic. For a block that hangs beyond this column, a tab is one column wide.
const farthestTab = 1000

// column returns the level of the position, as if only blanks came before it on its line.
func (l *Layout) column(ctx *context.Context) (here level) {
	characters := ctx.Position().Column - 1
	if characters <= farthestTab {
		before := ctx.Since(ctx.Offset() - characters*utf8.UTFMax)
		before = before[strings.LastIndexAny(before, "\r\n")+1:]
		if strings.ContainsAny(before, "\t\f") {
			for _, character := range strings.TrimPrefix(before, "\uFEFF") {
				here = l.after(here, character)
			}
			return here
		}
	}
	return level{characters, characters}
}

// compare returns the sign of a line's depth against a level, and what is wrong with its tabs.
// The end of the input is shallower than any level.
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
