package combinators_test

import (
	"errors"
	"runtime"
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// carries sends two values of a type through everything that moves, copies or drops one without knowing that type.
func carries[T any](t *testing.T, a, b T) {
	t.Helper()
	collected := func(v T) (T, error) {
		runtime.GC() // A value that the collector cannot see would be lost here.
		return v, nil
	}
	one := peg.Named("one", c.Or(c.Value(c.Lit("a"), a), c.Value(c.Lit("b"), b)))
	last := peg.NewRule[T]("last")
	last.Define(c.Or(c.Seq2(last, one, func(_, next T) T { return next }), one))
	first := c.Operators(one, c.InfixLeft(1, c.Lit("+"), func(left T, _ string, _ T) T { return left }))
	item := c.Or(c.Left(one, c.Lit("!")), c.Right(c.Lit("<"), last), c.Right(c.Lit(">"), first), c.Right(c.Lit("?"), c.Maybe(one)), one)
	var zero T
	list := c.Left(c.SepBy(item, c.Lit(",")), c.MapErr(c.Maybe(one), collected))
	pegtest.Accepts(t, list, "a!,b,<aab,>a+b+b,?,?b", []T{a, b, b, a, zero, b})
}

func TestValuesOfEveryKindSurviveTheEngine(t *testing.T) {
	type large struct {
		text  string
		list  []int
		table [9]*int
	}
	carries(t, true, false)
	carries[int8](t, 1, -1)
	carries(t, 1.5, -2)
	carries(t, 1i, 2)
	carries(t, "x", "y")
	carries(t, new(1), new(2))
	carries(t, []string{"x"}, []string{"y", "z"})
	carries(t, map[int]int{1: 2}, map[int]int{3: 4})
	carries(t, make(chan int), make(chan int))
	carries(t, errors.New("x"), errors.New("y"))
	carries[any](t, 1, "y")
	carries(t, [3]byte{1}, [3]byte{2})
	carries(t, large{"x", []int{1}, [9]*int{8: new(1)}}, large{text: "y"})
	carries(t, struct{}{}, struct{}{})
	carries(t, [0]int{}, [0]int{})
}
