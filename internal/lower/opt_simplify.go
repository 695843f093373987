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

// Core returns the first node at or below n that a recogniser has to do anything for.
func (l *Lowerer) Core(n *graph.Node) *graph.Node {
	for l.transparent(n) {
		n = n.Kids[0]
	}
	return n
}

func (l *Lowerer) transparent(n *graph.Node) bool {
	switch n.Kind {
	case graph.Rule:
		return l.inlines(n)
	case graph.Trivia:
		return !l.trimsSpans && !l.keeps(n)
	default:
		return n.Wraps() && !l.keeps(n)
	}
}

func (l *Lowerer) inlines(rule *graph.Node) bool {
	switch {
	case l.keeps(rule):
		return false
	case rule.Name == "" && !l.Of(rule).Unguarded:
		return true
	default:
		return l.Optimises() && l.Of(rule).Contains&(analysis.UserDecides|analysis.Water) == 0 && l.size(rule) <= maxInlined
	}
}

// inlinesWithValue leaves the memo to spare the user's functions, which may take any time.
func (l *Lowerer) inlinesWithValue(rule *graph.Node) bool {
	return l.inlines(rule) && (rule.Name == "" || l.Of(rule).Contains&analysis.UserActs == 0)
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

// ClassOf returns the class of characters that n amounts to, or nil.
func (l *Lowerer) ClassOf(n *graph.Node) *charset.Class {
	n = l.Core(n)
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
			class := l.ClassOf(kid)
			if class == nil {
				return nil
			}
			if union != nil {
				class = class.Or(union)
			}
			union = class
		}
		return union
	case n.Kind == graph.Seq && len(n.Kids) == 2 && l.Core(n.Kids[0]).Kind == graph.Not:
		excluded, class := l.ClassOf(l.Core(n.Kids[0]).Kids[0]), l.ClassOf(n.Kids[1])
		if excluded != nil && class != nil {
			return class.Minus(excluded)
		}
	}
	return nil
}

// SureRound returns characters on which one round of a loop over n is certain to take just that
// character, so that a run of them can be skipped at once. It returns nil if it finds none.
func (l *Lowerer) SureRound(n *graph.Node) *charset.Class {
	if class := l.ClassOf(n); class != nil {
		return class
	}
	n = l.Core(n)
	var contested charset.Symbols
	switch {
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			if class := l.SureRound(option); class != nil {
				return class.Avoiding(contested)
			}
			contested = contested.Or(l.Of(option).Start.Any())
		}
	case n.Kind == graph.Seq && len(n.Kids) > 0:
		last := len(n.Kids) - 1
		for _, item := range n.Kids[:last] {
			if item = l.Core(item); item.Kind != graph.Not {
				return nil
			}
			contested = contested.Or(l.Of(item.Kids[0]).Start.Any())
		}
		if class := l.SureRound(n.Kids[last]); class != nil {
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
		kid := l.Core(n.Kids[i])
		if kid.Kind == graph.Seq && l.Optimises() && !l.Of(kid).UsesBoundary && l.ClassOf(kid) == nil {
			items = append(items, l.items(kid, 0, len(kid.Kids))...)
		} else if !kid.IsEmpty() {
			items = append(items, edge{n, i})
		}
	}
	return items
}
