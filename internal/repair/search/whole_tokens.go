package search

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// WholeTokens returns the literals that are tokens in themselves, and no part of a longer one, of
// trivia, or of the description of a mistake.
func (s *Shape) WholeTokens() (literals []*graph.Node) {
	type use struct {
		node      *graph.Node
		inToken   bool
		negations int // 0, or else 1 if they are odd and 2 if even
	}
	seen, consumed := map[use]bool{}, map[string]bool{}
	var walk func(n *graph.Node, inToken bool, negations int)
	walk = func(n *graph.Node, inToken bool, negations int) {
		if seen[use{n, inToken, negations}] || isRejection(n) || n.Kind == graph.Trivia || n.Kind == graph.Water || s.isTriviaLoop(n) {
			return
		}
		seen[use{n, inToken, negations}] = true
		if n.Kind == graph.Literal && negations != 1 && !isQuote(n.Text) {
			literals, consumed[n.Text] = append(literals, n), consumed[n.Text] || negations == 0
		}
		if n.Kind == graph.Not {
			negations = negations%2 + 1
		}
		inToken = inToken || n.Kind == graph.Lexeme
		for _, kid := range s.kidsWithTokens(n, inToken) {
			walk(kid, inToken, negations)
		}
	}
	walk(s.info.Root, false, 0)
	// A silent lookahead often reads its text by characters.
	return slices.DeleteFunc(literals, func(n *graph.Node) bool { return !consumed[n.Text] })
}

// kidsWithTokens returns the kids of n that may be, or hold, whole tokens.
func (s *Shape) kidsWithTokens(n *graph.Node, inToken bool) []*graph.Node {
	switch {
	case n.Kind == graph.Resync || n.Kind == graph.Recover:
		return n.Kids[:1]
	case !inToken || !s.info.Of(n).Recursive:
	case n.Kind == graph.Seq && !s.info.Of(n.Kids[0]).Recursive && s.traitsOf(n.Kids[0])&hasTrivia == 0:
		return s.rulesNestedIn(n, map[*graph.Node]bool{}) // as the code in a string
	default:
		return n.Kids // What nests is made of tokens, even if it is marked as one.
	}
	switch {
	case inToken && (n.Kind == graph.Repeat && n.Max > 1 || n.Kind == graph.Not):
		return nil
	case inToken && n.Kind == graph.Seq:
		parts := slices.DeleteFunc(slices.Clone(n.Kids), func(kid *graph.Node) bool { return s.IsBlank(kid) || s.isTrivia(kid) })
		if len(parts) > 1 {
			return nil
		}
		return parts
	}
	if i := slices.IndexFunc(s.Stretches, func(known *Stretch) bool { return known.Node == n && known.kind == quoted }); i >= 0 && !s.structural[n.Kids[s.Stretches[i].From].ID] {
		return slices.Delete(slices.Clone(n.Kids), s.Stretches[i].From, s.Stretches[i].To)
	}
	return n.Kids
}

// rulesNestedIn returns the outermost named rules below n that are recursive.
func (s *Shape) rulesNestedIn(n *graph.Node, seen map[*graph.Node]bool) (rules []*graph.Node) {
	for _, kid := range n.Kids {
		if seen[kid] || !s.info.Of(kid).Recursive {
			continue
		}
		seen[kid] = true
		if kid.Kind == graph.Rule && kid.Name != "" {
			rules = append(rules, kid)
		} else {
			rules = append(rules, s.rulesNestedIn(kid, seen)...)
		}
	}
	return rules
}

// InCommentOrString reports whether a rough cut into tokens has one of those around the byte at pos.
func (s *Shape) InCommentOrString(parser Parser, pos int) bool {
	t := newTokens(s, parser, 0)
	start := 0
	if i := t.indexAt(pos); i > 0 {
		start = t.at(i - 1).start
	}
	for start < pos {
		kind, end := t.pieceAt(start)
		if end > pos || end == start {
			return kind == comment || kind == remark || kind == quoted || kind == unclosed
		}
		start = end
	}
	return false
}

// IsRejection reports whether n describes a mistake, and no part of the language.
func IsRejection(n *graph.Node) bool { return isRejection(n) }

// IsWordPart reports whether a byte may be part of the language's words.
func (s *Shape) IsWordPart(b byte) bool { return s.wordPart[b] }
