// Package feed reads a product feed that may be broken into structs.
package feed

import (
	"io"

	"github.com/atoll-peg/atoll/xmlctx"
)

// Item is one product.
type Item struct {
	Title string `xml:"title"`
	Price Price  `xml:"price"`
	// Doubtful says that the item's damage had more than one reading.
	Doubtful bool `xml:"-"`
}

// Price is an amount of money.
type Price struct {
	Amount   float64 `xml:",chardata"`
	Currency string  `xml:"currency,attr"`
}

// Read returns every item of a feed.
func Read(r io.Reader) (items []Item, _ error) {
	for record, err := range xmlctx.Records(r, xmlctx.WithRecord("item")) {
		var item Item
		if err == nil {
			err = record.Decode(&item)
		}
		if err != nil {
			return items, err
		}
		for _, repair := range record.Repairs {
			item.Doubtful = item.Doubtful || repair.Kind != xmlctx.CharacterFix
		}
		items = append(items, item)
	}
	return items, nil
}
