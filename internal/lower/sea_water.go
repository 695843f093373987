package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// A scan over ground that an earlier one has covered leaves memo entries along its way, from which any
// later scan jumps to the result. These two numbers bound the way to the next entry.
const (
	stopsPerEntry = 16
	bytesPerStop  = 1024
)

// scanner skips water up to the boundary.
type scanner struct {
	token      Match // nil to advance by one character
	closedOnly bool  // ignore the stops that may end in water of their own
	slot       int
}

func (l *Lowerer) newScanner(n *graph.Node, closedOnly bool) *scanner {
	w := &scanner{closedOnly: closedOnly, slot: nextSlot(&l.callSlots)}
	if token := TokenOf(n); token != nil {
		w.token = l.Quiet().Recognise(token)
	}
	return w
}

// TokenOf returns the token that a Water or Recover node advances by, or nil.
func TokenOf(n *graph.Node) *graph.Node {
	if n.Kind == graph.Water && len(n.Kids) == 1 || len(n.Kids) == 2 {
		return n.Kids[len(n.Kids)-1]
	}
	return nil
}

// ToBoundary returns a closure that skips to the boundary, by the token of a Water or Recover node.
func (l *Lowerer) ToBoundary(n *graph.Node) Match {
	w := l.newScanner(n, false)
	return func(s *State, pos int) int {
		end, found := w.scan(s, pos, stopSearch{})
		if !found {
			s.WaterEnd, end = end, Fail
		}
		return end
	}
}

func (l *Lowerer) water(n *graph.Node) Match {
	skip := l.ToBoundary(n)
	return func(s *State, pos int) int {
		end := pos
		s.skippedTo = -1 // The stops must not see where earlier water has ended.
		if s.noWaterAt != pos {
			end = skip(s, pos)
		}
		s.skippedTo = -1
		if end > pos {
			s.skippedTo = end
		}
		return end
	}
}

// stopsAt reports whether a scan that began at start ends at pos.
func (w *scanner) stopsAt(s *State, start, pos int) bool {
	outer := s.inWordAt
	if pos > start && s.mayFollowWord(pos) {
		s.inWordAt = pos
	}
	stops := s.stopsAt(pos, w.closedOnly)
	s.inWordAt = outer
	return stops
}

// scan returns the first position at which a stop matches, or else the one where the water gave out.
func (w *scanner) scan(s *State, pos int, search stopSearch) (end int, found bool) {
	outer := s.openSearch
	s.openSearch = search
	if w.covered(s, pos) {
		end, found = w.rescan(s, pos, pos)
	} else {
		// A stop may start this scanner again further on, and that is covered ground too.
		s.started[w.slot] = max(s.started[w.slot], pos+1)
		end, found = w.firstScan(s, pos)
	}
	s.started[w.slot] = max(s.started[w.slot], end)
	s.openSearch = outer
	return end, found
}

func (w *scanner) covered(s *State, pos int) bool {
	return pos < s.started[w.slot] && s.Memo != memo.Off
}

func (w *scanner) firstScan(s *State, pos int) (end int, found bool) {
	starts := s.ReadBoundary().candidates(w.closedOnly)
	for start := pos; ; {
		if w.token == nil {
			pos += starts.Index(s.in[pos:])
		}
		if starts.symbols.Has(s.Symbol(pos)) && w.stopsAt(s, start, pos) {
			return pos, true
		}
		next := w.advance(s, pos)
		if next <= pos {
			return pos, false
		}
		pos = next
		if w.covered(s, pos) {
			return w.rescan(s, start, pos)
		}
	}
}

func (w *scanner) rescan(s *State, start, pos int) (end int, found bool) {
	outer := s.StartRecording()
	starts := s.ReadBoundary().candidates(w.closedOnly)
	entries := make([]packrat.Key, 0, 4)
	for visited := 0; ; visited++ {
		if w.token == nil {
			pos += starts.Index(s.in[pos:min(len(s.in), pos-pos%bytesPerStop+bytesPerStop)])
		}
		key := packrat.Key{Rule: uint32(w.slot), Offset: pos}
		if pos == start && s.inWordAt != pos && s.mayFollowWord(pos) {
			key.Variant = 1 // A keyword may start here for this scan, and not for one that passes by.
		}
		key.Variant |= uint32(s.GapBefore(pos)) * perGap
		known := s.find(key)
		s.count(known)
		if known != nil {
			pos, found = known.end, known.value == 1
			break
		}
		if visited%stopsPerEntry == 0 {
			entries = append(entries, key)
		}
		if found = starts.symbols.Has(s.Symbol(pos)) && w.stopsAt(s, start, pos); found {
			break
		}
		next := w.advance(s, pos)
		if next <= pos {
			break
		}
		pos = next
	}
	outcome := result{end: pos, Conditions: s.StopRecording(outer)}
	if found {
		outcome.value = 1
	}
	for _, key := range entries {
		s.store(key, &outcome)
	}
	return pos, found
}

func (w *scanner) advance(s *State, pos int) int {
	s.Poll(pos)
	if s.Symbol(pos) == charset.End {
		return Fail
	}
	if w.token != nil {
		return s.aside(w.token, s.boundary, s.level, pos)
	}
	_, size := utf8.DecodeRuneInString(s.in[pos:])
	return pos + size
}
