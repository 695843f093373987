package combinators

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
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

// NewRegion returns a new region. Errors say that a misplaced construct "is allowed only in" name.
func NewRegion(name string) *Region { return &Region{name} }

// String returns the region's name.
func (r *Region) String() string {
	if r == nil {
		return "none"
	}
	return r.name
}

var innermostRegion = context.NewKey[*Region]("region", nil)

// Within matches p inside a region.
func Within[T any](region *Region, p peg.Parser[T]) peg.Parser[T] {
	if region == nil {
		return misuse[T]("a region is nil")
	}
	return during(innermostRegion, p, func(*lower.Lowerer) func(*context.Context) *Region {
		return func(*context.Context) *Region { return region }
	})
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
	for _, construct := range constructs {
		construct.Regions = slices.Clone(construct.Regions)
		p.constructs = append(p.constructs, construct)
	}
}

func (p *Point[T]) expand() peg.Parser[T] {
	inLine := slices.Clone(p.constructs)
	slices.SortStableFunc(inLine, func(a, b Construct[T]) int { return cmp.Compare(b.Priority, a.Priority) })
	// These never match. They come first so that their message is the one that is shown.
	var options []peg.Parser[T]
	for _, k := range inLine {
		if k.Trigger != nil && len(k.Regions) > 0 {
			options = append(options, then(judging(Label(Not(Not(k.Trigger)), "")), false, func(c *context.Context, _ struct{}, _ int) (none T, _ bool) {
				k.reportIfMisplaced(c)
				return none, false
			}))
		}
	}
	for _, k := range inLine {
		options = append(options, k.option())
	}
	return Or(options...)
}

func (k Construct[T]) option() peg.Parser[T] {
	p := k.Parser
	if k.Trigger != nil {
		p = Right(k.Trigger, p)
	}
	switch {
	case len(k.Regions) == 0:
		return p
	case slices.Contains(k.Regions, nil):
		return misuse[T]("a region is nil")
	}
	return Right(then(judging(Lit("")), false, func(c *context.Context, _ struct{}, _ int) (struct{}, bool) {
		return struct{}{}, k.applies(c)
	}), p)
}

func (k Construct[T]) applies(c *context.Context) bool {
	return slices.Contains(k.Regions, innermostRegion.Get(c))
}

func (k Construct[T]) reportIfMisplaced(c *context.Context) {
	if c.Explaining() && !k.applies(c) {
		names := make([]string, len(k.Regions))
		for i, region := range k.Regions {
			names[i] = region.name
		}
		cause := fmt.Errorf("%s is allowed only in %s", report.Found(c.Ahead(1)), report.List(names))
		c.Report(context.Failure{Offset: c.Offset(), Cause: cause})
	}
}
