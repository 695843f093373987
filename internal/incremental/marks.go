package incremental

import (
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// marking logs where a keyword, a name or a scope of names matches, for an editor's colours and links.
func marking(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	switch n := at.Node; {
	case at.Kind == lower.Node && (isKeyword(n) || n.Kind == graph.Scope && hasNames(n)):
		return func(s *lower.State, pos int) int {
			end := f(s, pos)
			if end > pos {
				s.Log.Add(matchlog.Spanning(matchlog.NumberOf(n), matchlog.Mark, pos, end))
			}
			return end
		}
	case at.Kind == lower.Code && hasNames(n):
		return markingName(n, f)
	case at.Kind == lower.Lookahead && mayUseNames(l, n):
		return notingUses(f)
	case at.Kind == lower.Node && n.Kind == graph.And && mayUseNames(l, n):
		return markingUses(f)
	default:
		return f
	}
}

// markingName is for the code of a Declare or a Declared. The node of the mark has the name, unless that is its text.
func markingName(n *graph.Node, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		name, start := s.Values.TopText(), s.Values.Span.Start
		end := f(s, pos)
		if end < 0 || s.Span(start, end).End == start {
			return end
		}
		number, span := matchlog.NumberOf(n), s.Span(start, end)
		if name != documentOf(s).shown.Slice(start, span.End) {
			number = s.Log.Number(&graph.Node{Kind: n.Kind, Property: n.Property, Hints: n.Hints, Text: strings.Clone(name)})
		}
		s.Log.Add(matchlog.Spanning(number, matchlog.Mark, start, span.End))
		return end
	}
}

// notingUses sets aside the names that a lookahead has used, before its log is dropped. Then markingUses logs them.
func notingUses(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		logged := s.Log.Len()
		end := f(s, pos)
		if end < 0 {
			return end
		}
		d := documentOf(s)
		inside := compact.Group(d.itemsOf(s.Log.Seal(logged), 0), 0, 0)
		for it := range inside.Walk(0, MaxDocument, func(compact.Item) bool { return true }) {
			if it.Node.Kind == graph.Then && it.Node.Hints.Pure {
				d.uses = append(d.uses, it)
			}
		}
		return end
	}
}

func markingUses(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		end, d := f(s, pos), documentOf(s)
		for _, use := range d.uses {
			s.Log.Add(matchlog.Spanning(s.Log.Number(use.Node), matchlog.Mark, int(use.Start), int(use.End)))
		}
		d.uses = d.uses[:0]
		return end
	}
}

// mayUseNames reports whether a Declared is below n. It leaves out what is part of some trivia,
// which a mark would turn into a node even where it is empty.
func mayUseNames(l *lower.Lowerer, n *graph.Node) bool {
	type key struct{}
	return graph.Shared(l.Graph, key{}, func() []bool {
		uses := make([]bool, len(l.Nodes))
		var spread func(n *graph.Node, to bool, next func(*graph.Node) []*graph.Node)
		spread = func(n *graph.Node, to bool, next func(*graph.Node) []*graph.Node) {
			if uses[n.ID] != to {
				uses[n.ID] = to
				for _, other := range next(n) {
					spread(other, to, next)
				}
			}
		}
		for _, n := range l.Nodes {
			if n.Kind == graph.Then && hasNames(n) {
				spread(n, true, l.Parents)
			}
		}
		for _, n := range l.Nodes {
			if n.Kind == graph.Trivia {
				spread(n, false, func(n *graph.Node) []*graph.Node { return n.Kids })
			}
		}
		return uses
	})[n.ID]
}

// isKeyword leaves out the single letters of escapes and numbers.
func isKeyword(n *graph.Node) bool {
	first := strings.IndexFunc(n.Text, unicode.IsLetter)
	return n.Kind == graph.Literal && first >= 0 && (n.Class != nil || strings.LastIndexFunc(n.Text, unicode.IsLetter) > first)
}

func hasNames(n *graph.Node) bool {
	_, has := n.Property.(*context.Names)
	return has
}
