package combinators

import (
	"cmp"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// Point is an open choice, or parse point. Any package may add constructs to it, and a grammar has
// those that were there when it was compiled. It finds those worth trying in a table, by the input.
type Point[T any] struct {
	expr[T]
	constructs []Construct[T]
}

// Construct is one option of a [Point].
type Construct[T any] struct {
	// Trigger is the token that the construct starts with. It is consumed before Parser starts.
	// If it is nil, Parser starts at once.
	Trigger peg.Matcher
	// Parser matches the rest. By failing it declines, and the next in line is tried. A [Cut] forbids that.
	Parser peg.Parser[T]
	// Priority orders the constructs, highest first. Equals are tried in the order of their adding.
	Priority int
	// Regions lists where the construct applies: one of them must be the innermost one entered
	// with [Within]. If it is empty, the construct applies everywhere.
	Regions []*Region
}

// Region is a kind of place that decides which constructs apply, such as the body of a class.
type Region struct{ name string }

// NewRegion returns a new region. Its name is for traces and errors.
func NewRegion(name string) *Region { return &Region{name} }

// String returns the region's name.
func (r *Region) String() string { return r.name }

var innermostRegion = context.NewKey[*Region]("region", nil)

// Within matches p inside a region.
func Within[T any](region *Region, p peg.Parser[T]) peg.Parser[T] {
	if region == nil {
		return misuse[T]("a region is nil")
	}
	return With(innermostRegion, region, p)
}

// NewPoint returns a parse point with no constructs. It is a rule, and so may be used inside them.
func NewPoint[T any](name string) *Point[T] {
	point := new(Point[T])
	point.expr = late(point.expand)
	graph.Of(point).Name = name
	return point
}

// Add adds constructs. It must not run at the same time as a [peg.Compile] that reaches the point.
func (p *Point[T]) Add(constructs ...Construct[T]) {
	p.constructs = append(p.constructs, constructs...)
}

func (p *Point[T]) expand() peg.Parser[T] {
	inLine := slices.Clone(p.constructs)
	slices.SortStableFunc(inLine, func(a, b Construct[T]) int { return cmp.Compare(b.Priority, a.Priority) })
	options := make([]peg.Parser[T], len(inLine))
	for i, construct := range inLine {
		options[i] = construct.Parser
		if construct.Trigger != nil {
			options[i] = Right(construct.Trigger, options[i])
		}
		if regions := slices.Clone(construct.Regions); len(regions) > 0 {
			applies := then(judging(Lit("")), false, func(c *context.Context, _ struct{}, _ int) (struct{}, bool) {
				return struct{}{}, slices.Contains(regions, innermostRegion.Get(c))
			})
			options[i] = Right(applies, options[i])
		}
	}
	return Or(options...)
}
