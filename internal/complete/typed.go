package complete

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file relates candidates to the text that has been typed before the cursor.

// longestTyped bounds a look back from the cursor.
const longestTyped = 256

func isLetterOrDigit(r rune) bool {
	return r == '_' || unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
}

func isVisible(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) })
}

// IsWord reports whether a token has a letter and ends as a word does, as do if and @import.
func IsWord(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(text))
	return isLetterOrDigit(last) && strings.ContainsFunc(text, unicode.IsLetter)
}

// runStart returns where the characters of a kind start that a text ends with.
func runStart(text string, kind func(rune) bool) int {
	from := max(len(text)-longestTyped, 0)
	return from + len(strings.TrimRightFunc(text[from:], kind))
}

func unspacedStart(text string) int {
	return runStart(text, func(r rune) bool { return !unicode.IsSpace(r) })
}

// wordStart returns where the word starts that ends at end. That is end if there is none.
func (c *completer) wordStart(end int) int {
	start := runStart(c.before[:end], func(r rune) bool {
		return isLetterOrDigit(r) || r < utf8.RuneSelf && c.IsWordPart(byte(r))
	})
	return end - len(strings.TrimLeftFunc(c.before[start:end], func(r rune) bool { return !isLetterOrDigit(r) }))
}

// literalStarts returns the cursor, the start of the word before it, and those of half-typed literals.
func (c *completer) literalStarts() []int {
	cursor := len(c.before)
	starts := []int{c.wordStart(cursor), cursor}
	for n := range c.literals {
		start := cursor
		for range n.Text {
			_, size := utf8.DecodeLastRuneInString(c.before[:start])
			if start -= size; c.goesOn(start, n.Text, n.Fold) {
				starts = append(starts, start)
			}
		}
	}
	slices.Sort(starts)
	return slices.Compact(starts)
}

// goesOn reports whether text is worth offering in place of what is typed from start on.
// A word still is once it is whole, but a symbol is not, and nor is a word that would join the one before.
func (c *completer) goesOn(start int, text string, fold bool) bool {
	typed, rest := c.before[start:], text
	for _, letter := range typed {
		wanted, size := utf8.DecodeRuneInString(rest)
		if size == 0 || letter != wanted && (!fold || !strings.EqualFold(string(letter), string(wanted))) {
			return false
		}
		rest = rest[size:]
	}
	first, _ := utf8.DecodeRuneInString(text)
	return (rest != "" || IsWord(text)) && (!isLetterOrDigit(first) || c.wordStart(start) == start)
}
