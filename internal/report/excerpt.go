package report

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// How many characters of a long line are shown on each side of the place.
const (
	shownBefore = 60
	shownAfter  = 40
	tabAsSpaces = "    "
)

// Excerpt is one line of input, safe to print, with a place in it.
type Excerpt struct {
	Line   string
	Indent int // in terminal cells, up to the place
	Back   int // how many lines this is before the place
}

// ExcerptAt returns the line around an index of text, clipped if it is long.
// If cut is set, text begins in the middle of a line.
func ExcerptAt(text string, index int, cut bool) Excerpt {
	// After the last line break there is nothing to show, so the end of the last line stands for it.
	if content := strings.TrimRight(text, "\r\n"); index == len(text) && 0 < len(content) && len(content) < index {
		excerpt, breaks := ExcerptAt(content, len(content), cut), text[len(content):]
		excerpt.Back = len(breaks) - strings.Count(breaks, "\r\n")
		return excerpt
	}
	start, before := index, ""
	for count := 0; start > 0 && text[start-1] != '\n' && text[start-1] != '\r'; count++ {
		if count == shownBefore {
			before = "…"
			break
		}
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	if start == 0 && cut {
		before = "…"
	}
	end, after := index, ""
	for count := 0; end < len(text) && text[end] != '\n' && text[end] != '\r'; count++ {
		if count == shownAfter {
			after = "…"
			break
		}
		_, size := utf8.DecodeRuneInString(text[end:])
		end += size
	}
	before += printable(strings.TrimPrefix(text[start:index], "\uFEFF"))
	return Excerpt{Line: before + printable(text[index:end]) + after, Indent: width(before)}
}

// EndOfLineBefore returns where the last line that is not blank ends before index, if only blanks
// stand between index and the start of its line.
func EndOfLineBefore(text string, index int) (end int, ok bool) {
	before := strings.TrimRight(text[:index], " \t")
	end = len(strings.TrimRight(before, " \t\r\n"))
	return end, 0 < end && end < len(before)
}

func printable(text string) string { return Escape(strings.ReplaceAll(text, "\t", tabAsSpaces)) }

func width(text string) (cells int) {
	for _, r := range text {
		switch {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case unicode.Is(wide, r):
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
