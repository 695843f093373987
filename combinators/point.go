package combinators

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Point is an open choice, or parse point. Any package may add constructs to it, and a grammar has
// those that were there when it was compiled. It finds those worth trying in a table, by the input.
type Point[T any] struct {
	expr[T]
	choice openChoice
}

type openChoice struct{ constructs []construct }

// construct is a Construct of any type.
type construct struct {
	trigger, parser peg.Matcher
	priority        int
	regions         []*Region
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
	return graph.As[T](within(region, p))
}

func within(region *Region, p peg.Matcher) *graph.Node {
	if region == nil {
		return graph.Misuse("a region is nil")
	}
	n := graph.Wrap(graph.Region, p)
	n.Property = innermostRegion
	n.Enter = func(*graph.Graph) func(*context.Context) {
		return func(c *context.Context) { innermostRegion.Set(c, region) }
	}
	return n
}

// NewPoint returns a parse point with no constructs. It is a rule, and so may be used inside them.
func NewPoint[T any](name string) *Point[T] {
	point := new(Point[T])
	n := late(values.TypeOf[T]().Type, point.choice.expand)
	n.Name, point.expr = name, graph.As[T](n)
	return point
}

// Add adds constructs. It must not run at the same time as a [peg.Compile] that reaches the point.
func (p *Point[T]) Add(constructs ...Construct[T]) {
	for _, k := range constructs {
		p.choice.constructs = append(p.choice.constructs, construct{k.Trigger, k.Parser, k.Priority, slices.Clone(k.Regions)})
	}
}

func (choice *openChoice) expand() *graph.Node {
	inLine := slices.Clone(choice.constructs)
	slices.SortStableFunc(inLine, func(a, b construct) int { return cmp.Compare(b.priority, a.priority) })
	// These never match. They come first so that their message is the one that is shown.
	n := &graph.Node{Kind: graph.Choice}
	for _, k := range inLine {
		if k.trigger != nil && len(k.regions) > 0 {
			n.Kids = append(n.Kids, guarding(Label(Not(Not(k.trigger)), ""), func(c *context.Context) bool {
				k.reportIfMisplaced(c)
				return false
			}))
		}
	}
	for _, k := range inLine {
		n.Kids = append(n.Kids, k.option())
	}
	return n
}

// guarding returns a node with no value, which matches where p does and then holds is true.
func guarding(p peg.Matcher, holds func(*context.Context) bool) *graph.Node {
	return deciding(judging(p), false, func(v *values.Stacks) bool { return holds(v.Context) }, values.None, values.None)
}

func (k construct) option() *graph.Node {
	n := graph.Of(k.parser)
	if k.trigger != nil {
		n = sequence(1, k.trigger, k.parser)
	}
	switch {
	case len(k.regions) == 0:
		return n
	case slices.Contains(k.regions, nil):
		return graph.Misuse("a region is nil")
	}
	return &graph.Node{Kind: graph.Seq, Kids: []*graph.Node{guarding(Lit(""), k.applies), n}, Pick: 1}
}

func (k construct) applies(c *context.Context) bool {
	return slices.Contains(k.regions, innermostRegion.Get(c))
}

func (k construct) reportIfMisplaced(c *context.Context) {
	if c.Explaining() && !k.applies(c) {
		names := make([]string, len(k.regions))
		for i, region := range k.regions {
			names[i] = region.name
		}
		cause := fmt.Errorf("%s is allowed only in %s", report.Found(c.Ahead(1)), report.List(names))
		c.Report(context.Failure{Offset: c.Offset(), Cause: cause})
	}
}
