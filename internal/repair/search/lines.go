package search

import "strings"

// farthestLook bounds a search for the start of a line, or past white space, so that a file of one
// long line takes linear time.
const farthestLook = 1000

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

// LineStart returns where the line of pos starts, or the farthest place that is looked at for that.
func LineStart(text string, pos int) int {
	from := max(pos-farthestLook, 0)
	return from + strings.LastIndexAny(text[from:pos], "\r\n") + 1
}

func indentation(text string, pos int) string {
	line := text[LineStart(text, pos):pos]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// IndentAt returns the width of the indentation of the line that pos is in.
func IndentAt(text string, pos int) (width int) {
	for _, blank := range []byte(indentation(text, pos)) {
		width = widthAfter(width, blank)
	}
	return width
}
