package search

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// This file finds out which characters a part of a grammar takes, however that is spelt:
// `[^ {}]`, `!_space [^{}]` and `![{}] !' ' .` are all the character of a word.

var (
	whiteSpace    = charset.Of(" \t\r\n\f\v")
	wordCharacter = charset.New(charset.Range{Lo: '0', Hi: '9'}, charset.Range{Lo: 'A', Hi: 'Z'}, charset.Range{Lo: 'a', Hi: 'z'})
)

// firstCharacters returns what n may start with. Unlike the analysis it guesses what a lookahead rules out.
func (s *Shape) firstCharacters(n *graph.Node) (first charset.Symbols) {
	facts := s.info.Of(n)
	if facts.Recursive {
		return facts.Start.Consuming
	}
	switch n = content(n); n.Kind {
	case graph.Choice:
		for _, option := range n.Kids {
			first = first.Or(s.firstCharacters(option))
		}
	case graph.Repeat:
		first = s.firstCharacters(n.Kids[0])
	case graph.Seq:
		allowed := charset.AllSymbols
		for _, kid := range n.Kids {
			if lookahead := content(kid); lookahead.Kind == graph.Not {
				allowed = allowed.And(s.ruledOutBy(lookahead.Kids[0]).Not())
				continue
			}
			first = first.Or(s.firstCharacters(kid).And(allowed))
			if !s.info.Of(kid).Start.Nullable() {
				break
			}
		}
	default:
		return facts.Start.Consuming
	}
	return first.And(facts.Start.Consuming)
}

// ruledOutBy returns the characters that a negative lookahead for n is meant to refuse.
func (s *Shape) ruledOutBy(n *graph.Node) (refused charset.Symbols) {
	for _, option := range optionsOf(n) {
		first := s.info.Of(option).Start.Consuming
		switch option = content(option); {
		case option.Kind == graph.Char, option.Kind == graph.Literal && len(option.Text) == 1:
			refused = refused.Or(first)
		case s.info.Of(option).Start.Nullable() && first.Has('\n'):
			refused = refused.Or(charset.BytesOf("\r\n")) // An end of line may start with blanks, and a blank alone is none.
		case s.IsBlank(option) || option.Kind == graph.Repeat || option.Kind == graph.Choice:
			refused = refused.Or(first.And(whiteSpace.First()))
		}
	}
	return refused
}

// freeTextSize is how many ASCII characters a loop takes, at least, if it takes nearly any.
const freeTextSize = 80

func (s *Shape) takesNearlyAnything(n *graph.Node) bool {
	count := 0
	for symbol := range s.firstCharacters(n).All() {
		count += oneIf(symbol < 0x80)
	}
	return count >= freeTextSize
}

// isCharacter reports whether n is one character of a token, and so no item.
func (s *Shape) isCharacter(n *graph.Node) bool {
	if s.info.Of(n).Recursive {
		return false
	}
	// In a token that takes nearly anything, a mark or a blank may be let in on some condition.
	return s.isOneCharacter(n, s.takesNearlyAnything(n))
}

func (s *Shape) isOneCharacter(n *graph.Node, isText bool) bool {
	switch n = content(n); {
	case s.info.Of(n).LeftCycle != nil:
		return false
	case n.Kind == graph.Choice:
		return !slices.ContainsFunc(n.Kids, func(option *graph.Node) bool { return !s.isOneCharacter(option, isText) })
	case n.Kind == graph.Seq:
		taken := slices.DeleteFunc(slices.Clone(n.Kids), func(kid *graph.Node) bool {
			kind := content(kid).Kind
			return kind == graph.Not || kind == graph.And || isText && kid != n.Kids[len(n.Kids)-1] && s.IsBlank(kid)
		})
		return len(taken) == 1 && s.isOneCharacter(taken[0], isText)
	default:
		return n.Kind == graph.Char || isText && n.Kind == graph.Literal && len(n.Text) == 1
	}
}

// mostMarksInWords tells a class that lists the characters of a word from one that lists what ends it.
const mostMarksInWords = 6

// noteWordParts learns that marks such as a hyphen are parts of this language's words.
func (s *Shape) noteWordParts(loop *graph.Node) {
	if loop.Max == 1 || !s.isCharacter(loop.Kids[0]) {
		return
	}
	taken := s.firstCharacters(loop)
	if !taken.Has('a') && !taken.Has('A') || taken.Has(' ') {
		return
	}
	if marks := marksIn(taken); len(marks) <= mostMarksInWords {
		for _, mark := range marks {
			s.wordPart[mark] = true
		}
	} else {
		s.inLooseWords = s.inLooseWords.Or(taken)
	}
}

// settleLooseWords makes word parts of the marks that a word may hold, and that mean nothing else.
func (s *Shape) settleLooseWords() {
	meaningful := charset.BytesOf(openingBrackets + closingBrackets + `,;"'`)
	for _, n := range s.info.Nodes {
		if n.Kind == graph.Literal || n.Kind == graph.Char && !n.Class.Has('a') {
			meaningful = meaningful.Or(s.info.Of(n).Start.Consuming)
		}
	}
	for _, mark := range marksIn(s.inLooseWords.And(meaningful.Not())) {
		s.wordPart[mark] = true
	}
}

func marksIn(set charset.Symbols) (marks []rune) {
	for r := '!'; r <= '~'; r++ {
		if set.Has(int(r)) && !wordCharacter.Has(r) {
			marks = append(marks, r)
		}
	}
	return marks
}
