package scan

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

func drawText(t *rapid.T, fragments ...string) string {
	fragments = append(fragments, strings.Repeat("x", 1000), strings.Repeat("y", 2030))
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(fragments), 0, 30).Draw(t, "text"), "")
}

func TestTheIndexEndsTextWhereTheLoopDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sc := scannerOf(drawText(t, "a", "<", "&", "]", "]]", ">", "\n", "\t", "\r", "\x00", "\x7f", "é", "😀", "\xff", "\uFFFE"))
		for i := 0; i < len(sc.Src); {
			want := plainEnd(sc.Src, i)
			for strings.HasPrefix(sc.Src[want:], "]") && !strings.HasPrefix(sc.Src[want:], "]]>") {
				want = plainEnd(sc.Src, want+1)
			}
			require.Equal(t, want, sc.textEnd(i, i))
			i = want + 1
		}
	})
}

func TestSkippingTagsLosesNoneThatIsWanted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := drawText(t, "<a>", "</a>", "<i>", "</i>", "<p:i k='<a>'>", "<item ", "</item>", "<b/>", "<!--", "-->", "<", "</", "<é>", "<aé>", "&", ">")
		limit, wanted := rapid.IntRange(0, len(text)+1).Draw(t, "limit"), rapid.SampledFrom([]string{"i", "item"}).Draw(t, "wanted")
		var filter NameFilter
		filter.Add(wanted)
		find := func(skips bool) (found []any) {
			sc := scannerOf(text)
			for i := 0; ; {
				if skips {
					i = sc.SkipTags(i, limit, filter)
				}
				at, name, end := sc.NextTag(i, limit)
				if name == "" {
					return append(found, i, at, sc.Starved)
				}
				i = end
				if syntax.AnswersTo(name, wanted) {
					found = append(found, at)
				}
			}
		}
		require.Equal(t, find(false), find(true))
	})
}
