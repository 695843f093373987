package lint

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// mostItems keeps sequences that share their parts from being flattened to an exponential length.
const mostItems = 256

// checkOptions reports each option that an earlier one hides.
func (l *linter) checkOptions(n *graph.Node) {
	if n.Kind != graph.Choice {
		return
	}
	// Options are filed by the literal that they start with, so that a long list of words
	// is not compared pair by pair.
	byOpening := map[string][]int{}
	for j, option := range n.Kids {
		opening := ""
		if prefixes := l.prefixesOf(option); len(prefixes) > 0 {
			opening = strings.ToLower(prefixes[0].text)
		}
		var rivals []int
		for end := range len(opening) + 1 {
			rivals = append(rivals, byOpening[opening[:end]]...)
		}
		slices.Sort(rivals)
		if at := slices.IndexFunc(rivals, func(i int) bool { return l.hides(n.Kids[i], option) }); at >= 0 {
			l.reportHidden(n, n.Kids[rivals[at]], option)
			continue
		}
		own := ""
		if first := option.Leading(); first.Kind == graph.Literal && !l.Of(option).Commits {
			own = strings.ToLower(first.Text)
		}
		byOpening[own] = append(byOpening[own], j)
	}
}

func (l *linter) reportHidden(choice, earlier, option *graph.Node) {
	why := "matches first wherever it could"
	switch {
	case l.Of(earlier).Infallible:
		why = "always matches"
	case l.Of(earlier).Commits && !l.covers(l.itemsOf(earlier), l.itemsOf(option)):
		why = "reaches its cut wherever it could match"
	}
	l.report(HiddenOption, choice, option, "option %s is hidden: the earlier option %s %s", l.show(option), l.show(earlier), why)
}

// hides reports whether a choice never gets from earlier to a match of option.
func (l *linter) hides(earlier, option *graph.Node) bool {
	if l.Of(earlier).Start.Any().And(l.Of(option).Start.Any()).IsEmpty() {
		return false
	}
	items := l.itemsOf(earlier)
	for len(items) > 0 && bare(items[len(items)-1]).Kind == graph.Cut {
		items = items[:len(items)-1]
	}
	return l.same(earlier, option) || l.covers(items, l.itemsOf(option))
}

// itemsOf returns n as a flat sequence.
func (l *linter) itemsOf(n *graph.Node) []*graph.Node {
	items, done := l.items[n]
	if done {
		return items
	}
	if seq := bare(n); seq.Kind == graph.Seq {
		for _, kid := range seq.Kids {
			items = append(items, l.itemsOf(kid)...)
		}
		if len(items) > mostItems {
			items = seq.Kids
		}
	} else {
		items = []*graph.Node{n}
	}
	l.items[n] = items
	return items
}

// covers reports whether the sequence a matches wherever the sequence b does.
func (l *linter) covers(a, b []*graph.Node) bool {
	// The same item does the same in both, unless it looks at what follows it.
	for len(a) > 0 && len(b) > 0 && !l.Of(a[0]).UsesBoundary && l.same(a[0], b[0]) {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && l.Of(a[len(a)-1]).Infallible {
		a = a[:len(a)-1]
	}
	if len(a) == 0 {
		return true
	}
	if len(a) == 1 && len(b) > 0 && !l.Of(a[0]).UsesBoundary && (search{l, a[0], map[*graph.Node]bool{}}).leads(b[0]) {
		return true
	}
	prefixes := l.prefixesOf(b...)
	return len(prefixes) > 0 && !slices.ContainsFunc(prefixes, func(p prefix) bool { return l.try(p, a...).verdict != matches })
}

// search looks for a node at the start of others.
type search struct {
	*linter
	first *graph.Node
	known map[*graph.Node]bool
}

// leads reports whether n can match only where first does, because it starts by calling it.
func (s search) leads(n *graph.Node) bool {
	n = bare(n)
	if _, seen := s.known[n]; !seen {
		// A left-recursive call has a seed only once another option has matched here, though perhaps in another context.
		s.known[n] = s.Of(s.first).Contains&(analysis.UserCode|analysis.Water) == 0
		s.known[n] = s.same(n, s.first) || s.leadsKids(n)
	}
	return s.known[n]
}

func (s search) leadsKids(n *graph.Node) bool {
	switch n.Kind {
	case graph.Choice:
		return len(n.Kids) > 0 && !slices.ContainsFunc(n.Kids, func(option *graph.Node) bool { return !s.leads(option) })
	case graph.Rule:
		// Within one cycle, the two calls would see different seeds.
		cycle := s.Of(n).LeftCycle
		return (cycle == nil || cycle != s.Of(s.first).LeftCycle) && s.leads(n.Kids[0])
	case graph.Repeat:
		return n.Min > 0 && s.leads(n.Kids[0])
	case graph.Seq, graph.Then, graph.Scope, graph.And, graph.Cut:
		return len(n.Kids) > 0 && s.leads(n.Kids[0])
	default:
		return false
	}
}

// same reports whether two nodes are known to match alike.
func (l *linter) same(a, b *graph.Node) bool {
	if a, b = bare(a), bare(b); a == b {
		return true
	}
	if a.Kind != b.Kind || a.Name != b.Name || a.Text != b.Text || a.Fold != b.Fold || a.Min != b.Min || a.Max != b.Max ||
		a.Property != b.Property || !sameClass(a, b) {
		return false
	}
	switch a.Kind {
	case graph.Rule, graph.Func, graph.Operators, graph.Region:
		return false
	case graph.Then:
		// What it stores or tests is a value, which is known only if it is text.
		if a.Property == nil || a.Kids[0].Kind != graph.Text || b.Kids[0].Kind != graph.Text {
			return false
		}
	default:
	}
	pair := [2]*graph.Node{a, b}
	if _, done := l.alike[pair]; !done {
		l.alike[pair] = slices.EqualFunc(a.Kids, b.Kids, l.same)
	}
	return l.alike[pair]
}

func sameClass(a, b *graph.Node) bool {
	return a.Class == b.Class || a.Class != nil && b.Class != nil && a.Class.Minus(b.Class).IsEmpty() && b.Class.Minus(a.Class).IsEmpty()
}
