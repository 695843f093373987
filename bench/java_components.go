package main

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

func init() { suites["components"] = componentsSuite }

func componentsSuite() error {
	if err := compareLayers(); err != nil {
		return err
	}
	corpus, err := readJDK()
	if corpus == nil {
		return err
	}
	whole, err := inOnePiece(java.Grammar)
	if err != nil {
		return err
	}
	if err := corpus.agree(whole, java.Grammar); err != nil {
		return err
	}
	_, err = compare("Java, "+*jdkModule, corpus.size,
		readingAll("one piece", corpus.texts, whole.Parse), readingAll("5 components", corpus.texts, java.Grammar.Parse))
	return err
}

// inOnePiece returns a linked grammar with each import replaced by what it is bound to,
// as if its rules had called one another directly.
func inOnePiece[T any](linked peg.Parser[T]) (*peg.Grammar[T], error) {
	g, err := graph.Resolve(graph.Of(linked))
	if err != nil {
		return nil, err
	}
	// Imports and exports are rules with no name. So is an operator table, which stays.
	isJoint := func(n *graph.Node) bool {
		return n.Kind == graph.Rule && n.Name == "" && n.Kids[0].Kind != graph.Operators
	}
	for _, n := range g.Nodes {
		n.Component = ""
		for i := range n.Kids {
			for isJoint(n.Kids[i]) {
				n.Kids[i] = n.Kids[i].Kids[0]
			}
		}
	}
	return peg.Compile(graph.As[T](g.Root))
}

// layerOperators has an operator for each layer but the last, which is numbers and brackets.
const layerOperators = "|^&=<>+-*/"

// layered returns an expression grammar of 11 layers, cut into so many components. Every operand
// passes through them all, which is the worst case for a cut. With 0 it uses no components.
func layered(parts int, ownLexers bool) (*peg.Grammar[int], error) {
	const layers = len(layerOperators) + 1
	newLexer := func() *c.Lexer { return c.NewLexer(c.Space(), c.LineComment("#")) }
	lexers, components := []*c.Lexer{newLexer()}, []*component.Component(nil)
	for i := range parts {
		lexers = append(lexers, lexers[0])
		if ownLexers {
			lexers[i] = newLexer()
		}
		components = append(components, component.New(strconv.Itoa(i), lexers[i]))
	}
	rules := make([]*peg.Rule[int], layers)
	for i := range rules {
		rules[i] = peg.NewRule[int]("layer" + strconv.Itoa(i))
	}
	for i, rule := range rules {
		next := (i + 1) % layers
		part, nextPart := i*parts/layers, next*parts/layers
		lex, operand := lexers[part], peg.Parser[int](rules[next])
		if part != nextPart {
			component.Export(components[nextPart], "start", operand)
			operand = component.Import[int](components[part], strconv.Itoa(nextPart)+".start")
		}
		if next == 0 {
			rule.Define(c.Or(c.Token(lex, c.Int()), c.Between(lex.Symbol("("), operand, lex.Symbol(")"))))
		} else {
			rule.Define(c.Fold(operand, c.Right(lex.Symbol(layerOperators[i:i+1]), operand), func(a, b int) int { return a*(i+2) + b }))
		}
	}
	if parts == 0 {
		return peg.Compile(rules[0])
	}
	start, err := component.Link[int]("0.start", components...)
	if err != nil {
		return nil, err
	}
	return peg.Compile(start)
}

func compareLayers() error {
	random := rand.New(rand.NewPCG(1, 1))
	operator := func() string { return string(layerOperators[random.IntN(len(layerOperators))]) }
	var text strings.Builder
	for range 20_000 {
		fmt.Fprintf(&text, "%d %s (%d %s %d) %s\n", random.IntN(1000), operator(), random.IntN(1000), operator(), random.IntN(10), operator())
	}
	input := text.String() + "0"

	var contenders []contender
	var want int
	for i, cut := range []struct {
		name      string
		parts     int
		ownLexers bool
	}{
		{"one piece", 0, false}, {"4 components", 4, false}, {"11 components", 11, false},
		{"4, each with its own trivia", 4, true}, {"11, each with its own trivia", 11, true},
	} {
		grammar, err := layered(cut.parts, cut.ownLexers)
		if err != nil {
			return err
		}
		got, err := grammar.Parse(input)
		if i == 0 {
			want = got
		}
		if err != nil || got != want {
			return fmt.Errorf("%s disagrees with one piece: %w", cut.name, err)
		}
		contenders = append(contenders, readingAll(cut.name, []string{input}, grammar.Parse))
	}
	_, err := compare("expressions in 11 layers", len(input), contenders...)
	return err
}
