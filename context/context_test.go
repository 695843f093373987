package context_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/context"
)

func TestStream(t *testing.T) {
	c := new(context.Driver)
	c.Reset("é\r\nb", context.Position{Line: 1, Column: 1})
	r, size := c.Peek()
	assert.Equal(t, 'é', r)
	assert.True(t, c.AtLineStart())
	c.Advance(size)
	assert.False(t, c.Accept("\n"))
	assert.True(t, c.Accept("\r"))
	assert.False(t, c.AtLineStart(), "inside CRLF")
	c.Advance(1)
	assert.True(t, c.AtLineStart())
	assert.Equal(t, context.Position{Offset: 4, Line: 2, Column: 1}, c.Position())
	assert.Equal(t, "\r\n", c.Since(2))
	assert.False(t, c.Starved())
	c.Advance(100)
	assert.True(t, c.AtEnd())
	assert.True(t, c.Starved())
	c.Seek(-5)
	assert.Equal(t, "é\r\nb", c.Rest())
}

func TestMementoRestoresEverything(t *testing.T) {
	c := context.New("abc")
	stack.Push(c, "kept")
	saved := c.Save()
	c.Advance(2)
	stack.Pop(c)
	key.Set(c, "new")
	names.Add(c, "new")
	later := c.Save()
	assert.NotEqual(t, saved, later)

	c.Restore(saved)
	assert.True(t, saved == c.Save()) //nolint:testifylint // == is what is being tested
	assert.Equal(t, "stack=[kept]", c.String())
	c.Restore(later)
	assert.Equal(t, "key=new names={new}", c.String())
	assert.Equal(t, 2, c.Offset())
	assert.Zero(t, testing.AllocsPerRun(10, func() { c.Restore(c.Save()) }))
}

func TestPropertiesWithOneNameDoNotCollide(t *testing.T) {
	mine, yours := context.NewKey("depth", 1), context.NewKey("depth", []int{2})
	c := context.New("")
	mine.Set(c, 5)
	assert.Equal(t, 5, mine.Get(c))
	assert.Equal(t, []int{2}, yours.Get(c))
}

func TestManyNames(t *testing.T) {
	c := context.New("")
	var half context.Memento
	for i := range 2000 {
		if i == 1000 {
			half = c.Save()
		}
		names.Add(c, fmt.Sprint(i))
	}
	names.Revert(c, half)
	for i := range 2000 {
		require.Equal(t, i < 1000, names.Has(c, fmt.Sprint(i)))
	}
}

func TestLocatorAgreesWithCounting(t *testing.T) {
	pieces := []string{"a", "é", "😀", "\n", "\r", "\r\n", "\xff", strings.Repeat("日", 170), strings.Repeat("x", 511)}
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12).Draw(t, "text"), "")
		var want []context.Position
		line, column := 1, 1
		for offset, r := range text + "." {
			want = append(want, context.Position{Offset: offset, Line: line, Column: column})
			column++
			if r == '\n' || r == '\r' && !strings.HasPrefix(text[offset:], "\r\n") {
				line, column = line+1, 1
			}
		}
		locator := context.NewLocator(text)
		for _, at := range rapid.SliceOfN(rapid.SampledFrom(want), 1, 6).Draw(t, "places") {
			require.Equal(t, at, locator.At(at.Offset))
		}
	})
}

func TestByteOrderMarkTakesNoColumn(t *testing.T) {
	c := context.New("\uFEFFab")
	c.Advance(3)
	assert.True(t, c.AtLineStart())
	assert.Equal(t, "1:2", c.Locate(4).String())
}
