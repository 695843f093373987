package notation

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

func init() {
	pegmodel.NewParser = func(start *pegmodel.Rule) graph.Untyped { return newBuilder(start.File.Grammar).entry(start) }
}
