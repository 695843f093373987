package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
)

// A left-recursive rule is two functions: one for a round, and a loop around it that grows a seed.

func (g *generator) grows(n *node) bool { return n.Kind == graph.Rule && g.Of(n).LeftCycle != nil }

// pileOfCycle returns the pile that the hidden rules of a cycle share, so that none copies the items of another.
func (g *generator) pileOfCycle(cycle *analysis.Cycle) *channel {
	var types []gotypes.Type
	for _, n := range g.cycles[cycle] {
		if !g.isOwnItem(n) && g.notes[n].hasItems {
			types = append(types, g.itemsOf(n))
		}
	}
	return g.pileFor(cycle, gotypes.Union(types...))
}

// cycleNumber is the same for all the rules of a cycle.
func (f *function) cycleNumber() int { return f.cycles[f.Of(f.node).LeftCycle][0].ID }

func (f *function) ownerNumber() int { return slices.Index(f.types.Variants, f.labelsOf) + 1 }

func (f *function) leftRecursive() {
	once := f.newFunction(f.use, f.name+"Once")
	f.callees = append(f.callees, once)
	if top := f.node.Kids[0].Unwrapped(); top.Kind == graph.Choice {
		f.growing[top] = f.node
	}
	once.body()
	once.say("%s", once.returning("pos"))

	targets := strings.Join(append(namesOf(f.results), "end"), ", ")
	values, heights := append([]string{"end"}, namesOf(f.results)...), ""
	for i, pile := range f.outputPiles() {
		heights += fmt.Sprintf("height%d := len(%s.items)\n", i+1, pile.name)
		values = append(values, fmt.Sprintf("lift(&%s, height%d)", pile.name, i+1))
	}
	round := fmt.Sprintf("%s%s := p.%s(pos)\n", heights, targets, once.name)
	grow := "p.grow(" + strings.Join(values, ", ") + ")"

	f.say("if sown := p.seedOf(%d, pos); sown != nil {", f.node.ID)
	if f.labelsOf != nil {
		f.say("known := p.resumeFor(sown, %d, func() bool {\n%sreturn %s\n})", f.ownerNumber(), round, grow)
	} else {
		f.say("known := p.resume(sown)")
	}
	f.unpack()
	f.say("%s\n}", f.returning("known.end"))
	if head := f.soleHead(); head != nil {
		f.say("if p.seedOf(%d, pos) != nil {", head.ID)
		f.deeper(func() { f.say("%s = p.%s(pos)", strings.Join(append(namesOf(f.results), "pos"), ", "), once.name) })
		f.say("%s\n}", f.returning("pos"))
	}
	f.memoized(fmt.Sprintf("p.seedContext(%d, pos)", f.cycleNumber()), func() {
		f.say("p.sow(%d, %d, %d, pos)", f.cycleNumber(), f.node.ID, f.ownerNumber())
		f.say("for {\n%sif !%s {\nbreak\n}\n}\nknown := p.reap()", round, grow)
		f.unpack()
		f.say("pos = known.end")
	})
}

// soleHead returns the one other rule through which all the left recursion of the function's rule goes, or nil.
// While that has a seed, this rule cannot come back to itself, and needs none.
func (f *function) soleHead() *node {
	var heads []*node
	seen := map[*node]bool{}
	for pending := slices.Clone(f.node.Kids); len(pending) > 0; pending = pending[1:] {
		switch n := pending[0]; {
		case seen[n] || f.Of(n).LeftCycle != f.Of(f.node).LeftCycle:
		case n.Kind == graph.Rule:
			seen[n], heads = true, append(heads, n)
		default:
			seen[n], pending = true, append(pending, n.Kids...)
		}
	}
	if len(heads) != 1 || heads[0] == f.node {
		return nil
	}
	return heads[0]
}

// withBaseOnce has the last options of a left-recursive rule, which do not recurse, tried in one round only.
func (f *function) withBaseOnce(grown, choice *node, options []option) []option {
	first := len(options)
	var start charset.Symbols
	for first > 0 && f.Of(choice.Kids[first-1]).LeftCycle != f.Of(grown).LeftCycle {
		first--
		start = start.Or(options[first].start)
	}
	base := option{start: start, emit: func(at site, _ bool) {
		f.jumpIf(fmt.Sprintf("p.repeatsBase(%d, pos)", grown.ID), at.fail)
		f.choice(options[first:], at)
	}}
	return append(slices.Clip(options[:first]), base)
}
