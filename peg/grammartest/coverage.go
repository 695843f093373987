package grammartest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/cover"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// Gap is a rule or an option that no case has matched. The options inside a gap are not listed again.
type Gap struct {
	File     string
	Position peg.Position
	What     string // such as "rule number" or "option `'null'`"
}

// String returns "FILE:LINE:COLUMN: no case matches WHAT".
func (g Gap) String() string {
	return fmt.Sprintf("%s:%s: no case matches %s", report.Escape(g.File), g.Position, g.What)
}

func (s *suite) gaps() ([]Gap, error) {
	if !s.covers {
		return nil, nil
	}
	if s.start == nil {
		return nil, fmt.Errorf("there is no coverage, as %w", errNotInNotation)
	}
	var inputs []string
	for _, f := range s.files {
		for _, c := range s.chosen(f) {
			if !c.isSkipped(s.language()) {
				inputs = append(inputs, c.input)
			}
		}
	}
	matched, err := cover.Used(graph.Of(s.grammar), inputs, peg.DefaultMaxDepth)
	if err != nil {
		return nil, err
	}
	parts := coverage{matched, map[partKey]*part{}, map[*pegmodel.Rule]refusal{}}
	for _, rule := range s.start.File.Grammar.Rules {
		parts.addRule(rule)
	}
	return parts.gaps(s.start.Origin.File), nil
}

// coverage is the parts of a grammar's text. The model has a copy of a rule for each list of
// arguments, and one for tokens. A match in any copy counts.
type coverage struct {
	matched  map[*graph.Origin]bool
	parts    map[partKey]*part
	refusals map[*pegmodel.Rule]refusal
}

// partKey is the place of an expression and the number of an option in it, or else that of a rule and -1.
type partKey struct {
	file   string
	span   peg.Span
	option int
}

type part struct {
	*graph.Origin
	end       int // of all that the part holds
	what      string
	isMatched bool
}

func (c coverage) add(key partKey, p part) {
	if c.parts[key] == nil || p.isMatched {
		c.parts[key] = &p
	}
}

func (c coverage) addRule(rule *pegmodel.Rule) {
	at := rule.Origin
	c.add(partKey{at.File, at.Span, -1}, part{at, at.Span.Start + len(rule.Written), "rule " + quote(at), c.matched[at] || c.refusalOf(rule.Body) == hasRefused})
	rule.Body.Walk(func(e *pegmodel.Expr) {
		for i, kid := range e.Kids {
			if kind := kindOfOption(e, i); kind != "" && e.Origin != nil {
				c.addOption(e.Origin, i, kind, kid)
			}
		}
	})
}

func (c coverage) addOption(parent *graph.Origin, index int, kind string, option *pegmodel.Expr) {
	at := originOf(option)
	p := part{at, at.Span.End, kind + " " + quote(at), c.matched[at] || c.refusalOf(option) == hasRefused}
	if at.File != parent.File || at.Span.Start < parent.Span.Start || at.Span.End > parent.Span.End {
		// The option is a parameter, whose place is that of some argument.
		p.Origin, p.end, p.what = parent, parent.Span.Start, fmt.Sprintf("the parameter that is %s %d of %s", kind, index+1, quote(parent))
	}
	c.add(partKey{parent.File, parent.Span, index}, p)
}

// originOf returns the place of e, or else of the written expression that it is implied around.
func originOf(e *pegmodel.Expr) *graph.Origin {
	for e.Origin == nil && len(e.Kids) > 0 {
		e = e.Kids[0]
	}
	return e.Origin
}

// refusal says whether a part fails on purpose, as 'if' REJECT('(', '…') does. It then counts once it has got that far.
type refusal uint8

const (
	canMatch refusal = iota
	refuses
	hasRefused
)

func (c coverage) refusalOf(e *pegmodel.Expr) refusal {
	switch {
	case e.Op == pegmodel.Reject, e.Op == pegmodel.Not && e.Kids[0].Op == pegmodel.Literal && e.Kids[0].Text == "":
		if c.matched[originOf(e.Kids[0])] {
			return hasRefused
		}
		return refuses
	case e.Op == pegmodel.Call:
		if _, known := c.refusals[e.Rule]; !known {
			c.refusals[e.Rule] = canMatch // until it is known, for a rule that calls itself
			c.refusals[e.Rule] = c.refusalOf(e.Rule.Body)
		}
		return c.refusals[e.Rule]
	case e.Op == pegmodel.Choice:
		all := refuses
		for _, option := range e.Kids {
			own := c.refusalOf(option)
			if own == canMatch {
				return canMatch
			}
			all = max(all, own)
		}
		return all
	case slices.Contains(matchAllTheirKids, e.Op):
		furthest := hasRefused
		for _, item := range e.Kids {
			if own := c.refusalOf(item); own != canMatch {
				return min(own, furthest)
			}
			if !c.matched[originOf(item)] {
				furthest = refuses
			}
		}
	}
	return canMatch
}

var matchAllTheirKids = []pegmodel.Op{
	pegmodel.Sequence, pegmodel.Cut, pegmodel.Label, pegmodel.Field, pegmodel.Item, pegmodel.Padded, pegmodel.Token, pegmodel.Tight,
}

// kindOfOption returns what to call a kid that e can match without, or else "".
func kindOfOption(e *pegmodel.Expr, kid int) string {
	switch {
	case e.Op == pegmodel.Choice, e.Op == pegmodel.Body, e.Op == pegmodel.Flag, e.Op == pegmodel.Prefixed && len(e.Kids) > 1,
		e.Op == pegmodel.Repeat && e.Min == 0 && e.Max == 1:
		return "option"
	case e.Op == pegmodel.Operators && kid > 0:
		return "operator"
	case e.Op == pegmodel.List && kid == 1:
		return "separator"
	case e.Op == pegmodel.List && e.Min == 0:
		return "item"
	case e.Op == pegmodel.Repeat && e.Min == 0 && e.Max > 0 && e.Kids[0].Op != pegmodel.Class:
		// As in [a-z] [a-z0-9]*, a loop over a class is as good as a part of the class.
		return "item"
	default:
		return ""
	}
}

const longestQuote = 60

func quote(at *graph.Origin) string {
	return "`" + written.Clip(strings.Join(strings.Fields(at.Source[at.Span.Start:at.Span.End]), " "), longestQuote) + "`"
}

// gaps returns the outermost parts that have not matched: those of the main file, and then those of its imports.
func (c coverage) gaps(mainFile string) (gaps []Gap) {
	rank := func(p *part) string {
		if p.File == mainFile {
			return ""
		}
		return p.File
	}
	missed := slices.DeleteFunc(slices.Collect(maps.Values(c.parts)), func(p *part) bool { return p.isMatched })
	slices.SortFunc(missed, func(a, b *part) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(b.end, a.end), cmp.Compare(a.what, b.what))
	})
	var outer *part
	var lines *context.Locator
	for _, p := range missed {
		if outer == nil || outer.File != p.File {
			lines = context.NewLocator(p.Source)
		} else if p.Span.Start < outer.end {
			continue
		}
		outer, gaps = p, append(gaps, Gap{p.File, lines.At(p.Span.Start), p.what})
	}
	return gaps
}
