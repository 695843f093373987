package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Each place that can end in water has a link, which lists its stops. Every stop is a small function,
// and has a number by which package support calls it.

// edge is a kid in its place.
type edge struct {
	parent *node
	index  int
}

func (e edge) node() *node { return e.parent.Kids[e.index] }

func (e edge) isInfix() bool {
	return e.parent.Kind == graph.Operators && e.index > 0 && e.parent.RowOf(e.index).Fixity.IsInfix()
}

// itemKey is a stop in its place, or a fence or a token of water by itself.
type itemKey struct {
	edge
	alone *node
	mode  mode
}

// seas is the tables that water needs.
type seas struct {
	linkNumbers map[edge]int
	links       []string
	itemNumbers map[itemKey]int
	items       []*function
}

// child writes kid i of n, with the boundary that it has there.
func (f *function) child(n *node, i int, at site) {
	kid := func(at site) { f.emit(n.Kids[i], at) }
	if number, needed := f.linkAt(edge{n, i}); needed {
		f.with("p.bound", "int32", fmt.Sprintf("p.extended(%d)", number), kid, at)
	} else {
		kid(at)
	}
}

func (g *generator) linkAt(e edge) (number int, needed bool) {
	if !g.Of(e.node()).UsesBoundary {
		return 0, false
	}
	if number, known := g.linkNumbers[e]; known {
		return number, true
	}
	follow := g.FollowOf(e.parent, e.index)
	if len(follow.Items) == 0 && follow.Inherits {
		return 0, false
	}
	isClosed := true
	var stops, fences []string
	for _, i := range follow.Items {
		stops, isClosed = append(stops, g.stop(edge{e.parent, i})), isClosed && !g.stopUsesBoundary(edge{e.parent, i})
		for _, fence := range g.FencesOf(e.parent.Kids[i]) {
			fences = append(fences, fmt.Sprint(g.itemNumber(itemKey{alone: fence})))
		}
	}
	fields := withFlags([]string{"stops: []stop{\n" + strings.Join(stops, "") + "}"}, map[string]bool{
		"inherits": follow.Inherits, "isClosed": isClosed, "repeats": e.parent.Kind == graph.Repeat,
		"needsParent": follow.Inherits || !isClosed && g.Of(e.parent).UsesBoundary,
	})
	if len(fences) > 0 {
		fields += ", fences: []int{" + listed(fences) + "}"
	}
	g.linkNumbers[e], g.links = len(g.links), append(g.links, "{"+fields+"},\n")
	return len(g.links) - 1, true
}

// withFlags returns the fields of a struct, with those of the flags that are true.
func withFlags(fields []string, flags map[string]bool) string {
	var set []string
	for name, isSet := range flags {
		if isSet {
			set = append(set, name+": true")
		}
	}
	slices.Sort(set)
	return strings.Join(append(fields, set...), ", ")
}

func (g *generator) stopUsesBoundary(e edge) bool {
	return g.Of(e.node()).UsesBoundary || e.isInfix() && g.Of(e.parent).UsesBoundary
}

func (g *generator) stop(e edge) string {
	about, touches := g.Of(e.node()), g.touches[e.node().ID]
	isOptional, first := about.Optional || e.parent.Kind == graph.Operators && e.index > 0, about.StartWithoutWater.Any()
	if isOptional && !e.isInfix() {
		first = about.StartWithoutWater.Consuming
	}
	if e.isInfix() || g.stopUsesBoundary(e) { // It may go on to its neighbours.
		touches = g.touches[e.parent.ID]
	}
	fields := []string{fmt.Sprintf("item: %d, first: &%s, touches: %#b", g.itemNumber(itemKey{edge: e, mode: probing}), g.byteSet(first.AtCharacters()), touches)}
	if g.options.Standalone {
		fields = append(fields, fmt.Sprint("explainer: ", g.itemNumber(itemKey{edge: e, mode: explaining})))
	}
	flags := map[string]bool{"isOptional": isOptional, "usesBoundary": g.stopUsesBoundary(e), "isEnd": !isOptional && g.matchesAtEnd(e.node())}
	return "{" + withFlags(fields, flags) + "},\n"
}

func (g *generator) matchesAtEnd(n *node) bool {
	switch n = n.Unwrapped(); n.Kind {
	case graph.Choice:
		return !slices.ContainsFunc(n.Kids, func(option *node) bool { return g.Of(option).Commits }) && slices.ContainsFunc(n.Kids, g.matchesAtEnd)
	case graph.And:
		return g.matchesAtEnd(n.Kids[0])
	default:
		return n.Kind == graph.End
	}
}

// itemNumber returns the number of the function for an item. An infix operator is a stop together with the start of its operand.
func (g *generator) itemNumber(key itemKey) int {
	if number, known := g.itemNumbers[key]; known {
		return number
	}
	f := g.newFunction(use{mode: key.mode}, "tryStop")
	g.itemNumbers[key], g.items = len(g.items), append(g.items, f)
	g.waiting = append(g.waiting, func() {
		f.toEnd(func(at site) {
			switch {
			case key.alone != nil:
				f.emit(key.alone, at)
			case key.isInfix() && at.mode == probing: // The operand starts where the operator really ends.
				f.child(key.parent, key.index, at.silent())
				f.opener(key.parent, at)
			case key.isInfix():
				f.child(key.parent, key.index, at)
				f.opener(key.parent, at)
			default:
				f.child(key.parent, key.index, at)
			}
		})
		f.say("return pos")
	})
	return len(g.items) - 1
}

// isShortenedByProbe reports whether a probe of n can do less than a match.
func (g *generator) isShortenedByProbe(n *node) bool {
	switch about := g.Of(n); {
	case !about.UsesBoundary || about.LeftCycle != nil:
		return false
	case n.Kind == graph.Repeat:
		return n.Min <= 1 && !g.Of(n.Kids[0]).Commits
	default:
		return n.Wraps() || slices.Contains([]graph.Kind{graph.Water, graph.Seq, graph.Choice, graph.NoLeadingWater, graph.Cut, graph.Rule}, n.Kind)
	}
}

func (f *function) water(n *node, at site) {
	token := "byCharacter"
	if len(n.Kids) > 0 {
		token = fmt.Sprint(f.itemNumber(itemKey{alone: n.Kids[0]}))
	}
	scanner := func(slots int) string {
		return fmt.Sprintf("scanner{slot: %d, token: %s, touches: %#b}", f.newSlots(slots), token, f.touches[n.ID])
	}
	if at.mode == probing {
		f.jumpIf(fmt.Sprintf("!p.hasStopAhead(%s, pos)", scanner(2)), at.fail)
		return
	}
	f.say("pos = p.water(%s, pos)", scanner(1))
	if at.mode == explaining {
		f.jumpIf("pos < 0", at.fail, "p.whyNoStop()")
	} else {
		f.jumpIf("pos < 0", at.fail)
	}
}

// skippedIntoWord is the condition under which no keyword may start.
const skippedIntoWord = "p.inWordAt == pos+1"

// afterWater writes an island whose water began at a mark. That may have stopped inside a word for one option,
// as for 'de' in "undef", and then another option must not take the rest for the keyword 'def'.
func (f *function) afterWater(water *mark, island func(site), at site) {
	if !f.has(f.Root, analysis.Keywords) {
		island(at)
		return
	}
	f.with("p.inWordAt", "int", "", func(at site) {
		f.say("if pos > %s && p.isInsideWord(pos) {\np.inWordAt = pos + 1\n}", water.position())
		island(at)
	}, at)
}

// island has no water at its start, and may consume nothing where a fence of its boundary matches.
func (f *function) island(n *node, at site) {
	island := func(at site) {
		f.with("p.noWaterAt", "int", "pos + 1", func(at site) { f.emit(n.Kids[0], at) }, at)
	}
	if !f.MindsFences(n) {
		island(at)
		return
	}
	start, isFenced := f.keep("start", "int", "pos"), f.keep("fenced", "bool", "p.isFenced(pos)")
	inner, done := at.failingTo(at.fail, newLabel("cutOff")), newLabel("done")
	f.framed(fmt.Sprintf("p.closeIsland($outer, %s, %s)", isFenced, start), island, inner)
	f.jumpIf(fmt.Sprintf("%s && pos != %s", isFenced, start), at.fail)
	f.jump(done)
	if inner.commit.uses > 0 {
		f.place(inner.commit)
		f.jumpIf(isFenced, at.fail)
		f.jump(at.commit)
	}
	f.place(done)
}

// seaTables returns the links, and the functions by which package support comes back to the grammar.
func (g *generator) seaTables() string {
	if !g.has(g.Root, analysis.Water) {
		return ""
	}
	var b strings.Builder
	fmt.Fprintf(&b, "var links = []link{\n%s}\n\nfunc (p *parser) tryItem(item, pos int) int {\nswitch item {\n", strings.Join(g.links, ""))
	for number, f := range g.items {
		fmt.Fprintf(&b, "case %d:\nreturn p.%s(pos)\n", number, f.name)
	}
	isInside := "false"
	if g.has(g.Root, analysis.Keywords) {
		isInside = "p.splitsWord(&" + wordClass + ", 0, pos)"
	}
	fmt.Fprintf(&b, "}\nreturn failed\n}\n\nfunc (p *parser) isInsideWord(pos int) bool { return %s }\n\n", isInside)
	fmt.Fprintf(&b, "const seesGaps = %t\n\n", g.has(g.Root, analysis.Gaps))
	return b.String()
}
