package peg

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/complete"
	"github.com/atoll-peg/atoll/internal/values"
)

// Completion is a text that may come at an offset.
type Completion struct {
	Text string
	Kind CompletionKind
	Span Span // the half-typed text before the offset, which Text replaces; empty if there is none
}

// CompletionKind says where the text of a [Completion] comes from.
type CompletionKind uint8

// The kinds of completion.
const (
	KeywordCompletion CompletionKind = iota // a literal that is a word, such as if or @import
	NameCompletion                          // a declared name that is in scope
	SymbolCompletion                        // any other visible literal
)

// Complete returns the keywords, declared names and symbols that may come at an offset, each once.
// They are ordered by the start of their span, then by kind, then by text.
//
// Mistakes before the offset are repaired as [WithRecovery] does, and those after it do not matter.
// An offset outside the input counts as its nearest end, and one inside a character or a CRLF as the
// start of that. The error is an [*Error], and only for a cancel or the depth limit.
func (g *Grammar[T]) Complete(input string, offset int, options ...Option) ([]Completion, error) {
	return g.untyped.complete(input, offset, options)
}

func (g *grammar) complete(input string, offset int, options []Option) ([]Completion, error) {
	p := g.open(input[:cursorAt(input, offset)], options)
	// Only a plain pass holds the depth limit exactly.
	s, start := p.state, g.entry(nil, values.None, false)
	initial := s.Save()
	s.Begin()
	if _, halt := s.Run(start, 0); halt != nil {
		err := p.haltError(halt)
		p.close()
		return nil, err
	}
	s.Load(input, startOfInput)
	s.Restore(initial)
	completions, err := p.complete(offset)
	p.close()
	return completions, err
}

// complete starts with the properties as they are. Afterwards the parse can only be closed.
func (p *parse) complete(offset int) ([]Completion, error) {
	input := p.state.Input()
	cursor := cursorAt(input, offset)
	offers, halt := complete.At(p.state, p.modes, cursor)
	if halt != nil {
		p.state.Load(input, startOfInput)
		halt.Pos = min(halt.Pos, cursor)
		return nil, p.haltError(halt)
	}
	var completions []Completion
	for _, offer := range offers {
		completions = append(completions, Completion{offer.Text, kindOfOffer(offer), Span{Start: offer.Start, End: cursor}})
	}
	slices.SortFunc(completions, func(a, b Completion) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Kind, b.Kind), strings.Compare(a.Text, b.Text))
	})
	return completions, nil
}

func kindOfOffer(offer complete.Offer) CompletionKind {
	switch {
	case offer.Name:
		return NameCompletion
	case complete.IsWord(offer.Text):
		return KeywordCompletion
	default:
		return SymbolCompletion
	}
}

// cursorAt returns the place for an offset at which text can be typed.
func cursorAt(input string, offset int) int {
	offset = min(max(offset, 0), len(input))
	for start := offset - 1; start >= max(offset-utf8.UTFMax+1, 0); start-- {
		if _, size := utf8.DecodeRuneInString(input[start:]); start+size > offset || start == offset-1 && strings.HasPrefix(input[start:], "\r\n") {
			return start
		}
	}
	return offset
}
