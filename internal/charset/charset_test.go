package charset

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func TestParse(t *testing.T) {
	for spec, members := range map[string][2]string{
		`a-c_`:          {"abc_", "d-"},
		`^"\\`:          {"aé\n", `"\`},
		`-a\-c\]+-`:     {"-ac]+", "b,"},
		`\p{Greek}\x41`: {"λA", "a"},
		`\P{L}`:         {"1 ", "aé"},
		`\u00e9\n`:      {"é\n", "e"},
		``:              {"", "a"},
	} {
		class, err := Parse(spec)
		require.NoError(t, err)
		assert.True(t, Of(members[0]).Minus(class).IsEmpty(), spec)
		assert.False(t, strings.ContainsFunc(members[1], class.Has), spec)
	}
	for spec, want := range map[string]string{
		`z-a`:   `the range from 'z' to 'a' runs backwards`,
		`\d`:    `bad escape \d`,
		`a\`:    `the class ends with a backslash`,
		`\pL`:   `a Unicode category is written \p{Name}`,
		`\p{Q}`: `unknown Unicode category "Q"`,
	} {
		_, err := Parse(spec)
		assert.EqualError(t, err, want)
	}
}

func TestFirstAndSureBracketTheClass(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Rune().Draw(t, "a"), rapid.Rune().Draw(t, "b")
		class := New(Range{min(a, b), max(a, b)})
		if rapid.Bool().Draw(t, "negated") {
			class = class.Not()
		}
		first, sure := class.First(), class.Sure()
		for _, text := range []string{string(a), string(b), string(rapid.Rune().Draw(t, "r")), "\x80", "\xff"} {
			r, _ := utf8.DecodeRuneInString(text)
			require.True(t, first.Has(int(text[0])) || !class.Has(r))
			require.True(t, !sure.Has(int(text[0])) || class.Has(r))
		}
	})
}

func TestFinderAgreesWithALoop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		wanted := rapid.SliceOfN(rapid.Byte(), 0, 12).Draw(t, "wanted")
		set := BytesOf(string(wanted))
		filler := rapid.SliceOfN(rapid.Byte(), 1, 4).Draw(t, "filler")
		if rapid.Bool().Draw(t, "negated") {
			set, filler, wanted = set.Not(), wanted, filler
		}
		text := strings.Repeat(string(filler), rapid.IntRange(0, 200).Draw(t, "length")) + string(wanted)
		want := 0
		for want < len(text) && !set.Has(int(text[want])) {
			want++
		}
		require.Equal(t, want, NewFinder(set).Index(text))
	})
}
