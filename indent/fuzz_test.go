package indent_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// FuzzLayout looks for a panic, and for a result that depends on the memo, on line ends or on recovery.
func FuzzLayout(f *testing.F) {
	for input := range layouts {
		f.Add(input)
	}
	strict, tolerant := file(false), file(true)
	f.Fuzz(func(t *testing.T, input string) {
		// With the memo off, nesting may take exponential time.
		input = input[:min(len(input), 48)]
		want, wantErr := pegtest.Run(t, strict, input)
		got, err := pegtest.Run(t, tolerant, input)
		require.Equal(t, wantErr == nil, err == nil, "without recovery: %v; with: %v", wantErr, err)
		if err == nil {
			require.Equal(t, want, got)
		}
		if !strings.Contains(input, "\r") {
			got, err = strict.Parse(strings.ReplaceAll(input, "\n", "\r\n"))
			require.Equal(t, wantErr == nil, err == nil, "with LF: %v; with CRLF: %v", wantErr, err)
			require.Equal(t, want, got)
		}
	})
}
