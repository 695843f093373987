// Package pegtest runs a grammar in every way that the library can, and checks that they agree.
package pegtest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
)

// Modes is every memo mode.
var Modes = []memo.Mode{memo.Auto, memo.All, memo.Off}

// Run parses input for its value, as a recogniser, to a tree and with a tracer, in each memo mode.
// It fails the test unless the values and messages all agree and the tree is lossless.
func Run[T any](t testing.TB, p peg.Parser[T], input string, options ...peg.Option) (T, error) {
	t.Helper()
	g, compiled := p.(*peg.Grammar[T])
	if !compiled {
		var err error
		g, err = peg.Compile(p)
		require.NoError(t, err)
	}
	want, wantErr := g.Parse(input, options...)
	message := peg.Describe(wantErr)
	for _, mode := range Modes {
		inMode := append([]peg.Option{peg.WithMemo(mode)}, options...)
		for _, tracing := range [][]peg.Option{nil, {peg.WithTracer(func(peg.Call) {})}} {
			got, err := g.Parse(input, append(tracing, inMode...)...)
			require.Equal(t, message, peg.Describe(err), "error on %q with memo %v", input, mode)
			require.Equal(t, want, got, "value of %q with memo %v", input, mode)
		}
		require.Equal(t, message, peg.Describe(g.Recognize(input, inMode...)), "recognising %q with memo %v", input, mode)

		tree, err := g.Tree(input, inMode...)
		require.Equal(t, message, peg.Describe(err), "tree of %q with memo %v", input, mode)
		if tree != nil {
			var printed strings.Builder
			for leaf := range tree.Leaves() {
				printed.WriteString(leaf.Text)
			}
			require.Equal(t, input, printed.String(), "leaves with memo %v", mode)
		}
	}
	return want, wantErr
}

// Accepts checks that input has a value.
func Accepts[T any](t testing.TB, p peg.Parser[T], input string, want T, options ...peg.Option) {
	t.Helper()
	got, err := Run(t, p, input, options...)
	require.NoError(t, err, "input %q", input)
	require.Equal(t, want, got, "input %q", input)
}

// Rejects checks that input gives exactly this error text.
func Rejects[T any](t testing.TB, p peg.Parser[T], input, want string, options ...peg.Option) {
	t.Helper()
	_, err := Run(t, p, input, options...)
	require.EqualError(t, err, want, "input %q", input)
}

// Outline writes a tree as rule(child child), or as rule'text' for a node with no rules below it.
func Outline(n *peg.Node) string {
	var children []string
	for child := range n.Rules() {
		children = append(children, Outline(child))
	}
	if children == nil {
		return n.Name + "'" + n.Text + "'"
	}
	return n.Name + "(" + strings.Join(children, " ") + ")"
}
