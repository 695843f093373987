package peg

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
)

// Match is a value, and where in the input it was found.
type Match[T any] struct {
	Value T
	Start Position
	Text  string
}

// FindAll yields each match in input, from left to right, leaving out those that are empty or that
// overlap an earlier one. Each starts with the properties that the one before it left.
//
// A match in which the grammar recovered comes with an [ErrorList]. Any other error ends the search.
func (g *Grammar[T]) FindAll(input string, options ...Option) iter.Seq2[Match[T], error] {
	return func(yield func(Match[T], error) bool) {
		p := g.open(input, options)
		s, start := p.state, g.value[p.mode()]()
		var errs error
		if g.program.Recovers {
			start = recovering(&p, start, lower.Mending[T](g.program, lower.Fast, repair.Find), &errs)
		}
		search := searching(start, g.program.Of(g.program.Start).Start.Consuming, g.program.Start)
		s.Begin()
		for pos := 0; !p.halted; {
			found, end, halt := lower.Run(s, search, pos)
			if halt != nil {
				yield(Match[T]{}, p.haltError(halt))
				break
			}
			if end < 0 {
				p.finishAt(len(input))
				break
			}
			if p.halted {
				found = Match[T]{}
			}
			if s.Rewind(); !yield(found, errs) {
				break
			}
			pos = end
		}
		p.close()
	}
}

// recovering returns a closure that tries mended where start fails, and sets the errors of each match.
func recovering[T any](p *parse, start, mended lower.Func[T], errs *error) lower.Func[T] {
	return func(s *lower.State, pos int) (v T, end int) {
		before := s.Save()
		if v, end = start(s, pos); end > pos {
			*errs = nil
			return v, end
		}
		s.Restore(before)
		if v, end, *errs = recoverFrom(p, mended, pos, repair.Find, false); p.halted {
			return v, len(s.Input()) // as a match, so that the error is yielded
		}
		s.Begin()
		return v, end
	}
}

// searching returns a closure that finds the next match of start.
func searching[T any](start lower.Func[T], first charset.Symbols, n *graph.Node) lower.Func[Match[T]] {
	candidates := charset.NewFinder(first.AtCharacters())
	needs := prerequisites{node: n}
	return func(s *lower.State, pos int) (Match[T], int) {
		input, mark := s.Input(), s.Mark()
		for {
			if pos += candidates.Index(input[pos:]); pos == len(input) {
				return Match[T]{}, lower.Fail
			}
			s.Poll(pos)
			if v, end := start(s, pos); end > pos {
				return Match[T]{v, s.Locate(pos), input[pos:end]}, end
			}
			s.Backtrack(mark)
			_, size := utf8.DecodeRuneInString(input[pos:])
			if pos += size; !needs.metFrom(input, pos) {
				return Match[T]{}, lower.Fail
			}
		}
	}
}

// prerequisites is literals that every match needs. Without them, each of many openers that have
// no closer would be tried up to the end of the input.
type prerequisites struct {
	node  *graph.Node // until texts has been worked out
	texts []string
	next  [4]int // where each text was last found
}

// metFrom reports whether each text occurs at or after pos, which must not go down from call to call.
func (p *prerequisites) metFrom(input string, pos int) bool {
	if p.node != nil {
		p.node, p.texts = nil, analysis.Required(p.node, len(p.next))
	}
	for i, text := range p.texts {
		if p.next[i] < pos {
			ahead := strings.Index(input[pos:], text)
			if ahead < 0 {
				return false
			}
			p.next[i] = pos + ahead
		}
	}
	return true
}
