package peg

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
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
		search := searching(start, g.program.Of(g.program.Start).Start.Consuming, g.program.Start)
		s.Begin()
		for pos := 0; ; {
			found, end, halt := lower.Run(s, search, pos)
			if halt != nil {
				yield(Match[T]{}, p.haltError(halt))
				break
			}
			if end < 0 {
				p.finishAt(len(input))
				break
			}
			if !yield(found, p.recovered()) || p.halted {
				break
			}
			pos = end
		}
		p.close()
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

// recovered returns the errors that the last match recovered from, if any,
// and leaves the state ready for the next match.
func (p *parse) recovered() error {
	s := p.state
	faults := s.Faults()
	if len(faults) == 0 {
		s.Rewind()
		return nil
	}
	properties := s.Save()
	errs := p.explainFaults(faults)
	s.Begin()
	s.Restore(properties)
	return errs
}
