package lower

import (
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// maxStates keeps an automaton within the processor's nearest cache.
const maxStates = 48

// todo is what is left to match: a node from some point on, and then the rest. Nil is nothing.
type todo struct {
	node *graph.Node
	done int // items of a sequence, bytes of a literal or rounds of a repetition
	rest *todo
	// revocable says that a failure here would be backtracked from, and so is no verdict.
	revocable bool
}

// determiniser builds an automaton whose states are todos.
type determiniser struct {
	*Lowerer
	todos  map[todo]*todo
	index  map[*todo]uint8
	queue  []*todo
	states []automatonState
	wide   []bool // by state: it takes characters beyond ASCII byte by byte
}

var wideBytes = charset.Symbols{2: ^uint64(0), 3: ^uint64(0)}

// regular reports whether n is small and made of terminals alone, so that an automaton may stand for it.
func (l *Lowerer) regular(n *graph.Node) bool {
	effects := analysis.UserCode | analysis.Water | analysis.BoundaryTest
	return l.mode != plain && l.Optimises() && l.Of(n).Contains&effects == 0 && !l.Dirties(n) && l.size(n) <= maxInlined
}

// determinise returns the states for a sequence of regular nodes, or nil if they are too many.
func (l *Lowerer) determinise(nodes []*graph.Node) []automatonState {
	d := &determiniser{Lowerer: l, todos: map[todo]*todo{}, index: map[*todo]uint8{}}
	var start *todo
	for _, n := range slices.Backward(nodes) {
		start = d.enter(n, start, false)
	}
	d.stateOf(start)
	for i := 0; i < len(d.queue); i++ {
		if len(d.queue) > maxStates {
			return nil
		}
		d.states, d.wide = append(d.states, automatonState{}), append(d.wide, false)
		d.advance(d.queue[i], charset.AllSymbols)
	}
	d.keepCharactersWhole()
	for i := range d.states {
		if class := d.states[i].loopClass(uint8(i)); class != nil {
			d.states[i].loop = l.runOf(class)
		}
	}
	return d.states
}

func (d *determiniser) intern(t todo) *todo {
	if d.todos[t] == nil {
		d.todos[t] = &t
	}
	return d.todos[t]
}

func (d *determiniser) enter(n *graph.Node, rest *todo, revocable bool) *todo {
	return d.intern(todo{d.core(n), 0, rest, revocable})
}

// after returns t with one more part done, or what follows it if that was the last of so many.
func (d *determiniser) after(t *todo, parts int) *todo {
	if t.done+1 == parts {
		return t.rest
	}
	return d.intern(todo{t.node, t.done + 1, t.rest, t.revocable})
}

func (d *determiniser) stateOf(t *todo) uint8 {
	state, known := d.index[t]
	if !known {
		state = uint8(min(len(d.queue), maxStates))
		d.index[t], d.queue = state, append(d.queue, t)
	}
	return state
}

func (d *determiniser) lead(on charset.Symbols, to uint8) {
	next := &d.states[len(d.states)-1].next
	for b := range on.All() {
		if b != charset.End {
			next[b] = to
		}
	}
}

func (d *determiniser) consume(on charset.Symbols, then *todo) {
	if !on.IsEmpty() {
		d.lead(on, d.stateOf(then))
	}
}

func (d *determiniser) fail(t *todo, on charset.Symbols) {
	if t.revocable {
		d.lead(on, undecided)
	} else {
		d.lead(on, rejected)
	}
}

// advance fills in the newest state for some symbols, given what is left to match.
func (d *determiniser) advance(t *todo, on charset.Symbols) {
	if on.IsEmpty() {
		return
	}
	if t == nil {
		d.lead(on, accepted)
		return
	}
	n := t.node
	if class := d.classOf(n); class != nil {
		d.character(t, class, on)
		return
	}
	switch {
	case n.Kind == graph.Literal && !n.Fold:
		d.literal(t, on)
	case n.Kind == graph.Seq && len(n.Kids) > 0:
		d.advance(d.enter(n.Kids[t.done], d.after(t, len(n.Kids)), t.revocable), on)
	case n.Kind == graph.Choice && !slices.ContainsFunc(n.Kids, d.commits):
		d.choice(t, on)
	case n.Kind == graph.Repeat && !d.commits(n.Kids[0]) && !d.Of(n.Kids[0]).Start.Nullable():
		d.repetition(t, on)
	case n.Kind == graph.Not:
		d.excluding(t, d.Of(n.Kids[0]).Start.Any(), d.classOf(n.Kids[0]), on)
	default:
		viable := d.Of(n).Start.Any()
		d.lead(on.And(viable), undecided)
		d.fail(t, on.And(viable.Not()))
	}
}

func (d *determiniser) character(t *todo, class *charset.Class, on charset.Symbols) {
	d.fail(t, on)
	d.lead(on.And(class.First()), undecided)
	sure := on.And(class.Sure())
	d.consume(sure, t.rest)
	if !sure.And(wideBytes).IsEmpty() {
		d.wide[len(d.wide)-1] = true
	}
}

func (d *determiniser) literal(t *todo, on charset.Symbols) {
	n, parts := t.node, len(t.node.Text)
	if n.Class != nil {
		parts++
	}
	switch {
	case t.done < len(n.Text):
		d.fail(t, on)
		d.consume(on.And(charset.BytesOf(n.Text[t.done:t.done+1])), d.after(t, parts))
	case n.Class != nil:
		d.excluding(t, n.Class.First(), n.Class, on)
	default:
		d.advance(t.rest, on)
	}
}

// excluding handles a negative lookahead for something that starts with first, and is class if that is not nil.
func (d *determiniser) excluding(t *todo, first charset.Symbols, class *charset.Class, on charset.Symbols) {
	d.lead(on, undecided)
	if class != nil {
		d.fail(t, on.And(class.Sure()))
	}
	d.advance(t.rest, on.And(first.Not()))
}

func (d *determiniser) choice(t *todo, on charset.Symbols) {
	for i, option := range t.node.Kids {
		taken := on.And(d.Of(option).Start.Any())
		var later charset.Symbols
		for _, other := range t.node.Kids[i+1:] {
			later = later.Or(d.Of(other).Start.Any())
		}
		d.advance(d.enter(option, t.rest, true), taken.And(later))
		d.advance(d.enter(option, t.rest, t.revocable), taken.And(later.Not()))
		on = on.And(taken.Not())
	}
	d.fail(t, on)
}

func (d *determiniser) repetition(t *todo, on charset.Symbols) {
	n, again := t.node, t
	if t.done < n.Min || n.Max != graph.Unbounded {
		again = d.after(t, n.Max)
	}
	if t.done < n.Min {
		d.advance(d.enter(n.Kids[0], again, t.revocable), on)
		return
	}
	worth := d.Of(n.Kids[0]).Start.Any()
	d.advance(d.enter(n.Kids[0], again, true), on.And(worth))
	d.advance(t.rest, on.And(worth.Not()))
}

// keepCharactersWhole takes back each step over one byte of a wide character, unless it leads to
// a state that is sure to take the others too.
func (d *determiniser) keepCharactersWhole() {
	loopsOnWide := func(state uint8) bool {
		return state >= accepted || !slices.ContainsFunc(d.states[state].next[utf8.RuneSelf:], func(next uint8) bool { return next != state })
	}
	for changed := true; changed; {
		changed = false
		for i, wide := range d.wide {
			high := d.states[i].next[utf8.RuneSelf:]
			if wide && slices.ContainsFunc(slices.Compact(slices.Clone(high)), func(next uint8) bool { return !loopsOnWide(next) }) {
				for b := range high {
					high[b] = undecided
				}
				changed = true
			}
		}
	}
}
