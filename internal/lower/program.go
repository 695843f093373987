package lower

import (
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/values"
)

// Program is a compiled grammar. It is safe for concurrent use.
type Program struct {
	*analysis.Info             // of the grammar without its Recover nodes
	Start          *graph.Node // with them
	Recovers       bool        // it has some
	seesGaps       bool
	callsPerStack  int
	types          []values.Type
	logNodes       []*graph.Node
	wordBytes      *charset.Table // those that a keyword's word characters may end with; nil if it has no keywords
	states         sync.Pool

	// These count the places that closures have been given in a State's arrays, which it sizes before each pass.
	callSlots, runSlots, linkSlots atomic.Int32

	lowering    sync.Mutex // guards all below
	written     *graph.Graph
	withRecover *analysis.Info // of written
	lowerers    map[variant]*Lowerer
	pending     []func()                  // rule bodies and boundary items, which may lead back to what is being lowered
	finishing   []func()                  // what needs every body to be lowered
	relays      map[unsafe.Pointer]*relay // by the identity of a closure
	runs        map[string]*run
	tables      map[charset.Symbols]*charset.Table
}

// variant is what tells the lowerers of a program apart.
type variant struct {
	modeList   [mostSlots]Mode
	hasRecover bool // its graph has the Recover nodes
	isPlain    bool // it takes short cuts whatever its modes say, but makes no automata, which fall back on it
}

// Compile resolves and analyses the grammar below start, whose value is of a type.
func Compile(start *graph.Node, yields values.Type) (*Program, error) {
	// As the body of a repetition, start has the boundary that it needs when items are streamed.
	g, err := graph.Resolve(&graph.Node{Kind: graph.Repeat, Max: graph.Unbounded, Kids: []*graph.Node{start}, Yields: yields})
	if err != nil {
		return nil, err
	}
	info := analysis.Analyse(g.WithoutRecovery())
	p := &Program{
		Info:          info,
		Start:         g.Root.Kids[0],
		Recovers:      info.Graph != g,
		seesGaps:      slices.ContainsFunc(g.Nodes, func(n *graph.Node) bool { return n.Hints.SeesGap }),
		callsPerStack: callsPerStack(info),
		types:         g.Types(),
		logNodes:      matchlog.NodesOf(g),
		written:       g,
		lowerers:      map[variant]*Lowerer{},
		relays:        map[unsafe.Pointer]*relay{},
		runs:          map[string]*run{},
		tables:        map[charset.Symbols]*charset.Table{},
	}
	p.wordBytes = p.wordBytesOf(g)
	return p, nil
}

// With calls use with the lowerer for some modes. The closures that it gets may run once With has returned.
func (p *Program) With(modes []Mode, use func(*Lowerer)) {
	p.lowering.Lock()
	defer p.lowering.Unlock()
	v := variant{hasRecover: slices.ContainsFunc(modes, func(mode Mode) bool { return mode.Role() == Alters })}
	copy(v.modeList[:], modes)
	use(p.lowererOf(v))
	for len(p.pending) > 0 {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		next()
	}
	for _, finish := range p.finishing {
		finish()
	}
	p.finishing = nil
}

// Entry returns the closure that matches the start node once.
// If repeated, its boundary is the start node itself as well as the end of the input.
func (p *Program) Entry(modes []Mode, want values.Type, repeated bool) (start Match) {
	p.With(modes, func(l *Lowerer) {
		if repeated {
			start = l.Child(l.Root, 0, want)
		} else {
			start = l.Lower(l.Root.Kids[0], want)
		}
	})
	return start
}

func (p *Program) lowererOf(v variant) *Lowerer {
	if l := p.lowerers[v]; l != nil {
		return l
	}
	info := p.Info
	if v.hasRecover && p.Recovers {
		if p.withRecover == nil {
			p.withRecover = analysis.Analyse(p.written)
		}
		info = p.withRecover
	}
	l := &Lowerer{
		Program: p,
		Info:    info,
		variant: v,
		modes:   v.modeList[:slices.Index(v.modeList[:], nil)],
		matches: make([]Match, len(p.Nodes)),
		valued:  make([]Match, len(p.Nodes)),
		probes:  map[*graph.Node]Match{},
		links:   map[edge]*link{},
		sizes:   map[*graph.Node]int{},
		classes: map[*graph.Node]*charset.Class{},
	}
	p.lowerers[v] = l
	for _, mode := range l.modes {
		mode.Prepare(l, &l.needs)
	}
	l.trimsSpans = l.needs.Trivia || info.Of(info.Root).Contains&analysis.Spans != 0
	return l
}

func (l *Lowerer) upTo(last Role, isPlain bool) *Lowerer {
	v := variant{hasRecover: l.hasRecover, isPlain: isPlain}
	for i, mode := range l.modes {
		if mode.Role() <= last {
			v.modeList[i] = mode
		}
	}
	return l.lowererOf(v)
}

// Quiet returns the lowerer without the modes that observe.
func (l *Lowerer) Quiet() *Lowerer { return l.upTo(Alters, false) }

// Plain returns the lowerer for the input as it is, with no automata.
func (l *Lowerer) Plain() *Lowerer { return l.upTo(Supplies, true) }

func (p *Program) later(work func()) { p.pending = append(p.pending, work) }

// table returns the one table of a set, so that a large grammar's tables fit in the cache.
func (p *Program) table(set charset.Symbols) *charset.Table {
	if p.tables[set] == nil {
		p.tables[set] = set.Table()
	}
	return p.tables[set]
}

func nextSlot(counter *atomic.Int32) int { return int(counter.Add(1)) - 1 }
