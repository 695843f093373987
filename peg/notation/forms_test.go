package notation_test

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// outcome is a grammar, an input, and its value as JSON or else its error.
type outcome struct{ grammar, input, want string }

func checkOutcomes(t *testing.T, outcomes []outcome) {
	t.Helper()
	for _, o := range outcomes {
		value, err := pegtest.Run(t, notation.Data(startOf(t, o.grammar)), o.input)
		got := strings.TrimSpace(strings.ReplaceAll(asJSON(t, value), `"#rule":`, ""))
		if err != nil {
			got = err.Error()
		}
		assert.Equal(t, o.want, got, "%s\non %q", o.grammar, o.input)
	}
}

func TestTypedLeaves(t *testing.T) {
	checkOutcomes(t, []outcome{
		{withTokens("s <- INT(n)*"), "1 # c\n 010 ", `[1,10]`},
		{withTokens("s <- (INT(<[0-9.]+>) / FLOAT(<[0-9.]+>))*"), "1 1.5", `[1,1.5]`},
		{withTokens("s <- INT(<[0-9.]+>)*"), "1 1.5 2", `1:3: got "1.5", want an integer`},
		{withTokens("s <- INT(n)* w"), "1\n 99999999999999999999 a", `2:2: the number is out of range: it must fit in an int64`},
		{withTokens("s <- FLOAT(w)"), "inf", `1:1: got "inf", want a number`},
		{withTokens("s <- '=' size\nsize <- INT(<[0-9]+>)"), "= x", `1:3: got "x", want size`},
		{withTokens("s <- x:INT(n)? y:FLAG(w) z:FLAG('!')"), "a", `{"s","x":null,"y":true,"z":false}`},
		{withTokens("s <- on:FLAG('as' name:w)"), "as a", `{"s","on":true,"name":"a"}`},
		{withTokens("s <- on:FLAG('as' name:w)"), "", `{"s","on":false,"name":null}`},
		{withTokens("s <- x:INT(<sign:'-'? [0-9]+>)"), "-5 ", `{"s","x":-5,"sign":"-"}`},
		{withTokens("s <- x:FLAG(&w) y:w"), "a", `{"s","x":true,"y":"a"}`},
		{withTokens("s <- x:<'#' INT([0-9]+)> / x:<'$' INT([0-9]+)>"), "$5", `{"s","x":5}`},
		{withTokens("s <- <small>\nsmall <- INT([0-9]+)"), "99999999999999999999", `1:1: the number is out of range: it must fit in an int64`},
		{withTokens(`s <- w UNQUOTE(<'"' [^"]* '"'>)`), "a \"x\né\\q\" ", `2:2: bad escape \q`},
		{withTokens("s <- n / REJECT(x:w, 'no names here')"), "1", `"1"`},
		{withTokens("s <- n / REJECT(w w, 'no names here')"), " a b", `1:2: no names here`},
		{withTokens("s <- n / REJECT(w, 'no names here')"), "?", `1:1: got "?", want n`},
		{"s <- INT('a') FLAG\nINT <- 'i'\nFLAG <- 'f'", "iaf", `["i","f"]`},
	})
}

func TestTightAndLoose(t *testing.T) {
	const both = "s <- pair '|' TIGHT(pair)\npair <- l:w ':' r:w"
	const lines = "%skip indent\nf <- LINES(s NEWLINE)\ns <- TIGHT('\"' (BRACKETS('{', LOOSE(w+), '}') / t)* '\"')\nt <- [a-z ]+\nw <- <[a-z]+>"
	checkOutcomes(t, []outcome{
		{withTokens(both), "a : b | c:d ", `[{"pair","l":"a","r":"b"},{"pair","l":"c","r":"d"}]`},
		{withTokens(both), "a : b | c :d", `1:10: got " ", want ":"`},
		{withTokens("s <- TIGHT(size:n unit:'px' [0-9]) px:w"), "1px2 px", `{"s","size":"1","unit":"px","px":"px"}`},
		{withTokens("s <- 'if' TIGHT('$' w)"), "if $if", "1:5: `if` is reserved here"},
		{withTokens("s <- TIGHT('(' x:LOOSE(<[a-z]+>) y:INT(LOOSE(n)) ')' z:[ ]*)"), "( a # c\n 1 )  ", `{"s","x":"a","y":1,"z":"  "}`},
		{withTokens("s <- TIGHT('(' t ')')\nt <- LOOSE(<[a-z]+>)"), "( a )", `"a"`},
		{withTokens("s <- TIGHT('(' LOOSE(TIGHT(w '.' w) w) ')')"), "( a.b c )", `["a","b","c"]`},
		{withTokens("s <- <'(' LOOSE(w w) ')'> w"), "( a b ) c", `"c"`},
		{withTokens("s <- TIGHT(OPERATORS(n, LEFT('+')))"), "1+2 ", `{"s","left":"1","op":"+","right":"2"}`},
		{withTokens("s <- TIGHT(w (':' LOOSE(n '+' n) ';')*)"), "a: 1 + ;", `1:8: got ";", want n`},
		{withTokens("s <- glued(w, n)\nglued(a, b) <- TIGHT(a b)"), "a 1", `1:2: got " ", want n`},
		{"%import 'spaced.peg' as other\ns <- TIGHT(other.sum)", "1+ 2", `1:3: got " ", want n or w`},
		{"%skip _s\ns <- w*\nw <- <[a-z]+>\n_s <- ' ' / '/-' LOOSE(w)", "a /- b c", `["a","c"]`},
		{"s <- TIGHT(a LOOSE(a))\na <- 'a'", "aa", `["a","a"]`},
		{lines, "\" a{ b\n c } \" \n", `[[" a","b","c"," "]]`},
	})
}

func TestGaps(t *testing.T) {
	const comments = "%skip _s\ns <- w SAME_LINE w\nw <- <[a-z]+>\n_s <- [ \\r\\n] / '/*' [^*]* '*/'"
	// One way reads the blank as text and the other as trivia, so that both call t at the same place.
	const twoWays = "s <- w t '!' / <[a-z] ' '> t '?' / w t '.'\nt <- '(' t ')' / TOUCHING x:n / y:n"
	checkOutcomes(t, []outcome{
		{withTokens("s <- w TOUCHING n"), "a1", `["a","1"]`},
		{withTokens("s <- w TOUCHING n"), "a 1", `1:3: no space or comment may come before this`},
		{withTokens("s <- w (TOUCHING n)? ';'"), "a 1", `1:3: got "1", want ";"`},
		{withTokens("s <- w !TOUCHING n"), "a#\n1", `["a","1"]`},
		{withTokens("s <- TOUCHING SAME_LINE w"), "a", `"a"`},
		{withTokens("s <- TOUCHING w"), " a", `1:2: no space or comment may come before this`},
		{withTokens("s <- SAME_LINE w"), "\na", `2:1: no line break may come before this`},
		{withTokens("s <- <[a-z] '\\n'> SAME_LINE TOUCHING w"), "a\nb", `"b"`},
		{withTokens("s <- w &(n '!' / n) TOUCHING n"), "a1 ", `["a","1"]`},
		{withTokens("s <- (w (!SAME_LINE / EOF))*"), "a\nb c", `2:3: got "c", want a line break or end of input`},
		{withTokens("s <- OPERATORS(n, LEFT(SAME_LINE '<'), LEFT(!TOUCHING '<<'))"), "1 << 2", `{"s","left":"1","op":"<<","right":"2"}`},
		{comments, "a /* */ b", `["a","b"]`},
		{comments, "a /*\n*/ b", `2:4: no line break may come before this`},
		{comments, "a\rb", `2:1: no line break may come before this`},
		{withTokens(twoWays), "a 1?", `[{"t","x":"1","y":null}]`},
		{withTokens(twoWays), "a 1.", `["a",{"t","x":null,"y":"1"}]`},
		{withTokens("s <- x:s SAME_LINE '+' n / y:n"), "1 + 2\n+ 3", `2:1: got "+", want end of input`},
		{"s <- w _ TOUCHING w\nw <- [a-z]\n_ <- [ ]*", "a b", `1:3: no space or comment may come before this`},
	})
}

func TestCounts(t *testing.T) {
	const netstring = "s <- PUSH('-'? [0-9x]+) ':' data:BYTES(POP) ','"
	const arrays = "s <- '*' TIMES([0-9], v)\nv <- s / [a-z]"
	const literal = "s <- '|' INDENTED([1-9], '\\n' (MARGIN(0) lines:[^\\n]* '\\n')+)"
	checkOutcomes(t, []outcome{
		{netstring, "3:é,,", `{"s","data":"é,"}`},
		{netstring, "0x2:ab,", `{"s","data":"ab"}`},
		{netstring, "5:ab,", `1:6: got end of input, want 2 more bytes`},
		{netstring, "-1:,", `1:4: the count -1 is negative`},
		{netstring, "2147483648:", `1:12: the count 2147483648 is out of range: the limit is 2147483647`},
		{"s <- BYTES(POP)", "", `1:1: POP finds nothing on its stack`},
		{"s <- x:BYTES(2) y:BYTES([0-9])", "ab1c", `{"s","x":"ab","y":"1c"}`},
		{arrays, "*3a*2bc*0", `["a",["b","c"],[]]`},
		{arrays, "*3ab", `1:5: got end of input, want "*" or [a-z]`},
		{arrays, "*1ab", `1:4: got "b", want end of input`},
		{withTokens("s <- PUSH(n) rows:row* DROP\nrow <- TIMES(PEEK, w) ';'"), "2 a b; c d;", `{"s","rows":[["a","b"],["c","d"]]}`},
		{"s <- TIMES(2000000000, a?)\na <- 'a'", "aa", `1:3: got end of input, want "a"`},
		{"s <- TIMES(2, ~a~) ';'\na <- 'a'", "?a?a?;", `["a","a"]`},
		{literal, "|2\n   a\n  #\n", `{"s","lines":[" a","#"]}`},
		{literal, "|2\n a\n", `2:2: got "a", want indentation to column 3`},
		{literal, "|1\n\ta\n", `2:1: got "\t", want indentation to column 2`},
		{"s <- INDENTED(-1, HANGING(i))\ni <- [a-z] NEWLINE BLOCK(i)?", "a\n    b\n  c\n",
			"3:3: this indentation matches no outer level: the line starts at column 3, and the open blocks at 1, 5"},
		{"s <- INDENTED(-1, MARGIN(1) x:'a\\n' MARGIN(2) y:'b\\n') MARGIN(0) z:.", "a\n b\n ", `{"s","x":"a\n","y":"b\n","z":" "}`},
	})
}

func TestClosersInAnyCaseAndInAQueue(t *testing.T) {
	const heredocs = "s <- ('<' QUEUE([A-Z]))+ body*\nbody <- DEQUEUE text:([a-z] / '<' QUEUE([A-Z]))* POP"
	checkOutcomes(t, []outcome{
		{withTokens("s <- PUSH(w) ':' ANYCASE(PEEK) ANYCASE(POP) n"), "Ab: aB AB 1", `["Ab","1"]`},
		{withTokens("s <- PUSH(w) ':' ANYCASE(POP) w"), "Ab: abc", `1:5: got "abc", want "ab"`},
		{"s <- PUSH('k') ANYCASE(POP) x:.", "k\u212A!", `{"s","x":"!"}`},
		{"s <- PUSH([a-z]+) ':' ANYCASE(POP)", "ab:AC", `1:4: got "AC", want "ab"`},
		{heredocs, "<A<Bx<CAyBzC", `[{"body","text":"x<C"},{"body","text":"y"},{"body","text":"z"}]`},
		{heredocs, "<A<BxB", `1:6: got "B", want [a-z], "<" or "A"`},
		{"s <- &QUEUE('a') DEQUEUE 'a'", "a", `1:1: DEQUEUE finds nothing in its queue`},
	})
}

func TestRecoveryWithForms(t *testing.T) {
	const templates = "s <- (set ';')*\nset <- w '=' (string / w)\nstring <- TIGHT('\"' (text / '${' LOOSE(string / w) '}')* '\"')\ntext <- [^\"$\\n]+"
	const bulk = "s <- (bulk / int)*\nbulk <- '$' PUSH([0-9]+) '\\n' data:BYTES(POP) '\\n'\nint <- ':' INT([0-9]+) '\\n'"
	for _, o := range []outcome{
		{withTokens("s <- (INT(n) ';')*"), "1; 99999999999999999999; 3;", `[1,3]`},
		{withTokens(templates), "a = \"x;\nb = \"${ c }\";", `[["b",["c"]]]`},
		{withTokens(templates), "a a a \"${ c }; d = e; \";\nb = c;", `[["b","c"]]`},
		{withTokens("s <- (set (!SAME_LINE / EOF))*\nset <- w '=' (w / n)"), "a = 1\nb = )\n# z\nc = 2\n", `[["a","1"],["c","2"]]`},
		{bulk, "$2\nabc\n:1\n", `[1]`},
	} {
		value, err := pegtest.Run(t, notation.Data(startOf(t, o.grammar)), o.input, peg.WithRecovery())
		var mistakes peg.ErrorList
		require.ErrorAs(t, err, &mistakes, o.input)
		assert.Len(t, mistakes, 1, o.input)
		assert.Equal(t, o.want, strings.TrimSpace(asJSON(t, value)), o.input)
	}
}

func TestCompletionWithForms(t *testing.T) {
	const template = "s <- TIGHT('\"' (text / '${' LOOSE('true' / 'false') '}')* '\"')\ntext <- [^\"$]+"
	for _, o := range []outcome{
		{withTokens(template), "\"a ${ tr", "true"},
		{withTokens(template), "\"a ${ true ", "}"},
		{withTokens(strings.Replace(template, "'false'", "s", 1)), "\"a ${ \"${ tr", "true"},
		{withTokens("s <- 'do' (SAME_LINE 'now' / 'later')"), "do ", "later now"},
		{withTokens("s <- 'do' (SAME_LINE 'now' / 'later')"), "do\n", "later"},
		{withTokens("s <- FLAG('pub') ('let' / REJECT('var', 'no'))"), "", "let pub"},
		{withTokens("s <- PUSH(w) ':' ANYCASE(POP)"), "Bold: bO", "Bold"},
		{withTokens("s <- TIMES(n, 'more') 'end'"), "2 more ", "more"},
		{withTokens("s <- TIMES(n, 'more') 'end'"), "1 more ", "end"},
		{withTokens("s <- QUEUE(w) QUEUE(w) ':' DEQUEUE POP"), "one two: ", "one"},
	} {
		completions, err := peg.MustCompile(startOf(t, o.grammar)).Complete(o.input, len(o.input))
		require.NoError(t, err)
		var texts []string
		for _, completion := range completions {
			texts = append(texts, completion.Text)
		}
		assert.ElementsMatch(t, strings.Fields(o.want), texts, "%s\non %q", o.grammar, o.input)
	}
}

func TestMistakesInTheUseOfForms(t *testing.T) {
	for grammar, want := range map[string]string{
		"s <- REJECT('a', s)":           `1:18: got an expression, want a message in quotes, such as 'write := to assign'`,
		"s <- ANYCASE('a')":             `1:14: ANYCASE takes POP or PEEK; for a literal in any letter case, write 'a'i`,
		"s <- INT(1)":                   `1:10: got a number, want an expression; to match this text, write '1'`,
		"s <- BYTES(-1)":                `1:12: the count -1 is negative`,
		"s <- BYTES(99999999999)":       `1:12: the count 99999999999 is out of range: the limit is 2147483647`,
		"s <- TIMES(n:[0-9], 'a')":      `1:12: a label in a count has no value; read the count first, as in n:PUSH(digits), and give POP as the count`,
		"s <- MARGIN([0-9])":            `1:13: got an expression, want a number, as in MARGIN(0); for one that the input states, write INDENTED(count, MARGIN(0))`,
		withTokens("s <- LOOSE([a-z])"): `2:12: under %skip, a class or "." must be inside a token; write <[a-z]>`,
	} {
		_, err := notation.Parse("g.peg", grammar)
		assert.EqualError(t, err, "g.peg:"+want)
	}
	_, err := notation.Parse("g.peg", "s <- 'a'\nunused(n, m, p) <- MARGIN(n) TIMES(n, 'a') REJECT('a', m) ANYCASE(p)\nused <- unused(2, 'no', POP)")
	assert.NoError(t, err)
}

func TestBracketsNestAsDeepAsTheManualSays(t *testing.T) {
	for _, opener := range []string{"(", "x:!!('b' ", "FLAG("} {
		nested := func(depth int) string {
			return "s <- '(' [(] " + strings.Repeat(opener, depth) + "'a'" + strings.Repeat(")", depth)
		}
		_, err := notation.Parse("g.peg", nested(1000))
		require.NoError(t, err, opener)
		_, err = notation.Parse("g.peg", nested(1001))
		require.ErrorIs(t, err, peg.ErrTooDeep, opener)
		require.ErrorContains(t, err, "the limit is 1000 brackets")
	}
}

// linesOfItems has items that start with a test of the gap that the item before has left.
const linesOfItems = "item <- SAME_LINE (TOUCHING glued:_word / beside:_word) / below:_word\n_word <- n / w / '(' item* ')'"

func randomWords(random *rand.Rand, count int) string {
	var b strings.Builder
	for range count {
		b.WriteString([]string{"a", "1", "(b)", "(1\n2)"}[random.IntN(4)] + []string{"", " ", "\n", " # c\n  "}[random.IntN(4)])
	}
	return b.String()
}

func TestItemsSeeTheGapThatTheItemBeforeHasLeft(t *testing.T) {
	input := randomWords(rand.New(rand.NewPCG(1, 1)), 4000)
	whole, err := peg.MustCompile(notation.Data(startOf(t, withTokens("all <- item*\n"+linesOfItems)))).Parse(input)
	require.NoError(t, err)
	var streamed notation.List
	for item, err := range peg.MustCompile(notation.Data(startOf(t, withTokens(linesOfItems)))).Items(iotest.HalfReader(strings.NewReader(input))) {
		require.NoError(t, err)
		streamed = append(streamed, item)
	}
	assert.Equal(t, asJSON(t, whole), asJSON(t, streamed))
}

func editAtRandom(t *testing.T, g *peg.Grammar[struct{}], text string, edits int, insertions ...string) {
	t.Helper()
	random, doc := rand.New(rand.NewPCG(1, 2)), g.Document(text, peg.WithRecovery())
	pegtest.SameAsFresh(t, g, doc, peg.WithRecovery())
	for range edits {
		start, inserted := random.IntN(len(text)), insertions[random.IntN(len(insertions))]
		end := start + random.IntN(2)
		require.NoError(t, doc.Edit(peg.Span{Start: start, End: end}, inserted))
		pegtest.SameAsFresh(t, g, doc, peg.WithRecovery())
		_, err := g.Complete(doc.Text().String(), start)
		require.NoError(t, err)
		require.NoError(t, doc.Edit(peg.Span{Start: start, End: start + len(inserted)}, text[start:end]))
	}
}

func TestDocumentsNoticeAChangedGap(t *testing.T) {
	g := peg.MustCompile(startOf(t, withTokens("all <- item*\n"+linesOfItems)))
	editAtRandom(t, g, randomWords(rand.New(rand.NewPCG(1, 1)), 300), 60, "", " ", "\n", "?")
}

func TestDocumentsWithEveryFormAgreeWithAFreshParse(t *testing.T) {
	for _, stem := range []string{"testdata/stored/typed-forms", "testdata/stored/stated-forms"} {
		rules, err := notation.Load(stem + ".peg")
		require.NoError(t, err)
		sample, err := os.ReadFile(stem + ".txt")
		require.NoError(t, err)
		text := strings.Repeat(strings.ReplaceAll(string(sample), "é", "ee"), 4)
		editAtRandom(t, peg.MustCompile(rules.Start()), text, 30, "", " ", "\n", "9", `"`, `\`)
	}
}
