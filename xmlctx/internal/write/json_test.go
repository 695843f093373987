package write

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
)

func TestAStringIsEscapedAsItsCharactersWouldBe(t *testing.T) {
	escapes := map[string]string{
		"a": "a", " ": " ", "!": "!", "#": "#", "]": "]", "~": "~", "plain words": "plain words", "é": "é", "😀": "😀", "\uFFFD": "\uFFFD",
		`"`: `\"`, `\`: `\\`, "\n": `\n`, "\t": `\t`, "\r": `\u000d`, "\x00": `\u0000`, "\x1f": `\u001f`, "\x7f": `\u007f`,
		"\u009b": `\u009b`, "\u2028": `\u2028`, "\xff": `\ufffd`,
	}
	parts := slices.Sorted(maps.Keys(escapes))
	rapid.Check(t, func(t *rapid.T) {
		text, want := "", ""
		for _, part := range rapid.SliceOf(rapid.SampledFrom(parts)).Draw(t, "parts") {
			text, want = text+part, want+escapes[part]
		}
		out := append(make([]byte, 0, rapid.IntRange(1, 40).Draw(t, "room")), ':')
		require.Equal(t, `:"`+want+`"`, string(AppendString(out, text)))
	})
}

func TestChildrenAreGroupedInTheOrderOfTheirFirsts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var names, want []string
		text, groups := "", map[string][]string{}
		for i := range rapid.IntRange(1, 90).Draw(t, "children") {
			name := fmt.Sprint("n", rapid.IntRange(0, 200).Draw(t, "name"))
			text += fmt.Sprintf("<%s>%d</%[1]s>", name, i)
			if groups[name] == nil {
				names = append(names, name)
			}
			groups[name] = append(groups[name], fmt.Sprintf(`"%d"`, i))
		}
		for _, name := range names {
			value := strings.Join(groups[name], ",")
			if len(groups[name]) > 1 {
				value = "[" + value + "]"
			}
			want = append(want, `"`+name+`":`+value+",")
		}
		var a piece.Assembler
		a.Assemble(piecetest.Of("<i>" + text + "</i>"))
		require.Equal(t, strings.Join(want, ""), string(new(JSON).AppendMembers(nil, a.Root())))
	})
}
