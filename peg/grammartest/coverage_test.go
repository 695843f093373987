package grammartest_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/peg/grammartest"
)

func TestCoverage(t *testing.T) {
	const imported = "n <- '0' / '1'\nidle <- 'x'"
	for name, test := range map[string]struct {
		grammar string
		inputs  []string
		want    []string
	}{
		"rules, and nothing inside them": {"f <- 'a' / g\ng <- 'b' / 'c'", []string{"a"}, []string{"g.peg:1:12 option `g`", "g.peg:2:1 rule `g`"}},
		"options on their own lines":     {"f <- 'a'\n / 'b' ('c' / 'd')\n / 'e'", []string{"a", "bc"}, []string{"g.peg:2:15 option `'d'`", "g.peg:3:4 option `'e'`"}},
		"what may be absent": {"f <- 'a'? 'b'* [c]* 'd' ** ',' 'e' ++ ';'", []string{"e"}, []string{
			"g.peg:1:6 option `'a'`", "g.peg:1:11 item `'b'`", "g.peg:1:21 item `'d'`", "g.peg:1:28 separator `','`", "g.peg:1:39 separator `';'`",
		}},
		"tokens and trivia": {"%skip _s\nf <- <d+ / 'x'>*\nd <- [0] / [1]\n_s <- [ ] / [\\t] / '#' [a-z]*", []string{"00 #c 0"}, []string{
			"g.peg:2:12 option `'x'`", "g.peg:3:12 option `[1]`", "g.peg:4:13 option `[\\t]`",
		}},
		"comments of a layout":   {"%skip indent\n%skip c\nf <- LINES('a' NEWLINE)\nc <- '{' ('x' / 'y') '}'", []string{"{x}\na\n"}, []string{"g.peg:4:17 option `'y'`"}},
		"imports":                {"%import 'i.peg' as i\n%import 'i.peg' as j\nf <- i.n j.n / 'z'", []string{"01"}, []string{"g.peg:3:16 option `'z'`", "i.peg:2:1 rule `idle`"}},
		"any arguments count":    {"f <- p('a') p('b')\np(x) <- x '1' / x '2'\nq(x) <- x", []string{"a1b2"}, []string{"g.peg:3:1 rule `q`"}},
		"options of an argument": {"f <- p('a' / 'b')\np(x) <- x x", []string{"aa"}, []string{"g.peg:1:14 option `'b'`"}},
		"a parameter":            {"f <- p('a')\np(x) <- x ('b' / x)", []string{"ab"}, []string{"g.peg:2:11 the parameter that is option 2 of `('b' / x)`"}},
		"what is given up":       {"f <- OPERATORS('a', LEFT('*', '+')) '*=' / k '!'\nk <- 'a'", []string{"a+a*="}, []string{"g.peg:1:26 operator `'*'`", "g.peg:1:44 option `k '!'`", "g.peg:2:1 rule `k`"}},
		"results from the memo":  {"f <- g 'x' / g 'y' / g\ng <- '(' g ')' / 'a' / 'b'", []string{"(a)"}, []string{"g.peg:1:6 option `g 'x'`", "g.peg:1:14 option `g 'y'`", "g.peg:2:24 option `'b'`"}},
		"left recursion":         {"e <- e '+' n / n\nn <- '0' / '1'", []string{"0+1+1"}, nil},
		"lookaheads":             {"f <- !k &('c' / 'd') . / 'a'\nk <- 'a' / 'b'", []string{"a", "c"}, []string{"g.peg:1:17 option `'d'`", "g.peg:2:12 option `'b'`"}},
		"a rejected input":       {"f <- !('a' / 'b') .", []string{"a", "c"}, []string{"g.peg:1:14 option `'b'`"}},
		"a flag":                 {"f <- FLAG('a') FLAG('b') INT('1' / '2')", []string{"a1"}, []string{"g.peg:1:21 option `'b'`", "g.peg:1:36 option `'2'`"}},
		"what fails on purpose": {"f <- 'a' no / 'b' no / 'c' ^ !'' / REJECT('d', 'no d') / REJECT('e', 'no e') / 'z'\nno <- REJECT('!', 'no') / REJECT('?', 'no')", []string{"a!", "c", "d", "z"}, []string{
			"g.peg:1:15 option `'b' no`", "g.peg:1:58 option `REJECT('e', 'no e')`", "g.peg:2:27 option `REJECT('?', 'no')`",
		}},
		"the token of a sea":    {"f <- SEA('a', t)\nt <- 'xx' / 'yy' / .", []string{"xx-a"}, []string{"g.peg:2:13 option `'yy'`"}},
		"values that are moved": {"f <- x:RECOVER('a' / 'b') OPERATORS('n', POSTFIX('.' y:'c' / '!'))", []string{"an.c"}, []string{"g.peg:1:22 option `'b'`", "g.peg:1:62 option `'!'`"}},
	} {
		t.Run(name, func(t *testing.T) {
			cases := oneCase(":skip\n", "b", "")
			for _, input := range test.inputs {
				cases += oneCase(":quoted\n", strconv.Quote(input), "")
			}
			var got []string
			grammar := inFolder(t, map[string]string{"g.peg": test.grammar, "i.peg": imported, "t.txt": cases})
			for _, gap := range check(t, grammar, grammartest.WithCoverage()).Gaps {
				got = append(got, strings.Replace(gap.String(), ": no case matches", "", 1))
			}
			assert.Equal(t, test.want, got)
		})
	}
}
