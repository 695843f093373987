package literal_test

import (
	"encoding/json"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/internal/literal"
)

func TestInt(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "-0": 0, "+7": 7, "010": 10, "08": 8, "1_000": 1000, "1__0_": 10, "0_1": 1,
		"0xfF": 255, "-0X_10": -16, "0o17": 15, "0O17": 15, "0b101": 5, "+0B1_1": 3,
		"9223372036854775807": math.MaxInt64, "-9223372036854775808": math.MinInt64, "-0x8000000000000000": math.MinInt64,
		strings.Repeat("0", 100) + "1": 1,
	} {
		got, err := literal.Int(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "-", "_1", "-_1", "--1", "0x", "0x_", "0b2", "0o8", "1a", "1.0", "1e3", " 1", "0_x1", "0x-1", "٣"} {
		_, err := literal.Int(text)
		assert.EqualError(t, err, "got "+strconv.Quote(text)+", want an integer")
	}
	for _, text := range []string{"9223372036854775808", "-9223372036854775809", "0x8000000000000000", "18446744073709551616", "0x10000000000000000"} {
		_, err := literal.Int(text)
		assert.EqualError(t, err, "the number is out of range: it must fit in an int64", text)
	}
}

func TestFloat(t *testing.T) {
	for text, want := range map[string]float64{
		"1": 1, "010": 10, "1.": 1, ".5": 0.5, "+2.5E1": 25, "-1_0.0_1e-1": -1.001, "0xff": 255, "-0b11": -3, "1e-999": 0, "0x1e3": 0x1e3,
	} {
		got, err := literal.Float(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	zero, err := literal.Float("-0")
	require.NoError(t, err)
	assert.True(t, math.Signbit(zero))
	for _, text := range []string{"", ".", "-", "inf", "-Infinity", "NaN", "0x1p4", "0_x1p4", "0x1.8", "1e", "1.2.3", "_1", "._1", "+-1", "e5"} {
		_, err := literal.Float(text)
		assert.EqualError(t, err, "got "+strconv.Quote(text)+", want a number")
	}
	for _, text := range []string{"1e309", "-1e999", "0x1" + strings.Repeat("0", 256)} {
		_, err := literal.Float(text)
		assert.EqualError(t, err, "the number is out of range: it must fit in a float64", text)
	}
}

func TestWholeNumbersAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		// Few bits are set, so that many numbers lie just at or beside the middle between two floats.
		number, size := new(big.Int), 1+random.IntN(130)
		for _, bit := range []int{size, size - 53, size - 52 - random.IntN(3), random.IntN(size)}[:1+random.IntN(4)] {
			number.SetBit(number, max(bit, 0), 1)
		}
		number.Sub(number, big.NewInt(random.Int64N(2)))
		kind := random.IntN(4)
		text := []string{"", "0x", "0o", "0b"}[kind] + number.Text([]int{10, 16, 8, 2}[kind])
		if random.IntN(2) == 0 {
			text = "-" + text
			number.Neg(number)
		}
		integer, err := literal.Int(text)
		require.Equal(t, number.IsInt64(), err == nil, text)
		require.True(t, err != nil || integer == number.Int64(), text)
		want, _ := number.Float64()
		got, err := literal.Float(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
	}
}

func TestUnquote(t *testing.T) {
	for text, want := range map[string]string{
		`""`: "", `''`: "", `"a"`: "a", "`a\\n\\``": "a\n`", `«a\»»`: "a»", `"""a"b"""`: `a"b`, `''''''`: "", `"'"`: "'", "'a\nb'": "a\nb",
		`"\a\b\f\n\r\t\v\\\'\"\/"`: "\a\b\f\n\r\t\v\\'\"/", `"\x41\xff\101\u00e9\U0001F600"`: "A\xffAé😀", "\"\xff\\n\"": "\xff\n",
		`"\ud83d\ude00"`: "😀", `"\ud83dx"`: "\uFFFDx", `"\ude00\ud83d\u0041"`: "\uFFFD\uFFFDA",
		``: "", `"`: `"`, `word`: "word", `"a'`: `"a'`, `\t`: "\t",
	} {
		got, _, err := literal.Unquote(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
	for text, want := range map[string]string{
		`"a\q"`: `2 bad escape \q`, `"\n\u12G4z"`: `3 bad escape \u12G4`, `"\x4"`: `1 bad escape \x4`, `"\0"`: `1 bad escape \0`,
		`"\400"`: `1 bad escape \400`, `"\U00110000"`: `1 bad escape \U00110000`, `"""é\é"""`: `5 bad escape \é`, `"\ud83d\u"`: `7 bad escape \u`,
		`"a\"`: `2 bad escape \ at the end of the string`, "'\\\n'": `1 bad escape \ at the end of a line`, "'\\\x1b'": `1 bad escape \ before "\x1b"`,
	} {
		_, badAt, err := literal.Unquote(text)
		require.Error(t, err, text)
		assert.Equal(t, want, strconv.Itoa(badAt)+" "+err.Error())
	}
}

func TestUnquoteReadsWhatGoAndJSONDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{`\`, `\`, `\u`, `\x`, `\"`, "d83d", "de00", "00", "41", "n", "/", "1", "é", "U0001"}
	for range 20000 {
		text := `"`
		for range random.IntN(7) {
			text += pieces[random.IntN(len(pieces))]
		}
		text += `"`
		want, err := strconv.Unquote(text)
		if err != nil && json.Unmarshal([]byte(text), &want) != nil {
			continue
		}
		got, _, err := literal.Unquote(text)
		require.NoError(t, err, text)
		require.Equal(t, want, got, text)
	}
}
