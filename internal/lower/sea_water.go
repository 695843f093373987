package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/packrat"
	"github.com/atoll-peg/atoll/memo"
)

// A scan over ground that an earlier one has covered leaves waypoints in the memo, from which any
// later scan jumps to the result. These two numbers bound the way to the next waypoint.
const (
	stopsPerWaypoint = 16
	bytesPerStop     = 1024
)

// scanner skips water up to the boundary.
type scanner struct {
	token      Match // nil to advance by one character
	closedOnly bool  // ignore the stops that may end in water of their own
	slot       int
}

func (l *Lowerer) newScanner(token *graph.Node, closedOnly bool) *scanner {
	w := &scanner{closedOnly: closedOnly, slot: nextSlot(&l.callSlots)}
	if token != nil {
		w.token = l.lowerer(Fast).match(token)
	}
	return w
}

// tokenOf returns the token that a Water or Recover node advances by, or nil.
func tokenOf(n *graph.Node) *graph.Node {
	if n.Kind == graph.Water && len(n.Kids) == 1 || len(n.Kids) == 2 {
		return n.Kids[len(n.Kids)-1]
	}
	return nil
}

func (l *Lowerer) water(n *graph.Node) Match {
	w, explains := l.newScanner(tokenOf(n), false), l.mode == Explain
	return logged(l, n, func(s *State, pos int) (None, int) {
		if s.noWaterAt == pos {
			return None{}, pos
		}
		end, found := w.scan(s, pos, assumption{})
		if found {
			return None{}, end
		}
		if explains {
			s.explainBoundary(end)
		}
		return None{}, Fail
	})
}

// scan returns the first position at which a stop matches, or else the one where the water gave out.
func (w *scanner) scan(s *State, pos int, assumed assumption) (end int, found bool) {
	outer := s.assumed
	s.assumed = assumed
	if w.covered(s, pos) {
		end, found = w.rescan(s, pos)
	} else {
		// A stop may start this scanner again further on, and that is covered ground too.
		s.started[w.slot] = max(s.started[w.slot], pos+1)
		end, found = w.firstScan(s, pos)
	}
	s.started[w.slot] = max(s.started[w.slot], end)
	s.assumed = outer
	return end, found
}

func (w *scanner) covered(s *State, pos int) bool {
	return pos < s.started[w.slot] && s.Memo != memo.Off
}

func (w *scanner) firstScan(s *State, pos int) (end int, found bool) {
	starts := s.readBoundary().candidates(w.closedOnly)
	for {
		if w.token == nil {
			pos += starts.Index(s.in[pos:])
		}
		if starts.symbols.Has(s.Symbol(pos)) && s.stopsAt(pos, w.closedOnly) {
			return pos, true
		}
		next := w.advance(s, pos)
		if next <= pos {
			return pos, false
		}
		if pos = next; w.covered(s, pos) {
			return w.rescan(s, pos)
		}
	}
}

func (w *scanner) rescan(s *State, pos int) (end int, found bool) {
	outer := s.startRecording()
	starts := s.readBoundary().candidates(w.closedOnly)
	key := packrat.Key{Rule: uint32(w.slot)}
	waypoints := make([]int, 0, 4)
	for visited := 0; ; visited++ {
		if w.token == nil {
			pos += starts.Index(s.in[pos:min(len(s.in), pos-pos%bytesPerStop+bytesPerStop)])
		}
		key.Offset = pos
		known := s.find(key)
		if s.count(known); known != nil {
			pos, found = known.end, known.value == 1
			break
		}
		if visited%stopsPerWaypoint == 0 {
			waypoints = append(waypoints, pos)
		}
		if found = starts.symbols.Has(s.Symbol(pos)) && s.stopsAt(pos, w.closedOnly); found {
			break
		}
		next := w.advance(s, pos)
		if next <= pos {
			break
		}
		pos = next
	}
	outcome := result{end: pos, conditions: s.stopRecording(outer)}
	if found {
		outcome.value = 1
	}
	for _, key.Offset = range waypoints {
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
