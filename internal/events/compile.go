package events

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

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
