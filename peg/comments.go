package peg

import (
	"github.com/atoll-peg/atoll/internal/comments"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// ParseWithComments is [Grammar.Parse], and also returns where the comments are, in order and without
// a line break at their end. They are the matches of LineComment and BlockComment; in the notation, those of
// %comment and of a skipped rule that is called comment.
func (g *Grammar[T]) ParseWithComments(input string, options ...Option) (value T, comments []Span, err error) {
	p := g.untyped.open(input, options)
	comments, end, err := p.forComments(input)
	if end >= 0 {
		value = values.Pop(&p.state.Values, g.yields)
	}
	p.finishAndClose(end)
	return value, comments, err
}

func (p *parse) forComments(input string) (found []Span, end int, err error) {
	want := p.grammar.yields
	start := p.grammar.entry(p.with(comments.Mode{}), want, false)
	if end, err = p.once(pass{start: start, want: want, mode: comments.Mode{}}, search.Whole); end >= 0 {
		found = comments.In(&p.state.Log, input)
	}
	return found, end, err
}
