package repair

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// WholeTokens returns the literals that are tokens in themselves, and no part of a longer one, of
// trivia, or of the description of a mistake.
func (s *Shape) WholeTokens() (literals []*graph.Node) {
	type use struct {
		node             *graph.Node
		inToken, negated bool
	}
	seen := map[use]bool{}
	var walk func(n *graph.Node, inToken, negated bool)
	walk = func(n *graph.Node, inToken, negated bool) {
		if seen[use{n, inToken, negated}] || isRejection(n) || n.Kind == graph.Trivia || n.Kind == graph.Water || s.isTriviaLoop(n) {
			return
		}
		seen[use{n, inToken, negated}] = true
		if n.Kind == graph.Literal && !negated && !isQuote(n.Text) {
			literals = append(literals, n)
		}
		inToken = inToken || n.Kind == graph.Lexeme
		for _, kid := range s.kidsWithTokens(n, inToken) {
			walk(kid, inToken, negated != (n.Kind == graph.Not))
		}
	}
	walk(s.info.Root, false, false)
	return literals
}

// kidsWithTokens returns the kids of n that may be, or hold, whole tokens.
func (s *Shape) kidsWithTokens(n *graph.Node, inToken bool) []*graph.Node {
	switch {
	case n.Kind == graph.Resync || n.Kind == graph.Recover:
		return n.Kids[:1]
	case inToken && (n.Kind == graph.Repeat && n.Max > 1 || n.Kind == graph.Not):
		return nil
	case inToken && n.Kind == graph.Seq:
		parts := slices.DeleteFunc(slices.Clone(n.Kids), func(kid *graph.Node) bool { return s.IsBlank(kid) || s.isTrivia(kid) })
		if len(parts) > 1 {
			return nil
		}
		return parts
	}
	if i := slices.IndexFunc(s.Stretches, func(known *Stretch) bool { return known.Node == n && known.kind == quoted }); i >= 0 {
		return slices.Delete(slices.Clone(n.Kids), s.Stretches[i].From, s.Stretches[i].To)
	}
	return n.Kids
}

// InCommentOrString reports whether a rough cut into tokens has one of those around the byte at pos.
func (s *Shape) InCommentOrString(parser Parser, pos int) bool {
	t := newTokens(s, parser, 0)
	for start := 0; start < pos; {
		kind, end := t.pieceAt(start)
		if end > pos || end == start {
			return kind == comment || kind == quoted || kind == unclosed
		}
		start = end
	}
	return false
}

// IsRejection reports whether n describes a mistake, and no part of the language.
func IsRejection(n *graph.Node) bool { return isRejection(n) }

// IsWordPart reports whether a byte may be part of the language's words.
func (s *Shape) IsWordPart(b byte) bool { return s.wordPart[b] }
