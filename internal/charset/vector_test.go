package charset

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestVectorsTellEveryByteFromEveryOther(t *testing.T) {
	for wanted := range 256 {
		var set Symbols
		set.Add(wanted)
		text := make([]byte, 512)
		for i := range text {
			text[i] = byte(wanted + 1 + i)
		}
		want := 0
		if hasVectors {
			want = 255
		}
		require.Equal(t, want, skipBlocks(&NewFinder(set).rows, string(text)), "byte %#x", wanted)
	}
}

func TestVectorsAgreeWithThePortableSearches(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		members := rapid.SliceOfN(rapid.Byte(), 1, 40).Draw(t, "members")
		f := NewFinder(BytesOf(string(members)))
		others := slices.DeleteFunc(rapid.SliceOfN(rapid.Byte(), 20, 60).Draw(t, "others"), func(b byte) bool { return f.Wanted[b] })
		gap := strings.Repeat(string(others), 4)
		whole := gap + string(members) + gap
		for start := range len(gap) {
			// What lies beyond the end of text must not be found.
			text := whole[start:rapid.IntRange(start, len(whole)).Draw(t, "end")]
			want := min(len(gap)-start, len(text))
			require.Equal(t, want, f.indexFrom(text, 0))
			require.Equal(t, want, f.Index(text))
			if f.count <= maxFew {
				require.Equal(t, want, f.indexFew(text))
			}
			got := skipBlocks(&f.rows, text)
			require.LessOrEqual(t, got, want)
			if hasVectors && want+32 <= len(text) {
				require.Equal(t, want, got)
			}
		}
	})
}
