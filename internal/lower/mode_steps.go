package lower

import (
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file is for a mode that walks the outer part of a grammar itself, and leaves the rest to closures.
// Such a mode can move the window in the middle of a match, since no closure is under way to hold a position.

// Wrapped returns f with what the modes add at a seam.
func (l *Lowerer) Wrapped(at Seam, f Match) Match { return l.wrap(at, f) }

// AsWritten returns a node as it is in the graph that has its Recover nodes.
func (p *Program) AsWritten(n *graph.Node) *graph.Node { return p.written.Nodes[n.ID] }

// Nested calls f as the body of a rule that adds depth.
func (s *State) Nested(f Match, pos int) int { return s.nested(f, pos) }

// Probe returns a closure that matches where n does, but may stop short once that is sure.
func (l *Lowerer) Probe(n *graph.Node) Match { return l.probe(n) }

// BoundaryOf returns what makes the boundary of a kid of n, or nil if that is the same as the boundary of n.
func (l *Lowerer) BoundaryOf(n *graph.Node, kid int) func(*State) *Boundary {
	link := l.linkAt(edge{n, kid})
	if link == nil {
		return nil
	}
	return func(s *State) *Boundary { return s.boundaries.extend(s.boundary, link) }
}

// After returns the loop as it goes on after so many rounds. No mode may be watching it.
func (r *Loop) After(rounds int) *Loop {
	rest := *r
	rest.watch = func(_ *State, at Progress) (Watcher, Progress) { return nil, Progress{Pos: at.Pos, Rounds: rounds} }
	return &rest
}

// Reframe replaces the window by one with the same start, and forgets all that may rest on where the old one ended.
func (s *State) Reframe(window string) {
	s.Lengthen(window)
	s.Forget()
	clear(s.runs)
}

// Wading is the water of a sea, a step at a time.
type Wading struct{ scanner *scanner }

// Wading lowers a Water node.
func (l *Lowerer) Wading(n *graph.Node) Wading { return Wading{l.newScanner(n, false)} }

// Skip returns the first position in the window at which a stop may be, or else the end of the window.
func (w Wading) Skip(s *State, pos int) int {
	if w.scanner.token == nil {
		pos += s.boundary.candidates(false).Index(s.in[pos:])
	}
	return pos
}

// Step returns pos if the water that began at start ends there. Otherwise it returns the next position to ask about, or Fail.
func (w Wading) Step(s *State, start, pos int) int {
	s.skippedTo = -1
	if s.boundary.candidates(false).symbols.Has(s.Symbol(pos)) && w.scanner.stopsAt(s, start, pos) {
		s.skippedTo = -1
		if pos > start {
			s.skippedTo = pos
		}
		return pos
	}
	if next := w.scanner.advance(s, pos); next > pos {
		return next
	}
	return Fail
}
