package context_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/context"
)

func TestAllNamesIsAReadOfTheWholeSet(t *testing.T) {
	names, d := context.NewNames("names"), new(context.Driver)
	d.Reset("", context.Position{Line: 1, Column: 1})
	assert.Empty(t, slices.Collect(names.All(&d.Context)))
	for _, name := range []string{"a", "b", "a"} {
		names.Add(&d.Context, name)
	}

	d.Watch()
	assert.Equal(t, []string{"b", "a"}, slices.Collect(names.All(&d.Context)))
	effect := d.Unwatch()
	assert.True(t, d.Replay(effect))
	names.Add(&d.Context, "c")
	assert.False(t, d.Replay(effect))
}
