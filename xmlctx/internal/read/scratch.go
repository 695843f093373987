package read

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// scratch is the memory for the values of the grammar, which last only until their item is accepted.
// Within an item it is only added to, so backtracking need not know of it.
type scratch struct {
	progresses slab[progress]
	findings   slab[findings]
	tokens     slab[scan.Token]
	parts      slab[tree.Part]
}

func (s *scratch) reset() {
	s.progresses.reset()
	s.findings.reset()
	s.tokens.reset()
	s.parts.reset()
}

// slab hands out the elements of an array. When that is full it is left to those who use it.
type slab[T any] []T

// take returns zero values.
func (s *slab[T]) take(count int) []T {
	const largest = 64
	if count > largest {
		return make([]T, count)
	}
	if len(*s)+count > cap(*s) {
		*s = make([]T, 0, min(2*cap(*s)+count, largest))
	}
	*s = (*s)[:len(*s)+count]
	return (*s)[len(*s)-count : len(*s) : len(*s)]
}

func (s *slab[T]) next() *T { return &s.take(1)[0] }

func (s *slab[T]) reset() {
	if len(*s) > 0 {
		clear(*s)
		*s = (*s)[:0]
	}
}
