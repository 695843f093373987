package conformance

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/incremental"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// documentOf returns a document that saves rounds of as few bytes as given, so that a short text has many.
func documentOf[T any](g *peg.Grammar[T], text string, minSaved int, options ...peg.Option) *peg.Document {
	doc := g.Document(text, options...)
	incremental.Of(doc).SaveFrom(minSaved)
	return doc
}

func TestEditedDocumentAgreesWithFreshParse(t *testing.T) { rapid.Check(t, editsAgree) }

func FuzzDocument(f *testing.F) { f.Fuzz(rapid.MakeFuzz(editsAgree)) }

func TestEditedDocumentWithGapsAgreesWithFreshParse(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) { checkEdits(t, drawGrammarWithGaps) })
}

func editsAgree(t *rapid.T) { checkEdits(t, drawGrammar) }

func checkEdits(t *rapid.T, draw func(*rapid.T) grammar) {
	minSaved := rapid.SampledFrom([]int{1, 2, 4, 8}).Draw(t, "minSaved")
	random := draw(t)
	var start peg.Parser[string]
	// Few grammars match a long random input, unless they are tried again and again.
	switch rule := random.parser(); rapid.IntRange(0, 3).Draw(t, "start") {
	case 0:
		start = rule
	case 1:
		start = c.Text(c.Many(c.Seq(rule, c.Lit("c"))))
	default:
		start = c.Text(c.Many(c.Alt(c.Seq(rule, c.Maybe(c.Lit("c"))), c.Any())))
	}
	options := []peg.Option{patiently(t)}
	if rapid.Bool().Draw(t, "recovers") {
		options = append(options, peg.WithRecovery())
	}
	t.Logf("%#v", random)
	g := peg.MustCompile(start, options...)
	doc := documentOf(g, drawInput(t)+drawInput(t)+drawInput(t), minSaved)
	earlier := map[*peg.DocumentTree]string{}
	for range 5 {
		if _, finished := interpret(random, doc.Text().String()); !finished {
			return
		}
		if tree := pegtest.SameAsFresh(t, g, doc); tree != nil {
			earlier[tree] = pegtest.Dump(tree.Root().Node())
		}
		for range rapid.IntRange(1, 2).Draw(t, "edits") {
			// An edit may split a character.
			from := rapid.IntRange(0, doc.Text().Len()).Draw(t, "from")
			to := min(from+rapid.IntRange(0, 2).Draw(t, "removed"), doc.Text().Len())
			with := strings.Join(rapid.SliceOfN(rapid.SampledFrom(alphabet), 0, 2).Draw(t, "inserted"), "")
			require.NoError(t, doc.Edit(peg.Span{Start: from, End: to}, with))
		}
	}
	for tree, was := range earlier {
		require.Equal(t, was, pegtest.Dump(tree.Root().Node()))
	}
}
