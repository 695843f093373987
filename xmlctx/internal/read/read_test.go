package read

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
)

// endingStream knows when it has said that it has ended.
type endingStream struct {
	io.Reader
	size  int
	ended bool
}

func (s *endingStream) Read(p []byte) (n int, err error) {
	n, err = s.Reader.Read(p)
	s.ended = err != nil
	return n, err
}

func (s *endingStream) EndsAt(offset int) bool    { return s.ended && offset == s.size }
func (*endingStream) GoesOnInDoubt(_, _ int) bool { return true }
func (*endingStream) GoesOn(int) bool             { return true }

// itemsOf describes each item of a text: an intact record in braces, a damaged one in brackets, and the pieces apart.
func itemsOf(t require.TestingT, grammar *peg.Grammar[item], text string, wrap func(io.Reader) io.Reader) (items []string) {
	r := NewReader(&endingStream{Reader: wrap(strings.NewReader(text)), size: len(text)}, Options{
		Records: RecordNames{"i"}, Holds: func(string, string) bool { return false },
		MaxRecord: 1 << 20, MaxParts: 1000, MaxDepth: 100, MaxExpansion: 1000,
	})
	written := func(pieces []piece.Piece) string {
		var parts []string
		for _, pc := range pieces {
			parts = append(parts, pc.Written+strings.Repeat("!", len(pc.Faults)))
		}
		return strings.Join(parts, "|")
	}
	require.NoError(t, r.each(grammar, func(it *Item) error {
		switch {
		case it.Intact.Exists():
			items = append(items, "{"+it.Intact.Written()+"}")
		case it.Damaged != nil:
			items = append(items, "["+written(it.Damaged)+"]")
		default:
			items = append(items, written(it.Outside))
		}
		return nil
	}))
	return append(items, fmt.Sprint(r.scanner.expanded))
}

func TestItems(t *testing.T) {
	const text = "<r><t>x</t><i><a>1</a></i> <i><a>1</a><b>R&D</b><i>2</i>bye</r>"
	assert.Equal(t, []string{"<r>|<t>x</t>", "{<i><a>1</a></i>}", "[<i>|<a>1</a>|<b>|R&D!|</b>]", "{<i>2</i>}", "bye|</r>", "0"},
		itemsOf(t, itemGrammar(), text, iotest.HalfReader))
}

// The terminals keep the rules for a c.Func, so it makes no difference how often they run.
func TestTheGrammarMayBacktrackAndUseTheMemo(t *testing.T) {
	fragments := []string{
		"<i>", "<i>", "</i>", "<a>", "</a>", "<b k=v>", "<a>1</a>", "use <i> ", "x", "&", "&e;", "\n", "<![CDATA[", "]]>", "<!--", "<1>", "</1>",
		`<!DOCTYPE r [<!ENTITY e "x">]>`,
	}
	var grammars []*peg.Grammar[item]
	for _, mode := range []memo.Mode{memo.Off, memo.Auto, memo.All} {
		once := peg.Named("item", itemParser())
		grammars = append(grammars, peg.MustCompile(c.Right(c.And(once), c.Right(c.And(once), once)), peg.WithMemo(mode)))
	}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(fragments), 0, 20).Draw(t, "text"), "")
		want := itemsOf(t, itemGrammar(), text, iotest.DataErrReader)
		for _, grammar := range grammars {
			require.Equal(t, want, itemsOf(t, grammar, text, iotest.DataErrReader))
			require.Equal(t, want, itemsOf(t, grammar, text, iotest.OneByteReader))
		}
	})
}
