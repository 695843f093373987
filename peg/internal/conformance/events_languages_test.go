package conformance

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// streamed is grammars as people write them, with no cut that is only there for events. A text is
// its head, any number of its parts, and its tail.
var streamed = map[string]struct{ grammar, head, part, tail string }{
	"json": {`%skip _space
		value  <- object / array / string / number / <'true' / 'false' / 'null'>
		object <- '{' member ** ',' '}'
		member <- key:_text ':' value
		array  <- '[' value ** ',' ']'
		string <- _text
		number <- <'-'? [0-9]+ ('.' [0-9]+)?>
		_text  <- <'"' ([^"\\\n] / '\\' ["\\n])* '"'>
		_space <- [ \r\n] / comment
		comment <- '/*' (!'*/' .)* '*/'`,
		"{\"all\":\r\n [", `{"é": [1.5, "a\"b", null ], /* c */ "d": {} },` + "\r\n", "0]}\n"},
	"csv": {`file <- row* EOF
		row   <- !EOF field ++ ',' ('\n' / EOF)
		field <- '"' ([^"] / '""')* '"' / [^,"\n]*`,
		"a,b\n", "1,\"x\n\"\"y\",,é\n", "z"},
	"tags": {`element <- OPENTAG (element / text)* CLOSETAG / EMPTYTAG
		text <- [^<]+`,
		"<all a='1'>\n<list>", "<item n='2'>some <b>text</b><br/></item>\n", "</list></all>"},
	"layout": {`%skip indent
		%comment '#'
		file   <- LINES(_item)
		_item  <- job / run
		job    <- 'job' name:DECLARE(jobs, word) ':' NEWLINE BLOCK(_item) (ALIGN 'else' ':' NEWLINE BLOCK(_item))?
		run    <- 'run' DECLARED(jobs, word) list? NEWLINE
		list   <- BRACKETS('[', word ** ',', ']')
		word   <- NAME([a-z]+)`,
		"job all:\n", "  job b: # why\n    run all [x,\n y]\n\n  else:\n    run b\n", "run all\n"},
	"yaml": {`%skip indent
		%comment '#'
		file   <- LINES(pair)
		pair   <- key:<[a-z]+> ':' (NEWLINE BLOCK(pair / item) / scalar NEWLINE)
		item   <- '-' (HANGING(pair) / scalar NEWLINE)
		scalar <- <[0-9"] [^\n#]*>`,
		"all:\n", "  - a: 1\n    b:\n      - \"x\" # c\n  - 2\n", "end: 3\n"},
	"sea": {`file <- ~''~ '{' block* '}'
		block <- '(' ~''~ word ')' '\n'
		word  <- '!' [a-z]+`,
		"intro é {", "(some water ! and !more)\n", "}"},
	"stack": {`file <- PUSH([A-Z]+) '\n' (!PEEK line)* POP
		line <- [a-zA-Z ]* '\n'`,
		"END\n", "some EN text\nENx\n", "END"},
	"gaps": {`%skip _space
		list <- '[' (call / word / ';' SAME_LINE word)* ']'
		call <- word TOUCHING list
		word <- <[a-z]+>
		_space <- [ \n]`,
		"[", "f[a b ]\n g ; x\n", "]"},
}

func streamedGrammar(t *testing.T, name string) *peg.Grammar[struct{}] {
	t.Helper()
	rules, err := notation.Parse(name+".peg", strings.ReplaceAll(streamed[name].grammar, "\t", ""))
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

func streamedText(name string, size int) string {
	language := streamed[name]
	return language.head + strings.Repeat(language.part, size/len(language.part)) + language.tail
}

func TestOrdinaryGrammarsGiveWhatIsCertain(t *testing.T) {
	for _, each := range []struct{ language, prefix, want string }{
		{"json", `{"a": [1, "b`, `‹value|‹object|{‹member|‹key:|"a"›:‹~| ›‹value|‹array|[‹value|‹number|1››,‹~| ›‹value|‹string|"b`},
		{"json", `[1, `, `‹value|‹array|[‹value|‹number|1››,‹~| `},
		{"json", `[1 `, `‹value|‹array|[‹value|‹number|1››‹~| `},
		{"json", `[1, tr`, `‹value|‹array|[‹value|‹number|1››,‹~| ›‹value|`},
		{"json", `[12`, `‹value|‹array|[‹value|‹number|12`},
		{"json", `["a"`, `‹value|‹array|[‹value|‹string|"a"››`},
		{"json", "{}\n", "‹value|‹object|{}›‹~|\n"},
		{"json", `[1 /* so far *`, `‹value|‹array|[‹value|‹number|1››‹~| /* so far `},
		{"csv", "a,\"b\"\"c", "‹file|‹row|‹field|a›,‹field|\"b\"\"c"},
		{"csv", "a,b\n", "‹file|‹row|‹field|a›,‹field|b›\n›"},
		{"tags", "<a><b x='1'>te", "‹element|<a>‹element|<b x='1'>‹text|te"},
		{"tags", "<a " + strings.Repeat(" ", 900) + ">" + strings.Repeat("x", 200), "‹element|<a " + strings.Repeat(" ", 900) + ">‹text|" + strings.Repeat("x", 200)},
		{"layout", "job a:\n  run a\n", "‹file|‹job|job‹~| ›‹name:|‹word|a››:‹~|\n›‹~|  ›‹run|run‹~| ›‹word|a››"},
		{"layout", "job a:\n  run a [b,\n c ", "‹file|‹job|job‹~| ›‹name:|‹word|a››:‹~|\n›‹~|  ›‹run|run‹~| ›‹word|a›‹~| ›‹list|[‹word|b›,‹~|\n ›‹word|c›‹~| "},
		{"yaml", "a:\n  - b: 12", "‹file|‹pair|‹key:|a›:‹~|\n›‹~|  ›‹item|-‹~| ›‹pair|‹key:|b›:‹~| ›‹scalar|12"},
		{"sea", "so {(far ! and !", "‹file|‹≈|so ›{‹block|(‹≈|far ! and "},
		{"stack", "END\nab\nENx", "‹file|END\n‹line|ab\n›‹line|ENx"},
	} {
		assert.Equal(t, each.want, pegtest.EventsSoFar(t, streamedGrammar(t, each.language), each.prefix), "after %q", each.prefix)
	}
}

func TestOrdinaryGrammarsHoldLittleBack(t *testing.T) {
	for name := range streamed {
		g, text := streamedGrammar(t, name), streamedText(name, 100<<10)
		tree, err := g.Tree(text)
		require.NoError(t, err, name)
		for _, size := range []int{7, 1 << 20} {
			walk, err := pegtest.Events(t, g.Events(inPieces{strings.NewReader(text), size}, peg.WithMaxItemSize(32)))
			require.NoError(t, err, name)
			require.Equal(t, pegtest.Walk(tree), walk, name)
		}
	}
}

// The error is explained without the input that has been dropped, and may still point into that.
func TestAFailureFarIntoAStreamHasTheErrorOfParse(t *testing.T) {
	moveWindowOften(t, 1200, 1200)
	for name := range streamed {
		g, whole := streamedGrammar(t, name), streamedText(name, 8<<10)
		dice := rand.New(rand.NewPCG(1, 2))
		for range 25 {
			at, from := len(whole)-1-dice.IntN(80), len(whole)-1-dice.IntN(80)
			text := whole[:at]
			if dice.IntN(3) > 0 {
				text += whole[from:][:dice.IntN(2)] + whole[at+dice.IntN(2):]
			}
			want := peg.Describe(g.Recognize(text))
			walk, err := pegtest.Events(t, g.Events(inPieces{strings.NewReader(text), 1 + dice.IntN(9)}))
			require.Equal(t, want, peg.Describe(err), "%s: …%q", name, text[len(text)-200:])
			inLargeReads, err := pegtest.Events(t, g.Events(inPieces{strings.NewReader(text), 700}))
			require.Equal(t, want, peg.Describe(err), "%s: …%q", name, text[len(text)-200:])
			require.Equal(t, walk, inLargeReads, name)
		}
	}
}

func TestAStreamThatStopsSaysWhatWasOpen(t *testing.T) {
	long := strings.Repeat("so long ", 30<<10)
	for name, texts := range map[string][]string{
		"json": {"\n [" + strings.Repeat("1,\n", 80<<10) + "2", `["` + long, "[1, /*" + long},
		"tags": {"<a>\n <b>" + long},
	} {
		g := streamedGrammar(t, name)
		for _, text := range texts {
			walk, err := pegtest.Events(t, g.Events(strings.NewReader(text), peg.WithMaxItemSize(64)))
			assert.Len(t, pegtest.TextOf(walk), len(text))
			assert.Equal(t, peg.Describe(g.Recognize(text)), peg.Describe(err))
			assert.Regexp(t, "opened here|never closed", peg.Describe(err))
		}
	}
}

func TestABrokenItemBecomesAnErrorAndLaterOnesCome(t *testing.T) {
	for _, each := range []struct{ language, text, lost string }{
		{"json", `[1, @, 2]`, `@`},
		{"json", `[1 2, 3]`, ``},
		{"json", `[1, tru, {"a": 2}]`, `tru`},
		{"json", `[1, @ [4, "],"], 3]`, `@ [4, "],"]`},
		{"json", `{"a": "b\x, 1] c", "d": 2}`, `x, 1] c`},
		{"json", `{"a" 1, "b": 2}`, `1`},
		{"json", `[{"a": 1, 2]`, `2`},
		{"json", `[1, {"a": `, ``},
		{"csv", "a,b\"c,d\ne,f\n", `"c`},
		{"tags", "<a><b>x</c></b><d/></a>", `</c>`},
		{"tags", "<a><b x=1>t</b><d/></a>", `<b x=1>t</b>`},
		{"layout", "job a:\n  run 1 2\n  run a\nrun a\n", "1 2\n"},
		{"layout", "job a:\n  what\n  run a\nrun a\n", "what\n"},
		{"layout", "job a b:\n  run a\njob c:\n  run c\n", "b"},
		{"yaml", "a:\n  b: ?\n  c: 1\nd: 2\n", "?\n"},
	} {
		g := streamedGrammar(t, each.language)
		walk, err := pegtest.Events(t, g.Events(strings.NewReader(each.text), peg.WithRecovery()))
		name := fmt.Sprintf("%q gives %s and %v", each.text, walk, err)
		assert.Equal(t, 1, strings.Count(walk, "ERROR"), name)
		assert.Contains(t, walk, "‹ERROR|"+each.lost+"›", name)
		if list, isList := errors.AsType[peg.ErrorList](err); assert.True(t, isList, name) && assert.Len(t, list, 1, name) {
			assert.Equal(t, peg.Describe(g.Recognize(each.text)), peg.Describe(list), name)
		}
	}
}

func TestRecoveryGoesOnForAnyNumberOfMistakes(t *testing.T) {
	const count = 20 << 10
	text := "[" + strings.Repeat("1, @,\n", count) + "2]"
	walk, err := pegtest.Events(t, streamedGrammar(t, "json").Events(strings.NewReader(text), peg.WithRecovery(), peg.WithMaxErrors(3)))
	assert.Equal(t, count, strings.Count(walk, "‹ERROR|@›"))
	assert.Equal(t, count+1, strings.Count(walk, "‹number|"))
	assert.ErrorIs(t, err, peg.ErrTooManyErrors)
	assert.Regexp(t, `^1:5: .*\n2:4: .*\n3:4: .*\n4:4: too many errors[^\n]*$`, err.Error())
}
