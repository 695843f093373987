//nolint:unused // Generated code is the caller.
package support

import (
	"strings"
	"unicode/utf8"
)

// A scan over ground that an earlier one has covered leaves waypoints in the memo, from which any
// later scan jumps to the result. These two numbers bound the way to the next waypoint.
const (
	stopsPerWaypoint = 16
	bytesPerStop     = 1024
)

// byCharacter is the token of water that has none.
const byCharacter = -1

// scanner skips water up to the boundary.
type scanner struct {
	slot       int
	token      int // for tryItem
	touches    uint64
	closedOnly bool // it ignores the stops that may end in water of their own
}

// candidates finds the positions at which some stop is worth trying.
type candidates struct {
	others byteSet
	count  int  // of the bytes that are not among those
	last   byte // of those bytes
}

func (p *parser) candidatesOf(b *boundary, closedOnly bool) *candidates {
	known := &b.starts[0]
	if closedOnly {
		known = &b.starts[1]
	}
	if *known != nil {
		return *known
	}
	c := &candidates{others: bytesIn("\x00\xff")}
	if b.inherits {
		c.others = p.candidatesOf(p.inherited(b), closedOnly).others
	}
	for _, s := range b.stops {
		for i := 0; i < len(c.others) && (!closedOnly || !s.usesBoundary); i++ {
			c.others[i] &^= s.first[i]
		}
	}
	for i, isOther := range c.others {
		if isOther == 0 {
			c.count, c.last = c.count+1, byte(i)
		}
	}
	*known = c
	return c
}

func (c *candidates) next(in string, pos int) int {
	if c.count > 1 {
		return skipBytes(in, pos, &c.others)
	}
	if c.count == 1 {
		if distance := strings.IndexByte(in[pos:], c.last); distance >= 0 {
			return pos + distance
		}
	}
	return len(in)
}

// water matches up to the boundary.
func (p *parser) water(w scanner, pos int) int {
	if p.noWaterAt == pos+1 {
		return pos
	}
	end, found := p.scan(w, pos, assumption{})
	if !found {
		p.gaveOutAt = end
		return failed
	}
	return end
}

// assumption describes a search for any stop that is under way, and will try every position ahead.
// A search for the same thing from further on can then say no, and leave the answer to it.
type assumption struct {
	props properties
	bound int32 // counted from 1
}

// hasStopAhead reports whether water would find a stop. That is all that an item of a boundary needs
// to know of the water at its end. Finding the first would try the next island, and so on to the last.
// The slot after that of w is for the closed stops.
func (p *parser) hasStopAhead(w scanner, pos int) bool {
	if p.noWaterAt == pos+1 || w.token == byCharacter && p.boundaryAt(p.bound).hasEnd {
		return true
	}
	var search assumption
	if w.token == byCharacter {
		if search = (assumption{p.props, p.bound + 1}); search == p.assumed {
			// That one will have skipped to here, and so cannot find a keyword that starts where this does.
			return p.isInsideWord(pos) && p.stopsAt(pos, true, false)
		}
	}
	_, found := p.scan(scanner{w.slot + 1, w.token, w.touches, true}, pos, assumption{})
	if !found {
		_, found = p.scan(w, pos, search)
	}
	return found
}

// scan returns the first position at which a stop matches, or else the one where the water gave out.
func (p *parser) scan(w scanner, pos int, assumed assumption) (end int, found bool) {
	outer, isCovered := p.assumed, pos < p.fresh[w.slot]
	// A stop may start this scanner again further on, and that is covered ground too.
	p.assumed, p.fresh[w.slot] = assumed, max(p.fresh[w.slot], pos+1)
	end, found = p.scanFrom(w, pos, isCovered)
	p.assumed, p.fresh[w.slot] = outer, max(p.fresh[w.slot], end)
	return end, found
}

func (p *parser) scanFrom(w scanner, start int, isCovered bool) (pos int, found bool) {
	b := p.boundaryAt(p.bound)
	starts, touches := p.candidatesOf(b, w.closedOnly), w.touches|b.touches[0]
	if w.closedOnly && w.token == byCharacter {
		touches = b.touches[1]
	}
	var waypoints []int
	pos = start
	for visited := 0; ; {
		if w.token == byCharacter && isCovered {
			pos = starts.next(p.in[:min(len(p.in), pos-pos%bytesPerStop+bytesPerStop)], pos)
		} else if w.token == byCharacter {
			pos = starts.next(p.in, pos)
		}
		// A keyword may start inside a word only where the water does, so that result is this scan's own.
		// So is one that comes after trivia, if a stop may look at that.
		inWord := p.isInsideWord(pos)
		if isCovered && (pos > start || !inWord && (!seesGaps || p.touchesLast(pos))) {
			key := p.keyOf(w.slot, pos, touches, uint64(p.bound))
			if known := p.memo.find(&key); known != nil {
				pos, found = known.end, known.values != nil
				break
			}
			if visited%stopsPerWaypoint == 0 {
				waypoints = append(waypoints, pos)
			}
			visited++
		}
		isCandidate := pos == len(p.in) || starts.others[p.in[pos]] == 0
		if found = isCandidate && p.stopsAt(pos, w.closedOnly, inWord && pos > start); found {
			break
		}
		next := p.advance(w, pos)
		if next <= pos {
			break
		}
		pos, isCovered = next, isCovered || next < p.fresh[w.slot]
	}
	result := outcome{end: pos}
	if found {
		result.values = []any{}
	}
	for _, waypoint := range waypoints {
		p.store(p.keyOf(w.slot, waypoint, touches, uint64(p.bound)), result)
	}
	return pos, found
}

func (p *parser) advance(w scanner, pos int) int {
	switch {
	case pos == len(p.in):
		return failed
	case w.token != byCharacter:
		return p.aside(w.token, p.bound, pos, false)
	}
	_, size := utf8.DecodeRuneInString(p.in[pos:])
	return pos + size
}
