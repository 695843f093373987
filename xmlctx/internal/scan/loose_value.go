package scan

import (
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the end of an attribute value whose quotes are damaged.

func (sc *Scanner) looseValue(afterEquals int, name, element string) (value string, next int) {
	i := sc.SkipSpace(afterEquals)
	if quote := sc.At(i); quote == '"' || quote == '\'' {
		return sc.quotedValue(i, name)
	}
	if start := i + sc.quoteSize(i); start > i {
		if end := sc.wrongQuoteEnd(start); end >= 0 {
			sc.note(fault.WrongKindOfQuotes, i, name)
			return sc.Value(start, end), end + sc.quoteSize(end)
		}
	}
	if i > afterEquals && sc.startsAttribute(i) {
		sc.note(fault.MissingValue, i, name)
		return "", afterEquals
	}
	end, next := sc.unquotedEnd(i, element)
	sc.note(fault.UnquotedValue, i, name)
	return sc.Value(i, end), next
}

func (sc *Scanner) quotedValue(i int, name string) (value string, next int) {
	quote := sc.Src[i]
	end, closed := sc.quotedEnd(i+1, quote)
	if closed {
		if strings.IndexByte(sc.Src[i+1:end], quote) >= 0 {
			sc.note(fault.InnerQuotes, i, name)
		}
		return sc.Value(i+1, end), end + 1
	}
	for _, curly := range curlyQuotes {
		if body, found := strings.CutSuffix(sc.Src[i+1:end], curly); found && !strings.ContainsAny(body, "“„‘") {
			sc.note(fault.WrongKindOfQuotes, i, name)
			return sc.Value(i+1, i+1+len(body)), end
		}
	}
	sc.note(fault.LostQuote, i, name)
	return sc.Value(i+1, end), end
}

// curlyQuotes are what word processors, and code that escapes twice, make of quotes.
var curlyQuotes = [...]string{"“", "”", "‘", "’", "„", "″", `\"`}

// quoteSize returns the size of the quote of any kind at i, or 0.
func (sc *Scanner) quoteSize(i int) int {
	if b := sc.At(i); b == '"' || b == '\'' {
		return 1
	} else if b < utf8.RuneSelf && b != '\\' {
		return 0
	}
	for _, curly := range curlyQuotes {
		if sc.Has(i, curly) {
			return len(curly)
		}
	}
	return 0
}

// wrongQuoteEnd finds the first quote of any kind after which the tag can go on, or else -1.
func (sc *Scanner) wrongQuoteEnd(start int) int {
	for end := start; end < start+nearby && sc.At(end) != '<' && end < len(sc.Src); end++ {
		if size := sc.quoteSize(end); size > 0 && sc.mayFollowValue(end+size) {
			return end
		}
		if syntax.IsSpace(sc.Src[end]) && sc.startsAttribute(end+1) {
			break
		}
	}
	return -1
}

// startsAttribute reports whether a name, "=" and a quote are at i.
func (sc *Scanner) startsAttribute(i int) bool {
	end := sc.looseNameEnd(i)
	equals := sc.SkipSpace(end)
	return end > i && sc.At(equals) == '=' && sc.quoteSize(sc.SkipSpace(equals+1)) > 0
}

// quotesAttributes reports whether what looks like attributes, from the quote at i on, is only part
// of a value. That shows when text follows them, and then a quote that the tag can go on after.
func (sc *Scanner) quotesAttributes(i int) bool {
	const reach = 8 // attributes
	quote, limit, afterText := sc.Src[i:i+1], i+nearby, false
	for range reach {
		end := sc.find(quote, i+1, limit)
		if end < 0 || strings.Contains(sc.Src[i:end], "<") {
			return false
		}
		if name := sc.SkipSpace(end + 1); sc.startsAttribute(name) {
			if i = sc.SkipSpace(sc.SkipSpace(sc.looseNameEnd(name)) + 1); !sc.Has(i, quote) {
				return false
			}
			continue
		}
		if sc.mayFollowValue(end + 1) {
			return false
		}
		if i = sc.find(quote, end+1, limit); i < 0 || strings.ContainsAny(sc.Src[end:i], "<>") {
			return false
		}
		if afterText = sc.mayFollowValue(i + 1); afterText || sc.Src[i-1] != '=' {
			break
		}
	}
	return afterText
}

// mayFollowValue reports whether the tag can go on at i.
func (sc *Scanner) mayFollowValue(i int) bool {
	next := sc.skipCommentsInTag(i)
	if end := sc.looseNameEnd(next); end > next {
		return next > i && sc.At(sc.SkipSpace(end)) == '=' || sc.startsAttribute(next)
	}
	return next == len(sc.Src) || sc.At(next) == '>' || sc.Has(next, "/>")
}

// startsTag reports whether the "<" at i looks like the start of a tag, and returns its name.
func (sc *Scanner) startsTag(i int) (name string, ok bool) {
	if i++; sc.At(i) == '/' {
		i++
	}
	end := sc.looseNameEnd(i)
	b := sc.At(end)
	return sc.Src[i:end], end > i && (b == '>' || b == '/' || syntax.IsSpace(b)) || end == i && (b == '!' || b == '?')
}

// quotedEnd finds the end of a value that starts at i, after a quote.
func (sc *Scanner) quotedEnd(start int, quote byte) (end int, closed bool) {
	var (
		lost       = -1 // where the value ends if its closing quote is lost
		doubtful   = -1 // a quote that the tag cannot go on after
		afterTag   bool // a ">" has been passed that may have ended the tag
		insideTag  bool // of a tag in the value, which HTML in an attribute has
		quotes     int
		seenQuotes bool
		seenTags   bool
	)
search:
	for end = start; end < len(sc.Src) && (!seenQuotes && !seenTags || end < lost+nearby); end++ {
		switch b := sc.Src[end]; {
		case b == quote && sc.Src[end-1] == '=' && !insideTag && !afterTag && end > start && sc.quotesAttributes(end):
			end = sc.find(string(quote), end+1, end+nearby)
			seenQuotes, doubtful, lost = true, end, end
		case b == quote:
			if quotes++; quotes%2 == 0 && !afterTag && sc.closesLater(end) {
				doubtful, lost, insideTag = end, end, true // the ">" after it is no end of the tag
				continue
			}
			if (!insideTag || !seenQuotes) && sc.mayFollowValue(end+1) && (sc.Src[end-1] != '=' || lost < 0 || !sc.hasValueAt(end)) {
				return end, true
			}
			if !insideTag && sc.Src[end-1] == '=' && lost >= 0 {
				break search
			}
			seenQuotes = true
			if !afterTag && !insideTag {
				doubtful, lost = end, end
			}
		case b == '>' && insideTag:
			insideTag = false
		case b == '>' && !afterTag:
			afterTag = true
			if lost < 0 {
				lost = end
				if end > start && sc.Src[end-1] == '/' {
					lost--
				}
			}
		case b == '<':
			if name, ok := sc.startsTag(end); ok {
				unfinished := insideTag // markup in a value would be whole
				insideTag, seenTags = true, true
				if lost < 0 {
					lost = end
				}
				if afterTag && !seenQuotes {
					if closer := sc.plainCloserOfValue(end, quote); closer >= 0 {
						return closer, true
					}
				}
				if afterTag || unfinished || sc.Place.IsRecord(name) && Indent(sc.Src[start:end]) >= 0 || sc.Src[end+1] == '/' && sc.Place.IsOpen(name) {
					break search
				}
			}
		case lost < 0 && syntax.IsSpace(b) && sc.startsAttribute(end+1):
			lost = end
		}
	}
	sc.At(end)
	if doubtful >= 0 {
		return doubtful, true
	}
	if lost < 0 {
		lost = end
	}
	return start + len(strings.TrimRight(sc.Src[start:lost], Space)), false
}

// plainCloserOfValue returns the next quote on the line if it can only end a value, or else -1.
func (sc *Scanner) plainCloserOfValue(i int, quote byte) int {
	for limit := i + nearby; i < limit && sc.At(i) >= ' '; i++ {
		if sc.Src[i] == quote {
			if sc.Src[i-1] == '=' || !sc.mayFollowValue(i+1) {
				break
			}
			return i
		}
		if sc.Has(i, "</") && sc.Place.IsRecord(sc.Src[i+2:sc.looseNameEnd(i+2)]) {
			break
		}
	}
	return -1
}

// closesLater reports whether the quote at i, which has a ">" after it, has another that could end the value before any tag.
func (sc *Scanner) closesLater(i int) bool {
	if sc.At(sc.SkipSpace(i+1)) != '>' {
		return false
	}
	for end := i + 1; end < min(i+nearby, len(sc.Src)); end++ {
		if sc.Src[end] == sc.Src[i] && sc.Src[end-1] != '=' && sc.mayFollowValue(end+1) {
			return true
		}
		if sc.Src[end] == '<' {
			if _, isTag := sc.startsTag(end); isTag {
				return false
			}
		}
	}
	sc.At(min(i+nearby, len(sc.Src)))
	return false
}

// hasValueAt reports whether the quote at i is better read as the start of a value.
func (sc *Scanner) hasValueAt(i int) bool {
	end := sc.find(sc.Src[i:i+1], i+1, i+nearby)
	return end >= 0 && !strings.ContainsAny(sc.Src[i:end], "<=") && sc.mayFollowValue(end+1)
}

// unquotedEnd finds the end of a value with no opening quote. It takes words until the tag can go on.
func (sc *Scanner) unquotedEnd(start int, element string) (end, next int) {
	firstWord := -1
	for end = start; end < len(sc.Src); end++ {
		switch b := sc.Src[end]; {
		case b == '"' || b == '\'':
			if sc.mayFollowValue(end + 1) {
				return end, end + 1
			}
		case b == '>':
			// The slash of href=/a/> is part of the value if the element has an end tag.
			if following := sc.find("<", end, end+nearby); end > start && sc.Src[end-1] == '/' && (following < 0 || sc.EndTag(following, element) < 0) {
				end--
			}
			return end, end
		case b == '<' || firstWord >= 0 && end > firstWord+nearby:
			if firstWord >= 0 {
				end = firstWord
			}
			return end, end
		case syntax.IsSpace(b) && (end == start || !syntax.IsSpace(sc.Src[end-1])):
			if sc.mayFollowValue(end) {
				return end, end
			}
			if firstWord < 0 {
				firstWord = end
			}
		}
	}
	sc.At(end)
	return end, end
}
