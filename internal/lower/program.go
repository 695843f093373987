package lower

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// Program is a compiled grammar. It is safe for concurrent use.
type Program struct {
	*analysis.Info             // of the grammar without its Recover nodes
	Start          *graph.Node // with them
	Recovers       bool        // it has some
	callsPerStack  int
	states         sync.Pool
	incremental    bool               // it parses documents
	holdOffsets    []context.Property // those that local user code has named

	// A slot is an index into one of a State's arrays. States size those before each pass.
	callSlots, runSlots, linkSlots, bufferSlots atomic.Int32

	lowering  sync.Mutex // guards all below
	written   *graph.Graph
	families  [2]family
	shape     *repair.Shape
	decided   []bool   // by node; see decidedByAuthor
	stretches []Match  // of the shape
	pending   []func() // rule bodies and boundary items, which may lead back to what is being lowered
	buffers   map[reflect.Type]int
	runs      map[string]*run
	tables    map[charset.Symbols]*charset.Table
	shared    map[any]any
}

// family is the lowerers for one kind of input.
type family struct {
	info     *analysis.Info
	lowerers [modes]*Lowerer
}

// The families.
const (
	strict  = iota // for the input as it is
	mending        // for input with repairs
)

// Compile resolves and analyses the grammar below start.
func Compile(start *graph.Node) (*Program, error) {
	// As the body of a repetition, start has the boundary that it needs when items are streamed.
	g, err := graph.Resolve(&graph.Node{Kind: graph.Repeat, Max: graph.Unbounded, Kids: []*graph.Node{start}})
	if err != nil {
		return nil, err
	}
	return newProgram(g, analysis.Analyse(g.WithoutRecovery())), nil
}

func newProgram(g *graph.Graph, info *analysis.Info) *Program {
	return &Program{
		Info:          info,
		Start:         g.Root.Kids[0],
		Recovers:      info.Graph != g,
		callsPerStack: callsPerStack(info),
		written:       g,
		families:      [2]family{strict: {info: info}},
		buffers:       map[reflect.Type]int{},
		runs:          map[string]*run{},
		tables:        map[charset.Symbols]*charset.Table{},
		shared:        map[any]any{},
	}
}

// Entry returns the closure that matches the start node once.
// If repeated, its boundary is the start node itself as well as the end of the input.
func Entry[T any](p *Program, mode Mode, repeated bool) Func[T] {
	return withLowerer(p, mode, strict, func(l *Lowerer) Func[T] {
		if repeated {
			return Child[T](l, l.Root, 0)
		}
		return recordingTree(l, Lower[T](l, l.Root.Kids[0]))
	})
}

func withLowerer[T any](p *Program, mode Mode, family int, lower func(*Lowerer) Func[T]) Func[T] {
	p.lowering.Lock()
	defer p.lowering.Unlock()
	if p.families[family].info == nil {
		p.prepareMending()
	}
	f := lower(p.lowererOf(family, mode))
	for len(p.pending) > 0 {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		next()
	}
	return f
}

func (p *Program) prepareMending() {
	info := p.Info
	if p.Recovers {
		info = analysis.Analyse(p.written)
	}
	p.families[mending].info, p.shape = info, repair.ShapeOf(info)
	p.decided = decidedByAuthor(info.Graph)
	l := p.lowererOf(mending, plain)
	for _, stretch := range p.shape.Stretches {
		if stretch.To == 0 {
			p.stretches = append(p.stretches, l.match(stretch.Node))
		} else {
			p.stretches = append(p.stretches, following(l.steps(l.items(stretch.Node, stretch.From, stretch.To))))
		}
	}
}

func (p *Program) lowererOf(family int, mode Mode) *Lowerer {
	f := &p.families[family]
	if f.lowerers[mode] == nil {
		mends := family == mending && mode != plain
		f.lowerers[mode] = &Lowerer{
			Program:    p,
			Info:       f.info,
			family:     family,
			mode:       mode,
			mends:      mends,
			trimsSpans: mends || p.incremental && mode == Tree || f.info.Of(f.info.Root).Contains&analysis.Spans != 0,
			matches:    make([]Match, len(p.Nodes)),
			values:     make([]any, len(p.Nodes)),
			probes:     map[*graph.Node]Match{},
			links:      map[edge]*link{},
			sizes:      map[*graph.Node]int{},
			classes:    map[*graph.Node]*charset.Class{},
		}
	}
	return f.lowerers[mode]
}

// lowerer returns l's counterpart for another mode.
func (l *Lowerer) lowerer(mode Mode) *Lowerer { return l.lowererOf(l.family, mode) }

func (p *Program) later(work func()) { p.pending = append(p.pending, work) }

// table returns the one table of a set, so that a large grammar's tables fit in the cache.
func (p *Program) table(set charset.Symbols) *charset.Table {
	if p.tables[set] == nil {
		p.tables[set] = set.Table()
	}
	return p.tables[set]
}

func nextSlot(counter *atomic.Int32) int { return int(counter.Add(1)) - 1 }

// Shared returns what compute returned the first time that this program was asked for key.
func Shared[K comparable, V any](l *Lowerer, key K, compute func() V) V {
	v, done := l.shared[key].(V)
	if !done {
		v = compute()
		l.shared[key] = v
	}
	return v
}
