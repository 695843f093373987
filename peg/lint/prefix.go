package lint

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Beyond these, less is known about how a match begins. That can lose a finding, and never makes one.
const (
	longestPrefix = 64
	mostPrefixes  = 64
	prefixEffort  = 2000
)

// prefix is what is known of some input: the class of each of its first characters.
type prefix struct {
	classes []*charset.Class
	text    string // the characters, as far as they come from literals
	ended   bool   // the input ends after them
	open    bool   // the match may go on beyond them, so what follows it cannot be added
}

func (p prefix) then(class *charset.Class, literal string) prefix {
	if p.open = p.open || len(p.classes) == longestPrefix; p.open {
		return p
	}
	if utf8.RuneCountInString(p.text) == len(p.classes) {
		p.text += literal
	}
	p.classes = append(slices.Clip(p.classes), class)
	return p
}

// classAt returns what one character of a literal matches.
func classAt(literal *graph.Node, r rune) *charset.Class {
	switch {
	case literal.Fold:
		return charset.Folded(r)
	case r < utf8.RuneSelf:
		return eachCharacter[r].classes[0]
	default:
		return charset.Of(string(r))
	}
}

// isText reports whether a literal is whole characters, each of which matches only itself.
func isText(literal *graph.Node) bool { return !strings.ContainsRune(literal.Text, utf8.RuneError) }

// prefixesOf returns inputs such that wherever the items match in turn, the input starts as one of them.
func (l *linter) prefixesOf(items ...*graph.Node) []prefix {
	if len(items) == 1 && l.prefixes[items[0]] != nil {
		return l.prefixes[items[0]]
	}
	e := expansion{linter: l, effort: prefixEffort, entered: map[entry]bool{}}
	found := e.sequence(items, prefix{})
	if len(items) == 1 {
		l.prefixes[items[0]] = found
	}
	return found
}

type expansion struct {
	*linter
	effort  int
	entered map[entry]bool
}

// entry is a node, a number of characters into the input.
type entry struct {
	node *graph.Node
	at   int
}

func opened(prefixes ...prefix) []prefix {
	for i := range prefixes {
		prefixes[i].open = true
	}
	return prefixes
}

func (e *expansion) sequence(items []*graph.Node, before prefix) []prefix {
	prefixes := []prefix{before}
	for _, item := range items {
		var longer []prefix
		for _, p := range prefixes {
			longer = append(longer, e.extend(item, p)...)
		}
		if prefixes = longer; len(prefixes) > mostPrefixes || e.effort < 0 {
			return opened(prefixes...)
		}
	}
	return prefixes
}

// extend returns the ways in which before can go on with a match of n.
func (e *expansion) extend(n *graph.Node, before prefix) []prefix {
	if e.effort--; before.open || e.effort < 0 {
		return opened(before)
	}
	switch n = bare(n); n.Kind {
	case graph.Literal:
		if !isText(n) {
			return opened(before)
		}
		for _, r := range n.Text {
			before = before.then(classAt(n, r), string(r))
		}
		return []prefix{before}
	case graph.Char:
		return []prefix{before.then(n.Class, "")}
	case graph.And, graph.Not, graph.End, graph.AtBoundary:
		return []prefix{before}
	case graph.Seq:
		return e.sequence(n.Kids, before)
	case graph.Choice:
		var prefixes []prefix
		for _, option := range n.Kids {
			prefixes = append(prefixes, e.extend(option, before)...)
		}
		return prefixes
	case graph.Repeat:
		prefixes := e.extend(n.Kids[0], before)
		if n.Max > 1 {
			prefixes = opened(prefixes...)
		}
		if n.Min == 0 {
			prefixes = append(prefixes, before)
		}
		return prefixes
	case graph.Rule:
		return e.rule(n, before)
	case graph.Water, graph.Func, graph.Recover:
		return opened(before)
	case graph.Operators:
		var prefixes []prefix
		for _, opener := range n.KidsAt(n.Openers()) {
			prefixes = append(prefixes, e.extend(opener, before)...)
		}
		return opened(prefixes...)
	case graph.Then:
		if !n.Hints.Pure && !onlyWrites(n) {
			return opened(e.extend(n.Kids[0], before)...)
		}
	default:
	}
	return e.extend(n.Kids[0], before)
}

func (e *expansion) rule(n *graph.Node, before prefix) []prefix {
	if e.Of(n).LeftCycle == nil {
		return e.extend(n.Kids[0], before)
	}
	// A match that is grown from a seed starts as the seed does.
	call := entry{n, len(before.classes)}
	if e.entered[call] {
		return nil
	}
	e.entered[call] = true
	defer delete(e.entered, call)
	return opened(e.extend(n.Kids[0], before)...)
}

// bare returns n without its wrappers, other than the name of a nonterminal.
func bare(n *graph.Node) *graph.Node {
	for n.Wraps() && n.Kind != graph.Nonterminal {
		n = n.Kids[0]
	}
	return n
}

// onlyWrites reports whether n matches just what its kid does, and stores it in a property.
func onlyWrites(n *graph.Node) bool {
	return n.Kind == graph.Scope || n.Kind == graph.Then && n.Property != nil && !n.Hints.Pure
}
