package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// wishes is the directives and options that are about places, in the order in which they overrule each other.
type wishes struct {
	all             []pegmodel.Wish
	byToken, byRule map[string][]int // indexes in all
	encloses        map[string]bool  // the rules that come after some "in"
}

var noWishes = newWishes(nil)

// place is where in the grammar a token or a rule is written.
type place struct {
	file *pegmodel.File
	in   []string // those of wishes.encloses that it is in, up to the nearest visible rule
}

func newWishes(all []pegmodel.Wish) *wishes {
	w := &wishes{all: all, byToken: map[string][]int{}, byRule: map[string][]int{}, encloses: map[string]bool{}}
	for i, wish := range all {
		for _, text := range wish.Tokens {
			w.byToken[text] = append(w.byToken[text], i)
		}
		for _, name := range wish.Rules {
			w.byRule[name] = append(w.byRule[name], i)
		}
		for _, name := range wish.In {
			w.encloses[name] = true
		}
	}
	return w
}

// checkRules returns an error if a wish names a rule that the grammar lacks.
func checkRules(all []pegmodel.Wish, g *graph.Graph) error {
	for _, wish := range all {
		for _, name := range slices.Concat(wish.Rules, wish.In) {
			if !slices.ContainsFunc(g.Nodes, func(n *graph.Node) bool { return n.Kind == graph.Rule && n.Name == name }) {
				return fmt.Errorf("format: the grammar has no rule %s", report.Quote(name))
			}
		}
	}
	return nil
}

// inside returns the place of what a rule's body has.
func (w *wishes) inside(outer place, rule *graph.Node) place {
	var inner place
	if written := pegmodel.RuleOf(rule); written != nil {
		inner.file = written.File
	}
	if strings.HasPrefix(rule.Name[strings.LastIndexByte(rule.Name, '.')+1:], "_") {
		inner.in = outer.in
	}
	if w.encloses[rule.Name] && !slices.Contains(inner.in, rule.Name) {
		inner.in = append(slices.Clip(inner.in), rule.Name)
	}
	return inner
}

func (at place) suits(wish *pegmodel.Wish) bool {
	return len(wish.In) == 0 || slices.ContainsFunc(at.in, func(name string) bool { return slices.Contains(wish.In, name) })
}

// grant is a wish that holds for the tokens from first to last.
type grant struct {
	wish        int
	first, last int
	isRule      bool
}

// atToken notes the wishes for the last token of d.
func (w *wishes) atToken(d *document, at place) {
	if len(w.byToken) == 0 {
		return
	}
	last := len(d.tokens) - 1
	indexes := w.byToken[d.textOf(last)]
	if indexes == nil && d.tokens[last].kind == keyword {
		indexes = slices.Concat(w.byToken[strings.ToLower(d.textOf(last))], w.byToken[strings.ToUpper(d.textOf(last))])
	}
	for _, i := range indexes {
		if wish := &w.all[i]; at.suits(wish) && (wish.File == nil || wish.File == at.file) {
			d.grants = append(d.grants, grant{i, last, last, false})
		}
	}
}

// atRule notes the wishes for a rule that has matched from the token first to the last of d.
func (w *wishes) atRule(d *document, rule *graph.Node, at place, first int) {
	for _, i := range w.byRule[rule.Name] {
		if at.suits(&w.all[i]) {
			d.grants = append(d.grants, grant{i, first, len(d.tokens) - 1, true})
		}
	}
}

// grantAll writes the wishes into the gaps.
func (w *wishes) grantAll(d *document) {
	slices.SortStableFunc(d.grants, func(a, b grant) int { return a.wish - b.wish })
	// Kept rules may nest deeply, so only their ends are noted, and one pass finds the gaps between those.
	keptUpTo := map[int]int{}
	for _, granted := range d.grants {
		wish := &w.all[granted.wish]
		switch {
		case wish.Effect == pegmodel.AsWritten && granted.isRule && wish.Side == pegmodel.BothSides:
			keptUpTo[granted.first] = max(keptUpTo[granted.first], granted.last)
		case wish.Effect == pegmodel.Deeper || wish.Effect == pegmodel.Flush:
			d.gaps[granted.first].wish, d.gaps[granted.first].hasWish = wish.Effect, true
		default:
			if wish.Side != pegmodel.After {
				d.gaps[granted.first].grant(wish.Effect)
			}
			if wish.Side != pegmodel.Before {
				d.gaps[granted.last+1].grant(wish.Effect)
			}
		}
	}
	for i, last := 0, -1; i < len(d.tokens) && len(keptUpTo) > 0; i++ {
		d.gaps[i].isKept = d.gaps[i].isKept || 0 < i && i <= last
		last = max(last, keptUpTo[i])
	}
}

func (g *gap) grant(effect pegmodel.Effect) {
	switch effect {
	case pegmodel.NoBlank:
		g.spacing = noBlank
	case pegmodel.OneBlank:
		g.spacing = oneBlank
	case pegmodel.LineBreak:
		g.breaks, g.joins = max(g.breaks, 1), false
	case pegmodel.EmptyLine:
		g.breaks, g.joins = 2, false
	case pegmodel.NoLineBreak:
		g.breaks, g.joins = 0, true
	default:
		g.isKept = true
	}
}
