// Package items reads a list of items with seas. A broken value is skipped,
// and each good one stays with its own item.
package items

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// Grammar matches <list><item><value>…</value>…</item>…</list>. Its value is each item's values.
var Grammar = peg.MustCompile(list())

func list() peg.Parser[[][]string] {
	value := c.Between(c.Lit("<value>"), c.Run("^<"), c.Lit("</value>"))
	item := c.Between(c.Lit("<item>"), seas.All(value), c.Lit("</item>"))
	return seas.Sea(c.Between(c.Lit("<list>"), seas.All(item), c.Lit("</list>")))
}
