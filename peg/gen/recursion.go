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

// leftCallTable returns what each left-recursive rule may start with.
func (g *generator) leftCallTable() string {
	if len(g.seedNumbers) == 0 {
		return ""
	}
	rows := make([]string, len(g.seedNumbers))
	for n, number := range g.seedNumbers {
		var called []string
		for _, rule := range g.leftCalls(n) {
			called = append(called, fmt.Sprint(g.seedNumbers[rule]))
		}
		rows[number] = "{" + listed(called) + "}"
	}
	return "var leftCalls = [...][]int{" + listed(rows) + "}\n\n"
}

func (f *function) ownerNumber() int { return slices.Index(f.types.Variants, f.labelsOf) + 1 }

func (f *function) leftRecursive() {
	once := f.newFunction(f.use, f.name+"Once")
	f.callees = append(f.callees, once)
	if top := f.node.Kids[0].Unwrapped(); top.Kind == graph.Choice {
		f.growing[top] = f.node
	}
	once.body()
	once.say("%s", once.returning("pos"))

	number := f.seedNumbers[f.node]
	targets := strings.Join(append(namesOf(f.results), "end"), ", ")
	values, heights := append([]string{"end"}, namesOf(f.results)...), ""
	for i, pile := range f.outputPiles() {
		heights += fmt.Sprintf("height%d := len(%s.items)\n", i+1, pile.name)
		values = append(values, fmt.Sprintf("lift(&%s, height%d)", pile.name, i+1))
	}
	round := fmt.Sprintf("%s%s := p.%s(pos)\n", heights, targets, once.name)
	grow := "p.grow(" + strings.Join(values, ", ") + ")"

	f.say("if sown := p.seedOf(%d, pos); sown != nil {", number)
	if f.labelsOf != nil {
		f.say("known := p.resumeFor(sown, %d, func() bool {\n%sreturn %s\n})", f.ownerNumber(), round, grow)
	} else {
		f.say("known := p.resume(sown)")
	}
	f.unpack()
	f.say("%s\n}", f.returning("known.end"))
	// While the one rule that it starts with has a seed, this one cannot come back to itself, and needs none.
	if heads := f.leftCalls(f.node); len(heads) == 1 && heads[0] != f.node {
		f.say("if p.seedOf(%d, pos) != nil {", f.seedNumbers[heads[0]])
		f.deeper(func() { f.say("%s = p.%s(pos)", strings.Join(append(namesOf(f.results), "pos"), ", "), once.name) })
		f.say("%s\n}", f.returning("pos"))
	}
	f.memoized(fmt.Sprintf("p.seedContext(%d, pos)", number), func() {
		f.say("p.sow(%d, %d, pos)", number, f.ownerNumber())
		f.say("for {\n%sif !%s {\nbreak\n}\n}\nknown := p.reap()", round, grow)
		f.unpack()
		f.say("pos = known.end")
	})
}

// leftCalls returns the rules of its own cycle that a rule may start with.
func (g *generator) leftCalls(rule *node) (heads []*node) {
	seen := map[*node]bool{}
	for pending := slices.Clone(rule.Kids); len(pending) > 0; pending = pending[1:] {
		switch n := pending[0]; {
		case seen[n] || g.Of(n).LeftCycle != g.Of(rule).LeftCycle:
		case n.Kind == graph.Rule:
			seen[n], heads = true, append(heads, n)
		default:
			seen[n], pending = true, append(pending, n.Kids...)
		}
	}
	return heads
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
		f.jumpIf(fmt.Sprintf("p.repeatsBase(%d, pos)", f.seedNumbers[grown]), at.fail)
		f.choice(options[first:], at)
	}}
	return append(slices.Clip(options[:first]), base)
}
