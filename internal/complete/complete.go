// Package complete is the mode that finds what may be typed at a cursor.
//
// It puts a blocker at the cursor, and repairs the text before it. Then, for each place where a
// half-typed token may start, it parses again and notes what the grammar tries there. Where the answer
// may depend on the text that follows, as it does after a lookahead, each candidate is put there in turn.
package complete

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/memo"
)

const (
	// blocker is no white space, so that its line counts, and no part of a word or a symbol.
	blocker = "\x1f"
	// keptAfterCursor is how much text stays after the blocker, so that a comment around it still ends.
	keptAfterCursor = 4096
	// mostNamesTried bounds the runs that check names against lookaheads.
	mostNamesTried = 128
)

// Offer is a text that may replace the input from Start up to the cursor.
type Offer struct {
	Text  string
	Start int
	Name  bool // it is a declared name
}

// Document is a lower.Source that keeps what it finds out, and so has to know when the input is not its text.
type Document interface {
	Pages() search.PageStore
	// ReplaceEnd has the rest of the parse read a text that is its own only up to a position.
	ReplaceEnd(from int, text string)
	// WithoutReuse calls f, which reads another text altogether.
	WithoutReuse(f func())
}

// completer finds the offers at one cursor.
type completer struct {
	*repair.Searcher
	document Document             // or nil
	literals map[*graph.Node]bool // those that may be offered
	before   string               // the text up to the cursor
	after    string               // the blocker, and some of the text after the cursor
	unspaced int                  // where the text without white space before the cursor starts
	starts   []int                // of what may be half typed, in order; the last is the cursor
	unkept   int                  // the position of the first repair that is on trial, or the greatest int
}

// At returns what may come at the cursor, with the properties as they are. It has each text once,
// and those that replace more come first. It leaves the state with another input.
func At(s *lower.State, modes []lower.Mode, cursor int) (offers []Offer, halt *lower.Halt) {
	in, request := s.Input(), repair.Request{Modes: append(slices.Clip(modes), Mode{}), Goal: search.Whole}
	c := &completer{before: in[:cursor], after: blocker + in[cursor:cursor+min(keptAfterCursor, len(in)-cursor)], unkept: math.MaxInt}
	if c.document, _ = s.Source.(Document); c.document != nil {
		request.Pages = c.document.Pages()
	}
	c.Searcher, s.Memo = repair.NewSearcher(s, request), memo.Auto
	defer repair.End(s)
	s.Program().With(append(slices.Clip(request.Modes), repair.Mode{}), func(l *lower.Lowerer) { c.literals = offerable(l) })
	c.unspaced = unspacedStart(c.before)
	c.starts = c.literalStarts()
	_, halt = s.Run(func(_ *lower.State, pos int) int {
		c.load(c.before + c.after)
		if c.document != nil {
			c.document.ReplaceEnd(min(c.unspaced, c.starts[0]), c.Input())
		}
		offers = c.complete()
		return pos
	}, 0)
	return offers, halt
}

func (c *completer) complete() []Offer {
	cursor := len(c.before)
	repairs := func(parser search.Parser) bool {
		return len(search.Run(search.Request{Shape: c.Shape, Parser: parser, Goal: search.Whole, Automatic: true}).Mistakes) > 0
	}
	if repairs(upToCursor{c}) && c.InCommentOrString(c.Searcher, cursor) {
		return nil // A repair may have taken its opener away.
	}
	offers, word := c.offers(), c.wordStart(cursor)
	if len(offers) == 0 && word < cursor && c.FailedAt == word && search.StartsLine(c.Input(), word) && repairs(endingLine{c, word}) {
		return c.offers()
	}
	return offers
}

func (c *completer) load(text string) { c.LoadNext(text, c.Locate(0)) }

func (c *completer) offers() (offers []Offer) {
	offered := map[string]bool{}
	for _, start := range c.starts {
		for _, found := range c.candidatesAt(start) {
			if !offered[found.text] {
				offered[found.text], offers = true, append(offers, Offer{found.text, start, found.name})
			}
		}
	}
	return offers
}

// candidate is a text that fits what has been typed.
type candidate struct {
	text   string
	name   bool
	source *graph.Node // what takes it; nil for a literal
	tried  bool        // with only the blocker in its place
}

// candidatesAt returns what may start at a position, and goes on from what is typed there.
func (c *completer) candidatesAt(start int) []candidate {
	blocked := c.try(start, "", c.after)
	literals := c.literalCandidates(start, blocked)
	others := c.candidatesFrom(blocked.sources, start, true)
	if blocked.partial {
		// A lookahead may let only a word through to a source, and free text may take anything but the end.
		sources := slices.Concat(c.try(start, cmp.Or(c.before[start:], "a"), c.after).sources, c.try(start, "", "").sources)
		sources = slices.DeleteFunc(sources, func(source textSource) bool { return blocked.calls(source.callAt) })
		others = append(others, c.candidatesFrom(sources, start, false)...)
	}
	refused := func(one candidate) bool { return !c.confirms(start, one, blocked) }
	if len(others) <= mostNamesTried {
		others = slices.DeleteFunc(others, refused)
	}
	return append(slices.DeleteFunc(literals, refused), others...)
}

func (c *completer) literalCandidates(start int, blocked *attempt) []candidate {
	texts := map[string]bool{}
	for n := range c.literals {
		if c.goesOn(start, n.Text, n.Fold) {
			texts[n.Text] = true
		}
	}
	var found []candidate
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		found = append(found, candidate{text: text, tried: blocked.tried[text]})
	}
	return found
}

// confirms reports whether the grammar comes to a candidate that stands at start. If it does not, and no
// lookahead is the reason, then something earlier has taken the text, as a name may take a keyword.
func (c *completer) confirms(start int, one candidate, blocked *attempt) bool {
	if !blocked.partial {
		return one.tried
	}
	placed := c.try(start, one.text, c.after)
	if one.source == nil && placed.tried[one.text] || placed.calls(callAt{one.source, start}) {
		return true
	}
	for lookahead := range placed.failed {
		if !blocked.failed[lookahead] {
			return false
		}
	}
	return one.tried
}

// offerable returns the literals that someone might type as a token.
func offerable(l *lower.Lowerer) map[*graph.Node]bool {
	return graph.Shared(l.Graph, Mode{}, func() map[*graph.Node]bool {
		literals := map[*graph.Node]bool{}
		for _, n := range repair.ShapeOf(l).WholeTokens() {
			if isVisible(strings.Trim(n.Text, " ")) {
				literals[n] = true
			}
		}
		return literals
	})
}
