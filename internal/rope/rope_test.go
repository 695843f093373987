package rope

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/context"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func drawText(t *rapid.T) string {
	parts := rapid.SliceOfN(rapid.SampledFrom([]string{"a", "\r", "\n", "\r\n", "é", "😀", "\x80", "\xf0\x9f", byteOrderMark}), 0, 6).Draw(t, "parts")
	return strings.Repeat(strings.Join(parts, ""), rapid.SampledFrom([]int{1, 1, 1, 90, 700}).Draw(t, "times"))
}

func checkBalance(t *rapid.T, r *Rope) {
	if r != nil && r.left != nil {
		if lean := r.left.height - r.right.height; lean < -1 || lean > 1 {
			t.Fatalf("a node leans by %d", lean)
		}
		checkBalance(t, r.left)
		checkBalance(t, r.right)
	}
}

func TestAgreesWithAString(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := drawText(t)
		r := New(text)
		for range 6 {
			start := rapid.IntRange(0, len(text)).Draw(t, "start")
			if rapid.Bool().Draw(t, "at a seam") {
				_, start = r.Leaf(start)
			}
			end, with := rapid.IntRange(start, len(text)).Draw(t, "end"), drawText(t)
			earlier, was := r, text
			r, text = r.Replace(start, end, with), text[:start]+with+text[end:]
			checkBalance(t, r)
			require.Equal(t, text, r.Slice(0, r.Len()))
			require.Equal(t, was, earlier.Slice(0, earlier.Len()))

			offset := rapid.IntRange(0, len(text)).Draw(t, "offset")
			rest := make([]byte, len(text)-offset)
			r.Read(rest, offset)
			require.Equal(t, text[offset:], string(rest))
			at, lineStart := r.Position(offset)
			require.Equal(t, context.NewLocator(text).At(offset), at)
			require.Equal(t, context.Position{Offset: lineStart, Line: at.Line, Column: 1}, context.NewLocator(text).At(lineStart))
			require.Equal(t, context.NewLocator(text).At(len(text)).Line, r.Lines())
		}
	})
}
