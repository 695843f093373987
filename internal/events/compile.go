package events

import (
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// program is the code of a grammar. It starts at its first instruction.
type program struct {
	*facts
	code     []instruction
	recovery *recovery // nil unless it goes on after a mistake
}

type operation uint8

// The operations. All that wait for input have a place.
const (
	takeByte   operation = iota // one of bytes; if the next byte is another, as matchWhole
	matchWhole                  // a node that is not entered
	matchRoot                   // the same, where that is all of the grammar
	tryWhole                    // a node that has little to give, if it ends within the window; otherwise as call
	tryToken                    // the same, if it has no nodes and changes nothing
	takeBlanks                  // the same, for trivia that is any number of bytes
	call
	back
	jump
	openNodes  // those of records, and then it jumps
	closeNodes // the same
	openTrivia
	closeIfAny // trivia or water, of which there is no node if it is empty
	branch     // to the first option of a choice that the next symbol allows
	decide     // enters an option or a round, or jumps over it
	takeRun    // rounds that are one character each, as far as the window has them
	nextRound  // jumps back
	countRound
	endCountedRound
	wade
	enter // pushes a frame
	leave
	noteStart
	noteProperties
	fail
	end
)

type instruction struct {
	operation operation
	nests     bool // its closure may make calls that count towards the depth limit
	deepens   bool // it calls, or returns from, a rule that counts
	hasText   bool // it cannot be passed without text that is not trivia
	target    int
	records   []Record // to add, without their positions
	bytes     *charset.Table
	match     lower.Match
	at        *place
	*particulars
}

// particulars is what only a few instructions need.
type particulars struct {
	decision
	targets  *[charset.End + 1]int32
	others   *charset.Finder
	wading   lower.Wading
	boundary func(*lower.State) *lower.Boundary
	start    func(*context.Context) // of a Region
}

type compiler struct {
	*program
	l        *lower.Lowerer
	rests    rests
	sure     *sureness
	routines map[*graph.Node]int
	calls    []int // the instructions whose targets are routines
	sizes    map[*graph.Node]int
	tables   map[charset.Symbols]*charset.Table
}

func compile(l *lower.Lowerer, recovers bool) *program {
	known := factsOf(l.Info)
	c := &compiler{
		program: &program{facts: known},
		l:       l, rests: restsOf(l.Quiet()), sure: newSureness(l.Quiet(), known),
		routines: map[*graph.Node]int{}, sizes: map[*graph.Node]int{}, tables: map[charset.Symbols]*charset.Table{},
	}
	if recovers {
		c.recovery = newRecovery(l.Quiet(), known, c.sure)
	}
	if start := l.Root.Kids[0]; c.entersRoot(start) {
		c.root(start, nil)
	} else {
		c.add(instruction{operation: matchRoot, match: l.Recognise(start), nests: true})
	}
	c.add(instruction{operation: end})
	for i := 0; i < len(c.calls); i++ {
		n := c.code[c.calls[i]].at.node
		if _, done := c.routines[n]; !done {
			c.routines[n] = len(c.code)
			c.expand(n, nil)
			c.add(instruction{operation: back, deepens: l.AddsDepth(n)})
		}
		c.code[c.calls[i]].target = c.routines[n]
	}
	c.fuse()
	return c.program
}

func (c *compiler) add(in instruction) (index int) {
	c.code = append(c.code, in)
	return len(c.code) - 1
}

// landHere makes some instructions jump to the next one that is added.
func (c *compiler) landHere(jumps ...int) {
	for _, i := range jumps {
		c.code[i].target = len(c.code)
	}
}

func (c *compiler) place(role role, n *graph.Node, kid int, outer *place) *place {
	p := &place{role: role, node: n, kid: kid, outer: outer}
	p.rest = c.rests.at(p)
	return p
}

func (c *compiler) table(set charset.Symbols) *charset.Table {
	if c.tables[set] == nil {
		c.tables[set] = set.Table()
	}
	return c.tables[set]
}

// entersRoot reports whether it is known from the start that the root stands for the start rule. If that rule
// is an operator table or left-recursive, only the end shows which of its nodes is the outermost.
func (c *compiler) entersRoot(n *graph.Node) bool {
	for ; n != n.Start(); n = n.Kids[n.Pick] {
		if !c.isOpen(n) {
			return false
		}
	}
	return n.Kind != graph.Rule || c.isOpen(n) && !n.Nodeless
}

// root compiles the way to the start rule, which has no node of its own. Its calls can never return
// before the input ends, so they only add to the depth.
func (c *compiler) root(n *graph.Node, outer *place) {
	switch {
	case n.Kind == graph.Rule:
		entry := c.place(called, n, 0, outer)
		first := c.add(instruction{operation: call, deepens: c.l.AddsDepth(n), at: entry})
		after := c.add(instruction{operation: jump})
		c.landHere(first)
		if own := c.place(inNode, n, isRoot, nil); n.Name == "" {
			c.root(n.Kids[0], own)
		} else {
			c.node(n.Kids[0], own)
		}
		c.add(instruction{operation: back, deepens: c.l.AddsDepth(n)})
		c.landHere(after)
	case n.Leads:
		c.sequence(n, c.place(inNode, n, 0, outer), func(kid *graph.Node, at *place) {
			if at.kid == n.Pick {
				c.root(kid, at)
			} else {
				c.node(kid, at)
			}
		})
	default:
		c.node(n, outer)
	}
}

// isRoot is the kid of the place of a rule that makes no node, since the root stands for it.
const isRoot = 1

func (p *place) makesNode() bool { return p.role == inNode && p.kid != isRoot && makesNode(p.node) }

// node compiles n, by way of its closure if that is likely to do.
func (c *compiler) node(n *graph.Node, outer *place) {
	if c.isTerminal(n) || !c.isTried(n) {
		c.untried(n, outer)
		return
	}
	in := instruction{operation: tryWhole, match: c.l.Recognise(n), nests: c.nests[n.ID]}
	switch {
	case n.Kind == graph.Trivia:
		in.bytes = c.table(c.concerns(n.Kids[0]))
		if c.isBlanks(c.l.Core(n.Kids[0])) {
			in.operation, in.records = takeBlanks, []Record{recordOf(n)}
		}
	case !in.nests && c.Of(n).Contains&analysis.Writes == 0:
		in.operation = tryToken
	}
	c.call(in, n, outer)
}

// isTried reports whether n has so few nodes that its closure is quicker than the machine.
func (c *compiler) isTried(n *graph.Node) bool { return !c.logs[n.ID] || n.Kind == graph.Trivia }

func (c *compiler) isTerminal(n *graph.Node) bool {
	return !c.isOpen(n) || !c.logs[n.ID] && (!c.isOpen(c.l.Core(n)) || c.l.ClassOf(n) != nil)
}

func (c *compiler) isBlanks(n *graph.Node) bool {
	if n.Kind != graph.Repeat || n.Min > 0 || n.Max != graph.Unbounded || c.logs.has(n) {
		return false
	}
	class := c.l.ClassOf(n.Kids[0])
	return class != nil && !class.HasWide()
}

// concerns returns the symbols outside which n matches nothing and has no effect.
func (c *compiler) concerns(n *graph.Node) charset.Symbols {
	if n = c.l.Core(n); n.Kind == graph.Repeat && n.Min == 0 {
		return c.worth(n, 0)
	}
	return charset.AllSymbols
}

func (c *compiler) untried(n *graph.Node, outer *place) {
	switch {
	case c.isTerminal(n):
		c.terminal(n, outer)
	case c.size(n) > mostInlined && (n.Kind == graph.Rule || len(c.Parents(n)) > 1):
		c.call(instruction{operation: call}, n, outer)
	default:
		c.expand(n, outer)
	}
}

func (c *compiler) terminal(n *graph.Node, outer *place) {
	in := instruction{operation: matchWhole, match: c.l.Recognise(n), nests: c.nests[n.ID], hasText: c.hasText[n.ID], at: outer}
	if class := c.l.ClassOf(n); class != nil {
		var ascii charset.Symbols
		ascii.AddRange(0, utf8.RuneSelf-1)
		in.operation, in.bytes = takeByte, c.table(class.Sure().And(ascii))
	}
	c.add(in)
}

func (c *compiler) call(in instruction, n *graph.Node, outer *place) {
	in.at, in.deepens = c.place(called, n, 0, outer), c.l.AddsDepth(n)
	c.calls = append(c.calls, c.add(in))
}

// mostInlined is the size, in nodes, up to which the code of a node is repeated wherever that is used.
const mostInlined = 48

// size counts the nodes below n as if none were shared, up to just beyond mostInlined.
func (c *compiler) size(n *graph.Node) int {
	if c.Of(n).Recursive {
		return mostInlined + 1
	}
	if c.sizes[n] == 0 {
		size := 1
		for _, kid := range n.Kids {
			if c.isTried(kid) && !c.isTried(n) {
				size++
			} else {
				size += c.size(kid)
			}
		}
		c.sizes[n] = min(size, mostInlined+1)
	}
	return c.sizes[n]
}

func recordOf(n *graph.Node) Record {
	r := Record{Number: matchlog.NumberOf(n)}
	if n.Trims {
		r.flags |= trims
	}
	switch n.Kind {
	case graph.Trivia:
		r.flags |= isTrivia | needsContent
	case graph.Water:
		r.flags |= needsContent
	default:
	}
	return r
}

func (c *compiler) record(r Record) {
	in := instruction{operation: openNodes, records: []Record{r}, target: len(c.code) + 1}
	switch {
	case r.Closes() && r.flags&needsContent != 0:
		in.operation = closeIfAny
	case r.Closes():
		in.operation = closeNodes
	case r.flags&isTrivia != 0:
		in.operation = openTrivia
	}
	c.add(in)
}

// fuse lets an instruction for nodes do the work of those like it that come next. Most records come in such rows.
func (c *compiler) fuse() {
	for i := range slices.Backward(c.code) {
		in := &c.code[i]
		if in.operation != openNodes && in.operation != closeNodes {
			continue
		}
		for c.code[in.target].operation == jump {
			in.target = c.code[in.target].target
		}
		if next := &c.code[in.target]; next.operation == in.operation {
			in.records, in.target = append(in.records, next.records...), next.target
		}
	}
}

func (c *compiler) expand(n *graph.Node, outer *place) {
	own := c.place(inNode, n, 0, outer)
	if makesNode(n) {
		c.record(recordOf(n))
		defer c.record(recordOf(n).closing())
	}
	// What has just been tried in vain need not be tried again for its option, or for what it wraps.
	inner := c.node
	if c.isTried(n) {
		inner = c.untried
	}
	switch {
	case n.Kind == graph.Seq && len(n.Kids) != 1:
		c.sequence(n, own, c.node)
	case n.Kind == graph.Choice:
		c.choice(n, own, inner)
	case n.Kind == graph.Repeat:
		c.repetition(n, own)
	case n.Kind == graph.Water:
		c.add(instruction{operation: wade, at: c.place(inWater, n, 0, own), particulars: &particulars{wading: c.l.Wading(n)}})
	case n.Kind == graph.Scope:
		c.framed(scoped, n, own, &particulars{}, func(at *place) { inner(n.Kids[0], at) })
	case n.Kind == graph.Region:
		c.framed(scoped, n, own, &particulars{start: n.Enter(c.Graph)}, func(at *place) { inner(n.Kids[0], at) })
	case n.Kind == graph.Trivia:
		c.framed(skipped, n, own, &particulars{}, func(at *place) { inner(n.Kids[0], at) })
	default:
		inner(n.Kids[0], own)
	}
}

func (c *compiler) framed(role role, n *graph.Node, outer *place, onEntry *particulars, inside func(*place)) {
	own := c.place(role, n, 0, outer)
	c.add(instruction{operation: enter, at: own, particulars: onEntry})
	inside(own)
	c.add(instruction{operation: leave, at: own})
}

// child compiles the kid of a sequence or a repetition that a place stands for.
func (c *compiler) child(at *place, compile func(*graph.Node, *place)) {
	kid := at.node.Kids[at.kid]
	boundary := c.l.BoundaryOf(at.node, at.kid)
	if boundary == nil {
		compile(kid, at)
		return
	}
	own := c.place(bounded, at.node, at.kid, at)
	c.add(instruction{operation: enter, at: own, particulars: &particulars{boundary: boundary}})
	compile(kid, own)
	c.add(instruction{operation: leave, at: own})
}

// savesProperties reports whether recovery has to be able to undo what a part of n has done.
func (c *compiler) savesProperties(n *graph.Node) bool {
	return c.recovery != nil && c.Of(n).Contains&analysis.Writes != 0
}

// landmark returns the item of a sequence to which an error far ahead may point, or -1.
func (c *compiler) landmark(n *graph.Node) int {
	if analysis.CommentCloser(c.Graph, n) != "" {
		return 0
	}
	if opener, found := explain.Opener(n); found {
		return opener
	}
	// Code such as that of a start tag may note its offset in a property.
	return slices.IndexFunc(n.Kids[:max(len(n.Kids)-1, 0)], func(kid *graph.Node) bool {
		return kid.Leading().Kind == graph.Func && kid.Leading().Hints.Consumes
	})
}

func (c *compiler) sequence(n *graph.Node, outer *place, compile func(*graph.Node, *place)) {
	landmark, saves, starts := c.landmark(n), c.savesProperties(n), make([]int, len(n.Kids))
	items := func(outer *place) {
		for i := range n.Kids {
			starts[i] = len(c.code)
			if i > 0 && i == landmark {
				c.add(instruction{operation: noteStart})
			}
			if i > 0 && saves {
				c.add(instruction{operation: noteProperties})
			}
			item := c.place(inItem, n, i, outer)
			item.next = starts
			c.child(item, compile)
		}
	}
	if landmark >= 0 || saves {
		c.framed(noted, n, outer, &particulars{}, items)
	} else {
		items(outer)
	}
}

func (c *compiler) choice(n *graph.Node, own *place, compile func(*graph.Node, *place)) {
	targets := new([charset.End + 1]int32)
	c.add(instruction{operation: branch, at: own, hasText: c.hasText[n.ID], particulars: &particulars{targets: targets}})
	var toEnd, decisions []int
	open := charset.AllSymbols
	for i, option := range n.Kids {
		test := c.decision(n, i, own, own)
		d := &c.code[test].decision
		for symbol := range open.And(d.worth).All() {
			targets[symbol] = int32(test + 1)
			if d.contested.Has(symbol) {
				targets[symbol] = int32(test)
			}
		}
		open = open.And(d.worth.Not())
		compile(option, own)
		toEnd, decisions = append(toEnd, c.add(instruction{operation: jump})), append(decisions, test)
		c.landHere(test)
	}
	none := c.add(instruction{operation: fail, at: own})
	for symbol := range open.All() {
		targets[symbol] = int32(none)
	}
	c.landHere(toEnd...)
	for _, test := range decisions {
		c.code[test].done, c.code[test].hasText = len(c.code), c.hasText[n.ID]
	}
}

// repetition compiles n as a loop. Only one that needs to has a frame.
func (c *compiler) repetition(n *graph.Node, outer *place) {
	isPlain := n.Max == graph.Unbounded && n.Min <= 1 && !c.dropsEmptyRounds(n) && !c.savesProperties(n)
	if isPlain || n.Min == 0 && n.Max == 1 {
		c.rounds(n, outer)
	} else {
		c.framed(counted, n, outer, &particulars{}, func(at *place) { c.rounds(n, at) })
	}
}

func (c *compiler) rounds(n *graph.Node, outer *place) {
	round := c.place(inRound, n, 0, outer)
	var toRound, toRoundEnd []int
	if outer.role != counted && n.Min == 1 {
		toRound = append(toRound, c.add(instruction{operation: jump}))
	}
	round.next = []int{len(c.code)}
	if outer.role == counted {
		toRound = append(toRound, c.add(instruction{operation: countRound, at: round}))
	}
	if class := c.l.SureRound(n.Kids[0]); class != nil && n.Max == graph.Unbounded {
		toRoundEnd = append(toRoundEnd, c.add(instruction{operation: takeRun, particulars: &particulars{others: charset.NewFinder(class.Sure().Not())}}))
	}
	test := c.decision(n, 0, round, outer)
	c.landHere(toRound...)
	c.child(round, c.node)
	c.landHere(toRoundEnd...)
	c.code[test].done = len(c.code)
	switch {
	case outer.role == counted:
		c.add(instruction{operation: endCountedRound, at: round, target: round.next[0]})
	case n.Max > 1:
		c.add(instruction{operation: nextRound, at: round, target: round.next[0]})
	}
	c.landHere(test)
}
