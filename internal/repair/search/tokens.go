package search

import (
	"slices"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	comment tokenKind = iota
	quoted
	unclosed // a string or a comment
	remark   // a line that is a comment, where the grammar reads those as it does anything else
	word
	mark
	newline // only where the grammar minds them
	endOfInput
)

type token struct {
	start, end int
	kind       tokenKind
	startsLine bool
	depth      int // of the brackets before it
	indent     int // of its line
}

// tokens cuts the input into the pieces that a repair never splits, as far as it is asked to.
type tokens struct {
	*Shape
	parser  Parser
	open    placedPage // the tokens after the last page
	next    token      // all but the kind and the end of the one after those
	surplus *brackets  // nil until it is needed

	// Only a document has pages.
	store                    PageStore
	pages                    []placedPage
	unjoined                 []placedPage // the same text, in pages of which each is much longer than the next
	lastUsed                 int
	examinedFrom, examinedTo int // the text that the open page rests on
}

func newTokens(shape *Shape, parser Parser, start int) *tokens {
	t := &tokens{Shape: shape, parser: parser, store: parser.Pages(), examinedFrom: start}
	t.next = token{start: start, startsLine: StartsLine(t.around(start), start), indent: IndentAt(t.around(start), start)}
	t.open.start = t.next
	return t
}

func (t *tokens) text(i int) string {
	tok := t.at(i)
	return t.slice(tok.start, tok.end)
}

// resumeAfter returns where parsing goes on if the tokens up to i are skipped.
func (t *tokens) resumeAfter(i int) int {
	if tok := t.at(i); tok.kind == newline {
		return tok.end // The indentation after it may matter.
	}
	return t.at(i + 1).start
}

// byteAt returns the byte at pos, or -1 at the end of the input.
func (t *tokens) byteAt(pos int) int {
	for t.examinedTo = max(t.examinedTo, pos+1); pos >= t.parser.Len(); {
		if !t.parser.More() {
			return -1
		}
	}
	return int(t.parser.Reveal(pos, pos+1)[pos])
}

func (t *tokens) scan() {
	for {
		tok := t.next
		tok.kind, tok.end = t.pieceAt(tok.start)
		t.next.start = tok.end
		switch piece := t.slice(tok.start, tok.end); {
		case tok.kind == newline:
			t.next.startsLine, t.next.indent = true, 0
			if !t.newlinesMatter || tok.startsLine && t.indented {
				continue
			}
			tok.startsLine = false
		case tok.kind == comment:
			continue
		case piece == " " || piece == "\t" || piece == "\f" || piece == "\v":
			if tok.startsLine {
				t.next.indent = widthAfter(tok.indent, piece[0])
			}
			if t.skipsBlanks || tok.startsLine {
				continue
			}
		case tok.kind == remark && tok.startsLine:
			tok.startsLine, t.next.startsLine = false, false // Its indentation means nothing.
		case tok.kind == remark:
			tok.kind = quoted
		default:
			t.next.startsLine = false
			for i := 0; tok.kind == mark && i < len(piece); i++ {
				t.next.depth += oneIf(strings.IndexByte(openingBrackets, piece[i]) >= 0) - oneIf(strings.IndexByte(closingBrackets, piece[i]) >= 0)
			}
		}
		t.open.list = append(t.open.list, tok)
		return
	}
}

// wordSigns are the marks that may begin a word, as in #fff or -1, and are of no use without it.
const wordSigns = "#.@!$-"

func (t *tokens) endOfLine(pos int) int {
	for b := t.byteAt(pos); b >= 0 && b != '\n' && b != '\r'; b = t.byteAt(pos) {
		pos++
	}
	return pos
}

func (t *tokens) pieceAt(pos int) (kind tokenKind, end int) {
	first := t.byteAt(pos)
	switch {
	case first < 0:
		return endOfInput, pos
	case first == '\r' && t.byteAt(pos+1) == '\n':
		return newline, pos + 2
	case first == '\r' || first == '\n':
		return newline, pos + 1
	case pos == 0 && strings.HasPrefix(t.around(0), "\uFEFF"):
		return comment, len("\uFEFF")
	}
	kind, end = t.stretchAt(pos, first)
	if end == pos || kind == unclosed {
		if pair := t.pairOfQuotesAt(pos, first); pair > pos {
			return quoted, pair
		}
	}
	if end > pos {
		return kind, end
	}
	if slices.ContainsFunc(t.remarkMarks, func(mark string) bool { return t.hasAt(pos, mark) }) {
		return remark, t.endOfLine(pos)
	}
	signed := strings.ContainsRune(wordSigns, rune(first)) && (pos == 0 || whiteSpace.Has(rune(t.byteAt(pos-1))))
	if t.isWordPart(first) || signed && t.isWordPart(t.byteAt(pos+1)) {
		for end = pos + 1; t.isWordPart(t.byteAt(end)) || t.byteAt(end) == '.' && isDigit(t.byteAt(end-1)) && isDigit(t.byteAt(end+1)); {
			end++
		}
		return word, end
	}
	for _, symbol := range t.symbols {
		if t.hasAt(pos, symbol) {
			return mark, pos + len(symbol)
		}
	}
	_, size := utf8.DecodeRuneInString(t.parser.Reveal(pos, pos+utf8.UTFMax)[pos:])
	return mark, pos + size
}

func (t *tokens) hasAt(pos int, text string) bool {
	for i := range len(text) {
		if t.byteAt(pos+i) != int(text[i]) {
			return false
		}
	}
	return true
}

// stretchAt finds a comment or a string. One that is not closed runs to the end of the input, or of its line.
func (t *tokens) stretchAt(pos, first int) (kind tokenKind, end int) {
	var open *Stretch
	for _, s := range t.Stretches {
		if !s.first.Has(first) || end > pos && s.kind != kind {
			continue
		}
		if reached := t.match(s, pos); reached > max(end, pos) {
			kind, end = s.kind, reached
		} else if t.hasAt(pos, s.opener) && (s.kind == comment && len(s.opener) > 1 || isQuote(s.opener)) && open == nil {
			open = s
		}
	}
	if end > pos || open == nil {
		// A comment may take the line break after it.
		return kind, pos + len(strings.TrimRight(t.slice(pos, max(end, pos)), "\r\n"))
	}
	for end = t.endOfLine(pos); open.kind == comment && t.byteAt(end) >= 0; {
		end = t.endOfLine(end + 1)
	}
	return unclosed, end
}

func (t *tokens) match(s *Stretch, pos int) int {
	end := t.parser.Match(s, pos)
	if t.store != nil {
		from, to := t.store.Examined()
		t.examinedFrom, t.examinedTo = min(t.examinedFrom, from), max(t.examinedTo, to)
	}
	return end
}

// longestCharacter bounds a literal such as '\u00e9', since a lone apostrophe may mean something else.
const longestCharacter = 12

// pairOfQuotesAt finds a string that the grammar has no Stretch for, as when a function reads it.
func (t *tokens) pairOfQuotesAt(pos, quote int) (end int) {
	for end = pos + 1; quote == '"' || quote == '\'' && end-pos < longestCharacter; end++ {
		switch b := t.byteAt(end); {
		case b == quote:
			return end + 1
		case b < 0 || b == '\n' || b == '\r':
			return pos
		case b == '\\' && t.byteAt(end+1) >= ' ':
			end++
		}
	}
	return pos
}

const openingBrackets, closingBrackets = "([{", ")]}"

// mayLackOpener reports false for an opening bracket if the input has no closer to spare for it.
func (s *search) mayLackOpener(text string) bool {
	kind := strings.Index(openingBrackets, text)
	if kind < 0 || len(text) != 1 || s.Goal == Item || s.Goal == Find {
		return true
	}
	return s.wholeSurplus()[kind] > 0
}

func (t *tokens) isWordPart(b int) bool { return b >= 0 && t.wordPart[b] }

func isDigit(b int) bool { return '0' <= b && b <= '9' }
