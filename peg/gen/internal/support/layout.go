//nolint:unused // Generated code is the caller.
package support

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// level is a depth, measured twice. Where the two measures order two lines differently, their meaning depends on the width of a tab.
type level struct{ columns, characters int }

const (
	tabWidth      = 8
	byteOrderMark = "\uFEFF"
	blanks        = " \t"
)

// after returns the level one character further on, where the count starts at base.
func (at level) after(character rune, base level) level {
	switch character {
	case '\t':
		return level{at.columns + tabWidth - at.columns%tabWidth, at.characters + 1}
	case '\f':
		return base
	default:
		return level{at.columns + 1, at.characters + 1}
	}
}

func (at level) afterAll(text string) level {
	here := at
	for _, character := range text {
		here = here.after(character, at)
	}
	return here
}

// line is the start of a line that is not blank, or the end of the input.
type line struct {
	level
	start, content int
	tab            int  // the offset of the first tab in the indentation, counted from 1
	absent         bool // the input has ended, or the line lacks a prefix of the open blocks
}

// against returns the sign of the line's depth against a level, and whether that depends on the width of a tab.
func (l *line) against(other level) (sign int, isAmbiguous bool) {
	if l.absent {
		return -1, false
	}
	sign = cmp.Compare(l.columns, other.columns)
	return sign, sign != cmp.Compare(l.characters, other.characters)
}

func (l *line) isAt(other level) bool { return !l.absent && l.level == other }

// scope is an open block, or a part of one in which fewer line breaks count.
type scope struct {
	level
	kind int
}

// The kinds of scope. From folded on, each ignores more line breaks than the one before.
const (
	wholeFile = iota
	plainBlock
	prefixedBlock
	hangingBlock
	folded
	bracketed
)

func (p *parser) innerScope() scope { return topOf(&p.scopes, p.props[scopesProperty]) }

func (p *parser) openScope(at level, kind int) {
	p.props[scopesProperty] = pushed(&p.scopes, p.props[scopesProperty], scope{at, kind})
}

func (p *parser) relax(kind int) {
	if inner := p.innerScope(); inner.kind < kind {
		p.openScope(inner.level, kind)
	}
}

func (p *parser) hangHere(pos int) {
	here, _ := p.column(pos)
	p.openScope(here, hangingBlock)
}

func (p *parser) atLineStart(pos int) bool {
	if pos == 0 || p.in[pos-1] == '\n' {
		return true
	}
	return p.in[pos-1] == '\r' && !strings.HasPrefix(p.in[pos:], "\n") || p.in[:pos] == byteOrderMark
}

func (p *parser) atLineStartOrEnd(pos int) bool { return pos == len(p.in) || p.atLineStart(pos) }

// isBeforeLine also holds behind the marker that opens a prefixed block.
func (p *parser) isBeforeLine(pos int) bool {
	return p.atLineStartOrEnd(pos) || p.props[prefixesProperty] != 0 && p.innerPrefix().opened == pos
}

func (p *parser) passLineBreakIf(mayPass bool, pos int) int {
	switch rest := p.in[pos:]; {
	case !mayPass || rest == "" || rest[0] != '\n' && rest[0] != '\r':
		return failed
	case len(rest) > 1 && rest[:2] == "\r\n":
		return pos + 2
	default:
		return pos + 1
	}
}

// enterPlainLine measures a line that has no margin, and moves past the spaces at its start.
func (p *parser) enterPlainLine(start int) int {
	if p.props[prefixesProperty] != 0 || !p.atLineStart(start) {
		return failed
	}
	pos := start
	for uint(pos) < uint(len(p.in)) && p.in[pos] == ' ' {
		pos++
	}
	p.ahead = line{level: level{pos - start, pos - start}, start: start, content: pos}
	return pos
}

// measure notes the line that starts at a position.
func (p *parser) measure(start int, continuation string) {
	pos, base, whole := p.skipMargin(start)
	next := p.measureBlanks(pos, base)
	// A marker in the first column leaves the indentation to the next line.
	for whole && !next.absent && next.columns == base.columns && continuation != "" {
		if pos = p.passContinuation(continuation, next.content); pos < 0 {
			break
		}
		tab := next.tab
		next = p.measureBlanks(pos, base)
		next.tab = cmp.Or(tab, next.tab)
	}
	next.start, next.absent = start, next.absent || !whole
	p.ahead = next
}

func (p *parser) measureBlanks(pos int, base level) line {
	next := line{level: base, start: pos}
	for ; pos < len(p.in) && (p.in[pos] == ' ' || p.in[pos] == '\t' || p.in[pos] == '\f'); pos++ {
		next.level = next.after(rune(p.in[pos]), base)
		if p.in[pos] == '\t' && next.tab == 0 {
			next.tab = pos + 1
		}
	}
	next.content, next.absent = pos, pos == len(p.in)
	return next
}

func (p *parser) passContinuation(marker string, pos int) int {
	if pos = p.accept(marker, pos); pos >= 0 {
		pos = p.passLineBreakIf(true, pos)
	}
	if pos >= 0 {
		pos = p.passMargin(pos)
	}
	if pos == len(p.in) {
		return failed
	}
	return pos
}

func (p *parser) toContent() int {
	if !p.ahead.isAt(p.innerScope().level) {
		return failed
	}
	return p.ahead.content
}

func (p *parser) toDeeperContent(pos int, continuation string) int {
	p.measure(pos, continuation)
	if sign, _ := p.ahead.against(p.innerScope().level); sign <= 0 {
		return failed
	}
	return p.ahead.content
}

func (p *parser) openBlock() bool {
	if sign, isAmbiguous := p.ahead.against(p.innerScope().level); sign <= 0 || isAmbiguous {
		return false
	}
	p.openScope(p.ahead.level, plainBlock)
	return true
}

// closeBlock leaves it to the block around to say whether the line fits there.
func (p *parser) closeBlock() bool {
	inner := p.innerScope()
	sign, _ := p.ahead.against(inner.level)
	if sign >= 0 || inner.kind != plainBlock && (inner.kind != prefixedBlock || !p.ahead.absent) {
		return false
	}
	p.props[scopesProperty] = p.scopes.cells[p.props[scopesProperty]].below
	return true
}

// farthestLookBack bounds the look back over a line. Beyond it, each character is one column wide.
const farthestLookBack = 1000

// location is a position, and how many characters come before it on its line.
type location struct{ pos, lineStart, characters int }

// locate counts from the last position that it was asked for, because a whole file may be one line.
func (p *parser) locate(pos int) location {
	at := p.located
	if pos < at.lineStart {
		start := strings.LastIndexAny(p.in[:pos], "\r\n") + 1
		at = location{start, start, 0}
	}
	if pos < at.pos {
		at.characters -= utf8.RuneCountInString(p.in[pos:at.pos])
	} else {
		if i := strings.LastIndexAny(p.in[at.pos:pos], "\r\n"); i >= 0 {
			at = location{at.pos + i + 1, at.pos + i + 1, 0}
		}
		at.characters += utf8.RuneCountInString(p.in[at.pos:pos])
	}
	at.pos = pos
	p.located = at
	return at
}

// column returns the level of a position, as if only its margin and blanks came before it on its line.
// It also reports whether the position is still inside that margin.
func (p *parser) column(pos int) (here level, inMargin bool) {
	at := p.locate(pos)
	if strings.HasPrefix(p.in[at.lineStart:pos], byteOrderMark) {
		at.lineStart, at.characters = at.lineStart+len(byteOrderMark), at.characters-1
	}
	switch {
	case at.characters > farthestLookBack:
		return level{at.characters, at.characters}, false
	case p.props[prefixesProperty] == 0:
		return level{}.afterAll(p.in[at.lineStart:pos]), false
	}
	from, base, _ := p.skipMargin(max(at.lineStart, p.innerPrefix().opened))
	return base.afterAll(p.in[min(from, pos):pos]), from > pos
}
