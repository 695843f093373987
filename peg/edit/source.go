package edit

import (
	"sort"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// source is the input, and how its nodes and its lists lie to each other.
type source struct {
	*lists.Found
	root   *peg.Node
	places map[*peg.Node]place

	// These are made when they are first needed.
	lineStarts []int
	owned      map[*peg.Node][]*lists.List
	usual      map[string]style // by separator
	indentUnit string
}

type place struct {
	parent   *peg.Node
	depth    int
	inTrivia bool
}

func newSource(root *peg.Node, found *lists.Found) *source {
	s := &source{Found: found, root: root, places: map[*peg.Node]place{root: {}}}
	for n := range root.All() {
		own := s.places[n]
		for _, child := range n.Children {
			s.places[child] = place{n, own.depth + 1, own.inTrivia || child.Kind == peg.TriviaNode}
		}
	}
	return s
}

func (s *source) parent(n *peg.Node) *peg.Node { return s.places[n].parent }
func (s *source) depth(n *peg.Node) int        { return s.places[n].depth }

// extent returns the code of a node, or the text of a comment.
func (s *source) extent(n *peg.Node) peg.Span {
	if comment, ok := s.commentOf(n); ok {
		return comment
	}
	if n == s.root && s.CodeAfter(0) == len(s.Text) {
		return point(len(s.Text))
	}
	return s.Trim(n.Span)
}

// commentOf returns the one comment in a node of trivia.
func (s *source) commentOf(n *peg.Node) (peg.Span, bool) {
	if s.places[n].inTrivia {
		if comments := s.Comments.In(n.Span); len(comments) == 1 && contains(n.Span, comments[0]) {
			return comments[0], true
		}
	}
	return peg.Span{}, false
}

func span(start, end int) peg.Span { return peg.Span{Start: start, End: end} }
func point(offset int) peg.Span    { return span(offset, offset) }
func isEmpty(s peg.Span) bool      { return s.Start == s.End }
func contains(outer, inner peg.Span) bool {
	return outer.Start <= inner.Start && inner.End <= outer.End
}

// itemAround returns the innermost item that contains a span.
func (s *source) itemAround(inner peg.Span) *lists.Item {
	last := sort.Search(len(s.Items), func(i int) bool { return s.Items[i].Start > inner.Start }) - 1
	if last < 0 {
		return nil
	}
	item := s.Items[last]
	for item != nil && !contains(item.Span, inner) {
		item = item.Parent
	}
	return item
}

// itemsOf returns the items that a node may stand for, from the innermost on. It stands for an item that it is all
// of, and for one that has no node of its own, as a member of a JSON object may not.
func (s *source) itemsOf(n *peg.Node) (items []*lists.Item) {
	if s.places[n].inTrivia {
		return nil
	}
	extent, outer := s.extent(n), n
	for outer != s.root && (outer.Kind != peg.RuleNode || s.extent(outer) == extent) {
		outer = s.parent(outer)
	}
	for item := s.itemAround(extent); item != nil && s.depth(item.List.Owner) >= s.depth(outer); item = item.Parent {
		if s.depth(item.List.Owner) < s.depth(n) {
			items = append(items, item)
		}
	}
	return items
}

// listItemOf returns the item that has the neighbours of a node, or nil.
func (s *source) listItemOf(n *peg.Node) (found *lists.Item) {
	for _, item := range s.itemsOf(n) {
		if !item.List.Repeats {
			continue
		}
		// A statement is often the one item of "a; b" and an item of a block. People mean the block.
		if found != nil && (len(found.List.Items) > 1 || item.Span != found.Span ||
			item.List.Owner != found.List.Owner && (!item.List.Lines || found.List.Separator() != ";")) {
			break
		}
		found = item
	}
	return found
}

func (s *source) lastChild(n *peg.Node) *peg.Node {
	for i := len(n.Children) - 1; i >= 0; i-- {
		if child := n.Children[i]; child.Kind != peg.TriviaNode && !isEmpty(s.extent(child)) {
			return child
		}
	}
	return nil
}
