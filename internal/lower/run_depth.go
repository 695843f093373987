package lower

import (
	"math"
	"runtime"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

const (
	stackBudget      = 96 << 20 // doubled, it is still within Go's limit on 32-bit targets
	bytesPerNode     = 512      // generous, since most nodes have no frame of their own
	framesWhenLifted = 4        // for each frame of a plain parse; the passes that lift the limit have wrappers
)

// AddsDepth reports whether a call of n counts towards the depth limit. The other rules nest no
// deeper than the grammar does, and some modes inline them.
func (l *Lowerer) AddsDepth(n *graph.Node) bool { return addsDepth(l.Info, n) }

func addsDepth(info *analysis.Info, n *graph.Node) bool {
	facts := info.Of(n)
	return n.Kind == graph.Rule && facts.Recursive && (n.Name != "" || facts.Unguarded)
}

// callsPerStack returns how many nested calls one goroutine takes before the parse moves to another.
// Go's limit is on the size of one stack, so this way no grammar and no depth limit can reach it.
func callsPerStack(info *analysis.Info) int {
	heights, tallest := make([]int, len(info.Nodes)), 1
	var height func(n *graph.Node) int
	height = func(n *graph.Node) int {
		if heights[n.ID] == 0 {
			heights[n.ID] = 1
			for _, kid := range n.Kids {
				if !addsDepth(info, kid) {
					heights[n.ID] = max(heights[n.ID], 1+height(kid))
				}
			}
		}
		return heights[n.ID]
	}
	for _, n := range info.Nodes {
		tallest = max(tallest, height(n))
	}
	return max(stackBudget/bytesPerNode/tallest, 1)
}

// Halt is why a pass ended early.
type Halt struct {
	Pos     int
	TooDeep bool
	Err     error // from Settings.More, which may panic with a Halt; without either, it was interrupted
}

// Run calls f, and returns a halt if that was how it ended. The state is of no use after one.
func (s *State) Run(f Match, pos int) (end int, halt *Halt) {
	finished := false
	defer func() {
		if finished {
			return
		}
		switch thrown := recover().(type) {
		case nil:
		case *Halt:
			halt = thrown
		default:
			panic(thrown)
		}
	}()
	s.Poll(pos)
	end = f(s, pos)
	finished = true
	return end, nil
}

// Interrupt halts the parse at its next rule call or round. Any goroutine may call it.
func (s *State) Interrupt() {
	s.interrupted.Store(true)
	s.ceiling.Store(-1)
}

// Poll halts the parse if it has been interrupted.
func (s *State) Poll(pos int) {
	if s.ceiling.Load() < 0 {
		panic(&Halt{Pos: pos})
	}
}

func (s *State) setCeiling(depth int32) {
	s.ceiling.Store(depth)
	if s.interrupted.Load() {
		s.ceiling.Store(-1)
	}
}

func (s *State) raiseCeiling() {
	calls := s.program.callsPerStack
	if s.depthLimit > s.MaxDepth {
		calls = calls/framesWhenLifted + 1
	}
	s.setCeiling(int32(s.depth + min(calls, s.depthLimit-s.depth)))
}

// LiftDepthLimit is for calls that a plain pass has shown to be within the limit, or would not make.
// Those that it leaves out fail at once, so they add a little depth, and never this much.
func (s *State) LiftDepthLimit() {
	s.depthLimit = s.MaxDepth + min(math.MaxInt32-s.MaxDepth, wordSize*len(s.program.Nodes))
}

// nested calls f one level deeper. Every recursion goes through here or through a rule.
func (s *State) nested(f Match, pos int) int {
	if s.depth >= int(s.ceiling.Load()) {
		return s.onNewStack(f, pos)
	}
	s.depth++
	s.deepest = max(s.deepest, s.depth)
	end := f(s, pos)
	s.depth--
	return end
}

func (s *State) onNewStack(f Match, pos int) (end int) {
	s.Poll(pos)
	if s.depth >= s.depthLimit {
		panic(&Halt{Pos: pos, TooDeep: true})
	}
	ceiling := s.ceiling.Load()
	s.raiseCeiling()
	finished, thrown := false, make(chan any)
	go func() {
		defer func() { thrown <- recover() }()
		end = s.nested(f, pos)
		finished = true
	}()
	if problem := <-thrown; problem != nil {
		panic(problem)
	}
	if !finished {
		runtime.Goexit()
	}
	s.setCeiling(ceiling)
	return end
}

// Depth returns how many calls are under way that count towards the limit.
func (s *State) Depth() int { return s.depth }

// Survives reports whether f returns. It passes on a halt, and swallows any other panic.
func Survives(f func()) (survived bool) {
	defer func() {
		if halt, halted := recover().(*Halt); halted {
			panic(halt)
		}
	}()
	f()
	return true
}
