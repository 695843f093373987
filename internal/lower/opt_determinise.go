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

// target is where a symbol leads: to a state, which takes it, or else to an action of a pushdown or a verdict.
type target uint16

const actionTargets target = 1 << 15

// The verdicts. None of them consumes the byte that led to it.
const (
	accepted target = 0xFFFD + iota
	rejected
	undecided
)

// determiniser builds an automaton whose states are todos.
type determiniser struct {
	*Lowerer
	todos      map[todo]*todo
	index      map[*todo]target
	queue      []*todo
	rows       []*[charset.End + 1]target // by state
	wide       []bool                     // by state: it takes characters beyond ASCII byte by byte
	maxStates  int
	impossible bool
	nesting    *nesting // nil for a token
}

var wideBytes = charset.Symbols{2: ^uint64(0), 3: ^uint64(0)}

// regular reports whether n is small and made of terminals alone, so that an automaton may stand for it.
func (l *Lowerer) regular(n *graph.Node) bool {
	effects := analysis.UserCode | analysis.Water | analysis.BoundaryTest
	return !l.isPlain && l.Optimises() && l.Of(n).Contains&effects == 0 && !l.dirties(n) && l.size(n) <= maxInlined
}

// determinise returns an automaton for a sequence of regular nodes, or nil if it has too many states.
func (l *Lowerer) determinise(nodes []*graph.Node) *automaton {
	d := l.newDeterminiser(maxStates)
	var start *todo
	for _, n := range slices.Backward(nodes) {
		start = d.enter(n, start, false)
	}
	if !d.explore(start) {
		return nil
	}
	a := &automaton{next: make([][256]uint8, len(d.rows))}
	a.hasKeywords = slices.ContainsFunc(nodes, func(n *graph.Node) bool { return l.Of(n).Contains&analysis.Keywords != 0 })
	for state, row := range d.rows {
		for b := range a.next[state] {
			a.next[state][b] = uint8(row[b])
		}
		a.loops = append(a.loops, d.loopOf(state))
	}
	return a
}

func (l *Lowerer) newDeterminiser(maxStates int) *determiniser {
	return &determiniser{Lowerer: l, todos: map[todo]*todo{}, index: map[*todo]target{}, maxStates: maxStates}
}

// explore makes a row for each state that start leads to, and reports whether it could.
func (d *determiniser) explore(start *todo) bool {
	d.stateOf(start)
	for i := 0; i < len(d.queue) && !d.impossible; i++ {
		d.rows, d.wide = append(d.rows, new([charset.End + 1]target)), append(d.wide, false)
		d.advance(d.queue[i], charset.AllSymbols)
	}
	if !d.impossible {
		d.keepCharactersWhole()
	}
	return !d.impossible
}

// loopOf returns a run of the characters whose bytes all lead from a state back to it, or nil.
func (d *determiniser) loopOf(state int) *run {
	row := d.rows[state][:charset.End]
	if !slices.Contains(row, target(state)) {
		return nil
	}
	var others charset.Symbols
	for b, next := range row {
		if next != target(state) {
			others.Add(b)
		}
	}
	if class := charset.Any.Avoiding(others); !class.IsEmpty() {
		return d.runOf(class)
	}
	return nil
}

func (d *determiniser) intern(t todo) *todo {
	if d.todos[t] == nil {
		d.todos[t] = &t
	}
	return d.todos[t]
}

func (d *determiniser) enter(n *graph.Node, rest *todo, revocable bool) *todo {
	return d.intern(todo{d.Core(n), 0, rest, revocable || d.nesting != nil})
}

// after returns t with one more part done, or what follows it if that was the last of so many.
func (d *determiniser) after(t *todo, parts int) *todo {
	if t.done+1 == parts {
		return t.rest
	}
	return d.intern(todo{t.node, t.done + 1, t.rest, t.revocable})
}

func (d *determiniser) stateOf(t *todo) target {
	state, known := d.index[t]
	if !known {
		state = target(len(d.queue))
		d.index[t], d.queue = state, append(d.queue, t)
		d.impossible = d.impossible || len(d.queue) > d.maxStates
	}
	return state
}

func (d *determiniser) lead(on charset.Symbols, to target) {
	row := d.rows[len(d.rows)-1]
	for symbol := range on.All() {
		row[symbol] = to
	}
}

func (d *determiniser) consume(on charset.Symbols, then *todo) {
	switch {
	case on.IsEmpty():
	case d.nesting != nil:
		d.lead(on, d.moveTo(then, action{}))
	default:
		d.lead(on, d.stateOf(then))
	}
}

// leave is for symbols on which it takes more than a table to match the node of t.
func (d *determiniser) leave(t *todo, on charset.Symbols) {
	if d.nesting != nil && t.done == 0 && !on.IsEmpty() {
		d.lead(on, d.callClosure(t))
	} else {
		d.lead(on, undecided)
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
	if on.IsEmpty() || d.impossible {
		return
	}
	if t == nil {
		d.lead(on, accepted)
		return
	}
	n := t.node
	if class := d.ClassOf(n); class != nil {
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
		d.excluding(t, d.Of(n.Kids[0]).Start.Any(), d.ClassOf(n.Kids[0]), on)
	case n.Kind == graph.Rule && d.nesting != nil:
		d.rule(t, on)
	default:
		viable := d.Of(n).Start.Any()
		d.leave(t, on.And(viable))
		d.fail(t, on.And(viable.Not()))
	}
}

func (d *determiniser) character(t *todo, class *charset.Class, on charset.Symbols) {
	d.fail(t, on)
	sure := on.And(class.Sure())
	d.leave(t, on.And(class.First()).And(sure.Not()))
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
	d.leave(t, on.And(first))
	if class != nil {
		d.fail(t, on.And(class.Sure()))
	}
	d.advance(t.rest, on.And(first.Not()))
}

func (d *determiniser) choice(t *todo, on charset.Symbols) {
	for i, option := range t.node.Kids {
		taken := on.And(d.Of(option).Start.Any())
		var later, rivals charset.Symbols
		for _, other := range t.node.Kids[i+1:] {
			later, rivals = later.Or(d.Of(other).Start.Any()), rivals.Or(d.Of(other).Start.Consuming)
		}
		// A token can afford to give up. A whole grammar would do so on nearly every input.
		d.impossible = d.impossible || d.nesting != nil && d.ClassOf(option) == nil && !taken.And(rivals).IsEmpty()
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
	highOf := func(state target) []target { return d.rows[state][utf8.RuneSelf:charset.End] }
	loopsOnWide := func(state target) bool {
		return state >= accepted || state < actionTargets && !slices.ContainsFunc(highOf(state), func(next target) bool { return next != state })
	}
	for changed := true; changed; {
		changed = false
		for i, wide := range d.wide {
			high := highOf(target(i))
			if wide && slices.ContainsFunc(slices.Compact(slices.Clone(high)), func(next target) bool { return !loopsOnWide(next) }) {
				for b := range high {
					high[b] = undecided
				}
				changed = true
			}
		}
	}
}
