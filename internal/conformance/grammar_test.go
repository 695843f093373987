package conformance

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
)

// expr is an expression of a random grammar. Its value is an outline of the rules that it matched.
type expr struct {
	op   string
	text string // of a literal or class
	rule int
	kids []*expr
}

func (e *expr) String() string {
	switch e.op {
	case "lit", "fold", "class":
		return fmt.Sprintf("%s%q", e.op, e.text)
	case "call":
		return fmt.Sprint("r", e.rule)
	}
	return fmt.Sprint(e.op, e.kids)
}

type grammar []*expr

func (g grammar) GoString() string { return fmt.Sprint([]*expr(g)) }

// Each family of operators is drawn on its own too, so that pairs of features meet often.
var (
	plainOps = []string{"seq", "seq", "seq", "or", "or", "opt", "star", "plus", "call", "call", "call", "lit", "class"}
	families = [][]string{
		{"and", "not", "cut", "twice", "label", "eof", "fold", "short", "trivia", "span", "until"},
		{"push", "push", "peek", "pop", "drop", "scopeStack"},
		{"declare", "declared", "scopeNames", "set", "get", "scopeKey"},
		{"sea", "sea", "sea", "tokenSea", "recover"},
	}
	arity = map[string]int{
		"lit": 0, "fold": 0, "class": 0, "call": 0, "eof": 0, "peek": 0, "pop": 0, "drop": 0, "get": 0, "tokenSea": 2,
	}
	alphabet = []string{"a", "a", "a", "b", "b", "c", "é"}
)

func drawGrammar(t *rapid.T) grammar {
	ops := plainOps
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
		for range kids {
			e.kids = append(e.kids, draw(depth-1))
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
	case "sea":
		return seas.Sea(kids[0])
	case "tokenSea":
		return seas.Sea(kids[0], seas.WithToken(kids[1]))
	default:
		return c.Recover(kids[0], func(s peg.Span) string { return fmt.Sprint("error", s) })
	}
}

func isShort(outline string) bool { return len(outline) < 12 }
