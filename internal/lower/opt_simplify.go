package lower

import (
	"slices"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// maxInlined is the size, in nodes, up to which a rule without recursion is recognised in place.
// It also bounds the work that backtracking can repeat for want of that rule's memo.
const maxInlined = 96

// core returns the first node at or below n that a recogniser has to do anything for.
func (l *Lowerer) core(n *graph.Node) *graph.Node {
	for l.transparent(n) {
		n = n.Kids[0]
	}
	return n
}

func (l *Lowerer) transparent(n *graph.Node) bool {
	if l.mends && l.shape.IsHole(n) || l.mode == Tree && n.Field != "" {
		return false
	}
	switch n.Kind {
	case graph.Label, graph.Lexeme:
		return l.mode != Explain
	case graph.Trivia:
		return l.mode != Explain && l.mode != Tree && !l.trimsSpans
	case graph.Rule:
		return l.inlines(n)
	default:
		return n.Wraps()
	}
}

func (l *Lowerer) inlines(rule *graph.Node) bool {
	if rule.Name == "" && !l.Of(rule).Unguarded {
		return rule.Component == "" || l.mode != Explain
	}
	return l.Optimises() && (l.mode != Tree || rule.Hidden()) &&
		l.Of(rule).Contains&(analysis.UserCode|analysis.Water) == 0 && l.size(rule) <= maxInlined
}

// size counts the nodes below n as if none were shared, up to just beyond maxInlined.
func (l *Lowerer) size(n *graph.Node) int {
	if l.Of(n).Recursive {
		return maxInlined + 1
	}
	size, known := l.sizes[n]
	if !known {
		if !n.Wraps() {
			size = 1
		}
		for _, kid := range n.Kids {
			size = min(size+l.size(kid), maxInlined+1)
		}
		l.sizes[n] = size
	}
	return size
}

// classOf returns the class of characters that n amounts to, or nil.
func (l *Lowerer) classOf(n *graph.Node) *charset.Class {
	n = l.core(n)
	class, known := l.classes[n]
	if !known {
		class = l.findClass(n)
		l.classes[n] = class
	}
	return class
}

func (l *Lowerer) findClass(n *graph.Node) *charset.Class {
	switch {
	case n.Kind == graph.Char:
		return n.Class
	case !l.Optimises():
		return nil
	case n.Kind == graph.Literal:
		r, size := utf8.DecodeRuneInString(n.Text)
		if r == utf8.RuneError || size != len(n.Text) || n.Class != nil {
			return nil
		}
		if n.Fold {
			return charset.Folded(r)
		}
		return charset.Of(n.Text)
	case n.Kind == graph.Choice && len(n.Kids) > 0:
		var union *charset.Class
		for _, kid := range n.Kids {
			class := l.classOf(kid)
			if class == nil {
				return nil
			}
			if union != nil {
				class = class.Or(union)
			}
			union = class
		}
		return union
	case n.Kind == graph.Seq && len(n.Kids) == 2 && l.core(n.Kids[0]).Kind == graph.Not:
		excluded, class := l.classOf(l.core(n.Kids[0]).Kids[0]), l.classOf(n.Kids[1])
		if excluded != nil && class != nil {
			return class.Minus(excluded)
		}
	}
	return nil
}

// sureRound returns characters on which one round of a loop over n is certain to take just that
// character, so that a run of them can be skipped at once. It returns nil if it finds none.
func (l *Lowerer) sureRound(n *graph.Node) *charset.Class {
	if class := l.classOf(n); class != nil {
		return class
	}
	n = l.core(n)
	var contested charset.Symbols
	switch {
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			if class := l.sureRound(option); class != nil {
				return class.Avoiding(contested)
			}
			contested = contested.Or(l.Of(option).Start.Any())
		}
	case n.Kind == graph.Seq && len(n.Kids) > 0:
		last := len(n.Kids) - 1
		for _, item := range n.Kids[:last] {
			if item = l.core(item); item.Kind != graph.Not {
				return nil
			}
			contested = contested.Or(l.Of(item.Kids[0]).Start.Any())
		}
		if class := l.sureRound(n.Kids[last]); class != nil {
			return class.Avoiding(contested)
		}
	}
	return nil
}

// options returns a choice's options, with those of choices directly inside it spliced in.
func (l *Lowerer) options(n *graph.Node) []*graph.Node {
	var options []*graph.Node
	for _, kid := range n.Kids {
		if kid.Kind == graph.Choice && !slices.ContainsFunc(kid.Kids, l.commits) {
			options = append(options, l.options(kid)...)
		} else {
			options = append(options, kid)
		}
	}
	return options
}

func (l *Lowerer) commits(n *graph.Node) bool { return l.Of(n).Commits }

// items returns the items of a sequence from one index up to another, with those of sequences
// inside it spliced in wherever that changes no boundary.
func (l *Lowerer) items(n *graph.Node, from, to int) []edge {
	var items []edge
	for i := from; i < to; i++ {
		kid := l.core(n.Kids[i])
		if kid.Kind == graph.Seq && l.Optimises() && !l.Of(kid).UsesBoundary && l.classOf(kid) == nil {
			items = append(items, l.items(kid, 0, len(kid.Kids))...)
		} else if !kid.IsEmpty() {
			items = append(items, edge{n, i})
		}
	}
	return items
}
