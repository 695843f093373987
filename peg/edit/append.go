package edit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// This file finds the list that is meant where no item of it is named.

// listIn returns the list that Append adds to, or nil: the last body, or else the last list with items, or else any.
func (s *source) listIn(n *peg.Node) *lists.List {
	var body, filled, empty *lists.List
	for ; n != nil; n = s.lastPart(n) {
		// What is in an item of the body, or optional after it as a "return" may be, is not the node's own.
		if body != nil && !isEmpty(s.extent(n)) && (s.extent(n).Start < body.Span.End || s.isOptional(n)) {
			break
		}
		outerFilled := filled
		for _, list := range s.listsOf(n) {
			switch {
			case s.isBody(list) && !s.continues(list, body):
				body = list
			case len(list.Items) > 0 && outerFilled == nil:
				filled = list
			case len(list.Items) == 0 && empty == nil:
				empty = list
			}
		}
		// In "if a then b end" the block comes before the empty list of "elseif" clauses.
		if body != nil && len(body.Items) == 0 && s.touchesLastPart(n, body) {
			empty, body = body, nil
		}
	}
	return cmp.Or(body, filled, empty)
}

// isBody reports whether a list is a block or in brackets.
func (s *source) isBody(list *lists.List) bool {
	owner, before := s.codeAround(list), s.CodeBefore(list.Span.Start)
	switch {
	case list.Lines, endsWithOpener(s.Text[:before]) && before > owner.Start:
		return true
	case list.Separators != nil:
		return false
	default:
		after := s.CodeAfter(before)
		return len(list.Items) > 0 || isEmpty(s.extent(list.Owner)) || owner.Start < before && after < owner.End && s.breaksIn(span(before, after)) > 0
	}
}

// continues reports whether a list is empty and only could go on where another ends, as the clauses of a comprehension do.
func (s *source) continues(list, other *lists.List) bool {
	if other == nil || len(list.Items) > 0 {
		return false
	}
	next := s.CodeAfter(other.Span.End)
	return s.CodeAfter(next+other.SeparatorAt(s.Text[next:])) >= list.Span.Start
}

// touchesLastPart reports whether a list of a node comes just after a last child that has a body of its own.
func (s *source) touchesLastPart(n *peg.Node, list *lists.List) bool {
	last := s.lastPart(n)
	return last != nil && slices.ContainsFunc(s.listsOf(last), func(inner *lists.List) bool {
		return inner != list && inner.Separators == nil && s.isBody(inner) && s.continues(list, inner)
	})
}

// codeAround returns the extent of the nearest rule around a list that has code.
func (s *source) codeAround(list *lists.List) peg.Span {
	n := list.Owner
	for n != s.root && (n.Kind != peg.RuleNode || isEmpty(s.extent(n))) {
		n = s.parent(n)
	}
	return s.extent(n)
}

func (s *source) isOptional(n *peg.Node) bool {
	items := s.itemsOf(n)
	return len(items) > 0 && !items[0].List.Repeats && items[0].Span == s.extent(n)
}

// lastPart returns the last child that has code, or is an empty rule with a list, as an empty block is.
func (s *source) lastPart(n *peg.Node) *peg.Node {
	for _, child := range slices.Backward(n.Children) {
		if child.Kind == peg.TriviaNode {
			continue
		}
		if !isEmpty(s.extent(child)) {
			return child
		}
		for inner := range child.All() {
			if inner.Kind == peg.RuleNode && len(s.listsOf(inner)) > 0 {
				return child
			}
		}
	}
	return nil
}

// listAfter returns the list that AppendIn adds to, or nil.
func (s *source) listAfter(n *peg.Node, opener string) *lists.List {
	token := lists.Form{Separators: []string{opener}}
	follows := func(offset int) bool { return token.SeparatorBefore(s.Text[:s.CodeBefore(offset)]) > 0 }
	for n != nil {
		for _, list := range s.listsOf(n) {
			if follows(list.Span.Start) {
				return list
			}
		}
		if i := slices.IndexFunc(n.Children, func(child *peg.Node) bool {
			return child.Kind != peg.TriviaNode && (follows(child.Span.Start) || strings.HasPrefix(child.Text, opener))
		}); i >= 0 {
			n = n.Children[i]
		} else {
			n = s.lastPart(n)
		}
	}
	return nil
}

// listBefore returns the statements that an optional last one follows, as in "statement* return?", or nil.
func (s *source) listBefore(n *peg.Node) *lists.List {
	if !s.isOptional(n) {
		return nil
	}
	for _, list := range s.listsOf(s.itemsOf(n)[0].List.Owner) {
		if list.Separators == nil && s.CodeAfter(list.Span.End) == s.extent(n).Start {
			return list
		}
	}
	return nil
}

// listsOf returns the lists that are directly in a rule or a label, and not in an item of another.
func (s *source) listsOf(n *peg.Node) (found []*lists.List) {
	if s.owned == nil {
		s.owned = map[*peg.Node][]*lists.List{}
		for _, list := range s.Lists {
			if list.Repeats && !s.isNested(list) {
				s.owned[list.Owner] = append(s.owned[list.Owner], list)
			}
		}
	}
	if n.Kind == peg.RuleNode {
		return s.owned[n]
	}
	for _, list := range s.owned[s.ruleAround(n)] {
		if contains(span(s.CodeBefore(n.Span.Start), s.CodeAfter(n.Span.End)), list.Span) {
			found = append(found, list)
		}
	}
	return found
}

func (s *source) isNested(list *lists.List) bool {
	for item := s.itemAround(list.Span); item != nil && s.depth(item.List.Owner) >= s.depth(list.Owner); item = item.Parent {
		if item.List.Owner == list.Owner && item.List.Repeats && item.List.Order > list.Order {
			return true
		}
	}
	return false
}

func (s *source) ruleAround(n *peg.Node) *peg.Node {
	for n.Kind != peg.RuleNode {
		n = s.parent(n)
	}
	return n
}
