package feed_test

import (
	"bytes"
	_ "embed"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/feed"
)

//go:embed broken.xml
var broken []byte

func TestEveryItemHasItsOwnValues(t *testing.T) {
	items, err := feed.Read(bytes.NewReader(broken))
	require.NoError(t, err)
	assert.Equal(t, []feed.Item{
		{Title: "Saw", Price: feed.Price{Amount: 12, Currency: "EUR"}},
		{Title: "Nuts & bolts", Price: feed.Price{Amount: 4.5, Currency: "EUR"}},
		{Title: "Hammer", Price: feed.Price{Amount: 9, Currency: "EUR"}, Doubtful: true},
		{Title: "Drill", Price: feed.Price{Amount: 60, Currency: "USD"}, Doubtful: true},
	}, items)
}
