// Package emails finds e-mail addresses in prose.
package emails

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// Address is an e-mail address.
type Address struct{ User, Domain string }

// Grammar matches any text. Its value is the addresses in it.
var Grammar = peg.MustCompile(prose())

func prose() peg.Parser[[]Address] {
	user := c.Text(c.SepBy1(c.Run1(`\p{L}0-9_+\-`), c.Lit(".")))
	label := c.Run1(`\p{L}0-9\-`)
	domain := c.Seq(label, c.Many1(c.Seq(c.Lit("."), label)))
	address := c.Seq2(c.Left(user, c.Lit("@")), domain, func(user, domain string) Address { return Address{user, domain} })
	// Skipping a whole failed user name keeps each of its letters from being tried in turn.
	return seas.All(address, seas.WithToken(c.Alt(user, c.Any())))
}
