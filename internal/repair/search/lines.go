package search

import "strings"

// farthestLook bounds a search for the start of a line, or past white space, so that a file of one
// long line takes linear time.
const farthestLook = 1000

// Around has reveal show all the text that the functions of this file may look at from pos.
func Around(reveal func(start, end int) string, pos int) string {
	return reveal(pos-farthestLook-1, pos+farthestLook)
}

const tabWidth = 8

func widthAfter(width int, blank byte) int {
	if blank == '\t' {
		return width + tabWidth - width%tabWidth
	}
	return width + 1
}

// StartsLine reports whether only blanks stand before pos on its line.
func StartsLine(text string, pos int) bool {
	for limit := pos - farthestLook; pos > max(limit, 0) && (text[pos-1] == ' ' || text[pos-1] == '\t'); {
		pos--
	}
	return pos == 0 || text[pos-1] == '\n' || text[pos-1] == '\r'
}

// SkipSpace returns the first position from pos on that is not white space.
func SkipSpace(text string, pos int) int {
	for limit := min(pos+farthestLook, len(text)); pos < limit && text[pos] <= ' '; {
		pos++
	}
	return pos
}

// SkipSpaceBack returns where the white space before pos starts.
func SkipSpaceBack(text string, pos int) int {
	for limit := max(pos-farthestLook, 0); pos > limit && text[pos-1] <= ' '; {
		pos--
	}
	return pos
}

// LineStart returns where the line of pos starts, or the farthest place that is looked at for that.
func LineStart(text string, pos int) int {
	from := max(pos-farthestLook, 0)
	return from + strings.LastIndexAny(text[from:pos], "\r\n") + 1
}

func indentation(text string, pos int) string {
	line := text[LineStart(text, pos):pos]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

func (t *tokens) slice(start, end int) string { return t.parser.Reveal(start, end)[start:end] }

func (t *tokens) around(pos int) string { return Around(t.parser.Reveal, pos) }

func (t *tokens) lineStart(pos int) int { return LineStart(t.around(pos), pos) }

func (t *tokens) indentation(pos int) string { return indentation(t.around(pos), pos) }

func isLineBreak(text string) bool { return text == "\n" || text == "\r\n" || text == "\r" }

// lineBreakNear returns the line break before a position, or else the one after it, or else LF.
func (t *tokens) lineBreakNear(pos int) string {
	from := max(t.lineStart(pos)-len("\r\n"), 0)
	near := t.slice(from, min(pos+farthestLook, t.parser.Len()))
	switch i := strings.IndexAny(near, "\r\n"); {
	case i < 0 || near[i] == '\n':
		return "\n"
	case strings.HasPrefix(near[i:], "\r\n"):
		return "\r\n"
	default:
		return "\r"
	}
}

// IndentAt returns the width of the indentation of the line that pos is in.
func IndentAt(text string, pos int) (width int) {
	for _, blank := range []byte(indentation(text, pos)) {
		width = widthAfter(width, blank)
	}
	return width
}
