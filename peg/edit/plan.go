package edit

import (
	"cmp"
	"fmt"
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
		return p.insert(r)
	}
	return nil
}

func (p *plan) insert(r request) *guard.Refusal {
	item := p.listItemOf(r.node)
	if item == nil {
		if list := p.listBefore(r.node); list != nil && r.action == insertBefore {
			p.addLast(list, r.text)
			return nil
		}
		return p.refuseNode(r.node, "is no item of a list, so nothing can be put next to it"+p.nearestItem(r.node))
	}
	texts := p.editsOf(item.List).after
	if r.action == insertBefore {
		texts = p.editsOf(item.List).before
	}
	texts[item.Index] = append(texts[item.Index], r.text)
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

func (p *plan) addLast(list *lists.List, text string) {
	after, last := p.editsOf(list).after, len(list.Items)-1
	after[last] = append(after[last], text)
}

func (p *plan) add(r request) *guard.Refusal {
	key := target{r.node, r.opener}
	if p.targets[key] == nil && !p.places[r.node].inTrivia {
		if r.opener == "" {
			p.targets[key] = p.listIn(r.node)
		} else {
			p.targets[key] = p.listAfter(r.node, r.opener)
		}
	}
	switch list := p.targets[key]; {
	case list != nil:
		p.addLast(list, r.text)
		return nil
	case r.opener != "":
		return p.refuseNode(r.node, "has no list after "+guard.Quote(r.opener))
	default:
		return p.refuseNode(r.node, "has no list")
	}
}
