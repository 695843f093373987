package embedded_test

import (
	stdcontext "context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen/embedded"
)

func TestOptionsThatNeedTheGrammar(t *testing.T) {
	harmless := []peg.Option{peg.WithFile("a"), peg.WithRecovery(), peg.WithMaxErrors(3), peg.WithMemo(memo.Off)}
	assert.True(t, embedded.AllowsDirect(nil))
	assert.True(t, embedded.AllowsDirect(harmless))
	for i, option := range []peg.Option{
		peg.WithMaxDepth(0), peg.WithMaxDepth(10), peg.WithStats(new(memo.Stats)), peg.WithCancel(stdcontext.Background()),
		peg.WithSetup(func(*context.Context) {}), peg.WithFinish(func(*context.Context) {}),
	} {
		assert.False(t, embedded.AllowsDirect(append([]peg.Option{option}, harmless...)), i)
	}
}

type Sum struct {
	Span        peg.Span
	Left        *Sum
	Last, Other string
}

func TestCompile(t *testing.T) {
	grammar := embedded.Grammar{
		File: "g.peg", Start: "sum", Types: []any{(*Sum)(nil)}, Added: map[string]int{"ONE": 0, "TWO": 2},
		Files: map[string]string{
			"g.peg":        "%import 'lib/word.peg' as w\nunused <- TWO(ONE, sum)\nsum <- left:sum '+' last:w.word / other:w.word",
			"lib/word.peg": "word <- [a-z]+",
		},
	}
	compiled := embedded.Compile[*Sum](grammar)
	sum, err := compiled.Parse("a+b")
	require.NoError(t, err)
	assert.Equal(t, &Sum{Span: peg.Span{End: 3}, Left: &Sum{Span: peg.Span{End: 1}, Other: "a"}, Last: "b"}, sum)
	tree, err := compiled.Tree("a+b")
	require.NoError(t, err)
	assert.Equal(t, "b", tree.Child("last").Text)

	grammar.Types = nil
	assert.PanicsWithValue(t, "embedded: the type Sum is missing; generate the file again", func() { embedded.Compile[*Sum](grammar) })
}
