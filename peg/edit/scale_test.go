package edit_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
)

// editAll makes an edit at each number of a JSON text. It returns the parses and the bytes that this takes.
func editAll(t *testing.T, input string) (parses int, allocated uint64) {
	t.Helper()
	var start, end runtime.MemStats
	runtime.ReadMemStats(&start)
	e, err := edit.New(json.Grammar, input, peg.WithSetup(func(*context.Context) { parses++ }))
	require.NoError(t, err)
	for n := range e.Tree().All() {
		switch n.Text[0] {
		case '1':
			e.Replace(n, "[\n  4\n]")
		case '2':
			e.InsertBefore(n, "5")
		case '3':
			e.Delete(n)
		}
	}
	_, err = e.Apply()
	require.NoError(t, err)
	runtime.ReadMemStats(&end)
	return parses, end.TotalAlloc - start.TotalAlloc
}

func TestWorkIsLinear(t *testing.T) {
	for name, input := range map[string]func(n int) string{
		"one line":   func(n int) string { return "[" + strings.Repeat("1,2,3,", n) + "0]" },
		"many lines": func(n int) string { return "[\n" + strings.Repeat(" 1,\n 2,\n [3],\n", n) + " 0\n]" },
		"deep":       func(n int) string { return strings.Repeat("[1,2,", n) + "0" + strings.Repeat(",3]", n) },
	} {
		_, small := editAll(t, input(500))
		parses, large := editAll(t, input(2000))
		assert.Equal(t, 4, parses, "%s: one for the tree and one for the lists, before and after", name)
		assert.Less(t, large, 7*small, name)
	}
}
