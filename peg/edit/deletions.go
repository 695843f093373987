package edit

import (
	"slices"
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

func (p *plan) remove(n *peg.Node, isComment bool) *guard.Refusal {
	switch items := p.itemsOf(n); {
	case isComment:
		p.claimNode(n)
		p.cutComment(p.extent(n))
	case n == p.root:
		p.claimNode(n)
		p.cut(span(p.start(), len(p.Text)))
	case len(items) == 0:
		return p.refuseNode(n, "cannot be deleted, since it is neither optional nor an item of a list"+p.nearestItem(n))
	default:
		item := items[0]
		deleted := p.editsOf(item.List).deleted
		if deleted[item.Index] == nil && !isEmpty(item.Span) {
			p.claims = append(p.claims, claim{item.Span, 2*p.depth(item.List.Owner) + 1})
		}
		deleted[item.Index] = append(deleted[item.Index], n)
	}
	return nil
}

// cutComment removes a comment with its line, or else with the blanks on one side.
func (p *plan) cutComment(comment peg.Span) {
	rest := strings.TrimLeft(p.Text[comment.End:], blanks)
	before := len(strings.TrimRight(p.Text[:comment.Start], blanks))
	switch endsLine := rest == "" || strings.ContainsAny(rest[:1], lineEnds); {
	case endsLine && p.startsLine(comment.Start):
		_, _, rest = cutLine(rest)
		p.cut(span(p.lineStart(comment.Start), len(p.Text)-len(rest)))
	case endsLine:
		p.cut(span(before, len(p.Text)-len(rest)))
	case p.startsLine(comment.Start) || endsWithOpener(p.Text[:comment.Start]):
		p.cut(span(comment.Start, len(p.Text)-len(rest)))
	default:
		p.cut(span(before, comment.End))
	}
}

// checkDeletions refuses to delete an item that has no node of its own, unless all the nodes in it are deleted.
func (p *plan) checkDeletions() *guard.Refusal {
	for _, edits := range p.inOrder {
		for _, item := range edits.Items {
			named := edits.deleted[item.Index]
			if named == nil || p.extent(named[0]) == item.Span {
				continue
			}
			if other := p.survivorIn(edits.Owner, item.Span, named); other != nil {
				return p.refuseNode(named[0], "cannot be deleted without the "+guard.Name(other)+" "+guard.Quote(p.Slice(p.extent(other))))
			}
		}
	}
	return nil
}

// survivorIn returns a node in an item that is none of some deleted ones. It recurses only through labels.
func (p *plan) survivorIn(outer *peg.Node, item peg.Span, deleted []*peg.Node) *peg.Node {
	children := outer.Children[sort.Search(len(outer.Children), func(i int) bool { return outer.Children[i].Span.End > item.Start }):]
	for _, child := range children {
		extent := p.Trim(child.Span)
		switch {
		case child.Span.Start >= item.End:
			return nil
		case isEmpty(extent), slices.ContainsFunc(deleted, func(n *peg.Node) bool { return p.extent(n) == extent }):
		case child.Kind != peg.LabelNode || p.lastChild(child) == nil:
			return child
		default:
			if survivor := p.survivorIn(child, item, deleted); survivor != nil {
				return survivor
			}
		}
	}
	return nil
}

// withEmptiedListsGone returns the lists to rewrite. Where one loses all its items, and the item around it cannot do
// without them, it is that item which is deleted: the line "a; b", or all of "implements A & B".
func (p *plan) withEmptiedListsGone() []*listEdits {
	gone := map[*listEdits]bool{}
	for _, edits := range slices.Clone(p.inOrder) {
		for !gone[edits] && len(edits.Items) > 0 && len(edits.deleted) == len(edits.Items) && len(edits.before)+len(edits.after) == 0 {
			outer := p.itemMadeOf(edits.List)
			if outer == nil {
				break
			}
			gone[edits], edits = true, p.editsOf(outer.List)
			edits.deleted[outer.Index] = nil
		}
	}
	return slices.DeleteFunc(slices.Clone(p.inOrder), func(edits *listEdits) bool { return gone[edits] })
}

func (p *plan) itemMadeOf(list *lists.List) *lists.Item {
	outer := list.Items[0].Parent
	if outer == nil || list.Lines && outer.List.Repeats {
		return nil
	}
	separators, whole := p.separatorsOf(list), list.Span
	if first := separators[0]; !isEmpty(first) {
		whole.Start = first.Start
	}
	if last := separators[len(list.Items)]; !isEmpty(last) {
		whole.End = last.End
	}
	if outer.Span == whole && outer.List.Repeats || outer.Span != whole && contains(whole, outer.Core) && !list.MayBeEmpty {
		return outer
	}
	return nil
}
