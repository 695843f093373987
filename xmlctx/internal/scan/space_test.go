package scan

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestWhiteSpaceByWordsIsAsByBytes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOf(rapid.SampledFrom([]string{" ", "       ", "\n", "\t", "\r", "x", "\x01", "\u00A0"})).Draw(t, "text"), "")
		require.Equal(t, strings.Trim(text, Space), Trim(text))
		require.Equal(t, Trim(text) == "", IsBlank(text))
		want, before := -1, strings.TrimRight(text, " \t")
		if strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r") {
			want = len(text) - len(before) + 7*strings.Count(text[len(before):], "\t")
		}
		require.Equal(t, want, Indent(text))
	})
}
