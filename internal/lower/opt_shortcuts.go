package lower

import (
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Every mode decides in the same way what is worth trying. This file has what the modes that
// explain, trace and mend do with the rest, so that they keep the cost and the limits of the fast pass.

// hopeless makes a call that the fast pass leaves out, if that would show something.
func hopeless[T any](s *State, mode Mode, f Func[T], pos int) (v T, end int) {
	switch {
	case mode == Trace:
		limit, deepest := s.depthLimit, s.deepest
		s.liftDepthLimit()
		v, end = f(s, pos)
		s.depthLimit, s.deepest = limit, deepest
		return v, end
	case s.recovery != nil && s.siteAt(pos) != nil, mode == Explain && s.matters(pos):
		return f(s, pos)
	case mode == Explain:
		s.reach(pos)
	}
	return v, Fail
}

// optionalRound returns the closure for a round of n beyond its minimum, and where to call it.
func optionalRound[T any](l *Lowerer, n *graph.Node, round Func[T]) (Func[T], charset.Symbols) {
	worth, mode := l.worthARound(n), l.mode
	if l.Optimises() {
		return round, worth
	}
	return func(s *State, pos int) (T, int) {
		if worth.Has(s.Symbol(pos)) {
			return round(s, pos)
		}
		return hopeless(s, mode, round, pos)
	}, charset.AllSymbols
}

func (l *Lowerer) worthARound(n *graph.Node) charset.Symbols {
	if start := l.Of(n.Kids[0]).Start; n.Max > 1 {
		return start.Consuming
	}
	return l.Of(n.Kids[0]).Start.Any()
}

// runOfRounds returns what takes many rounds of n at once, or nil. Such rounds expect nothing that
// the round after them does not, and a trace only needs them if they call rules.
func (l *Lowerer) runOfRounds(n *graph.Node) *run {
	switch {
	case l.mode == Trace && l.Of(n).Contains&analysis.Rules != 0:
		return nil
	case l.mode == Tree && !l.Optimises() && l.logsInRun(n.Kids[0]):
		return nil
	case !l.Optimises():
		return l.lowerer(plain).runOfRounds(n)
	}
	if sure := l.sureRound(n.Kids[0]); sure != nil {
		return l.runOf(sure)
	}
	return nil
}

// logsInRun reports whether the rounds that the plain mode takes at once would make nodes.
func (l *Lowerer) logsInRun(round *graph.Node) bool {
	if round = l.core(round); round.Kind == graph.Choice {
		for _, option := range round.Kids {
			if l.lowerer(plain).classOf(round) == nil && l.lowerer(plain).sureRound(option) != nil {
				return l.logsInRun(option)
			}
		}
	}
	return l.Of(round).Contains&(analysis.Rules|analysis.Trivia) != 0
}
