package edit

import (
	"cmp"
	"slices"
	"sort"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// claim is some code that an edit removes, so that no other may be in it.
type claim struct {
	peg.Span
	level int // of two with one span, the outer has the lower
}

func (p *plan) claimNode(n *peg.Node) {
	if extent := p.extent(n); !isEmpty(extent) {
		p.claims = append(p.claims, claim{extent, 2 * p.depth(n)})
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
