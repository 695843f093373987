package combinators_test

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

var anyFloat = peg.MustCompile(c.FloatOf(c.Until(c.EOF())))

func agreesWithStrconv(t require.TestingT, text string) {
	want, refusal := strconv.ParseFloat(text, 64)
	got, err := anyFloat.Parse(text)
	require.Equal(t, refusal == nil, err == nil, "%q", text)
	require.Equal(t, refusal == nil, anyFloat.Recognize(text) == nil, "%q", text)
	if err == nil {
		require.Equal(t, math.Float64bits(want), math.Float64bits(got), "%q", text)
	}
}

func TestFloatOfAgreesWithStrconv(t *testing.T) {
	for _, text := range []string{
		"", "-", ".", "-.", "-0", "-0.0", "1.", ".5", "1.2.3", "1e999", "0x1p4", "1234567:", "1234567/", "1234567\xf9", "+1", strings.Repeat("9", 300), strings.Repeat("9", 309),
		"9999999999999999999", "18446744073709551616", ".0000000000000000001", "9007199254740993", "9007199254740993.001",
	} {
		agreesWithStrconv(t, text)
	}
	rapid.Check(t, func(t *rapid.T) {
		agreesWithStrconv(t, rapid.StringMatching(`-?[0-9]{0,12}\.?[0-9]{0,20}([-./:e][0-9]{0,3})?`).Draw(t, "text"))
	})
}

func TestFloatOfRoundsAroundEachHalf(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// An odd number of 54 bits lies halfway between two floats.
		odd := new(big.Float).SetUint64(1<<53 | rapid.Uint64Range(0, 1<<52-1).Draw(t, "bits")<<1 | 1)
		half := odd.SetMantExp(odd, -rapid.IntRange(1, 53).Draw(t, "scale")).Text('f', 60)
		for digit := range 10 {
			agreesWithStrconv(t, fmt.Sprint(half[:19], digit))
		}
	})
}

func ExampleFloatOf() {
	price := peg.MustCompile(c.Right(c.Lit("$"), c.FloatOf(c.Seq(c.Run1("0-9"), c.Lit("."), c.Repeat(c.Class("0-9"), 2, 2)))))
	fmt.Println(price.Parse("$19.95"))
	// Output: 19.95 <nil>
}
