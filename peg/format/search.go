package format

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/observe"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// mostTrials bounds how often a text is parsed again. Each kind of change that has to be left out takes about a dozen.
const mostTrials = 400

// search finds the changes that keep the meaning of a text. The style does not know which tokens would merge,
// or what a lookahead relies on, so the grammar is asked: nearly always once, and otherwise by halving the kinds of change.
type search struct {
	f       *Formatter
	old     *document
	before  guard.Reading
	lines   peg.Span
	options []peg.Option

	accepted map[change]bool
	best     *guard.Rewrite
	trials   int
	refusal  *guard.Refusal // the first
	halt     error          // a parse was cancelled, which says nothing about the changes
}

func (s *search) run() (*guard.Rewrite, error) {
	// The first two come first, since indentation is what a user would miss most.
	kinds := []change{{from: broken, to: broken}, {from: blanks, to: blanks}}
	known := map[change]bool{kinds[0]: true, kinds[1]: true}
	all := printed(s.old, &s.f.style, s.lines, func(c change) bool {
		if !known[c] {
			known[c], kinds = true, append(kinds, c)
		}
		return true
	}).changes
	s.best = guard.NewRewrite(nil)
	if len(all) == 0 {
		return s.best, nil
	}
	var err error
	if s.before, err = s.readingOf(s.old.text, s.old.comments); err != nil {
		return nil, err
	}
	if s.keepsMeaning(all) {
		return s.best, nil
	}
	s.accepted = map[change]bool{}
	likely := slices.DeleteFunc(slices.Clone(kinds), change.mayMerge)
	s.accept(likely)
	s.accept(slices.DeleteFunc(kinds, func(c change) bool { return !c.mayMerge() }))
	if s.halt != nil {
		return nil, s.halt
	}
	if s.trials > mostTrials {
		return nil, s.errorAt(s.refusal.Offset, fmt.Errorf("formatting would change the meaning: %w", s.refusal))
	}
	return s.best, nil
}

// mayMerge reports whether a change puts together two symbols, or a number and a dot.
func (c change) mayMerge() bool {
	return c.to == empty && (!strings.ContainsAny(c.before+c.after, "()[]{},;a") || c.before == c.after)
}

// accept adds as many of some kinds as keep the meaning.
func (s *search) accept(kinds []change) {
	if len(kinds) == 0 || s.trials > mostTrials || s.halt != nil {
		return
	}
	for _, c := range kinds {
		s.accepted[c] = true
	}
	if s.keepsMeaning(printed(s.old, &s.f.style, s.lines, func(c change) bool { return s.accepted[c] }).changes) {
		return
	}
	for _, c := range kinds {
		delete(s.accepted, c)
	}
	if len(kinds) > 1 {
		s.accept(kinds[:len(kinds)/2])
		s.accept(kinds[len(kinds)/2:])
	}
}

// keepsMeaning is the guard. Changes that pass it become the best so far.
func (s *search) keepsMeaning(changes []guard.Change) bool {
	s.trials++
	rewrite := guard.NewRewrite(changes)
	differs := -1
	_, refusal := rewrite.Check(s.before, func(text string) (guard.Reading, error) {
		var comments []peg.Span
		err := observe.Parse(s.f.grammar, text, s.options, mode{}, func(log *matchlog.Log) { comments, differs = s.old.compareWith(text, log) })
		if err != nil {
			return guard.Reading{}, err
		}
		return s.readingOf(text, comments)
	})
	if refusal != nil && (errors.Is(refusal, context.Canceled) || errors.Is(refusal, context.DeadlineExceeded)) {
		s.halt = s.errorAt(refusal.Offset, refusal.Unwrap())
	}
	if refusal == nil && differs >= 0 {
		refusal = &guard.Refusal{Offset: s.old.gaps[differs].End, Reason: "the text would be read in another way from here on"}
	}
	if refusal == nil {
		s.best = rewrite
	} else if s.refusal == nil {
		s.refusal = refusal
	}
	return refusal == nil
}

// readingOf returns what the guard compares. A tree names only some comments.
func (s *search) readingOf(text string, comments []peg.Span) (guard.Reading, error) {
	root, err := s.f.grammar.Tree(text, s.options...)
	if err != nil {
		return guard.Reading{}, err
	}
	reading := guard.Read(root)
	reading.Comments = comments
	return reading, nil
}

func (s *search) errorAt(offset int, cause error) error {
	return peg.NewError(observe.FileOf(s.options), s.old.text, offset, cause)
}
