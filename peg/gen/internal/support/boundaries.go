//nolint:unused // Generated code is the caller.
package support

// link is the part of a boundary that one place in the grammar decides.
type link struct {
	stops       []stop
	fences      []int // items at which no island is taken
	inherits    bool  // the boundary around it stops water too
	needsParent bool  // for that reason, or because a stop has water of its own up to that boundary
	isClosed    bool  // no stop has water of its own at its end
	repeats     bool  // its stop is the round of a repetition, which has this link again
}

// stop is an item of a boundary. Water ends where one matches.
type stop struct {
	item, explainer int      // for tryItem
	first           *byteSet // where it is worth trying, besides the end of the input
	touches         uint64
	isOptional      bool // it counts only if it consumes something
	usesBoundary    bool // it may end in water of its own
	isEnd           bool // it is sure to match at the end of the input
}

// boundary is what may come next on the call path: a chain of links. Number 0 is the end of the input.
type boundary struct {
	*link
	parent    int32
	hasEnd    bool
	hasFences bool
	touches   [2]uint64      // the properties that all its stops touch, and its closed ones
	starts    [2]*candidates // likewise; made when first needed
	inner     [2]int32       // the link that was last added to it, counted from 1, and the result
}

// boundaryTable has each boundary once, so that its number can be part of a key in the memo.
type boundaryTable struct {
	all   []*boundary
	known map[[2]int32]int32
}

func (p *parser) boundaryAt(number int32) *boundary {
	if p.boundaries.all == nil {
		p.boundaries = boundaryTable{[]*boundary{{link: new(link), hasEnd: true}}, map[[2]int32]int32{}}
	}
	return p.boundaries.all[number]
}

// extended returns the present boundary with one more link.
func (p *parser) extended(linkNumber int32) int32 {
	outer := p.boundaryAt(p.bound)
	if outer.inner[0] == linkNumber+1 {
		return outer.inner[1]
	}
	added, key := &links[linkNumber], [2]int32{linkNumber, p.bound}
	if !added.needsParent {
		key[1] = 0
	}
	number, known := p.boundaries.known[key]
	if !known {
		number = p.chained(key[1], added)
		p.boundaries.known[key] = number
	}
	outer.inner = [2]int32{linkNumber + 1, number}
	return number
}

func (p *parser) chained(parent int32, added *link) int32 {
	outer := p.boundaryAt(parent)
	if added.inherits && p.covers(outer, added) {
		return parent
	}
	b := &boundary{link: added, parent: parent, hasFences: len(added.fences) > 0}
	b.touches[0] = outer.touches[0]
	if added.inherits {
		b.hasEnd, b.hasFences, b.touches[1] = outer.hasEnd, b.hasFences || outer.hasFences, outer.touches[1]
	}
	for _, s := range added.stops {
		b.hasEnd = b.hasEnd || s.isEnd
		b.touches[0] |= s.touches
		if !s.usesBoundary {
			b.touches[1] |= s.touches
		}
	}
	p.boundaries.all = append(p.boundaries.all, b)
	return int32(len(p.boundaries.all) - 1)
}

// covers reports whether a link would add nothing to a boundary. That keeps the chain of a deep nesting short.
func (p *parser) covers(b *boundary, added *link) bool {
	const farthest = 32
	if !added.isClosed {
		return b.link == added && added.repeats
	}
	for i := 0; b != nil && i < farthest; b, i = p.inherited(b), i+1 {
		if b.link == added {
			return true
		}
	}
	return false
}

// inherited returns the boundary whose stops are also those of b, or nil.
func (p *parser) inherited(b *boundary) *boundary {
	if b.inherits {
		return p.boundaries.all[b.parent]
	}
	return nil
}

// stopsAt reports whether an item of the boundary matches at pos.
func (p *parser) stopsAt(pos int, closedOnly, inWord bool) bool {
	for b := p.boundaryAt(p.bound); b != nil; b = p.inherited(b) {
		if pos == len(p.in) && b == p.boundaries.all[0] {
			return true
		}
		for i := range b.stops {
			s := &b.stops[i]
			if pos < len(p.in) && s.first[p.in[pos]] == 0 || closedOnly && s.usesBoundary {
				continue
			}
			if end := p.aside(s.item, b.parent, pos, inWord); end > pos || end == pos && !s.isOptional {
				return true
			}
		}
	}
	return false
}

// aside tries an item as a call of its own: under another boundary, with no water at pos and no seeds. It leaves no trace.
func (p *parser) aside(item int, bound int32, pos int, inWord bool) int {
	before, outer := p.state, p.place
	p.place = place{bound: bound, noWaterAt: pos + 1, tryingAt: pos + 1, inWordAt: p.inWordAt, seedFloor: len(p.seeds)}
	if inWord {
		p.inWordAt = pos + 1
	}
	p.depth++
	if p.depth > maxDepth {
		haltTooDeep(pos)
	}
	end := p.tryItem(item, pos)
	p.depth--
	p.state, p.place = before, outer
	return end
}

// isFenced reports whether an island would start where a fence of its boundary matches, as DEDENT does after a block.
func (p *parser) isFenced(pos int) bool {
	for b := p.boundaryAt(p.bound); b != nil && b.hasFences && p.tryingAt != pos+1; b = p.inherited(b) {
		for _, fence := range b.fences {
			if p.aside(fence, 0, pos, false) >= 0 {
				return true
			}
		}
	}
	return false
}

// placeContext tells the memo what a rule gets from the seas around it.
func (p *parser) placeContext(pos int, hasWater bool, bound int32) (context uint64) {
	if hasWater && p.noWaterAt == pos+1 {
		context |= 1
	}
	if hasWater && p.tryingAt == pos+1 {
		context |= 2
	}
	if p.inWordAt == pos+1 {
		context |= 4
	}
	return context | uint64(bound)<<3
}
