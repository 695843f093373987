package events

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/memo"
)

// Hold is a part of a grammar that may be of any length, and whose events wait until it ends.
type Hold struct {
	Held *graph.Node

	// The rest is set if Held is an option or a round. Otherwise it is a node that the machine does not enter.
	In       *graph.Node // the choice or the repetition
	Other    *graph.Node // what may match instead
	Text     string      // an input after which both still may
	CutAfter *graph.Node // the item after which a cut would free the events, or nil
}

// Holds returns those of a grammar. It runs each option and the other ways on a text that it makes up, so
// what it finds is no guess. It misses what needs a context, such as an open block.
func Holds(p *lower.Program) (holds []Hold) {
	var f *holdFinder
	p.With(nil, func(l *lower.Lowerer) { f = newHoldFinder(l) })
	f.state = p.Acquire(lower.Settings{Memo: memo.Auto, MaxDepth: len(p.Nodes) + longestSample, More: func(int) (string, bool) {
		f.starved = true
		return "", false
	}})
	for _, n := range f.reached {
		switch {
		case !f.isOpen(n):
			if f.logs.has(n) && f.hasBulk.has(n) {
				holds = append(holds, Hold{Held: n})
			}
		case n.Kind == graph.Choice, n.Kind == graph.Repeat && n.Min < n.Max:
			for kid := range n.Kids {
				if hold, found := f.holdAt(n, kid); found {
					holds = append(holds, hold)
				}
			}
		}
	}
	return holds
}

type holdFinder struct {
	*samples
	reached  []*graph.Node // what the machine comes to, outside tokens and trivia
	isInside nodeSet       // of those, the ones that it enters
	whole    map[*graph.Node]lower.Match
	sure     map[*graph.Node]lower.Match

	state   *lower.State
	starved bool
}

func newHoldFinder(l *lower.Lowerer) *holdFinder {
	known := factsOf(l.Info)
	f := &holdFinder{samples: newSamples(known), isInside: make(nodeSet, len(l.Nodes))}
	f.whole, f.sure = map[*graph.Node]lower.Match{}, map[*graph.Node]lower.Match{}
	sure := newSureness(l, known)
	var reach func(n *graph.Node)
	reach = func(n *graph.Node) {
		if f.whole[n] != nil {
			return
		}
		f.whole[n], f.sure[n] = l.Recognise(n), sure.of(question{n, true}).match
		if n.Kind == graph.Trivia || n.Kind == graph.Lexeme || n.Kind == graph.Water {
			return
		}
		f.reached, f.isInside[n.ID] = append(f.reached, n), f.isOpen(n)
		for i := 0; i < len(n.Kids) && f.isOpen(n); i++ {
			reach(n.Kids[i])
		}
	}
	reach(l.Root.Kids[0])
	return f
}

// run matches a text that may go on. If f asks for more, it is alive.
func (f *holdFinder) run(match lower.Match, text string, pos int) (end int, alive bool) {
	s := f.state
	s.Load(text, context.Position{Line: 1, Column: 1})
	s.Begin()
	f.starved, end = false, lower.Fail
	// A function of the grammar may panic on a text that is made up.
	lower.Survives(func() { end, _ = guarded(s, match, pos) })
	return end, f.starved
}

func (f *holdFinder) holdAt(n *graph.Node, kid int) (hold Hold, found bool) {
	option := n.Kids[kid]
	if !f.logs.has(option) || !f.hasUnsureBulk(question{option, true}, len(f.Nodes)) || f.worth(n, kid).And(f.contested(n, kid)).IsEmpty() {
		return hold, false
	}
	for _, text := range f.intoBulk(option) {
		if _, alive := f.run(f.sure[option], text, 0); !alive {
			continue
		}
		if other := f.otherWay(n, kid, text); other != nil {
			return Hold{Held: option, In: n, Other: other, Text: text, CutAfter: f.cutIn(option)}, true
		}
	}
	return hold, false
}

// hasUnsureBulk reports whether a node may still be given up inside its bulk. It looks at no more than so many nodes in a row.
func (f *holdFinder) hasUnsureBulk(q question, steps int) bool {
	switch n := q.node; {
	case !f.hasBulk.has(n) || f.isSure(q):
		return false
	case steps == 0:
		return true
	case n.Kind == graph.Seq:
		last := f.lastUnsure(n, q.cutBinds)
		return f.hasBulk.hasAny(n.Kids[:last]) || f.hasUnsureBulk(question{n.Kids[last], q.cutBinds}, steps-1)
	case f.passesOn(n):
		return f.hasUnsureBulk(question{n.Kids[0], q.cutBinds}, steps-1)
	default:
		return true
	}
}

// otherWay returns what takes the start of a text in place of a kid of n, on a way that is alive at its end.
func (f *holdFinder) otherWay(n *graph.Node, kid int, text string) *graph.Node {
	if n.Kind == graph.Repeat {
		return f.wayAfter(n, text, 0, map[wayOn]bool{})
	}
	for _, later := range n.Kids[kid+1:] {
		end, alive := f.run(f.whole[later], text, 0)
		if alive || end >= 0 && f.wayAfter(n, text, end, map[wayOn]bool{}) != nil {
			return later
		}
		if end >= 0 {
			break
		}
	}
	return nil
}

type wayOn struct {
	after *graph.Node
	pos   int
}

// wayAfter is otherWay for what follows n in any of its callers.
func (f *holdFinder) wayAfter(n *graph.Node, text string, pos int, seen map[wayOn]bool) *graph.Node {
	if pos == len(text) {
		return n
	}
	if seen[wayOn{n, pos}] {
		return nil
	}
	seen[wayOn{n, pos}] = true
	for _, parent := range f.Parents(n) {
		for i, kid := range parent.Kids {
			if kid != n || !f.isInside.has(parent) {
				continue
			}
			if found := f.wayIn(parent, i, text, pos, seen); found != nil {
				return found
			}
		}
	}
	return nil
}

func (f *holdFinder) wayIn(parent *graph.Node, kid int, text string, pos int, seen map[wayOn]bool) (first *graph.Node) {
	var rest []*graph.Node
	repeats := parent.Kind == graph.Repeat && parent.Max > 1
	if parent.Kind == graph.Seq {
		rest = parent.Kids[kid+1:]
	} else if repeats {
		rest = slices.Repeat(parent.Kids, len(text))
	}
	for _, next := range rest {
		end, alive := f.run(f.whole[next], text, pos)
		if first == nil && (alive || end > pos) {
			first = next
		}
		if alive {
			return first
		}
		if end < 0 && !repeats {
			return nil
		}
		if end <= pos && repeats {
			break
		}
		pos = end
	}
	further := f.wayAfter(parent, text, pos, seen)
	if further == nil || first == nil {
		return further
	}
	return first
}

// cutIn returns the last item with text before the bulk of an option, where a cut binds the choice around that.
func (f *holdFinder) cutIn(n *graph.Node) *graph.Node {
	for range len(f.Nodes) {
		if n.Kind != graph.Seq {
			if !f.passesOn(n) {
				break
			}
			n = n.Kids[0]
			continue
		}
		bulk := slices.IndexFunc(n.Kids, f.hasBulk.has)
		for before := bulk - 1; before >= 0; before-- {
			if f.hasText.has(n.Kids[before]) {
				return n.Kids[before]
			}
		}
		if bulk != f.lastUnsure(n, true) {
			break
		}
		n = n.Kids[bulk]
	}
	return nil
}
