package items_test

import (
	"testing"

	"github.com/atoll-peg/atoll/examples/items"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func TestGoodValuesStayWithTheirItem(t *testing.T) {
	pegtest.Accepts(t, items.Grammar, `<list>
  <item><value>a</value> <value>broken<value> <value>b</value></item>
  <item><value>also broken</item>
  <item>junk <value>c</value></item>
</list>
`, [][]string{{"a", "b"}, nil, {"c"}})
}
