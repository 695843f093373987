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
	slot        int
}

// stop is an item of a boundary.
type stop struct {
	try      Match
	explain  Match // set only in the links of an explaining pass
	start    charset.Symbols
	optional bool // it counts only if it consumes something
	open     bool // it may end in water of its own
	isEnd    bool // it is sure to match at the end of the input, so water has a stop ahead
}

// boundary is what may come next on the current call path.
type boundary struct {
	*link
	parent    *boundary
	id        uint32
	hasEnd    bool
	endsProbe bool           // what it follows may be the end of an item that is being tried as a stop
	starts    [2]*candidates // for all stops, and for the closed ones; made when first needed
}

// candidates finds the positions at which some stop is worth trying.
type candidates struct {
	*charset.Finder
	symbols charset.Symbols
}

var endOfInput = &link{stops: []stop{{
	try: matchEnd, start: charset.Symbols{4: 1}, isEnd: true,
}}}

// bounded gives f the boundary that it has at e, if it has any use for one.
func bounded[T any](l *Lowerer, e edge, f Func[T]) Func[T] {
	return under(l.linkAt(e), f)
}

func under[T any](link *link, f Func[T]) Func[T] {
	if link == nil {
		return f
	}
	return func(s *State, pos int) (T, int) {
		outer := s.bound
		s.bound = s.boundaries.extend(outer, link)
		v, end := f(s, pos)
		s.bound = outer
		return v, end
	}
}

func (l *Lowerer) linkAt(e edge) *link {
	if !l.Of(e.node()).Open {
		return nil
	}
	if known, ok := l.links[e]; ok {
		return known
	}
	follow, resync := l.FollowOf(e.parent, e.index), resyncAt(e)
	if len(follow.Items) == 0 && follow.Inherits && resync == nil {
		l.links[e] = nil
		return nil
	}
	made := &link{inherits: follow.Inherits, needsParent: l.Of(e.parent).Open, slot: nextSlot(&l.linkSlots)}
	l.links[e] = made
	l.later(func() {
		if resync != nil {
			made.resync = l.lowerer(Fast).match(resync)
		}
		for _, i := range follow.Items {
			made.stops = append(made.stops, l.stopAt(edge{e.parent, i}))
		}
	})
	return made
}

// resyncAt returns how the item before e wants a failure of the rest of its sequence to be skipped.
func resyncAt(e edge) *graph.Node {
	if e.parent.Kind != graph.Seq || e.index == 0 || e.index != len(e.parent.Kids)-1 {
		return nil
	}
	for n := e.parent.Kids[e.index-1]; n.Wraps() || n.Kind == graph.Cut; n = n.Kids[0] {
		if n.Kind == graph.Resync {
			return n.Kids[1]
		}
	}
	return nil
}

func (l *Lowerer) stopAt(e edge) stop {
	facts, silent := l.Of(e.node()), l.lowerer(Fast)
	try := silent.probe(e.node())
	if facts.Open && facts.Contains&analysis.BoundaryTest != 0 {
		try = under(&link{inherits: true, needsParent: true, probed: true, slot: nextSlot(&l.linkSlots)}, try)
	}
	made := stop{
		try:      bounded(silent, e, try),
		start:    facts.DryStart.Any(),
		optional: facts.Optional,
		open:     facts.Open,
		isEnd:    !facts.Optional && l.matchesAtEnd(e.node()),
	}
	if facts.Optional {
		made.start = facts.DryStart.Consuming
	}
	if l.mode == Explain {
		made.explain = bounded(l, e, l.match(e.node()))
	}
	return made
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

// boundaries interns boundaries, so that a number can stand for one in a memo key.
type boundaries struct {
	known map[boundaryKey]*boundary
	last  []*boundary // by link slot
	top   *boundary
}

type boundaryKey struct {
	link   *link
	parent *boundary
}

// keptBoundaries is how many a state keeps from one parse to the next.
const keptBoundaries = 4096

func (bs *boundaries) root() *boundary {
	if bs.top == nil {
		bs.top = &boundary{link: endOfInput, hasEnd: true}
	}
	return bs.top
}

func (bs *boundaries) extend(parent *boundary, link *link) *boundary {
	if !link.needsParent {
		parent = nil
	}
	if b := bs.last[link.slot]; b != nil && b.parent == parent {
		return b
	}
	b := bs.known[boundaryKey{link, parent}]
	if b == nil {
		b = &boundary{link: link, parent: parent, id: uint32(len(bs.known) + 1)}
		b.hasEnd = link.inherits && parent.hasEnd
		b.endsProbe = link.probed || link.inherits && parent.endsProbe
		for _, st := range link.stops {
			b.hasEnd = b.hasEnd || st.isEnd
		}
		if bs.known == nil {
			bs.known = map[boundaryKey]*boundary{}
		}
		bs.known[boundaryKey{link, parent}] = b
	}
	bs.last[link.slot] = b
	return b
}

func (bs *boundaries) trim() {
	if len(bs.known) > keptBoundaries {
		*bs = boundaries{}
	}
}

// inherited returns the boundary whose stops are also b's, or nil.
func (b *boundary) inherited() *boundary {
	if b.inherits {
		return b.parent
	}
	return nil
}

func (b *boundary) candidates(closedOnly bool) *candidates {
	which := 0
	if closedOnly {
		which = 1
	}
	if b.starts[which] != nil {
		return b.starts[which]
	}
	var symbols charset.Symbols
	var inherited *candidates
	if b.inherits {
		inherited = b.parent.candidates(closedOnly)
		symbols = inherited.symbols
	}
	for _, st := range b.stops {
		if !closedOnly || !st.open {
			symbols = symbols.Or(st.start)
		}
	}
	if inherited == nil || symbols != inherited.symbols {
		inherited = &candidates{charset.NewFinder(symbols.AtCharacters()), symbols}
	}
	b.starts[which] = inherited
	return inherited
}

// stopsAt reports whether an item of b matches at pos. It leaves no trace.
func (s *State) stopsAt(b *boundary, pos int, closedOnly bool) (stops bool) {
	symbol := s.Symbol(pos)
	for level := b; level != nil && !stops; level = level.inherited() {
		for i := 0; i < len(level.stops) && !stops; i++ {
			st := &level.stops[i]
			if st.start.Has(symbol) && (!closedOnly || !st.open) {
				end := s.aside(st.try, level.parent, pos)
				stops = end > pos || end == pos && !st.optional
			}
		}
	}
	return stops
}

// aside runs f as a call of its own: under another boundary, with no water at pos and no seeds.
func (s *State) aside(f Match, b *boundary, pos int) int {
	mark, bound, dry, floor := s.Mark(), s.bound, s.dry, s.seedFloor
	s.bound, s.dry, s.seedFloor = b, pos, len(s.seeds)
	_, end := Nested(s, f, pos)
	s.bound, s.dry, s.seedFloor = bound, dry, floor
	s.Backtrack(mark)
	return end
}

func (l *Lowerer) atBoundary() Match {
	explains := l.mode == Explain
	return func(s *State, pos int) (None, int) {
		if s.bound.endsProbe || s.stopsAt(s.bound, pos, false) {
			return None{}, pos
		}
		if explains {
			s.explainBoundary(pos)
		}
		return None{}, Fail
	}
}
