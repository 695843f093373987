package literal

// Generated files get these declarations, so they may use only each other and the standard library.
// They are unexported, because the exported names of such a file belong to the grammar's types.

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// numeral is the text of a number, taken apart.
type numeral struct {
	digits     string // without the sign and the prefix
	base       uint64
	isNegative bool
}

func numeralOf(text string) numeral {
	n := numeral{digits: text, base: 10}
	if text != "" && (text[0] == '-' || text[0] == '+') {
		n.digits, n.isNegative = text[1:], text[0] == '-'
	}
	if len(n.digits) > 2 && n.digits[0] == '0' {
		if i := strings.IndexByte("xobXOB", n.digits[1]); i >= 0 {
			n.digits, n.base = strings.TrimLeft(n.digits[2:], "_"), [...]uint64{16, 8, 2}[i%3]
		}
	}
	return n
}

// digitValue is 16 for a byte that is no digit in any base.
func digitValue(b byte) uint64 {
	switch {
	case '0' <= b && b <= '9':
		return uint64(b - '0')
	case 'a' <= b|0x20 && b|0x20 <= 'f':
		return uint64(b|0x20-'a') + 10
	default:
		return 16
	}
}

func isWholeNumber(n numeral) bool {
	for i := range len(n.digits) {
		if digitValue(n.digits[i]) >= n.base && (i == 0 || n.digits[i] != '_') {
			return false
		}
	}
	return n.digits != ""
}

func startOfNumber(text string) string {
	const longest = 32
	if len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return text
}

func errNoNumber(text, wanted string) error {
	return errors.New("got " + strconv.Quote(startOfNumber(text)) + ", want " + wanted)
}

var (
	errIntegerRange = errors.New("the number is out of range: it must fit in an int64")
	errFloatRange   = errors.New("the number is out of range: it must fit in a float64")
)

func readInteger(text string) (int64, error) {
	n := numeralOf(text)
	if !isWholeNumber(n) {
		return 0, errNoNumber(text, "an integer")
	}
	var size uint64
	for i := range len(n.digits) {
		if n.digits[i] == '_' {
			continue
		}
		// The first test spares all but the longest numbers a division.
		if size >= 1<<59 && size > 1<<63/n.base {
			return 0, errIntegerRange
		}
		size = size*n.base + digitValue(n.digits[i])
	}
	switch {
	case n.isNegative && size <= 1<<63:
		return int64(-size), nil
	case size < 1<<63:
		return int64(size), nil
	default:
		return 0, errIntegerRange
	}
}

func readCount(text string) (int, error) {
	number, err := readInteger(text)
	if errors.Is(err, errIntegerRange) || number > math.MaxInt32 || number < -math.MaxInt32 {
		return 0, errors.New("the count " + startOfNumber(text) + " is out of range: the limit is 2147483647")
	}
	return int(number), err
}

func readFloat(text string) (float64, error) {
	var number float64
	n := numeralOf(text)
	switch {
	case n.base != 10 && isWholeNumber(n):
		number = nearestFloat(n)
	case n.base == 10 && looksDecimal(n.digits):
		var err error
		number, err = strconv.ParseFloat(strings.ReplaceAll(n.digits, "_", ""), 64)
		if errors.Is(err, strconv.ErrSyntax) {
			return 0, errNoNumber(text, "a number")
		}
	default:
		return 0, errNoNumber(text, "a number")
	}
	if number > math.MaxFloat64 {
		return 0, errFloatRange
	}
	if n.isNegative {
		number = -number
	}
	return number, nil
}

// looksDecimal refuses what ParseFloat would take besides decimal numbers, such as inf, nan and 0_x1p2.
func looksDecimal(text string) bool {
	text = strings.TrimPrefix(text, ".")
	return text != "" && digitValue(text[0]) < 10 && strings.IndexByte(text, 'p') < 0 && strings.IndexByte(text, 'P') < 0
}

// nearestFloat takes a whole number whose base is a power of two. It keeps more bits than a float64 has,
// and sets the last of them if any further one is set, so that the one rounding is that of the exact value.
func nearestFloat(n numeral) float64 {
	var leading uint64
	scale := 1.0
	for i := range len(n.digits) {
		switch digit := digitValue(n.digits[i]); {
		case n.digits[i] == '_':
		case leading < 1<<59:
			leading = leading*n.base + digit
		case digit == 0:
			scale *= float64(n.base)
		default:
			leading, scale = leading|1, scale*float64(n.base)
		}
	}
	return float64(leading) * scale
}

// quotesAround returns the sizes of the quotes that text starts and ends with, or 0 if it lacks either.
func quotesAround(text string) (opener, closer int) {
	first, opener := utf8.DecodeRuneInString(text)
	last, closer := utf8.DecodeLastRuneInString(text[opener:])
	switch {
	case first == last && (first == '"' || first == '\'' || first == '`'):
		if n := len(text); n >= 6 && text[:2] == text[1:3] && text[:3] == text[n-3:] {
			return 3, 3
		}
		return 1, 1
	case opener > 1 && closer > 1 && unicode.Is(unicode.Quotation_Mark, first) && unicode.Is(unicode.Quotation_Mark, last):
		return opener, closer
	default:
		return 0, 0
	}
}

func readQuoted(text string) (value string, badAt int, err error) {
	opener, closer := quotesAround(text)
	end := len(text) - closer
	rest := text[opener:end]
	if strings.IndexByte(rest, '\\') < 0 {
		return rest, 0, nil
	}
	var b strings.Builder
	b.Grow(len(rest))
	for {
		i := strings.IndexByte(rest, '\\')
		if i < 0 {
			b.WriteString(rest)
			return b.String(), 0, nil
		}
		b.WriteString(rest[:i])
		size := writeEscape(&b, rest[i:], text[end:])
		if size == 0 {
			return "", end - len(rest) + i, errBadEscape(rest[i:])
		}
		rest = rest[i+size:]
	}
}

// writeEscape writes what the escape at the start of text stands for, and returns its size, or 0 if it is bad.
// Half a surrogate pair stands for U+FFFD, as in encoding/json.
func writeEscape(b *strings.Builder, text, closer string) (size int) {
	next, width := utf8.DecodeRuneInString(text[1:])
	if strings.ContainsRune("\"'`/", next) || closer != "" && strings.HasPrefix(text[1:], closer) {
		b.WriteRune(next)
		return 1 + width
	}
	if unit := codeUnitAt(text); utf16.IsSurrogate(unit) {
		const unitSize = len(`\u0000`)
		pair := utf16.DecodeRune(unit, codeUnitAt(text[unitSize:]))
		b.WriteRune(pair)
		if pair == utf8.RuneError {
			return unitSize
		}
		return 2 * unitSize
	}
	r, isCharacter, tail, err := strconv.UnquoteChar(text, 0)
	switch {
	case err != nil:
		return 0
	case isCharacter:
		b.WriteRune(r)
	default:
		b.WriteByte(byte(r)) // \x and octal escapes stand for bytes
	}
	return len(text) - len(tail)
}

// codeUnitAt returns the number of the \u escape that text starts with, or 0.
func codeUnitAt(text string) rune {
	if len(text) < len(`\u0000`) || text[:2] != `\u` {
		return 0
	}
	unit, _ := strconv.ParseUint(text[2:6], 16, 16) // That is 0 if they are no digits.
	return rune(unit)
}

// errBadEscape shows the escape that text starts with, with as many digits as it should have.
func errBadEscape(text string) error {
	next, width := utf8.DecodeRuneInString(text[1:])
	switch {
	case width == 0:
		return errors.New(`bad escape \ at the end of the string`)
	case next == '\n' || next == '\r':
		return errors.New(`bad escape \ at the end of a line`)
	case next == ' ' || !unicode.IsPrint(next):
		return errors.New(`bad escape \ before ` + strconv.Quote(text[1:1+width]))
	}
	end, longest := 1+width, 0
	if i := strings.IndexRune("xuU01234567", next); i >= 0 {
		longest = [...]int{4, 6, 10, 4}[min(i, 3)]
	}
	for end < min(longest, len(text)) && text[end] < utf8.RuneSelf && unicode.In(rune(text[end]), unicode.L, unicode.Nd) {
		end++
	}
	return errors.New("bad escape " + text[:end])
}
