package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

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
	{"nested brackets", "e <- t '+' e / t '-' e / t\nt <- '(' e ')' / [0-9]", 20_000, nested("(", "1", ")"), false},
	{"nested seas", blocks, 10_000, nested("{ a ", "", " b }"), false},
	{"many islands", "s <- ~x~* ';'\nx <- 'x'", 100_000, nested("--x--", ";", ""), false},
	{"many islands, no closer", "s <- ~x~* ';'\nx <- 'x'", 100_000, nested("--x--", "", ""), true},
	{"many islands in tokens", "s <- SEA(x, '\"' [^\"]* '\"' / .)*\nx <- 'x'", 100_000, nested(`-"x"-x`, "", ""), false},
	{"openers with no closer", "s <- ~b~* ~''~\nb <- '{' ~''~ '}'", 100_000, nested("{ a ", "", ""), false},
	{"nested openers with no closer", blocks, 10_000, nested("{ a ", "", ""), true},
	{"declared names", "s <- (DECLARE(t, id) ' ')* ';' (DECLARED(t, id) ' ')*\nid <- [a-z0-9]+", 20_000,
		func(n int) string { return numbered("n%d ", n) + ";" + numbered("n%d ", n) }, false},
	{"a left-recursive chain", "e <- e '-' n / n\nn <- [0-9]", 100_000, nested("1-", "1", ""), false},
	{"one long word in prose", "s <- ~m~* ~''~\nm <- [a-z]+ '@' [a-z]+", 50_000, nested("a", "", ""), false},
}

var unclosedTags = hardCase{"500 distinct unclosed tags", "e <- OPENTAG (e / '<' name '>')* CLOSETAG\nname <- [a-z0-9]+", 500,
	func(n int) string { return "<r>" + numbered("<t%d>", n) + "</r>" }, false}

// oneCase is how the suite tells a copy of this program which parse to time.
const oneCase = "ATOLL_BENCH_CASE"

// contender times each parse in a new process. In one process, the small input would be parsed in
// the heap that the large one has grown, and never pay for a page or a collection.
func (h hardCase) contender(n int) contender {
	return contender{name: h.name, elsewhere: func() (time.Duration, error) {
		self, err := os.Executable()
		if err != nil {
			return 0, err
		}
		child := exec.Command(self, "scaling")
		child.Env = append(os.Environ(), fmt.Sprintf("%s=%q %d", oneCase, h.name, n))
		child.Stderr = os.Stderr
		out, err := child.Output()
		if err != nil {
			return 0, err
		}
		words := strings.Fields(string(out))
		return time.ParseDuration(words[len(words)-1])
	}}
}

func timeOneCase(request string) error {
	var name string
	var n int
	if _, err := fmt.Sscanf(request, "%q %d", &name, &n); err != nil {
		return err
	}
	all := append(slices.Clone(hardCases), unclosedTags)
	h := all[slices.IndexFunc(all, func(h hardCase) bool { return h.name == name })]
	g, err := compileText(h.grammar)
	if err != nil {
		return err
	}
	input, start := h.input(n), time.Now()
	if _, err := g.Tree(input, peg.WithMaxDepth(math.MaxInt)); h.rejected != (err != nil) {
		return errors.Join(errors.New("the wrong verdict"), err)
	}
	fmt.Println(time.Since(start))
	return nil
}

func scaling() error {
	if request := os.Getenv(oneCase); request != "" {
		return timeOneCase(request)
	}
	for _, h := range hardCases {
		r, err := measure(h.contender(h.size), h.contender(10*h.size))
		if err != nil {
			return err
		}
		fmt.Printf("%-30s n=%-6d %12v; ten times that takes %4.1f times as long\n", h.name, h.size, r[0].time, float64(r[1].time)/float64(r[0].time))
	}
	r, err := measure(unclosedTags.contender(unclosedTags.size))
	if err != nil {
		return err
	}
	fmt.Printf("%-39s %12v\n", unclosedTags.name, r[0].time)
	return errors.Join(manyKeywords(), tooDeep())
}

// manyKeywords explains an error at a place where each of a grammar's keywords could have come.
func manyKeywords() error {
	var contenders []contender
	for _, count := range []int{1000, 20_000} {
		g, err := compileText("%skip _blank\ns <- (" + numbered("'word%d' / ", count) + "'last')*\n_blank <- ' '")
		if err != nil {
			return err
		}
		contenders = append(contenders, validating("keywords", func() bool { return g.Recognize("last wordy") != nil }))
	}
	r, err := measure(contenders...)
	if err == nil {
		fmt.Printf("%-39s %12v; twenty times as many take %4.1f times as long\n", "an error among 1,000 keywords", r[0].time, float64(r[1].time)/float64(r[0].time))
	}
	return err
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
