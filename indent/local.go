package indent

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Every function of this package keeps the promise of [combinators.Local]. Only prefixes holds an offset.

func local[T any](name string, parse func(*context.Context) (T, bool), hints ...c.Hint) peg.Parser[T] {
	return c.Local(c.Func(name, parse, hints...), prefixes)
}

func localThen[T, R any](p peg.Parser[T], accept func(*context.Context, T, int) (R, bool)) peg.Parser[R] {
	return c.Local(c.Then(p, accept), prefixes)
}
