package combinators

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// FloatOf is [Float] for a language with a syntax of its own. The value is what [strconv.ParseFloat]
// makes of the value of syntax, only sooner. If that fails, it is an error as in [MapErr].
func FloatOf(syntax peg.Parser[string]) peg.Parser[float64] { return floatOf(syntax, errTooLarge) }

var errTooLarge = errors.New("the number is too large for a float64")

func floatOf(syntax peg.Parser[string], outOfRange error) peg.Parser[float64] {
	general := func(text string) (float64, error) {
		v, err := strconv.ParseFloat(text, 64)
		if errors.Is(err, strconv.ErrRange) {
			err = outOfRange
		}
		return v, err
	}
	converted := MapErr(syntax, func(text string) (float64, error) {
		if d, ok := readDecimal(text); ok {
			return d.float(), nil
		}
		return general(text)
	})
	// A recogniser only has to know that there is a value.
	graph.Of(converted).Action.Check = func(v *values.Stacks) bool {
		text := v.PopText()
		if isModest(text) {
			return true
		}
		_, err := general(text)
		return isAccepted(v, err)
	}
	return converted
}

// oddness is 0 for a digit, 1 for the point and 2 for any other byte.
var oddness = func() (table [256]uint8) {
	for b := range table {
		if b < '0' || b > '9' {
			table[b] = 2
		}
	}
	table['.'] = 1
	return table
}()

// isModest reports whether text is a number with no exponent, and too few digits to be out of range.
func isModest(text string) bool {
	text = strings.TrimPrefix(text, "-")
	sum := 0
	for i := range len(text) {
		sum += int(oddness[text[i]])
	}
	return sum <= 1 && sum < len(text) && len(text) <= 300
}

// decimal is a number with no exponent, whose digits fit in a word.
type decimal struct {
	digits   uint64
	places   int // after the point
	negative bool
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

func readDecimal(text string) (d decimal, ok bool) {
	if d.negative = text != "" && text[0] == '-'; d.negative {
		text = text[1:]
	}
	count, point := len(text), false
	for text != "" {
		if len(text) >= 8 {
			if value, allDigits := eightDigits(text); allDigits {
				d.digits, text = d.digits*1e8+value, text[8:]
				continue
			}
		}
		for text != "" && text[0]-'0' <= 9 {
			d.digits, text = d.digits*10+uint64(text[0]-'0'), text[1:]
		}
		if text != "" {
			if text[0] != '.' || point {
				return d, false
			}
			text, count, point = text[1:], count-1, true
			d.places = len(text)
		}
	}
	return d, 0 < count && count < len(powersOfTen)
}

// eightDigits works on all the bytes at once, joining them into pairs, fours and the eight.
func eightDigits(text string) (value uint64, ok bool) {
	const eachByte = 0x0101010101010101
	w := binary.LittleEndian.Uint64([]byte(text[:8])) ^ '0'*eachByte
	if (w|(w+6*eachByte))&(0xF0*eachByte) != 0 {
		return 0, false
	}
	w = (w*10 + w>>8) & 0x00FF00FF00FF00FF
	w = (w*100 + w>>16) & 0x0000FFFF0000FFFF
	return (w*10000 + w>>32) & 0xFFFFFFFF, true
}

// float returns the nearest float64. The quotient has more than 60 bits, and the last of them is set
// if there is a remainder, so the one rounding of its conversion is that of the exact value.
func (d decimal) float() float64 {
	v := float64(d.digits)
	if d.places > 0 && d.digits > 0 {
		up, down := bits.LeadingZeros64(d.digits), bits.LeadingZeros64(powersOfTen[d.places])
		dividend := d.digits << up
		quotient, remainder := bits.Div64(dividend>>2, dividend<<62, powersOfTen[d.places]<<down)
		v = float64(int64(quotient|min(remainder, 1))) * powerOfTwo(down-up-62)
	}
	if d.negative {
		return -v
	}
	return v
}

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(1023+exponent) << 52) }
