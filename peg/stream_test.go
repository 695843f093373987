package peg_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

var wordLine = peg.MustCompile(c.Left(c.Ident(), c.Lit("\n")))

func streamed[T any](g *peg.Grammar[T], r io.Reader, options ...peg.Option) (values []T, last error) {
	for v, err := range g.Items(r, options...) {
		last = err
		if err == nil {
			values = append(values, v)
		}
	}
	return values, last
}

func TestAnItemComesOutBeforeMoreIsRead(t *testing.T) {
	r, w := io.Pipe()
	go func() { _, _ = io.WriteString(w, "first\nsec") }()
	for word, err := range wordLine.Items(r) {
		require.NoError(t, err)
		assert.Equal(t, "first", word)
		break
	}
	require.NoError(t, w.Close())
}

func TestValuesAndPlacesSurviveManyWindows(t *testing.T) {
	const lines = 100_000
	words, err := streamed(wordLine, iotest.HalfReader(strings.NewReader(strings.Repeat("héllo\n", lines)+"é!")))
	assert.Equal(t, strings.Repeat("héllo", lines), strings.Join(words, ""))
	assert.Equal(t, "100001:2: got \"!\", want end of line\n100001 | é!\n       |  ^", peg.Describe(err))
}

func TestPropertiesPassFromItemToItem(t *testing.T) {
	names := context.NewNames("names")
	g := peg.MustCompile(c.Left(c.Or(c.Right(c.Lit("+"), c.Declare(names, c.Ident())), c.Declared(names, c.Ident())), c.Lit(";")))
	got, err := streamed(g, iotest.OneByteReader(strings.NewReader("+ab;ab;a;")))
	assert.Equal(t, []string{"ab", "ab"}, got)
	assert.ErrorContains(t, err, "1:8: ")
}

func TestStreamsThatCannotBeRead(t *testing.T) {
	words, err := streamed(wordLine, io.MultiReader(strings.NewReader("a\nb"), iotest.ErrReader(io.ErrClosedPipe)))
	assert.Equal(t, []string{"a"}, words)
	assert.ErrorIs(t, err, io.ErrClosedPipe)

	_, err = streamed(wordLine, strings.NewReader("a\n"+strings.Repeat("b", 100_000)), peg.WithMaxItemSize(1000))
	assert.EqualError(t, err, "2:1: item too large: the limit is 1000 bytes (peg.WithMaxItemSize)")
}
