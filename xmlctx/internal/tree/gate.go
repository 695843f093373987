package tree

import (
	"math"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Gate can stop the strict scanner at a start tag.
type Gate struct {
	// Admits has the position of the tag, and as depth the number of elements that the scanner has open.
	// It is sure to be asked only about the tags with one of Names, at Depth or deeper, and from the position From on.
	// It may be asked twice.
	Admits      func(at int, name, parent string, depth int) bool
	Names       scan.NameFilter
	Depth, From int
}

var wideOpen = Gate{func(int, string, string, int) bool { return true }, 0, math.MaxInt, math.MaxInt}
