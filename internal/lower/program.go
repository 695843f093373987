package lower

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Program is a compiled grammar. It is safe for concurrent use.
type Program struct {
	*analysis.Info
	Start         *graph.Node
	trimsSpans    bool // some node asks where trailing trivia starts
	callsPerStack int
	states        sync.Pool

	// A slot is an index into one of a State's arrays. States size those before each pass.
	callSlots, runSlots, linkSlots, bufferSlots atomic.Int32

	lowering sync.Mutex // guards all below
	lowerers [modes]*Lowerer
	pending  []func() // rule bodies and boundary items, which may lead back to what is being lowered
	buffers  map[reflect.Type]int
	runs     map[string]*run
	tables   map[charset.Symbols]*charset.Table
	shared   map[any]any
}

// Compile resolves and analyses the grammar below start.
func Compile(start *graph.Node) (*Program, error) {
	// As the body of a repetition, start has the boundary that it needs when items are streamed.
	g, err := graph.Resolve(&graph.Node{Kind: graph.Repeat, Max: graph.Unbounded, Kids: []*graph.Node{start}})
	if err != nil {
		return nil, err
	}
	info := analysis.Analyse(g)
	return &Program{
		Info:          info,
		Start:         g.Root.Kids[0],
		trimsSpans:    info.Of(g.Root).Contains&analysis.Spans != 0,
		callsPerStack: callsPerStack(info),
		buffers:       map[reflect.Type]int{},
		runs:          map[string]*run{},
		tables:        map[charset.Symbols]*charset.Table{},
		shared:        map[any]any{},
	}, nil
}

// Entry returns the closure that matches the start node once.
// If repeated, its boundary is the start node itself as well as the end of the input.
func Entry[T any](p *Program, mode Mode, repeated bool) Func[T] {
	return withLowerer(p, mode, func(l *Lowerer) Func[T] {
		if repeated {
			return Child[T](l, p.Root, 0)
		}
		return Lower[T](l, p.Start)
	})
}

func withLowerer[T any](p *Program, mode Mode, lower func(*Lowerer) Func[T]) Func[T] {
	p.lowering.Lock()
	defer p.lowering.Unlock()
	f := lower(p.lowerer(mode))
	for len(p.pending) > 0 {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		next()
	}
	return f
}

func (p *Program) lowerer(mode Mode) *Lowerer {
	if p.lowerers[mode] == nil {
		p.lowerers[mode] = &Lowerer{
			Program: p,
			mode:    mode,
			matches: make([]Match, len(p.Nodes)),
			values:  make([]any, len(p.Nodes)),
			probes:  map[*graph.Node]Match{},
			links:   map[edge]*link{},
			sizes:   map[*graph.Node]int{},
			classes: map[*graph.Node]*charset.Class{},
		}
	}
	return p.lowerers[mode]
}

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
