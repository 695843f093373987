package yaml_test

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
)

func TestEncodings(t *testing.T) {
	for _, text := range []string{"a", "k: é\U0001F375\uFFFD\n", "\uFEFF\U0001F375: 1\r\n"} {
		encodings := [][]byte{[]byte(text)}
		for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
			var in16, in32 []byte
			for _, unit := range utf16.Encode([]rune(text)) {
				in16 = order.AppendUint16(in16, unit)
			}
			for _, character := range text {
				in32 = order.AppendUint32(in32, uint32(character))
			}
			encodings = append(encodings, in16, in32)
		}
		for _, data := range encodings {
			file, err := yaml.Read("in", data)
			require.NoError(t, err, "%q", data)
			assert.Equal(t, text, file.Text)
		}
	}
}

func TestBytesThatAreNoCharacters(t *testing.T) {
	for data, want := range map[string]string{
		"a:\n  caf\xE9\n":               "in:2:6: these bytes are not UTF-8",
		"a\x00b":                        "in:1:2: these bytes are not UTF-16",
		"\xFE\xFF\x00a\xD8\x3C\x00b":    "in:1:2: these bytes are not UTF-16",
		"a\x00\x3C\xD8":                 "in:1:2: these bytes are not UTF-16",
		"\x00\x00\x00a\x00\x11\x00\x00": "in:1:2: these bytes are not UTF-32",
		"a\x00\x00\x00b\x00":            "in:1:2: these bytes are not UTF-32",
	} {
		_, err := yaml.Read("in", []byte(data))
		assert.EqualError(t, err, want, "%q", data)
	}
}

func TestLongKeys(t *testing.T) {
	const tooLong = `: a key of more than 1024 characters needs a "?" before it`
	for _, c := range []struct{ before, opener, closer, after, place string }{
		{"", "", "", ": v", "1:1"},
		{"a:\n- b: 1\n  ", "&x '", "'  ", ": v", "3:3"},
		{"k: !t [a, ", "{", "}", ":v]", "1:11"},
		{"{a: [", "", " ", ": v]}", "1:6"},
		{"? a\n: ", "[", "]", ":", "2:3"},
	} {
		read := func(length int) error {
			key := c.opener + strings.Repeat("é", length-len(c.opener)-len(c.closer)) + c.closer
			_, err := yaml.Read("in", []byte(c.before+key+c.after))
			return err
		}
		assert.NoError(t, read(1024), c)
		assert.EqualError(t, read(1025), "in:"+c.place+tooLong, c)
	}
	long := strings.Repeat("k", 2000)
	for _, input := range []string{"? " + long, "{" + long + ": v}", "{" + long + "}", "[? " + long + ": v]", "k: " + long} {
		_, err := yaml.Read("in", []byte(input))
		assert.NoError(t, err)
	}
}

func TestDeepNesting(t *testing.T) {
	for _, c := range [][2]string{{"[", "]"}, {"{a: ", "}"}, {"- ", ""}, {"? ", ""}, {"[a: ", "]"}} {
		nested := func(depth int) []byte { return []byte(strings.Repeat(c[0], depth) + "x" + strings.Repeat(c[1], depth)) }
		_, err := yaml.Read("in", nested(5_000))
		assert.NoError(t, err, c)
		if !testing.Short() {
			_, err = yaml.Read("in", nested(200_000))
			assert.ErrorIs(t, err, peg.ErrTooDeep, c)
		}
	}
}

// Any node may turn out to be a key, so each of these would be read again at every level if nothing were remembered.
func TestWorkIsLinear(t *testing.T) {
	for _, c := range [][3]string{
		{"[", "x", "]"}, {"[", "x", "]: v"}, {"[", "\n", "]"}, {"[", "", ""}, {"{", "x", ": v}"}, {"[&a ", "x", ", b]"},
		{"- ", "[x]", ""}, {"? ", "x", "\n"}, {"- ", "x", "\n# c"}, {"", "|", "\n "}, {"", "a", "\n"}, {"a ", "", ""},
	} {
		calls := func(depth int) (count int) {
			input := strings.Repeat(c[0], depth) + c[1] + strings.Repeat(c[2], depth)
			_, _ = yaml.Parse(input, peg.WithTracer(func(peg.Call) { count++ }))
			return count
		}
		assert.Less(t, calls(400), 5*calls(100), "%q", c)
	}
}
