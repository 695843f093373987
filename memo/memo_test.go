package memo_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
)

func TestOneKeyHoldsAnEntryForEachContext(t *testing.T) {
	quote, seen := context.NewKey("quote", ""), context.NewKey("seen", "")
	var table memo.Table[string]
	d, key := new(context.Driver), memo.Key{Rule: 1, Offset: 7}
	c := &d.Context
	for _, q := range []string{"single", "double"} {
		quote.Set(c, q)
		d.Watch()
		seen.Set(c, quote.Get(c))
		table.Store(key, d.Unwatch(), "after "+q)
	}

	quote.Set(c, "single")
	got, ok := table.Lookup(d, key)
	assert.True(t, ok)
	assert.Equal(t, "after single", got)
	assert.Equal(t, "single", seen.Get(c), "a hit repeats the write")

	_, ok = table.Lookup(d, memo.Key{Rule: 1, Variant: 1, Offset: 7})
	assert.False(t, ok)
	quote.Set(c, "back")
	_, ok = table.Lookup(d, key)
	assert.False(t, ok)
	assert.Equal(t, memo.Stats{Hits: 1, Misses: 2, Stores: 2}, table.Stats())
}

func TestGrowAndClear(t *testing.T) {
	var table memo.Table[int]
	d := new(context.Driver)
	for _, size := range []int{5000, 3, 300} {
		for i := range size {
			table.Store(memo.Key{Offset: i}, context.Effect{}, i+size)
		}
		for i := range size + 10 {
			got, ok := table.Lookup(d, memo.Key{Offset: i})
			require.Equal(t, i < size, ok)
			require.True(t, !ok || got == i+size)
		}
		table.Clear()
		assert.Zero(t, table.Len())
	}
}

func TestModeAsText(t *testing.T) {
	for _, mode := range []memo.Mode{memo.Auto, memo.All, memo.Off} {
		text, err := mode.MarshalText()
		require.NoError(t, err)
		var back memo.Mode
		require.NoError(t, back.UnmarshalText(text))
		assert.Equal(t, mode, back)
	}
	assert.EqualError(t, new(memo.Mode).UnmarshalText([]byte("on")), `got memo mode "on", want auto, all or off`)
}
