package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/peg"
)

func init() { suites["scaling"] = scaling }

// hardCase is a grammar and a family of inputs on which a naive engine is quadratic or worse.
type hardCase struct {
	name, grammar string
	size          int
	input         func(n int) string
	rejected      bool
}

func nested(opener, middle, closer string) func(int) string {
	return func(n int) string { return strings.Repeat(opener, n) + middle + strings.Repeat(closer, n) }
}

func numbered(format string, n int) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

const blocks = "block <- '{' (~block~+ / ~''~) '}'"

var hardCases = []hardCase{
	{"nested brackets", "e <- t '+' e / t '-' e / t\nt <- '(' e ')' / [0-9]", 2000, nested("(", "1", ")"), false},
	{"nested seas", blocks, 1000, nested("{ a ", "", " b }"), false},
	{"many islands", "s <- ~x~* ';'\nx <- 'x'", 20_000, nested("--x--", ";", ""), false},
	{"many islands, no closer", "s <- ~x~* ';'\nx <- 'x'", 20_000, nested("--x--", "", ""), true},
	{"many islands in tokens", "s <- SEA(x, '\"' [^\"]* '\"' / .)*\nx <- 'x'", 20_000, nested(`-"x"-x`, "", ""), false},
	{"openers with no closer", "s <- ~b~* ~''~\nb <- '{' ~''~ '}'", 20_000, nested("{ a ", "", ""), false},
	{"nested openers with no closer", blocks, 1000, nested("{ a ", "", ""), true},
	{"declared names", "s <- (DECLARE(t, id) ' ')* ';' (DECLARED(t, id) ' ')*\nid <- [a-z0-9]+", 20_000,
		func(n int) string { return numbered("n%d ", n) + ";" + numbered("n%d ", n) }, false},
	{"a left-recursive chain", "e <- e '-' n / n\nn <- [0-9]", 50_000, nested("1-", "1", ""), false},
	{"one long word in prose", "s <- ~m~* ~''~\nm <- [a-z]+ '@' [a-z]+", 50_000, nested("a", "", ""), false},
}

func (h hardCase) contender(n int) (contender, error) {
	g, err := compileText(h.grammar)
	input := h.input(n)
	return contender{name: h.name, run: func() error {
		if _, err := g.Tree(input); errors.Is(err, peg.ErrTooDeep) || h.rejected != (err != nil) {
			return errors.Join(errors.New("the wrong verdict"), err)
		}
		return nil
	}}, err
}

func (h hardCase) measure(sizes ...int) ([]result, error) {
	contenders := make([]contender, len(sizes))
	for i, n := range sizes {
		var err error
		if contenders[i], err = h.contender(n); err != nil {
			return nil, err
		}
	}
	return measure(contenders...)
}

func scaling() error {
	for _, h := range hardCases {
		r, err := h.measure(h.size, 10*h.size)
		if err != nil {
			return err
		}
		fmt.Printf("%-30s n=%-6d %12v; ten times that takes %4.1f times as long\n", h.name, h.size, r[0].time, float64(r[1].time)/float64(r[0].time))
	}
	tags := hardCase{"500 distinct unclosed tags", "e <- OPENTAG (e / '<' name '>')* CLOSETAG\nname <- [a-z0-9]+", 500,
		func(n int) string { return "<r>" + numbered("<t%d>", n) + "</r>" }, false}
	r, err := tags.measure(tags.size)
	if err != nil {
		return err
	}
	fmt.Printf("%-39s %12v\n", tags.name, r[0].time)
	return tooDeep()
}

func tooDeep() error {
	g, err := compileText(jsonNotation)
	if err != nil {
		return err
	}
	input, message := strings.Repeat("[", 20_000_000), ""
	r, err := measure(contender{name: "depth", run: func() error {
		err := g.Recognize(input)
		if !errors.Is(err, peg.ErrTooDeep) {
			return errors.Join(errors.New("no error about depth"), err)
		}
		message = err.Error()
		return nil
	}})
	if err == nil {
		fmt.Printf("%-39s %12v: %s\n", "twenty million [", r[0].time, message)
	}
	return err
}
