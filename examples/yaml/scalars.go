package yaml

import (
	"strconv"
	"strings"
	"unicode/utf16"
)

// Scalar is a node that stands for a text: a [*Plain], [*SingleQuoted], [*DoubleQuoted], [*BlockScalar] or [*Empty].
type Scalar interface {
	BlockNode
	// Value returns that text, with its lines folded and its escapes read. Each line break in it is a line feed.
	Value() string
}

const blanks = " \t"

// Value returns "".
func (*Empty) Value() string { return "" }

// Value returns the text, with its lines folded.
func (s *Plain) Value() string { return flowValue(s.Text, '\n') }

// Value returns the text between the quotes, with its lines folded and one quote for each two.
func (s *SingleQuoted) Value() string { return flowValue(s.Text, '\'') }

// Value returns the text between the quotes, with its lines folded and its escapes read.
func (s *DoubleQuoted) Value() string { return flowValue(s.Text, '\\') }

// flowValue reads a text that the grammar has accepted, in which all but line breaks and one special character stand for themselves.
func flowValue(text string, special byte) string {
	at := indexOfBreakOr(special, text)
	if at < 0 {
		return text
	}
	var value strings.Builder
	value.Grow(len(text))
	for ; at >= 0; at = indexOfBreakOr(special, text) {
		before, rest := text[:at], text[at:]
		var meant string
		switch {
		case rest[0] == '\'':
			meant, text = "'", rest[len(`''`):]
		case rest[0] != '\\':
			before = strings.TrimRight(before, blanks)
			meant, text = fold(rest, " ")
		case rest[1] == '\r' || rest[1] == '\n':
			meant, text = fold(rest[1:], "")
		default:
			meant, text = unescape(rest)
		}
		value.WriteString(before)
		value.WriteString(meant)
	}
	value.WriteString(text)
	return value.String()
}

// indexOfBreakOr is faster than [strings.IndexAny] on the short texts that most scalars are.
func indexOfBreakOr(special byte, text string) int {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == '\r' || c == special {
			return i
		}
	}
	return -1
}

// fold reads the white space from a line break to the next text. It means a line feed for each empty line, or joint if there is none.
func fold(text, joint string) (meant, rest string) {
	rest = strings.TrimLeft(text, blanks+"\r\n")
	space := text[:len(text)-len(rest)]
	emptyLines := strings.Count(space, "\n") + strings.Count(space, "\r") - strings.Count(space, "\r\n") - 1
	if emptyLines == 0 {
		return joint, rest
	}
	return strings.Repeat("\n", emptyLines), rest
}

var (
	escapes = [256]string{
		'0': "\x00", 'a': "\a", 'b': "\b", 't': "\t", 'n': "\n", 'v': "\v", 'f': "\f", 'r': "\r", 'e': "\x1B",
		' ': " ", '\t': "\t", '"': `"`, '/': "/", '\\': `\`, 'N': "\u0085", '_': "\u00A0", 'L': "\u2028", 'P': "\u2029",
	}
	digitsAfter = map[byte]int{'x': 2, 'u': 4, 'U': 8}
)

// unescape reads the escape at the start of text.
func unescape(text string) (meant, rest string) {
	if meant = escapes[text[1]]; meant != "" {
		return meant, text[2:]
	}
	character, rest := codePoint(text)
	if utf16.IsSurrogate(character) {
		var low rune
		low, rest = codePoint(rest)
		character = utf16.DecodeRune(character, low)
	}
	return string(character), rest
}

func codePoint(text string) (character rune, rest string) {
	end := 2 + digitsAfter[text[1]]
	number, _ := strconv.ParseInt(text[2:end], 16, 32) // The grammar has checked the digits.
	return rune(number), text[end:]
}

// Value returns the lines, folded if the style is ">". It ends with no line break if the chomping is "-",
// with all that are written if it is "+", and else with one.
func (s *BlockScalar) Value() string {
	var value strings.Builder
	size := len(s.Lines)
	for _, line := range s.Lines {
		size += len(line)
	}
	value.Grow(size)

	last, pending := "", 0 // the last line that was not empty, and the line breaks since
	for _, line := range s.Lines {
		if line != "" {
			isFolded := s.Style == ">" && isFoldable(last) && isFoldable(line)
			switch {
			case isFolded && pending == 1:
				value.WriteByte(' ')
			case isFolded:
				value.WriteString(strings.Repeat("\n", pending-1))
			default:
				value.WriteString(strings.Repeat("\n", pending))
			}
			value.WriteString(line)
			last, pending = line, 0
		}
		pending++
	}

	// The input may end right after the text. A last line of white space counts as whole, as in the YAML test suite.
	if s.CutOff && pending == 1 && strings.Trim(last, blanks) != "" {
		pending = 0
	}
	if s.Chomping == "+" {
		value.WriteString(strings.Repeat("\n", pending))
	} else if s.Chomping == "" && last != "" && pending > 0 {
		value.WriteByte('\n')
	}
	return value.String()
}

// isFoldable reports whether a line has text that starts at the margin. The breaks around a deeper line stay.
func isFoldable(line string) bool { return line != "" && line[0] != ' ' && line[0] != '\t' }
