package notation_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func ExampleData() {
	rules, _ := notation.Parse("date.peg", `date <- year:[0-9]{4} '-' month:[0-9]{1,2}`)
	value, _ := peg.MustCompile(notation.Data(rules.Start())).Parse("2026-7")
	if date, ok := value.(*notation.Object); ok {
		fmt.Println(date.Get("year"))
	}
	_ = notation.WriteJSON(os.Stdout, value)
	// Output:
	// 2026
	// {"#rule":"date","year":"2026","month":"7"}
}

func Example_childrenByLabel() {
	rules, _ := notation.Parse("call.peg", `call <- name:[a-z]+ '(' arguments:number ** ',' ')'  number <- [0-9]+`)
	tree, _ := peg.MustCompile(rules.Start()).Tree("max(1,22)")
	fmt.Println(tree.Child("name").Text)
	for argument := range tree.Labelled("arguments") {
		fmt.Println(argument.Name, argument.Text)
	}
	// Output:
	// max
	// number 1
	// number 22
}

func asJSON(t *testing.T, value notation.Value) string {
	t.Helper()
	var b strings.Builder
	require.NoError(t, notation.WriteJSON(&b, value))
	return b.String()
}

// withTokens gives a grammar white space, comments, numbers and names.
func withTokens(rules string) string {
	return "%skip _s\n" + rules + "\n_s <- [ \\n] / '#' [^\\n]*\nn <- <[0-9]+>\nw <- NAME([a-zA-Z]+)"
}

func startOf(t *testing.T, grammar string) peg.Parser[struct{}] {
	t.Helper()
	rules, err := notation.Parse("g.peg", grammar, notation.WithFS(fstest.MapFS{
		"plain.peg":  {Data: []byte("word <- [a-z]+\ntwice(x) <- x x")},
		"shore.peg":  {Data: []byte("b <- '{' ~[0-9]~ rest <- '{' x:~''~")},
		"spaced.peg": {Data: []byte(withTokens("sum <- OPERATORS(n / w, LEFT('+'))"))},
	}))
	require.NoError(t, err, grammar)
	return rules.Start()
}

func TestValues(t *testing.T) {
	for _, test := range []struct{ grammar, input, want string }{
		{"s <- 'a'+", "aa", `"aa"`},
		{"s <- a? a <- 'a'", "", `null`},
		{"s <- a / 'b' a <- 'a'", "b", `"b"`},
		{"s <- '(' _h ')' _h <- a a <- 'a'", "(a)", `"a"`},
		{"s <- a a? a <- 'a'", "a", `["a"]`},
		{"s <- '(' s* ')'", "(()(()))", `[[],[[]]]`},
		{"s <- n ** op  n <- [0-9] op <- [+-]", "1+2", `["1","+","2"]`},
		{"s <- x:'a'? (y:'b')? (z:'c')*", "", `{"#rule":"s","x":"","y":null,"z":[]}`},
		{"s <- (x:a+ ';')* a <- 'a'", "aa;a;", `{"#rule":"s","x":["a","a","a"]}`},
		{"s <- x:(y:a a) a <- 'a'", "aa", `{"#rule":"s","x":["a","a"],"y":"a"}`},
		{"s <- _p _p  _p <- k:[a-z]", "ab", `{"#rule":"s","k":["a","b"]}`},
		{"_s <- k:[a-z]", "a", `{"#rule":"_s","k":"a"}`},
		{"s <- &(x:'a') .", "a", `{"#rule":"s","x":null}`},
		{"s <- w:word _ word <- [a-z]+ _  _ <- ' '*", "a ", `{"#rule":"s","w":"a "}`},
		{"s <- l(a) l(x) <- x l(x)? a <- 'a'", "aa", `["a",["a"]]`},
		{"s <- PUSH(x:[ab]) y:POP", "aa", `{"#rule":"s","x":"a","y":"a"}`},
		{withTokens("s <- 'a' '+' 'b'"), " a + b # c", `"a + b"`},
		{withTokens("s <- x:<n '.' n>"), "1.2 ", `{"#rule":"s","x":"1.2"}`},
		{withTokens("s <- <a:[0-9] '.' b:[0-9]>"), "1.2 ", `{"#rule":"s","a":"1","b":"2"}`},
		{withTokens("s <- DECLARE(t, w) DECLARED(t, w)"), "a  a", `["a","a"]`},
		{withTokens("s <- (~p~)* p <- 'let' k:w"), "? let a ; let b !", `[{"#rule":"p","k":"a"},{"#rule":"p","k":"b"}]`},
		{withTokens("e <- l:e '+' r:n / r:n"), "1 + 2", `{"#rule":"e","l":{"#rule":"e","l":null,"r":"1"},"r":"2"}`},
		{withTokens("s <- e ** ',' e <- OPERATORS(<[0-9]>, POSTFIX('!'))"), "1, 2 !", `["1",{"#rule":"e","left":"2","op":"!","right":null}]`},
		{withTokens("e <- OPERATORS(n, RIGHT('?' then:e ':'))"), "1?2:3", `{"#rule":"e","left":"1","op":"?","right":"3","then":"2"}`},
		{withTokens("s <- _e _e <- OPERATORS(n, LEFT('+'))"), "1+2+3", `["1","2","3"]`},
		{withTokens("%contextual 'get'\ns <- 'get' w"), "get get", `"get"`},
		{withTokens("%import 'plain.peg' as p\ns <- p.twice(n) p.word n"), "1 2 a 3", `[["1","2"],"a","3"]`},
		{"%import 'spaced.peg' as e\ns <- '=' e.sum", "= 1 + a ", `{"#rule":"e.sum","left":"1","op":"+","right":"a"}`},
		{"%skip indent\n%skip block\ns <- LINES(l) l <- x:'a'+ NEWLINE block <- '(' [^)]* ')'", "(c)\na (\n) a\n", `[{"#rule":"l","x":"a (\n) a"}]`},
		{withTokens("%import 'shore.peg' as l\ns <- l.b '}'"), "{x 1 y}", `"{x 1 y"`},
		{withTokens("%import 'shore.peg' as l\ns <- l.rest '}'"), "{a b c}", `{"#rule":"l.rest","x":"a b c"}`},
		{withTokens("e <- OPERATORS(w, POSTFIX('.' f:w))"), "a . b", `{"#rule":"e","left":"a","op":".","right":null,"f":"b"}`},
		{withTokens("e <- OPERATORS(w, POSTFIX(_p)) _p <- '!' / '?' '.' f:w"), "a?. b", `{"#rule":"e","left":"a","op":"?.","right":null,"f":"b"}`},
		{withTokens("e <- OPERATORS(w, POSTFIX('[' n ']'))"), "a[1]", `{"#rule":"e","left":"a","op":"1","right":null}`},
		{withTokens("s <- PUSH(<'*'>) POP w"), "* *a", `"a"`},
		{"s <- PUSH('a') POP 'b'", "aab", `"aab"`},
		{"%skip _s\n%skip _c\ns <- 'a' 'b' _s <- ' '* _c <- '#'", "a # b", `"a # b"`},
		{"s <- ('a'?){3} ('b'{1000}){0,1000}", "a", `"a"`},
		{"%skip indent\ns <- 'a' 'b'", "  a b", `"a b"`},
	} {
		value, err := pegtest.Run(t, notation.Data(startOf(t, test.grammar)), test.input)
		if assert.NoError(t, err, test.grammar) {
			assert.Equal(t, test.want+"\n", asJSON(t, value), test.grammar)
		}
	}
}

func TestKeywords(t *testing.T) {
	for _, test := range []struct{ grammar, input, want string }{
		{withTokens("s <- 'let' w"), "let let", "1:5: `let` is reserved here"},
		{withTokens("s <- PUSH(w) ':' POP w?"), "ab : abc", `1:6: got "abc", want "ab"`},
		{withTokens("s <- w  unused <- 'let'"), "let", "1:1: `let` is reserved here"},
		{withTokens("s <- 'let'i w 'in'"), "LET Let in", "1:5: `Let` is reserved here"},
		{withTokens("s <- 'let'i w 'in' w"), "LET IN in in", "1:11: `in` is reserved here"},
		{withTokens("s <- w RESERVING(w, 'yield')"), "yield yield", "1:7: `yield` is reserved here"},
		{withTokens("s <- 'if' <w '.' w>"), "if a.if", "1:6: `if` is reserved here"},
		{withTokens("%import 'spaced.peg' as e\ns <- 'let' e.sum"), "let 1 + let", "1:9: `let` is reserved here"},
		{"%skip _s\ns <- 'if' '-' NAME([a-z-]+) _s <- ' '", "if-a", `1:1: got "if", want "if"`},
	} {
		_, err := pegtest.Run(t, startOf(t, test.grammar), test.input)
		assert.EqualError(t, err, test.want, test.grammar)
	}
}

func TestTreesOfTheNewForms(t *testing.T) {
	table := withTokens("e <- OPERATORS(n / '(' e ')', LEFT('+'), LEFT('*'), PREFIX('-'))")
	for _, test := range []struct{ grammar, input, want string }{
		{table, " 1 ", "e(n'1')"},
		{table, "1 + 2 * -3 # c", "e(n'1' e(n'2' e(n'3')))"},
		{table, "(1 + 2) * 3", "e(e(n'1' n'2') n'3')"},
		{withTokens("s <- p* p <- 'a' x:';'? empty  empty <- ''"), "a a ; ", "s(p(empty'') p(empty''))"},
		{withTokens("s <- t+ t <- <n '.' n> '!'"), "1.2 ! # c\n3.4!\n", "s(t'1.2 !' t'3.4!')"},
		{"s <- a(b)* a <- 'a' b <- 'b'", "abb", "s(a'a' b'b' b'b')"},
		{"s <- [a-z]i  i <- '!'", "a!", "s(i'!')"},
		{"s <- NAME('a') LEFT TEXT  NAME <- 'n' LEFT <- 'l' TEXT <- 't'", "nalt", "s(NAME'n' LEFT'l' TEXT't')"},
	} {
		start := startOf(t, test.grammar)
		_, err := pegtest.Run(t, start, test.input)
		require.NoError(t, err, test.grammar)
		tree, _ := peg.MustCompile(start).Tree(test.input)
		assert.Equal(t, test.want, pegtest.Outline(tree), test.grammar)
	}
}

func TestApplicationsHaveLabelledChildren(t *testing.T) {
	tree, err := peg.MustCompile(startOf(t, withTokens("e <- OPERATORS(n, LEFT('+'), PREFIX('-'))"))).Tree("1 + 2 + - 3 ")
	require.NoError(t, err)
	assert.Equal(t, "1 + 2", tree.Child("left").Text)
	assert.Equal(t, "+", tree.Child("op").Text)
	assert.Equal(t, "- 3", tree.Child("right").Text)
	assert.Nil(t, tree.Child("right").Child("left"))
	assert.Len(t, slices.Collect(tree.Labelled("op")), 1)
}

func TestRecoveredItemsAreLeftOutOfValues(t *testing.T) {
	for grammar, options := range map[string][]peg.Option{"s <- RECOVER(p)*": nil, "s <- p*": {peg.WithRecovery()}} {
		data := notation.Data(startOf(t, withTokens(grammar+" p <- k:w '=' n ';'")))
		value, err := pegtest.Run(t, data, "a = 1;\nb = ;\nc = 3;", options...)
		assert.EqualError(t, err, `2:5: got ";", want n`)
		assert.JSONEq(t, `[{"#rule":"p","k":"a"},{"#rule":"p","k":"c"}]`, asJSON(t, value))
	}
}

func TestWhatRecoverSkipsIsNoValue(t *testing.T) {
	for grammar, want := range map[string]string{
		"s <- (x:RECOVER(<[0-9]+>) ';')*":                   `{"#rule":"s","x":["1","3"]}`,
		"s <- (x:RECOVER(n / 'null') ';')*":                 `{"#rule":"s","x":["1","3"]}`,
		"s <- (x:_v ';')* _v <- 'null' / RECOVER(<[0-9]+>)": `{"#rule":"s","x":["1","3"]}`,
		"s <- (v ';')* v <- RECOVER(<[0-9]+>)":              `["1",null,"3"]`,
		"s <- v* v <- x:RECOVER(<[0-9]+>) ';'":              `[{"#rule":"v","x":"1"},{"#rule":"v","x":null},{"#rule":"v","x":"3"}]`,
	} {
		value, err := pegtest.Run(t, notation.Data(startOf(t, withTokens(grammar))), "1; ?; 3;")
		require.Error(t, err, grammar)
		assert.JSONEq(t, want, asJSON(t, value), grammar)
	}
}

func TestARespeltKeywordHasItsTrueValue(t *testing.T) {
	data := notation.Data(startOf(t, withTokens("s <- (k:'message' w ';')*")))
	value, err := peg.MustCompile(data).Parse("mesage a;\nmessage b;", peg.WithRecovery())
	require.Error(t, err)
	assert.JSONEq(t, `{"#rule":"s","k":["message","message"]}`, asJSON(t, value))
}

func TestLongChainsNeedNoDeepStack(t *testing.T) {
	const length = 50_000
	start, input := startOf(t, withTokens("e <- OPERATORS(n, LEFT('+'))")), strings.Repeat("1 + ", length)+"1"
	value, err := peg.MustCompile(notation.Data(start)).Parse(input)
	require.NoError(t, err)
	assert.Equal(t, length, strings.Count(asJSON(t, value), "#rule"))
	tree, err := peg.MustCompile(start).Tree(input)
	require.NoError(t, err)
	assert.Equal(t, strings.TrimSuffix(input, " + 1"), tree.Child("left").Text)
}

func TestDataNeedsALoadedRule(t *testing.T) {
	_, err := peg.Compile(notation.Data(c.Lit("a")))
	assert.EqualError(t, err, "notation.Data takes a rule of a loaded grammar")
}

func TestMistakesInTheNewForms(t *testing.T) {
	for grammar, want := range map[string]string{
		"s <- 'a'{3,1}":                  "1:10: the counts run backwards; write {1,3}",
		"s <- 'a'{0}":                    "1:10: a count of 0 matches nothing; write '' for that",
		"s <- 'a'{99999999999999999999}": "1:10: the count is too large: the limit is 100000",
		"s <- e{1000} e <- ('a'?){1000}": "1:6: counts inside each other ask for more than 100000 rounds of something that can be empty; make each round consume something",
		"s <- x:'a' { return x }":        "1:12: braces hold a count, such as {3} or {2,4}; there are no actions, and labels such as x:a make the values",
		"s <- FOLDED('a' 'b')":           "1:6: FOLDED needs %skip indent, whose tokens are the ones that skip its line breaks",
		"s <- 'a' **":                    "1:12: got end of input, want a separator",
		"s <- x:":                        "1:8: got end of input, want an expression",
		"s <- f('a', 'b')":               `1:6: undefined rule "f"`,
		"s <- s('a', 'b')":               "1:6: s takes no arguments",
		"s <- f  f(x) <- x":              "1:6: f takes 1 argument in brackets",
		"s <- '' f(x, x) <- x":           `1:14: rule "f" already has a parameter "x"`,
		"s <- '' f(x) <- y":              `1:17: undefined rule "y"`,
		"f(x) <- x":                      "1:1: every rule has parameters, so none can be the start",
		"s <- f('a') f(x) <- f((x x))":   `1:21: the arguments of "f" grow without end, or beyond the limit of 200000 terms`,
		"s <- [a-z]i":                    `1:11: undefined rule "i"; only a literal takes i, so write both cases in a class, as in [a-zA-Z]`,
		"s <- LEFT('+')":                 "1:6: LEFT is a row of a table; write OPERATORS(operand, LEFT(…))",
		"s <- OPERATORS('a', '+')":       "1:21: got an expression, want a row: LEFT(op), RIGHT(op), NONE(op), PREFIX(op) or POSTFIX(op)",
		"s <- OPERATORS(x:., LEFT('+'))": `1:16: the label "x" in this operand has no node to belong to; remove it, since an application has left and right, or make the operand a visible rule of its own`,
		"s <- OPERATORS(., LEFT(op:.))":  `1:24: every application has the label "op" already; choose another for this operator`,
		"s <- FREEING(s, s)":             "1:17: got an expression, want a word in quotes, such as 'await'",
		"%skip blank s <- ''":            `1:7: undefined rule "blank"`,
		"%skip EOF s <- ''":              "1:7: %skip takes a rule, or the word indent; write a rule such as _skipped <- EOF",
		"%outline t s <- ''":             `1:10: undefined rule "t"`,
		"%skip indent s <- s [a] [b]* s": `1:21: under %skip, a class or "." must be inside a token; write <[a] [b]*>`,
		"%skip indent s <- 'if' !.":      `1:25: under %skip, a class or "." must be inside a token; write <.>`,
	} {
		_, err := notation.Parse("g.peg", grammar)
		assert.EqualError(t, err, "g.peg:"+want, grammar)
	}
}

func TestTheBlankAfterAnIslandsNodeIsNoPartOfTheIsland(t *testing.T) {
	rules, err := notation.Parse("g.peg", "%skip _s\nf <- ~(name+ ';')~\nname <- <[a-z]+>\n_s <- ' '")
	require.NoError(t, err)
	for _, names := range []int{1, 20} {
		tree, err := peg.MustCompile(rules.Start()).Tree("? " + strings.Repeat("a ", names) + "; ?")
		require.NoError(t, err)
		var islands string
		for _, child := range tree.Children {
			if child.Island {
				islands += child.Text
			}
		}
		assert.Equal(t, strings.Repeat("a", names)+" ", islands)
	}
}
