package gen

import (
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// properties is a set of the properties of a parse. Those from number 63 on share a bit.
type properties uint64

func only(property int) properties { return 1 << min(property, 63) }

// facts is what the generator needs to know beyond the engine's analyses.
type facts struct {
	*analysis.Info
	notes           map[*node]*note
	touches, writes []properties // by node: those that it reads or writes; those that it may leave changed
	clean           map[*node]bool
	classes         map[*node]*charset.Class
	weights         map[*node]int
	cycles          map[*analysis.Cycle][]*node // the rules of each
	seedNumbers     map[*node]int               // of all those rules
	alignsLines     bool
}

func newFacts(g *graph.Graph, notes map[*node]*note) *facts {
	in := &facts{
		Info: analysis.Analyse(g), notes: notes, touches: make([]properties, len(g.Nodes)), writes: make([]properties, len(g.Nodes)),
		clean: map[*node]bool{}, classes: map[*node]*charset.Class{}, weights: map[*node]int{}, cycles: map[*analysis.Cycle][]*node{},
		seedNumbers: map[*node]int{},
	}
	for queue := slices.Clone(g.Nodes); len(queue) > 0; queue = queue[1:] {
		if n := queue[0]; in.updateProperties(n) {
			queue = append(queue, in.Parents(n)...)
		}
	}
	for _, n := range g.Nodes {
		in.alignsLines = in.alignsLines || notes[n].function == "ALIGN"
		if cycle := in.Of(n).LeftCycle; cycle != nil && n.Kind == graph.Rule {
			in.cycles[cycle] = append(in.cycles[cycle], n)
			in.seedNumbers[n] = len(in.seedNumbers)
		}
	}
	return in
}

func (in *facts) updateProperties(n *node) (changed bool) {
	var touches, writes properties
	if s := in.notes[n].step; s != nil {
		touches, writes = s.reads|s.writes, s.writes|s.appends
	}
	for _, kid := range n.Kids {
		touches, writes = touches|in.touches[kid.ID], writes|in.writes[kid.ID]
	}
	switch restores := in.notes[n].restores; {
	case n.Kind == graph.Not || n.Kind == graph.Water:
		writes = 0
	case (n.Kind == graph.Scope || n.Kind == graph.Region) && only(restores) != only(restores+1): // if it has its bit to itself
		writes &^= only(restores)
	case n.Kind == graph.Rule && in.Of(n).LeftCycle != nil:
		writes |= touches // A seed brings the properties of another place with it.
	}
	changed = touches != in.touches[n.ID] || writes != in.writes[n.ID]
	in.touches[n.ID], in.writes[n.ID] = touches, writes
	return changed
}

func (in *facts) has(n *node, feature analysis.Feature) bool { return in.Of(n).Contains&feature != 0 }

func (in *facts) changesState(n *node) bool {
	return in.writes[n.ID] != 0 || n.Kind != graph.Not && in.has(n, analysis.Trivia)
}

// failsCleanly reports whether n has changed no property and skipped no trivia when it fails.
func (in *facts) failsCleanly(n *node) bool {
	if clean, known := in.clean[n]; known {
		return clean
	}
	in.clean[n] = false
	clean := false
	switch first := slices.IndexFunc(n.Kids, in.changesState); {
	case n.Kind == graph.Rule && in.Of(n).LeftCycle != nil:
		clean = !in.changesState(n)
	case first < 0, !in.changesState(n):
		clean = true
	case n.Kind == graph.Seq:
		clean = in.failsCleanly(n.Kids[first]) && !slices.ContainsFunc(n.Kids[first+1:], func(kid *node) bool { return !in.Of(kid).Infallible })
	case n.Kind == graph.Repeat:
		clean = n.Min <= 1 && !in.Of(n.Kids[0]).Commits && in.failsCleanly(n.Kids[0])
	case n.Kind == graph.Choice, n.Kind == graph.Rule, n.Kind == graph.Cut, n.Wraps():
		clean = !slices.ContainsFunc(n.Kids, func(kid *node) bool { return !in.failsCleanly(kid) })
	}
	in.clean[n] = clean
	return clean
}

// isIdleWhenEmpty reports whether n always matches, and changes nothing unless it consumes something.
func (in *facts) isIdleWhenEmpty(n *node) bool {
	if !in.Of(n).Infallible {
		return false
	}
	for n.Wraps() || n.Kind == graph.Rule {
		n = n.Kids[0]
	}
	return in.writes[n.ID] == 0 || n.Kind == graph.Repeat && n.Min == 0 && n.Max > 1
}

// heaviestRepeated is the weight up to which a rule is run again, and not looked up in the memo.
const heaviestRepeated = 96

// weight is about the work that n can do without asking the memo. A run of one class is remembered by itself.
func (in *facts) weight(n *node) int {
	if in.Of(n).Recursive || n.Kind == graph.Water {
		return heaviestRepeated + 1
	}
	weight, known := in.weights[n]
	switch {
	case known:
		return weight
	case in.classOf(n) != nil, n.Kind == graph.Nonterminal && in.notes[n].source == nil:
		weight = 1
	case n.Kind == graph.Repeat && n.Max > heaviestRepeated && in.classOf(n.Kids[0]) == nil:
		weight = heaviestRepeated + 1
	default:
		for _, kid := range n.Kids {
			weight = min(weight+in.weight(kid), heaviestRepeated+1)
		}
		weight = max(weight, 1)
	}
	in.weights[n] = weight
	return weight
}

// hasOneWayIn reports whether only one place calls a rule, at the start of another rule that is no lighter.
// Then it runs no more often at a position than that does, and needs no memo of its own.
func (in *facts) hasOneWayIn(rule *node) bool {
	if in.has(in.Root, analysis.Water) { // A stop is a further way in.
		return false
	}
	for n := rule; len(in.Parents(n)) == 1; {
		switch parent := in.Parents(n)[0]; {
		case parent.Kind == graph.Rule:
			return in.Of(parent).LeftCycle == nil
		case parent.Kind == graph.Choice, parent.Wraps(), parent.Kind == graph.Seq && parent.Kids[0] == n:
			n = parent
		default:
			return false
		}
	}
	return false
}

// core returns the first node at or below n that does more than take a value, name something or call a rule.
func (in *facts) core(n *node) *node {
	for n.Wraps() && n.Kind != graph.Trivia || n.Kind == graph.Rule && !in.Of(n).Recursive {
		n = n.Kids[0]
	}
	return n
}

// classOf returns the class of characters that n amounts to, or nil.
func (in *facts) classOf(n *node) *charset.Class {
	class, known := in.classes[n]
	if !known {
		class = in.findClass(n)
		in.classes[n] = class
	}
	return class
}

func (in *facts) findClass(n *node) *charset.Class {
	switch {
	case n.Kind == graph.Char:
		return n.Class
	case n.Kind == graph.Literal:
		r, size := utf8.DecodeRuneInString(n.Text)
		if r == utf8.RuneError || size != len(n.Text) || n.Class != nil {
			return nil
		} else if n.Fold {
			return charset.Folded(r)
		}
		return charset.Of(n.Text)
	case n.Kind == graph.Choice && len(n.Kids) > 0:
		var ranges []charset.Range
		for _, kid := range n.Kids {
			class := in.classOf(kid)
			if class == nil {
				return nil
			}
			ranges = append(ranges, rangesOf(class)...)
		}
		return charset.New(ranges...)
	case n.Kind == graph.Seq && len(n.Kids) == 2 && n.Kids[0].Kind == graph.Not:
		if excluded, class := in.classOf(n.Kids[0].Kids[0]), in.classOf(n.Kids[1]); excluded != nil && class != nil {
			return class.Minus(excluded)
		}
	case n.Wraps() && n.Kind != graph.Trivia, n.Kind == graph.Rule && !in.Of(n).Recursive:
		return in.classOf(n.Kids[0])
	}
	return nil
}

// sureRound returns characters at which a round of a loop over n is certain to take just that character,
// or else the whole run of them, so that they can be skipped at once. It returns nil if it finds none.
func (in *facts) sureRound(n *node) (class *charset.Class, takesRun bool) {
	if class = in.classOf(n); class != nil {
		return class, false
	}
	var contested charset.Symbols
	switch n = in.core(n); {
	case n.Kind == graph.Repeat && n.Min <= 1 && n.Max == graph.Unbounded:
		return in.classOf(n.Kids[0]), true
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			if class, takesRun = in.sureRound(option); class != nil {
				break
			}
			contested = contested.Or(in.Of(option).Start.Any())
		}
	case n.Kind == graph.Seq && len(n.Kids) > 0:
		last := len(n.Kids) - 1
		for _, item := range n.Kids[:last] {
			if item = in.core(item); item.Kind != graph.Not {
				return nil, false
			}
			contested = contested.Or(in.Of(item.Kids[0]).Start.Any())
		}
		class, takesRun = in.sureRound(n.Kids[last])
	}
	switch {
	case class == nil || class.First().And(contested).IsEmpty():
		return class, takesRun
	case takesRun: // The run would go on over the contested characters.
		return nil, false
	default:
		return class.Avoiding(contested), false
	}
}
