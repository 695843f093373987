package pegtest

import (
	"context"
	"fmt"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
)

// SameAsFresh checks that a document has the tree and the errors of a fresh parse with these options, and returns that tree.
func SameAsFresh[T any](t require.TestingT, g *peg.Grammar[T], doc *peg.Document, options ...peg.Option) *peg.DocumentTree {
	text := doc.Text().String()
	want, wantErr := g.Tree(text, options...)
	got, err := doc.Tree(context.Background())
	require.Equal(t, peg.Describe(wantErr), peg.Describe(err), "errors in %q", text)
	require.Equal(t, wantErr, err, "errors in %q", text)
	require.Equal(t, want == nil, got == nil, "whether %q has a tree", text)
	if got != nil && !sameTrees(want, got.Root()) {
		require.Equal(t, Dump(want), Dump(got.Root().Node()), "tree of %q", text)
		require.Fail(t, "the trimmed spans differ", "in %q", text)
	}
	return got
}

func sameTrees(want *peg.Node, got peg.DocumentNode) bool {
	var nodes []*peg.Node
	for n := range want.Walk() {
		nodes = append(nodes, n)
	}
	for n, entering := range got.Walk(got.Span) {
		if len(nodes) == 0 {
			return false
		}
		w := nodes[0]
		nodes = nodes[1:]
		if w.Kind != n.Kind || w.Name != n.Name || w.Span != n.Span || w.Island != n.Island ||
			entering && len(w.Text) < 200 && w.TrimmedSpan() != n.TrimmedSpan() {
			return false
		}
	}
	return len(nodes) == 0
}

// Dump writes all that there is to know of a tree, with a line for each node.
func Dump(root *peg.Node) string {
	var lines strings.Builder
	depth := 0
	for n, entering := range root.Walk() {
		if !entering {
			depth--
			continue
		}
		fmt.Fprintf(&lines, "%*s%d %s %v %t %.20q\n", depth, "", n.Kind, n.Name, n.Span, n.Island, n.Text)
		depth++
	}
	return lines.String()
}
