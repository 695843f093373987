package notation

import (
	"maps"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx"
)

// combinator is a nonterminal that takes arguments.
type combinator struct {
	arity int
	build func(b *builder, arguments []term) peg.Matcher
}

// yieldingCombinators give way to a rule or an added nonterminal of their name, also before a bracket.
// Every new built-in with arguments belongs here, because in an older grammar NAME(a) is a sequence.
var yieldingCombinators = map[string]combinator{
	"PREFIXED": {2, (*builder).prefixed},
}

// layoutNonterminals differ from file to file, with the comment marker.
var layoutNonterminals = map[string]func(*indent.Layout) peg.Parser[struct{}]{
	"NEWLINE": (*indent.Layout).Newline,
	"INDENT":  (*indent.Layout).Indent,
	"ALIGN":   (*indent.Layout).Align,
	"DEDENT":  (*indent.Layout).Dedent,
}

func (l *loader) addBuiltins() {
	l.nonterminals = map[string]peg.Matcher{
		"EOF":      c.EOF(),
		"OPENTAG":  xmlctx.OpenTag(),
		"CLOSETAG": xmlctx.CloseTag(),
		"EMPTYTAG": xmlctx.EmptyTag(),
		"PEEK":     c.Peek(l.stack),
		"POP":      c.Pop(l.stack),
		"DROP":     c.Drop(l.stack),
	}
	l.combinators = map[string]combinator{
		"SEA": {2, func(b *builder, args []term) peg.Matcher {
			return seas.Sea(b.build(args[0]), seas.WithToken(b.build(args[1])))
		}},
		"RECOVER": {1, func(b *builder, args []term) peg.Matcher { return c.Recover(b.build(args[0]), nil) }},
		"PUSH":    {1, func(b *builder, args []term) peg.Matcher { return c.Push(l.stack, c.Text(b.build(args[0]))) }},
		"DECLARE": {2, func(b *builder, args []term) peg.Matcher {
			return c.Declare(b.table(args[0]), c.Text(b.build(args[1])))
		}},
		"DECLARED": {2, func(b *builder, args []term) peg.Matcher {
			return c.Declared(b.table(args[0]), c.Text(b.build(args[1])))
		}},
		"SCOPE": {2, func(b *builder, args []term) peg.Matcher { return c.Scope(b.table(args[0]), b.build(args[1])) }},
	}
}

// nonterminal returns the built-in or added nonterminal with a name, or nil.
func (b *builder) nonterminal(name string) peg.Matcher {
	if p, ok := b.nonterminals[name]; ok {
		return c.Nonterminal(name, c.Skip(p))
	}
	if of := layoutNonterminals[name]; of != nil {
		return of(b.layout)
	}
	return nil
}

// combinatorsBeside returns the combinators that a file with these rules can call.
func (l *loader) combinatorsBeside(rules []definition) map[string]combinator {
	callable := maps.Clone(yieldingCombinators)
	for _, rule := range rules {
		delete(callable, rule.name.text)
	}
	for name := range l.nonterminals {
		delete(callable, name)
	}
	maps.Copy(callable, l.combinators)
	return callable
}

func (b *builder) prefixed(args []term) peg.Matcher {
	prefix, item := args[0].single(), b.build(args[1])
	if prefix.form != literal {
		return b.complain(prefix, "got an expression, want a line prefix in quotes, such as '> '")
	}
	block := indent.Prefixed(b.layout, prefix.text, item)
	if n := graph.Of(block); n.Kind == graph.Invalid {
		return b.complain(prefix, "%s", n.Text)
	}
	return block
}

// linePrefixes returns the prefixes that the rules give to the built-in PREFIXED.
func (l *loader) linePrefixes(rules []definition) []string {
	if _, replaced := l.combinators["PREFIXED"]; replaced {
		return nil
	}
	found := map[string]bool{}
	var search func(t term)
	search = func(t term) {
		if t.form == call && t.text == "PREFIXED" && t.parts[0].single().form == literal {
			found[t.parts[0].single().text] = true
		}
		for _, part := range t.parts {
			search(part)
		}
	}
	for _, rule := range rules {
		search(rule.body)
	}
	return slices.Sorted(maps.Keys(found))
}

func (b *builder) builtinNames() []string {
	return slices.Concat(slices.Sorted(maps.Keys(b.nonterminals)), slices.Sorted(maps.Keys(layoutNonterminals)),
		slices.Sorted(maps.Keys(b.callable)))
}

func (b *builder) table(t term) *context.Names {
	if t = t.single(); t.form != reference {
		b.complain(t, "got an expression, want the name of a table")
	}
	if b.tables[t.text] == nil {
		b.tables[t.text] = context.NewNames(t.text)
	}
	return b.tables[t.text]
}
