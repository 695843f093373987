package notation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// builder turns the terms of one file into parsers.
type builder struct {
	*loader
	file, source string
	rules        *Rules
	bodies       map[string]term
	imports      map[string]*Rules // nil for one that could not be loaded
	callable     map[string]combinator
	layout       *indent.Layout
	lines        *context.Locator
	suggestions  map[string]string // for each undefined name so far
}

// complain notes a mistake, and returns something to go on with.
func (b *builder) complain(at term, format string, args ...any) peg.Matcher {
	if !b.hasEnoughProblems() {
		b.problems = append(b.problems, peg.NewError(b.file, b.source, at.span.Start, fmt.Errorf(format, args...)))
	}
	return c.Lit("")
}

// hasEnoughProblems bounds the work on messages, each of which may take a pass over the file or its names.
func (l *loader) hasEnoughProblems() bool { return len(l.problems) >= peg.DefaultMaxErrors }

func (b *builder) origin(t term) *graph.Origin {
	return &graph.Origin{File: b.file, Source: b.source, Span: t.span}
}

// build wraps each term in a node of its own, which says where the term is written.
func (b *builder) build(t term) peg.Parser[struct{}] {
	t = t.single()
	p := c.Skip(b.meaning(t))
	graph.Of(p).Origin = b.origin(t)
	return p
}

func (b *builder) each(terms []term) []peg.Parser[struct{}] {
	parsers := make([]peg.Parser[struct{}], len(terms))
	for i, t := range terms {
		parsers[i] = b.build(t)
	}
	return parsers
}

func (b *builder) meaning(t term) peg.Matcher {
	switch t.form {
	case literal:
		return c.Lit(t.text)
	case foldedLiteral:
		return c.LitFold(t.text)
	case class:
		if _, err := charset.Parse(t.text); err != nil {
			return b.complain(t, "%w", err)
		}
		return c.Class(t.text)
	case anyChar:
		return c.Any()
	case reference:
		return b.resolve(t)
	case call:
		called := b.callable[t.text]
		if len(t.parts) != called.arity {
			return b.complain(t, "%s takes %s, not %d", t.text, arguments(called.arity), len(t.parts))
		}
		return called.build(b, t.parts)
	case choice:
		return c.Or(b.each(t.parts)...)
	case sea:
		return seas.Sea(b.build(t.parts[0]))
	case operator:
		return operators[t.text](b.build(t.parts[0]))
	default:
		return b.sequence(t.parts)
	}
}

var operators = map[string]func(peg.Parser[struct{}]) peg.Matcher{
	"?": func(p peg.Parser[struct{}]) peg.Matcher { return c.Maybe(p) },
	"*": func(p peg.Parser[struct{}]) peg.Matcher { return c.Many(p) },
	"+": func(p peg.Parser[struct{}]) peg.Matcher { return c.Many1(p) },
	"&": func(p peg.Parser[struct{}]) peg.Matcher { return c.And(p) },
	"!": func(p peg.Parser[struct{}]) peg.Matcher { return c.Not(p) },
}

func arguments(count int) string {
	if count == 1 {
		return "1 argument"
	}
	return fmt.Sprint(count, " arguments")
}

func (b *builder) sequence(terms []term) peg.Matcher {
	var items []peg.Matcher
	committed := false
	for _, t := range terms {
		switch {
		case t.form == cutMark:
			committed = true
		case committed:
			items = append(items, c.Cut(b.build(t)))
		default:
			items = append(items, b.build(t))
		}
	}
	return c.Seq(items...)
}

func (b *builder) resolve(t term) peg.Matcher {
	rules, name := b.rules, t.text
	if prefix, own, imported := strings.Cut(name, "."); imported {
		if rules, name = b.imports[prefix], own; rules == nil {
			return c.Lit("")
		}
	}
	if rule := rules.Rule(name); rule != nil {
		return rule
	}
	if p := b.nonterminal(t.text); p != nil {
		return p
	}
	if called, ok := b.callable[t.text]; ok {
		return b.complain(t, "%s takes %s in brackets", t.text, arguments(called.arity))
	}
	if _, sought := b.suggestions[t.text]; !sought && !b.hasEnoughProblems() {
		b.suggestions[t.text] = b.suggest(rules, name)
	}
	if suggestion := b.suggestions[t.text]; suggestion != "" {
		return b.complain(t, "undefined rule %q; did you mean %q?", t.text, suggestion)
	}
	return b.complain(t, "undefined rule %q", t.text)
}

// longestTypo bounds the comparison of two names, which takes time in the product of their lengths.
const longestTypo = 100

// suggest returns a rule or a built-in of which name may be a mistyping, or "".
func (b *builder) suggest(rules *Rules, name string) string {
	if len(name) > longestTypo {
		return ""
	}
	for _, candidate := range slices.Concat(slices.Sorted(maps.Keys(rules.byName)), b.builtinNames()) {
		if _, near := report.Near(name, candidate); near {
			return candidate
		}
	}
	return ""
}
