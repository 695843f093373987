package pegtest

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
)

// ErrorFile checks the inputs in a file, which are separated by lines of "---". A faulty line ends
// with " ### COLUMN: message", which is not part of the input.
func ErrorFile[T any](t *testing.T, p peg.Parser[T], path string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	g := peg.MustCompile(p)
	for chunk := range strings.SplitSeq(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n---\n") {
		var lines, want []string
		for line := range strings.SplitSeq(strings.TrimSuffix(chunk, "\n"), "\n") {
			line, message, faulty := strings.Cut(line, " ### ")
			lines = append(lines, line)
			if faulty {
				want = append(want, fmt.Sprintf("%d:%s", len(lines), message))
			}
		}
		input := strings.Join(lines, "\n") + "\n"
		_, err := Run(t, g, input)
		assert.EqualError(t, err, strings.Join(want, "\n"), "%s: input %q", path, input)
	}
}
