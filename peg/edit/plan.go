package edit

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// plan turns edits of nodes into changes of the text.
type plan struct {
	*source
	pieces []piece

	byList  map[*lists.List]*listEdits
	inOrder []*listEdits
	claims  []claim
	edited  map[*peg.Node]bool // replaced or deleted
	targets map[target]*lists.List
}

// target is what Append is given.
type target struct {
	node   *peg.Node
	opener string
}

// listEdits is all that is done to one list. The maps are by the index of an item.
type listEdits struct {
	*lists.List
	deleted       map[int][]*peg.Node // the nodes that were named
	before, after map[int][]string    // in an empty list, the new items are after item -1
}

// claim is some code that an edit removes, so that no other may be in it.
type claim struct {
	peg.Span
	level int // of two with one span, the outer has the lower
}

func newPlan(s *source, requests []request) (*plan, *guard.Refusal) {
	p := &plan{source: s, byList: map[*lists.List]*listEdits{}, edited: map[*peg.Node]bool{}, targets: map[target]*lists.List{}}
	for _, r := range requests {
		if refusal := p.take(r); refusal != nil {
			return nil, refusal
		}
	}
	if refusal := cmp.Or(p.checkOverlaps(requests), p.checkDeletions()); refusal != nil {
		return nil, refusal
	}
	for _, edits := range p.withEmptiedListsGone() {
		if len(edits.Items) == 0 {
			p.fill(edits.List, edits.after[-1])
		} else {
			p.rewrite(edits)
		}
	}
	return p, p.sortPieces()
}

func refuse(offset int, format string, args ...any) *guard.Refusal {
	return &guard.Refusal{Offset: offset, Reason: fmt.Sprintf(format, args...)}
}

func (p *plan) refuseNode(n *peg.Node, reason string) *guard.Refusal {
	extent := p.extent(n)
	return refuse(extent.Start, "the %s %s %s", guard.Name(n), guard.Quote(p.Slice(extent)), reason)
}

func (p *plan) take(r request) *guard.Refusal {
	n := r.node
	_, isComment := p.commentOf(n)
	if p.places[n].inTrivia && !isComment {
		return refuse(n.Span.Start, "%s is neither code nor one comment", guard.Quote(n.Text))
	}
	if r.action == replace || r.action == remove {
		if p.edited[n] {
			return p.refuseNode(n, "has two edits, which overlap")
		}
		p.edited[n] = true
	}
	switch r.action {
	case replace:
		p.replace(n, r.text)
	case remove:
		return p.remove(n, isComment)
	case add:
		return p.add(r)
	default:
		item := p.listItemOf(n)
		if item == nil {
			return p.refuseNode(n, "is no item of a list, so nothing can be put next to it"+p.nearestItem(n))
		}
		texts := p.editsOf(item.List).after
		if r.action == insertBefore {
			texts = p.editsOf(item.List).before
		}
		texts[item.Index] = append(texts[item.Index], r.text)
	}
	return nil
}

// nearestItem names the node that may have been meant.
func (p *plan) nearestItem(n *peg.Node) string {
	item := p.itemAround(p.extent(n))
	for item != nil && (!item.List.Repeats || p.depth(item.List.Owner) >= p.depth(n)) {
		item = item.Parent
	}
	for outer := p.parent(n); item != nil && outer != nil; outer = p.parent(outer) {
		if outer.Kind == peg.RuleNode && p.extent(outer) == item.Span {
			return "; the " + guard.Name(outer) + " around it is an item"
		}
	}
	return ""
}

func (p *plan) editsOf(list *lists.List) *listEdits {
	if p.byList[list] == nil {
		p.byList[list] = &listEdits{list, map[int][]*peg.Node{}, map[int][]string{}, map[int][]string{}}
		p.inOrder = append(p.inOrder, p.byList[list])
	}
	return p.byList[list]
}

func (p *plan) claimNode(n *peg.Node) {
	if extent := p.extent(n); !isEmpty(extent) {
		p.claims = append(p.claims, claim{extent, 2 * p.depth(n)})
	}
}

func (p *plan) replace(n *peg.Node, text string) {
	p.claimNode(n)
	extent := p.extent(n)
	if n == p.root && isEmpty(extent) {
		if !p.startsLine(extent.Start) {
			p.put(extent, p.lineEndAt(extent.Start), n, first)
		}
	} else {
		text = withoutFinalLineEnd(text)
	}
	if text == p.Slice(extent) {
		return
	}
	t := &newText{text: text, at: extent.Start, replaces: n}
	if strings.ContainsAny(text, lineEnds) {
		t.margin, t.lineEnd = p.marginOf(extent.Start), p.lineEndAt(extent.Start)
	}
	if item := p.listItemOf(n); item != nil && item.Span == extent {
		t.list = item.List
		t.mayHaveComments = item.List.Separators == nil && p.startsLine(extent.Start) && p.endsLine(extent.End) || item.List.Lines
	}
	t.mayHaveComments = t.mayHaveComments || n == p.root || p.places[n].inTrivia
	holder := n
	if p.places[n].inTrivia {
		holder = nil
	} else if n != p.root {
		holder = p.parent(n)
	}
	p.pieces = append(p.pieces, piece{Span: extent, text: t, in: holder, rank: first})
}

// endsLine reports whether no code follows an offset on its line.
func (s *source) endsLine(offset int) bool {
	next := s.CodeAfter(offset)
	return next == len(s.Text) || s.breaksIn(span(offset, next)) > 0
}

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

func (p *plan) add(r request) *guard.Refusal {
	key := target{r.node, r.opener}
	if p.targets[key] == nil && !p.places[r.node].inTrivia {
		p.targets[key] = p.listIn(r.node, r.opener)
	}
	switch list := p.targets[key]; {
	case list != nil:
		after, last := p.editsOf(list).after, len(list.Items)-1
		after[last] = append(after[last], r.text)
		return nil
	case r.opener != "":
		return p.refuseNode(r.node, "has no list after "+guard.Quote(r.opener))
	default:
		return p.refuseNode(r.node, "has no list")
	}
}

// checkOverlaps refuses an edit in code that another removes.
func (p *plan) checkOverlaps(requests []request) *guard.Refusal {
	slices.SortFunc(p.claims, func(a, b claim) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End)) })
	for i := 1; i < len(p.claims); i++ {
		if p.claims[i].Start < p.claims[i-1].End {
			return p.overlap(p.claims[i].Start, p.claims[i-1].Span)
		}
	}
	// What has no width is in a claim if the node around it is.
	check := func(inner peg.Span, in *peg.Node, mayBeClaimed bool) *guard.Refusal {
		at := inner.Start
		for isEmpty(inner) && in != nil {
			if inner = p.extent(in); isEmpty(inner) {
				in = p.parent(in)
			}
		}
		i := sort.Search(len(p.claims), func(i int) bool { return p.claims[i].End >= inner.End })
		if in == nil || i == len(p.claims) || !contains(p.claims[i].Span, inner) ||
			mayBeClaimed && p.claims[i].Span == inner && p.claims[i].level > 2*p.depth(in) {
			return nil
		}
		return p.overlap(at, p.claims[i].Span)
	}
	var refusal *guard.Refusal
	for _, r := range requests {
		if extent := p.extent(r.node); p.edited[r.node] && isEmpty(extent) && len(p.itemsOf(r.node)) == 0 {
			refusal = cmp.Or(refusal, check(extent, r.node, true))
		}
	}
	for _, edits := range p.inOrder {
		if len(edits.before)+len(edits.after) > 0 {
			refusal = cmp.Or(refusal, check(edits.Span, edits.Owner, len(edits.Items) < 2))
		}
	}
	return refusal
}

func (p *plan) overlap(offset int, removed peg.Span) *guard.Refusal {
	return refuse(offset, "two edits overlap: this one is in %s, which another replaces or deletes", guard.Quote(p.Slice(removed)))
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
