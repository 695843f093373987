package peg

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/observe"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

func init() {
	observe.ProgramOf = func(g graph.Untyped) *lower.Program { return untypedOf(g).program }
	observe.Parse = parseInMode
	observe.FileOf = func(options any) string {
		typedOptions, _ := options.([]Option)
		return config{}.with(typedOptions).file
	}
}

func (g *Grammar[T]) withoutType() *grammar { return g.untyped }

func untypedOf(g graph.Untyped) *grammar {
	typed, _ := g.(interface{ withoutType() *grammar })
	return typed.withoutType()
}

func parseInMode(grammar graph.Untyped, input string, options any, mode lower.Mode, read func(*matchlog.Log)) error {
	g := untypedOf(grammar)
	typedOptions, _ := options.([]Option)
	p := g.open(input, typedOptions)
	end, err := p.once(pass{start: g.entry(p.with(mode), values.None, false)}, search.Whole)
	if err == nil {
		read(&p.state.Log)
	}
	p.finishAndClose(end)
	return err
}
