package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
)

// Boundary is what may come next on the current call path: a chain of links.
type Boundary struct {
	*link
	parent    *Boundary
	links     int // how many it takes its stops from: its own, and those that it inherits
	hasEnd    bool
	hasFences bool
	endsProbe bool           // what it follows may be the end of an item that is being tried as a stop
	starts    [2]*candidates // for all stops, and for the closed ones; made when first needed
}

// candidates finds the positions at which some stop is worth trying.
type candidates struct {
	*charset.Finder
	symbols charset.Symbols
}

// boundaries interns boundaries, so that a call allocates none and what is known of one is kept.
type boundaries struct {
	known map[boundaryKey]*Boundary
	last  []extension // by link slot
	top   *Boundary
}

type boundaryKey struct {
	link   *link
	parent *Boundary
}

type extension struct{ from, to *Boundary }

// keptBoundaries is how many a state keeps from one parse to the next.
const keptBoundaries = 4096

func (bs *boundaries) root() *Boundary {
	if bs.top == nil {
		bs.top = &Boundary{link: endOfInput, links: 1, hasEnd: true}
	}
	return bs.top
}

func (bs *boundaries) extend(parent *Boundary, link *link) *Boundary {
	if !link.needsParent {
		parent = nil
	}
	last := &bs.last[link.slot]
	if last.to != nil && last.from == parent {
		return last.to
	}
	b := bs.known[boundaryKey{link, parent}]
	if b == nil {
		if bs.known == nil {
			bs.known = map[boundaryKey]*Boundary{}
		}
		b = chained(parent, link)
		bs.known[boundaryKey{link, parent}] = b
	}
	*last = extension{parent, b}
	return b
}

func chained(parent *Boundary, link *link) *Boundary {
	b := &Boundary{link: link, parent: parent, links: 1, endsProbe: link.probed, hasFences: len(link.fences) > 0}
	for _, st := range link.stops {
		b.hasEnd = b.hasEnd || st.isEnd
	}
	if link.inherits {
		if parent.covers(link) {
			return parent
		}
		b.links += parent.links
		b.hasEnd, b.hasFences, b.endsProbe = b.hasEnd || parent.hasEnd, b.hasFences || parent.hasFences, b.endsProbe || parent.endsProbe
	}
	return b
}

// farthestCover bounds the search for a link in a chain.
const farthestCover = 32

// covers reports whether a link that inherits would add nothing to b. That keeps the chain of a
// deep nesting short.
func (b *Boundary) covers(link *link) bool {
	if b.link == link && (link.repeats || link.probed || link.closed) {
		return true
	}
	if !link.closed || link.resync != nil || b.resync != nil {
		return false
	}
	for i := 0; b != nil && i < farthestCover; b, i = b.inherited(), i+1 {
		if b.link == link {
			return true
		}
	}
	return false
}

func (bs *boundaries) trim() {
	if len(bs.known) > keptBoundaries {
		*bs = boundaries{}
	}
}

// inherited returns the boundary whose stops are also b's, or nil.
func (b *Boundary) inherited() *Boundary {
	if b.inherits {
		return b.parent
	}
	return nil
}

// sameLinks reports whether two chains start with the same so many links.
func sameLinks(a, b *Boundary, count int) bool {
	for ; count > 0 && a != b; a, b, count = a.parent, b.parent, count-1 {
		if a == nil || b == nil || a.link != b.link {
			return false
		}
	}
	return true
}

// readLinks tells the memo that a result depends on the first so many links of the boundary.
func (s *State) readLinks(count int) { s.lowestLevel = min(s.lowestLevel, s.level-count+1) }

// ReadBoundary returns the boundary, for a result that depends on all its stops.
func (s *State) ReadBoundary() *Boundary {
	s.readLinks(s.boundary.links)
	return s.boundary
}

// Boundary returns the boundary, with no note for the memo.
func (s *State) Boundary() *Boundary { return s.boundary }

// SetBoundary is for a call that is made again without its callers.
func (s *State) SetBoundary(b *Boundary) { s.boundary = b }

// Resync returns what skips a broken item in place of water, or nil.
func (b *Boundary) Resync() Match { return b.resync }

// ReadResync is Resync for a result that depends on it.
func (s *State) ReadResync() Match {
	s.readLinks(1)
	return s.boundary.resync
}

func (b *Boundary) candidates(closedOnly bool) *candidates {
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
		if !closedOnly || !st.usesBoundary {
			symbols = symbols.Or(st.start)
		}
	}
	if inherited == nil || symbols != inherited.symbols {
		inherited = &candidates{charset.NewFinder(symbols.AtCharacters()), symbols}
	}
	b.starts[which] = inherited
	return inherited
}
