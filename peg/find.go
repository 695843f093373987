package peg

import (
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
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
		f := g.untyped.find(input, options)
		for f.next() {
			found := Match[T]{Start: f.start, Text: f.text}
			if f.text != "" {
				found.Value = values.Pop(&f.state.Values, g.yields)
			}
			if !yield(found, f.err) {
				break
			}
		}
		f.close()
	}
}

// finder is a search for matches.
type finder struct {
	parse
	pass       pass
	candidates *charset.Finder
	needs      prerequisites
	pos        int

	// What next has found. Unless the text is empty, it has pushed a value.
	start Position
	text  string
	err   error
}

func (g *grammar) find(input string, options []Option) *finder {
	start := g.program.Start
	f := &finder{parse: g.open(input, options), needs: prerequisites{node: start}}
	f.pass, f.candidates = f.forValue(), charset.NewFinder(g.program.Of(start).Start.Consuming.AtCharacters())
	f.state.Begin()
	return f
}

// next reports whether there is another match, or an error that ends the search.
func (f *finder) next() bool {
	if f.halted {
		return false
	}
	f.start, f.text, f.err = Position{}, "", nil
	f.state.Rewind()
	end, halt := f.state.Run(f.search, f.pos)
	if halt != nil {
		f.err = f.haltError(halt)
	} else if end < 0 && !f.halted {
		f.finishAt(len(f.state.Input()))
	}
	f.pos = end
	return end >= 0 || f.halted
}

func (f *finder) search(s *lower.State, from int) int {
	input, mark := s.Input(), s.Mark()
	for pos := from; ; {
		pos += f.candidates.Index(input[pos:])
		if pos == len(input) {
			return lower.Fail
		}
		s.Poll(pos)
		s.SearchAt(pos, pos > from)
		end := f.matchAt(s, pos)
		if end > pos {
			f.start, f.text = s.Locate(pos), input[pos:end]
			return end
		}
		s.Backtrack(mark)
		_, size := utf8.DecodeRuneInString(input[pos:])
		pos += size
		if f.halted || !f.needs.metFrom(input, pos) {
			return lower.Fail
		}
	}
}

// matchAt recovers where the grammar says so.
func (f *finder) matchAt(s *lower.State, pos int) int {
	before := s.Save()
	end := f.pass.start(s, pos)
	if end == pos {
		s.Values.Drop(f.pass.want, 1)
	}
	if end > pos || !f.grammar.program.Recovers {
		f.err = nil
		return end
	}
	s.Restore(before)
	end, f.err = f.recoverFrom(pos, search.Find, f.pass)
	if !f.halted {
		s.Begin()
	}
	return end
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
