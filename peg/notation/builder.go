package notation

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx/tags"
)

// parser is what each expression becomes. Its value is made only for [Data].
type parser = peg.Parser[captures]

// builder turns the model into parsers. Package gen writes the same combinators as Go source.
type builder struct {
	grammar *pegmodel.Grammar
	rules   map[*pegmodel.Rule]*peg.Rule[captures]
	layouts map[*pegmodel.File]*indent.Layout
	lexers  map[*pegmodel.File]*c.Lexer
	stack   *context.Stack[string]
	queue   *c.Queue[string]
	tables  map[string]*context.Names
	// Each is made once, so that lint knows two uses to be alike.
	nonterminals map[string]peg.Matcher
}

func newBuilder(g *pegmodel.Grammar) *builder {
	b := &builder{
		grammar: g, rules: map[*pegmodel.Rule]*peg.Rule[captures]{},
		layouts: map[*pegmodel.File]*indent.Layout{}, lexers: map[*pegmodel.File]*c.Lexer{},
		stack: context.NewStack[string]("stack"), queue: c.NewQueue[string]("queue"), tables: map[string]*context.Names{},
	}
	b.nonterminals = map[string]peg.Matcher{
		"EOF": c.EOF(), "OPENTAG": tags.Open(), "CLOSETAG": tags.Close(), "EMPTYTAG": tags.Empty(),
		"PEEK": c.Peek(b.stack), "POP": c.Pop(b.stack), "DROP": c.Drop(b.stack), "DEQUEUE": c.Push(b.stack, c.Dequeue(b.queue)),
		"ANYCASE(PEEK)": c.PeekFold(b.stack), "ANYCASE(POP)": c.PopFold(b.stack), "TOUCHING": c.Touching(), "SAME_LINE": c.SameLine(),
	}
	for _, rule := range g.Rules {
		b.rules[rule] = peg.NewRule[captures](rule.Name)
		n := graph.Of(b.rules[rule])
		n.Origin, n.Definition, n.Nodeless, n.Trims = rule.Origin, rule, rule.Lexical || rule.IsTable(), rule.File.Skips()
		n.Text = rule.Arguments
		n.Yields = values.None // No value decides whether something matches.
	}
	for _, f := range g.Files {
		b.prepare(f)
	}
	for _, rule := range g.Rules {
		b.rules[rule].Define(b.ruleBody(rule))
	}
	return b
}

// prepare makes a file's layout and lexer.
func (b *builder) prepare(f *pegmodel.File) {
	var comments, skipped []peg.Matcher
	for _, marker := range f.Comments {
		comments = append(comments, c.LineComment(marker))
	}
	for _, e := range f.Skipped {
		skipped = append(skipped, b.build(e))
	}
	if f.SkipsLayout {
		comments = append(comments, skipped...)
	}
	options := []indent.Option{indent.WithPrefixes(f.LinePrefixes...), indent.WithContinuation(f.Continuation)}
	if len(comments) > 0 {
		options = append(options, indent.WithComment(c.Alt(comments...)))
	}
	if f.Recovers {
		options = append(options, indent.WithRecovery())
	}
	layout, lex := indent.New(options...), c.NewLexer(skipped...)
	if f.SkipsLayout {
		lex = layout.Lexer()
	}
	if b.grammar.IgnoreCase {
		lex.IgnoreCase()
	}
	if b.grammar.WordChars != "" {
		lex.WordChars(b.grammar.WordChars)
	}
	b.layouts[f], b.lexers[f] = layout, lex.Reserve(b.grammar.Keywords...)
}

func (b *builder) rulesOf(main *file, start *definition) *Rules {
	rules := &Rules{byName: map[string]peg.Parser[struct{}]{}}
	for _, d := range main.inOrder {
		rule := d.instances[0]
		for _, other := range d.instances {
			if !other.Lexical && (rule.Lexical || rule.Tight && !other.Tight) {
				rule = other
			}
		}
		rules.inOrder = append(rules.inOrder, graph.As[struct{}](graph.Of(b.rules[rule])))
		if len(d.Parameters) == 0 {
			rules.byName[d.Name.Text] = b.entry(rule)
		}
	}
	rules.start = rules.byName[start.Name.Text]
	return rules
}

// entry returns a rule as the start of a parse.
func (b *builder) entry(rule *pegmodel.Rule) peg.Parser[struct{}] {
	n := graph.Of(b.rules[rule])
	if rule.SkipsTriviaFirst() {
		n = graph.Of(c.Right(b.lexers[rule.File].Trivia(), b.rules[rule]))
		n.Leads = true
	}
	return graph.As[struct{}](n)
}

func (b *builder) ruleBody(rule *pegmodel.Rule) parser {
	var body parser
	switch {
	case rule.Hidden():
		body = b.build(rule.Body)
	case isSpelled(rule.Body):
		body = withPlace(rule.Body, b.spelled(0, rule.Body))
	default:
		body = ofSequence(rule, b.build(rule.Body))
	}
	if rule.IsComment {
		body = graph.As[captures](&graph.Node{Kind: graph.Map, Name: graph.CommentName, Kids: graph.OfEach(body)})
	}
	switch {
	case rule.IsTrivia:
		return c.Trivia(body)
	case rule.Described || rule.ErrorName != "":
		return c.Label(body, rule.ErrorName)
	default:
		return body
	}
}

// build wraps each expression in a node of its own, which says where it is written.
func (b *builder) build(e *expr) (p parser) {
	switch {
	case e.Op == pegmodel.Cut:
		return c.Cut(b.build(e.Kids[0]))
	case e.Op == pegmodel.Label && e.Nodeless:
		return b.labelled(e.Text, e.Kids[0])
	case e.Op == pegmodel.Label:
		p = asField(e.Text, e.Trims, b.labelled(e.Text, e.Kids[0]))
	case e.Op == pegmodel.Field:
		p = asField(e.Text, e.Trims, b.build(e.Kids[0]))
	case e.Op == pegmodel.Item:
		return asItem(e.Kids[0], b.build(e.Kids[0]))
	case e.Captures():
		p = graph.As[captures](graph.Wrap(graph.Map, b.meaning(e)))
	default:
		p = c.Value(b.meaning(e), captures{})
	}
	graph.Of(p).Origin = e.Origin
	return p
}

func (b *builder) labelled(name string, e *expr) parser {
	label := labelNumber(b.grammar, name)
	if isSpelled(e) {
		return withPlace(e, b.spelled(label, e))
	}
	return asLabel(label, e, b.build(e))
}

// isSpelled reports whether e is an exact literal, or a choice of those.
func isSpelled(e *expr) bool {
	if e.Op == pegmodel.Choice {
		return !slices.ContainsFunc(e.Kids, func(option *expr) bool { return !isSpelled(option) })
	}
	return !e.Fold && (e.Op == pegmodel.Literal || e.Op == pegmodel.Symbol || e.Op == pegmodel.Keyword)
}

// spelled takes the value of e from the grammar, since the input may have a misspelling that recovery has repaired.
func (b *builder) spelled(label int32, e *expr) (p parser) {
	if e.Op == pegmodel.Choice {
		options := make([]parser, len(e.Kids))
		for i, option := range e.Kids {
			options[i] = b.spelled(label, option)
		}
		p = graph.As[captures](graph.Wrap(graph.Map, c.Or(options...)))
	} else {
		p = c.Value(b.literal(e), fixed(label, e.Text))
	}
	graph.Of(p).Origin = e.Origin
	return p
}

// meaning returns a parser of captures if e can have any, and otherwise one of any type.
func (b *builder) meaning(e *expr) peg.Matcher {
	switch e.Op {
	case pegmodel.Operators:
		return b.operators(e)
	case pegmodel.Times, pegmodel.Bytes, pegmodel.Indented:
		return b.counted(e)
	default:
	}
	kids := make([]parser, len(e.Kids))
	for i, kid := range e.Kids {
		kids[i] = b.build(kid)
	}
	switch e.Op {
	case pegmodel.Literal, pegmodel.Symbol, pegmodel.Keyword:
		return b.literal(e)
	case pegmodel.Class:
		return c.Class(e.Text)
	case pegmodel.AnyChar:
		return c.Any()
	case pegmodel.Call:
		return b.rules[e.Rule]
	case pegmodel.Builtin:
		return b.nonterminal(e)
	case pegmodel.Added:
		arguments := make([]graph.Typed[struct{}], len(kids))
		for i, kid := range kids {
			arguments[i] = graph.As[struct{}](graph.Of(kid))
		}
		return e.Make(arguments)
	case pegmodel.Trivia:
		return b.lexers[e.File].Trivia()
	case pegmodel.Padded:
		return c.Padded(b.lexers[e.File], kids[0])
	case pegmodel.Consuming:
		return c.Filter(c.Text(kids[0]), "", func(text string) bool { return text != "" })
	case pegmodel.Sequence:
		return ofEveryItem(&graph.Node{Kind: graph.Seq, Kids: graph.OfEach(kids...)}, e.Kids...)
	case pegmodel.Choice:
		return c.Or(kids...)
	case pegmodel.Repeat:
		if e.Min == 0 && e.Max == 1 {
			return c.Maybe(kids[0])
		}
		return graph.As[captures](graph.Wrap(graph.Map, inPlaceOfSlice(c.Repeat(kids[0], e.Min, e.Max))))
	case pegmodel.List:
		return list(e, kids[0], kids[1])
	case pegmodel.And:
		return c.And(kids[0])
	case pegmodel.Not:
		return c.Not(kids[0])
	case pegmodel.Sea:
		if len(kids) == 1 {
			return seas.Sea(kids[0])
		}
		return seas.Sea(kids[0], seas.WithToken(kids[1]))
	case pegmodel.Recover:
		return c.Recover(kids[0], nil)
	case pegmodel.Reject:
		return c.Reject[struct{}](kids[0], e.Text)
	case pegmodel.Int, pegmodel.Float, pegmodel.Unquote, pegmodel.Flag:
		return withPlace(e, leaf(e, kids[0]))
	case pegmodel.Token, pegmodel.Name, pegmodel.Unreserved, pegmodel.Reserving, pegmodel.Freeing, pegmodel.Tight, pegmodel.Loose:
		return b.lexical(e, kids[0])
	case pegmodel.Push, pegmodel.Queue, pegmodel.Declare, pegmodel.Declared, pegmodel.Scope:
		return b.stateful(e, kids[0])
	default:
		return b.layout(e, kids)
	}
}

func (b *builder) literal(e *expr) peg.Matcher {
	lex := b.lexers[e.File]
	switch {
	case e.Op == pegmodel.Literal && e.Fold:
		return c.LitFold(e.Text)
	case e.Op == pegmodel.Literal:
		return c.Lit(e.Text)
	case e.Op == pegmodel.Symbol && e.Fold:
		return c.Token(lex, c.LitFold(e.Text))
	case e.Op == pegmodel.Symbol:
		return lex.Symbol(e.Text)
	case e.IsReserved() && e.Fold:
		return lex.KeywordFold(e.Text)
	case e.IsReserved():
		return lex.Keyword(e.Text)
	case e.Fold:
		return lex.ContextualFold(e.Text)
	default:
		return lex.Contextual(e.Text)
	}
}

func (b *builder) nonterminal(e *expr) peg.Matcher {
	switch layout := b.layouts[e.File]; e.Text {
	case "NEWLINE":
		return layout.Newline()
	case "INDENT":
		return layout.Indent()
	case "ALIGN":
		return layout.Align()
	case "DEDENT":
		return layout.Dedent()
	default:
		name := e.Text
		if e.Fold {
			name = "ANYCASE(" + name + ")"
		}
		p := b.nonterminals[name]
		if e.Whole {
			p = b.lexers[e.File].Whole(c.Text(p))
		}
		return c.Nonterminal(name, c.Skip(p))
	}
}

func (b *builder) lexical(e *expr, p parser) peg.Matcher {
	switch lex := b.lexers[e.File]; e.Op {
	case pegmodel.Token:
		return b.token(e, p)
	case pegmodel.Name:
		return keepingCaptures(e, p, b.token(e, lex.Unreserved(c.Text(p))))
	case pegmodel.Tight: // The model has taken the trivia out of p already.
		if e.Bound {
			return p
		}
		return c.Padded(lex, p)
	case pegmodel.Loose:
		return c.Loose(lex, p)
	case pegmodel.Unreserved:
		return keepingCaptures(e, p, lex.Unreserved(c.Text(p)))
	default:
	}
	region := c.Reserving[captures]
	if e.Op == pegmodel.Freeing {
		region = c.Freeing
	}
	for _, f := range b.grammar.Files {
		if f.HasNames {
			p = region(b.lexers[f], p, e.Words...)
		}
	}
	return p
}

// token makes p a token, which inside TIGHT skips nothing.
func (b *builder) token(e *expr, p peg.Matcher) peg.Matcher {
	if e.Bound {
		return graph.As[struct{}](graph.Wrap(graph.Lexeme, p))
	}
	return c.Token(b.lexers[e.File], graph.As[struct{}](graph.Of(p)))
}

// textOf returns the text that e takes of its kid p.
func textOf(e *expr, p parser) peg.Parser[string] {
	if e.TakesTrimmedText() {
		return c.TrimmedText(p)
	}
	return c.Text(p)
}

func (b *builder) stateful(e *expr, p parser) peg.Matcher {
	text := textOf(e, p)
	if e.Op == pegmodel.Queue {
		return keepingCaptures(e, p, c.Enqueue(b.queue, text))
	}
	if e.Op == pegmodel.Push {
		return keepingCaptures(e, p, c.Push(b.stack, text))
	}
	if b.tables[e.Text] == nil {
		b.tables[e.Text] = context.NewNames(e.Text)
	}
	switch table := b.tables[e.Text]; e.Op {
	case pegmodel.Declare:
		return keepingCaptures(e, p, c.Declare(table, text))
	case pegmodel.Declared:
		return keepingCaptures(e, p, c.Declared(table, text))
	default:
		return c.Scope(table, p)
	}
}

func (b *builder) layout(e *expr, kids []parser) peg.Matcher {
	switch layout := b.layouts[e.File]; e.Op {
	case pegmodel.TextBlock:
		return withPlace(e, c.Map(layout.Text(), func(text string) captures { return fixed(0, text) }))
	case pegmodel.Lines:
		return ofEveryRound(indent.Lines(layout, kids[0]))
	case pegmodel.Block:
		return ofEveryRound(indent.Block(layout, kids[0]))
	case pegmodel.Body:
		return ofEveryRound(indent.Body(layout, kids[0], kids[1]))
	case pegmodel.Hanging:
		return ofEveryRound(indent.Hanging(layout, kids[0]))
	case pegmodel.Folded:
		return indent.Folded(kids[0])
	case pegmodel.Brackets:
		return ofEveryItem(graph.Of(indent.Brackets(layout, kids[0], kids[1], kids[2])), e.Kids...)
	case pegmodel.Margin:
		return indent.Margin(e.Min)
	default:
		if len(kids) == 1 {
			return ofEveryRound(indent.Prefixed(layout, e.Text, kids[0]))
		}
		return ofEveryRound(indent.Behind(layout, e.Text, c.Many(c.Or(c.Right(layout.Align(), kids[0]), kids[1]))))
	}
}
