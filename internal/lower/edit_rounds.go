package lower

import (
	"math"
	"sort"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// keepsPieces reports whether the repetitions of this mode use the pieces of a document.
func (l *Lowerer) keepsPieces() bool {
	return l.incremental && (l.mode == Tree || l.mode == Explain || l.mode == Fast && l.mends)
}

// pieceKindOf returns nil unless the recogniser of a repetition uses pieces.
func (l *Lowerer) pieceKindOf(n *graph.Node) *pieceKind {
	if !l.keepsPieces() || n.Max != graph.Unbounded || n == l.Root || l.classOf(n.Kids[0]) != nil {
		return nil
	}
	// Away from repairs, most repetitions make the same tree as if there were none.
	facts := l.Of(n)
	differs := l.mode != Tree || facts.UsesBoundary || facts.Contains&analysis.Recovery != 0
	return &pieceKind{n.ID, l.mode, l.mends && differs}
}

// roundWalk is a repetition that is under way in a document.
type roundWalk struct {
	kind     pieceKind
	from     int // rounds before it are not recorded, so that the many short repetitions cost little
	isOpen   bool
	open     openPiece
	row      []placedPiece // those that have followed each other up to here
	rowStart Mark
}

type placedPiece struct {
	*piece
	start int
	after context.Properties
}

// walkRounds reports false if this pass has no use for pieces.
func (s *State) walkRounds(w *roundWalk, kind pieceKind, pos int) bool {
	w.kind, w.from = kind, pos+s.document.grain/4
	return !s.document.afresh && (kind.mode != Fast || s.recovery.weighing)
}

// beforeRound comes before each round beyond the minimum. It returns the end of a piece to jump over
// and its number of rounds; or else pos, after it has seen to it that the round is recorded.
func (s *State) beforeRound(w *roundWalk, pos, count int) (end, rounds int) {
	d := s.document
	found := s.candidate(w.kind, pos, math.MaxInt)
	if found == nil && (!d.records || pos < w.from) {
		return pos, 0
	}
	if s.noWaterAt == pos || s.tryingAt == pos || len(s.seeds) > 0 && s.seeds[len(s.seeds)-1].pos == pos || s.assumed != (assumption{}) {
		return pos, 0 // What the callers have arranged for this position is in no piece's conditions.
	}
	if found != nil {
		s.Internal().ShareNames(found.effect)
	}
	s.closeRounds(w, pos, count, true)
	for ; found != nil; found = s.candidate(w.kind, pos, found.length) {
		if before := s.Mark(); s.replay(found, pos) {
			if s.recovery != nil {
				s.recovery.lastLost = false
			}
			if d.records {
				s.addToRow(w, found, pos, before)
				s.windowAt(pos + found.length)
			}
			w.from = pos
			return pos + found.length, found.rounds
		}
		if d.records {
			d.dropPiece(found, pos)
		}
	}
	if d.records {
		w.open, w.isOpen, w.from = s.openPiece(w.kind, pos, count), true, pos+d.grain
	}
	return pos, 0
}

// closeRounds ends the piece that is being recorded, if there is one.
func (s *State) closeRounds(w *roundWalk, pos, count int, matched bool) {
	if !w.isOpen {
		return
	}
	w.isOpen = false
	start := w.open.start
	p, log := s.closePiece(w.kind, &w.open, pos, count)
	if matched && pos > start && (len(w.row) > 0 || p.length >= s.document.grain/4) && s.stands(p, start) {
		s.keepPiece(p, start, log)
		s.logPiece(p, start)
		s.addToRow(w, p, start, w.open.mark)
		return
	}
	after := s.Properties()
	s.joinRow(w)
	s.SetProperties(after)
	if s.endWithTrivia(p, start); log != nil {
		s.log = &Event{Inside: log, Earlier: s.log}
	}
}

// afterRounds comes after the last round. If a round has failed the whole repetition, pos is where that began.
func (s *State) afterRounds(w *roundWalk, pos, count int, matched bool) {
	if w.isOpen || len(w.row) > 0 {
		s.closeRounds(w, pos, count, matched)
		s.joinRow(w)
		s.windowAt(pos)
	}
}

func (s *State) addToRow(w *roundWalk, p *piece, start int, before Mark) {
	if len(w.row) == 0 {
		w.rowStart = before
	}
	w.row = append(w.row, placedPiece{p, start, s.Properties()})
}

// joinRow makes one piece of a row, by going over it again while recording.
func (s *State) joinRow(w *roundWalk) {
	if len(w.row) > 1 {
		if a := s.attemptNow(); a != nil {
			defer func(steps int64) { a.steps = steps }(a.steps)
		}
		s.Backtrack(w.rowStart)
		s.join(w.kind, w.row)
	}
	w.row = w.row[:0]
}

// join halves a row by its text, so that an edit leaves a logarithmic number of pieces to jump over.
func (s *State) join(kind pieceKind, row []placedPiece) (rounds int) {
	first, last := row[0], row[len(row)-1]
	if len(row) == 1 {
		if !s.replay(first.piece, first.start) {
			panic("a piece fails where it has just held")
		}
		s.SetProperties(first.after)
		return first.rounds
	}
	end := last.start + last.length
	half := 1 + sort.Search(len(row)-2, func(i int) bool { return row[i+1].start+row[i+1].length/2 >= first.start+(end-first.start)/2 })
	open := s.openPiece(kind, first.start, 0)
	rounds = s.join(kind, row[:half]) + s.join(kind, row[half:])
	joined, log := s.closePiece(kind, &open, end, rounds)
	s.keepPiece(joined, first.start, log)
	s.logPiece(joined, first.start)
	return rounds
}

// runInDocument is run for a repetition with no values and no maximum.
func (r *loop[T]) runInDocument(s *State, pos int) int {
	var w roundWalk
	if !s.walkRounds(&w, *r.pieces, pos) {
		return r.run(s, pos, nil)
	}
	count, matched := 0, true
	for {
		needed, round := count < r.min, r.needed
		if !needed {
			if end, rounds := s.beforeRound(&w, pos, count); end > pos {
				pos, count = end, count+rounds
				continue
			}
			if round = r.round; r.skip != nil {
				pos = r.skip.skip(s, pos)
			}
		}
		mark := s.Mark()
		_, end := round(s, pos)
		if matched = end != Committed && (end != Fail || !needed); !matched || end <= pos && !needed {
			s.Backtrack(mark)
			break
		}
		if count++; end == pos && count >= r.min {
			break
		}
		pos = end
		s.Poll(pos)
	}
	if s.afterRounds(&w, pos, count, matched); !matched {
		return Fail
	}
	return pos
}
