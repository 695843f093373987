package events

import (
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// samples makes up texts that a node is likely to start with. It ignores lookaheads and user code.
type samples struct {
	*facts
	// Bulk is what makes an input long: a recursion, a list of nodes, water, or any text up to a mark. A word is none.
	hasBulk  nodeSet
	shortest map[*graph.Node]string
	into     map[*graph.Node][]string
}

const (
	mostSamples   = 12
	longestSample = 200
)

func newSamples(known *facts) *samples {
	m := &samples{facts: known, shortest: map[*graph.Node]string{}, into: map[*graph.Node][]string{}}
	m.hasBulk = leastSet(known.Info, func(n *graph.Node, hasBulk nodeSet) bool {
		isSmall := slices.Contains([]graph.Kind{graph.Trivia, graph.Lexeme, graph.And, graph.Not}, n.Kind)
		return !isSmall && (m.isBulk(n) || hasBulk.hasAny(n.Kids))
	})
	// A node has a text once enough of its kids have. The first that it gets is a short one.
	leastSet(known.Info, func(n *graph.Node, _ nodeSet) bool {
		text, found := m.textOf(n)
		if found {
			m.shortest[n] = text[:min(len(text), longestSample)]
		}
		return found
	})
	return m
}

func (m *samples) isBulk(n *graph.Node) bool {
	if n.Kind == graph.Repeat && n.Max == graph.Unbounded {
		return m.logs.has(n) || m.startsAnywhere(n)
	}
	return n.Kind == graph.Water || n.Kind == graph.Rule && m.Of(n).Recursive
}

func (m *samples) textOf(n *graph.Node) (text string, found bool) {
	switch {
	case n.Kind == graph.Literal:
		return n.Text, true
	case n.Kind == graph.Char:
		return memberOf(n.Class), true
	case n.Kind == graph.Trivia && m.Of(n).Start.Consuming.Has(' ') && m.Of(n).Infallible:
		return " ", true // or else a keyword would run into the next word
	case len(n.Kids) == 0 || n.Kind == graph.And || n.Kind == graph.Not || n.Kind == graph.Water || n.Kind == graph.Repeat && n.Min == 0:
		return "", true
	case n.Kind == graph.Seq:
		return m.textOfAll(n.Kids)
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			if own, has := m.shortest[option]; has {
				return own, true
			}
		}
		return "", false
	default:
		text, found = m.shortest[n.Kids[0]]
		if n.Kind == graph.Repeat {
			text = strings.Repeat(text, min(n.Min, longestSample))
		}
		return text, found
	}
}

func (m *samples) textOfAll(items []*graph.Node) (text string, found bool) {
	for _, item := range items {
		own, has := m.shortest[item]
		if !has {
			return "", false
		}
		text += own
	}
	return text, true
}

func memberOf(class *charset.Class) string {
	for _, usual := range "x1X " {
		if class.Has(usual) {
			return string(usual)
		}
	}
	for char := range rune(unicode.MaxRune) {
		if class.Has(char) {
			return string(char)
		}
	}
	return ""
}

// intoBulk returns texts that take n some way into its bulk.
func (m *samples) intoBulk(n *graph.Node) (texts []string) {
	if known, seen := m.into[n]; seen || !m.hasBulk.has(n) {
		return known
	}
	m.into[n] = []string{m.shortest[n]} // for a recursion
	switch {
	case n.Kind == graph.Water:
		texts = []string{"xx"}
	case n.Kind == graph.Repeat && m.isBulk(n):
		texts = append([]string{strings.Repeat(m.shortest[n.Kids[0]], 2)}, m.intoBulk(n.Kids[0])...)
	case n.Kind == graph.Seq:
		for i, kid := range n.Kids {
			head, _ := m.textOfAll(n.Kids[:i])
			for _, text := range m.intoBulk(kid) {
				texts = append(texts, head+text)
			}
		}
	case n.Kind == graph.Choice:
		for _, option := range n.Kids {
			texts = append(texts, m.intoBulk(option)...)
		}
	default:
		texts = slices.Clone(m.intoBulk(n.Kids[0]))
	}
	texts = slices.DeleteFunc(texts, func(text string) bool { return text == "" || len(text) > longestSample })
	slices.SortStableFunc(texts, func(a, b string) int { return len(a) - len(b) })
	texts = slices.Compact(texts)
	m.into[n] = texts[:min(len(texts), mostSamples)]
	return m.into[n]
}
