package conformance

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// expr is an expression of a random grammar. Its value is an outline of the rules that it matched.
type expr struct {
	op   string
	text string // of a literal or class
	rule int
	kids []*expr
	rows []graph.Row // of a table, whose first kid is the operand
}

func (e *expr) String() string {
	switch e.op {
	case "lit", "fold", "class":
		return fmt.Sprintf("%s%q", e.op, e.text)
	case "call":
		return fmt.Sprint("r", e.rule)
	}
	if e.op == "table" {
		return fmt.Sprint(e.op, e.rows, e.kids)
	}
	return fmt.Sprint(e.op, e.kids)
}

type grammar []*expr

func (g grammar) GoString() string { return fmt.Sprint([]*expr(g)) }

// Each family of operators is drawn on its own too, so that pairs of features meet often.
var (
	plainOps = []string{"seq", "seq", "seq", "or", "or", "opt", "star", "plus", "call", "call", "call", "lit", "class"}
	// stateless is the families whose results depend on nothing but the position.
	stateless = [][]string{
		{"and", "not", "cut", "twice", "label", "eof", "fold", "short", "trivia", "span", "until", "lexeme", "named", "list", "padded"},
		{"table", "table", "table"},
		{"recover", "recover", "resync"},
	}
	families = append(stateless[:len(stateless):len(stateless)],
		[]string{"push", "push", "peek", "pop", "drop", "scopeStack"},
		[]string{"declare", "declared", "scopeNames", "set", "get", "scopeKey", "save", "revert"},
		[]string{"sea", "sea", "sea", "tokenSea", "water", "boundary", "fence", "recoverBy"},
		[]string{"reserving", "freeing", "name", "name", "keyword"},
	)
	arity = map[string]int{
		"lit": 0, "fold": 0, "class": 0, "call": 0, "eof": 0, "peek": 0, "pop": 0, "drop": 0, "get": 0, "save": 0, "revert": 0,
		"touching": 0, "water": 0, "boundary": 0, "name": 0, "keyword": 0, "tokenSea": 2, "recoverBy": 2, "resync": 2, "list": 2,
	}
	alphabet = []string{"a", "a", "a", "b", "b", "c", "é"}
	fixities = []graph.Fixity{graph.Prefix, graph.Postfix, graph.InfixLeft, graph.InfixRight, graph.InfixNone}
)

func drawGrammar(t *rapid.T) grammar { return drawGrammarOf(t, families) }

// drawGrammarWithGaps returns one that looks at the trivia before a position, and may have other families too.
// That of Recover is left out: with the memo off, recovering inside left recursion can outlast a test's patience.
func drawGrammarWithGaps(t *rapid.T) grammar {
	others := slices.DeleteFunc(slices.Clone(families), func(family []string) bool { return family[0] == "recover" })
	return drawGrammarOf(t, others, "touching", "touching", "touching", "trivia", "trivia", "trivia", "not")
}

func drawGrammarOf(t *rapid.T, families [][]string, always ...string) grammar {
	ops := slices.Concat(always, plainOps)
	for _, family := range families {
		if rapid.Bool().Draw(t, "family") {
			ops = append(ops[:len(ops):len(ops)], family...)
		}
	}
	g := make(grammar, rapid.IntRange(1, 4).Draw(t, "rules"))
	var draw func(depth int) *expr
	draw = func(depth int) *expr {
		e := &expr{op: ops[rapid.Uint32().Draw(t, "op")*2654435761>>8%uint32(len(ops))]}
		kids, fixed := arity[e.op]
		switch {
		case depth == 0 && (!fixed || kids > 0):
			e.op, kids = rapid.SampledFrom([]string{"lit", "class", "call"}).Draw(t, "leaf"), 0
		case e.op == "seq" || e.op == "or":
			kids = rapid.IntRange(2, 3).Draw(t, "kids")
		case e.op == "table":
			kids = rapid.IntRange(2, 4).Draw(t, "kids")
			for range kids - 1 {
				e.rows = append(e.rows, graph.Row{Fixity: rapid.SampledFrom(fixities).Draw(t, "fixity"), Precedence: rapid.IntRange(1, 2).Draw(t, "precedence")})
			}
		case !fixed:
			kids = 1
		}
		switch e.op {
		case "lit", "fold":
			e.text = rapid.SampledFrom([]string{"a", "b", "", "c", "ab", "é", "ba"}).Draw(t, "text")
		case "class":
			e.text = rapid.SampledFrom([]string{"ab", "abcé", "bc", "aé"}).Draw(t, "class")
		case "call":
			e.rule = rapid.IntRange(0, len(g)-1).Draw(t, "rule")
		}
		for i := range kids {
			kid := draw(depth - 1)
			if e.op == "table" && i > 0 && kid.op != "lit" {
				// The order of operators goes by the literal that they start with, which this makes plain.
				kid = &expr{op: "seq", kids: []*expr{{op: "lit"}, kid}}
			}
			e.kids = append(e.kids, kid)
		}
		return e
	}
	for i := range g {
		g[i] = draw(rapid.IntRange(1, 4).Draw(t, "depth"))
	}
	if len(g) > 1 && rapid.Bool().Draw(t, "retry") {
		// The memo matters when one rule is called again and again, after different things.
		attempt := func(last *expr) *expr {
			return &expr{op: "seq", kids: []*expr{{op: "opt", kids: []*expr{draw(2)}}, {op: "call", rule: 1}, last}}
		}
		never := &expr{op: "lit", text: "z"}
		g[0] = &expr{op: "or", kids: []*expr{attempt(never), attempt(never), attempt(draw(1))}}
	}
	return g
}

func drawInput(t *rapid.T) string {
	return strings.Join(rapid.SliceOfN(rapid.SampledFrom(alphabet), 0, 12).Draw(t, "input"), "")
}

var (
	stack = context.NewStack[string]("stack")
	names = context.NewNames("names")
	key   = context.NewKey("key", "")
	saved = context.NewKey("saved", context.Memento{})
	// Its one word is "a", which is reserved only in regions, and may not be followed by "b".
	lex = c.NewLexer().WordChars("b")
)

func (g grammar) parser() peg.Parser[string] {
	rules := make([]*peg.Rule[string], len(g))
	for i := range g {
		rules[i] = peg.NewRule[string](fmt.Sprint("r", i))
	}
	for i, body := range g {
		rules[i].Define(c.Map(body.parser(rules), func(v string) string { return fmt.Sprintf("r%d(%s)", i, v) }))
	}
	return rules[0]
}

func (e *expr) parser(rules []*peg.Rule[string]) peg.Parser[string] {
	var kids []peg.Parser[string]
	for _, kid := range e.kids {
		kids = append(kids, kid.parser(rules))
	}
	silent := func(p peg.Matcher) peg.Parser[string] { return c.Value(p, "") }
	joined := func(p peg.Parser[[]string]) peg.Parser[string] {
		return c.Map(p, func(vs []string) string { return strings.Join(vs, "") })
	}
	switch e.op {
	case "lit":
		return silent(c.Lit(e.text))
	case "fold":
		return silent(c.LitFold(strings.ToUpper(e.text)))
	case "class":
		return silent(c.Class(e.text))
	case "eof":
		return silent(c.EOF())
	case "touching":
		return silent(c.Touching())
	case "call":
		return rules[e.rule]
	case "seq":
		if len(kids) == 2 {
			return c.Seq2(kids[0], kids[1], func(a, b string) string { return a + b })
		}
		return c.Seq3(kids[0], kids[1], kids[2], func(a, b, c string) string { return a + b + c })
	case "or":
		return c.Or(kids...)
	case "opt":
		return c.Maybe(kids[0])
	case "star":
		return joined(c.Many(kids[0]))
	case "plus":
		return joined(c.Many1(kids[0]))
	case "twice":
		return joined(c.Repeat(kids[0], 2, 3))
	case "until":
		return silent(c.Until(kids[0]))
	case "and":
		return silent(c.And(kids[0]))
	case "not":
		return silent(c.Not(kids[0]))
	case "cut":
		return c.Cut(kids[0])
	case "label":
		return c.Label(kids[0], "label")
	case "trivia":
		return c.Trivia(kids[0])
	case "span":
		return c.Spanned(kids[0], func(v string, s peg.Span) string { return v + fmt.Sprint(s) })
	case "short":
		return c.Filter(kids[0], "short", isShort)
	case "push":
		return silent(c.Push(stack, c.Text(kids[0])))
	case "peek":
		return c.Peek(stack)
	case "pop":
		return c.Pop(stack)
	case "drop":
		return c.Drop(stack)
	case "declare":
		return silent(c.Declare(names, c.Text(kids[0])))
	case "declared":
		return silent(c.Declared(names, c.Text(kids[0])))
	case "set":
		return silent(c.Set(key, c.Text(kids[0])))
	case "get":
		return c.Get(key)
	case "scopeStack":
		return c.Scope(stack, kids[0])
	case "scopeNames":
		return c.Scope(names, kids[0])
	case "scopeKey":
		return c.Scope(key, kids[0])
	case "save":
		return action(func(ctx *context.Context) { saved.Set(ctx, ctx.Save()) })
	case "revert":
		return action(func(ctx *context.Context) { names.Revert(ctx, saved.Get(ctx)) })
	case "lexeme":
		return c.Token(lex, kids[0])
	case "named":
		return c.Nonterminal("NAMED", kids[0])
	case "list":
		return joined(c.SepBy1(kids[0], kids[1]))
	case "padded":
		padded := c.Between(c.Run("é"), kids[0], c.Run("é"))
		graph.Of(padded).Padded = true
		return padded
	case "table":
		return e.table(kids)
	case "reserving":
		return c.Reserving(lex, kids[0], "a")
	case "freeing":
		return c.Freeing(lex, kids[0], "a")
	case "name":
		return silent(lex.Name(c.Class("ab")))
	case "keyword":
		return silent(lex.Contextual("a"))
	case "water":
		return silent(seas.Water())
	case "boundary":
		return silent(c.AtBoundary())
	case "fence":
		return c.Fence(kids[0])
	case "recoverBy":
		return c.RecoverBy(kids[0], kids[1], lost)
	case "resync":
		return c.Right(c.Resync(c.Lit(""), kids[1]), c.Recover(kids[0], lost))
	case "tick":
		return action(func(ctx *context.Context) { *ticks.Get(ctx)++ })
	case "sea":
		return seas.Sea(kids[0])
	case "tokenSea":
		return seas.Sea(kids[0], seas.WithToken(kids[1]))
	default:
		return c.Recover(kids[0], lost)
	}
}

func lost(s peg.Span) string { return fmt.Sprint("error", s) }

// ticks counts the work of a parse.
var ticks = context.NewKey("ticks", new(int))

func action(do func(*context.Context)) peg.Parser[string] {
	return c.Func("", func(ctx *context.Context) (string, bool) {
		do(ctx)
		return "", true
	})
}

func applied(left, op, right string) string { return "<" + left + "," + op + "," + right + ">" }

func (e *expr) table(kids []peg.Parser[string]) peg.Parser[string] {
	table := c.Operators(kids[0])
	for i, row := range e.rows {
		switch op := kids[i+1]; row.Fixity {
		case graph.Prefix:
			table.Add(c.Prefix(row.Precedence, op, func(op, right string) string { return applied("", op, right) }))
		case graph.Postfix:
			table.Add(c.Postfix(row.Precedence, op, func(left, op string) string { return applied(left, op, "") }))
		case graph.InfixLeft:
			table.Add(c.InfixLeft(row.Precedence, op, applied))
		case graph.InfixRight:
			table.Add(c.InfixRight(row.Precedence, op, applied))
		default:
			table.Add(c.InfixNone(row.Precedence, op, applied))
		}
	}
	return table.Spanned(func(v string, s peg.Span) string { return v + fmt.Sprint(s) })
}

func isShort(outline string) bool { return len(outline) < 12 }
