package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// link is the part of a boundary that one place in the grammar decides.
type link struct {
	stops       []stop
	inherits    bool  // the boundary of the parent node stops water too
	needsParent bool  // for that reason, or because a stop has water of its own up to it
	resync      Match // skips a broken item, in place of water
	probed      bool  // it surrounds an item that is being tried as a stop
	closed      bool  // no stop has a use for a boundary of its own
	repeats     bool  // its stop is the round of a repetition, which has this link again
	fences      []Match
	slot        int
}

// stop is an item of a boundary.
type stop struct {
	try          Match
	open         Match // nil unless a mode needs OpenStops
	start        charset.Symbols
	optional     bool // it counts only if it consumes something
	usesBoundary bool // it may end in water of its own
	isEnd        bool // it is sure to match at the end of the input, so water has a stop ahead
}

var endOfInput = &link{stops: []stop{{
	try: matchEnd, start: charset.Symbols{4: 1}, isEnd: true,
}}}

// Bounded gives f the boundary that a kid of n has, if that has any use for one.
func (l *Lowerer) Bounded(n *graph.Node, kid int, f Match) Match {
	return under(l.linkAt(edge{n, kid}), f)
}

func under(link *link, f Match) Match {
	if link == nil {
		return f
	}
	return func(s *State, pos int) int {
		outer, level := s.boundary, s.level
		s.boundary = s.boundaries.extend(outer, link)
		if s.boundary != outer || !link.inherits {
			s.level++
		}
		end := f(s, pos)
		s.boundary, s.level = outer, level
		return end
	}
}

func (l *Lowerer) linkAt(e edge) *link {
	if !l.Of(e.node()).UsesBoundary {
		return nil
	}
	if known, ok := l.links[e]; ok {
		return known
	}
	follow := l.FollowOf(e.parent, e.index)
	var resync *graph.Node
	if l.Of(e.node()).Contains&analysis.Recovery != 0 {
		resync = resyncAt(e)
	}
	if len(follow.Items) == 0 && follow.Inherits && resync == nil {
		l.links[e] = nil
		return nil
	}
	made := &link{inherits: follow.Inherits, closed: true, repeats: e.parent.Kind == graph.Repeat, slot: nextSlot(&l.linkSlots)}
	for _, i := range follow.Items {
		made.closed = made.closed && !l.stopUsesBoundary(edge{e.parent, i})
	}
	made.needsParent = made.inherits || !made.closed && l.Of(e.parent).UsesBoundary
	l.links[e] = made
	l.later(func() {
		if resync != nil {
			made.resync = l.Quiet().Recognise(resync)
		}
		for _, i := range follow.Items {
			made.stops = append(made.stops, l.stopAt(edge{e.parent, i}))
			for _, fence := range l.FencesOf(e.parent.Kids[i]) {
				made.fences = append(made.fences, l.Plain().Recognise(fence))
			}
		}
	})
	return made
}

// resyncAt returns how the item before e wants a failure of the rest of its sequence to be skipped.
func resyncAt(e edge) *graph.Node {
	if e.parent.Kind != graph.Seq || e.index == 0 || e.index != len(e.parent.Kids)-1 {
		return nil
	}
	if resync := ResyncIn(e.parent.Kids[e.index-1]); resync != nil {
		return resync.Kids[1]
	}
	return nil
}

// ResyncIn returns the Resync that n is, inside any wrappers, or nil.
func ResyncIn(n *graph.Node) *graph.Node {
	for ; n.Wraps() || n.Kind == graph.Cut; n = n.Kids[0] {
		if n.Kind == graph.Resync {
			return n
		}
	}
	return nil
}

func (e edge) isInfix() bool {
	return e.parent.Kind == graph.Operators && e.index > 0 && e.parent.RowOf(e.index).Fixity.IsInfix()
}

func (l *Lowerer) stopUsesBoundary(e edge) bool {
	return l.Of(e.node()).UsesBoundary || e.isInfix() && l.Of(e.parent).UsesBoundary
}

func (l *Lowerer) stopAt(e edge) stop {
	facts, quiet := l.Of(e.node()), l.Quiet()
	if l.hasRecover {
		quiet = l.Plain() // A repair must not let water pass what would have stopped it.
	}
	made := stop{
		try:          l.wrap(Seam{Kind: Stop, Node: e.parent, Kid: e.index}, quiet.tried(e, quiet.probe)),
		start:        facts.StartWithoutWater.Any(),
		optional:     facts.Optional || e.parent.Kind == graph.Operators && e.index > 0,
		usesBoundary: l.stopUsesBoundary(e),
	}
	made.isEnd = !made.optional && l.matchesAtEnd(e.node())
	if made.optional && !e.isInfix() {
		made.start = facts.StartWithoutWater.Consuming
	}
	if l.needs.OpenStops {
		made.open = l.OpenStop(e.parent, e.index)
	}
	return made
}

// OpenStop lowers a kid as a stop with all the modes on, where water tries it with those that observe off.
func (l *Lowerer) OpenStop(n *graph.Node, kid int) Match { return l.tried(edge{n, kid}, l.Recognise) }

// tried lowers the item at e as a stop. An infix operator is one together with the start of its operand.
func (l *Lowerer) tried(e edge, lower func(*graph.Node) Match) Match {
	if !e.isInfix() {
		return l.Bounded(e.parent, e.index, l.asLastTried(e.node(), lower))
	}
	operator := l.Bounded(e.parent, e.index, l.Recognise(e.node()))
	opener := l.opener(e.parent, func(n *graph.Node) Match { return l.asLastTried(n, lower) })
	return func(s *State, pos int) int {
		if pos = operator(s, pos); pos < 0 {
			return pos
		}
		return opener(s, pos)
	}
}

// asLastTried makes a test of the boundary at the end of n match, and not look yet another item ahead.
func (l *Lowerer) asLastTried(n *graph.Node, lower func(*graph.Node) Match) Match {
	if facts := l.Of(n); !facts.UsesBoundary || facts.Contains&analysis.BoundaryTest == 0 {
		return lower(n)
	}
	return under(&link{inherits: true, needsParent: true, probed: true, slot: nextSlot(&l.linkSlots)}, lower(n))
}

func (l *Lowerer) matchesAtEnd(n *graph.Node) bool {
	switch n = n.Unwrapped(); n.Kind {
	case graph.Choice:
		return !slices.ContainsFunc(n.Kids, l.commits) && slices.ContainsFunc(n.Kids, l.matchesAtEnd)
	case graph.And:
		return l.matchesAtEnd(n.Kids[0])
	default:
		return n.Kind == graph.End
	}
}
