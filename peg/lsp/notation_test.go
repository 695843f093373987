package lsp_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp"
)

func notationEditor(t *testing.T) *editor { return start(t, lsp.ForNotation(""), modern) }

func TestMistakesInAGrammar(t *testing.T) {
	e := notationEditor(t)
	for grammar, want := range map[string][]string{
		"s <- 'a'":                       nil,
		"s <- '😀' namr\r\nname <- 'a' b": {`0:10-0:14 undefined rule "namr"; did you mean "name"?`, `1:12-1:13 undefined rule "b"`},
		"\uFEFFs <- x":                   {`0:6-0:7 undefined rule "x"`},
		"a <- b /\nb <-\nc <- 'x'\nd <- ) c": {
			`1:0-1:1 got "b", want an expression`, `2:0-2:1 got "c", want an expression`, `3:5-3:6 got ")", want an expression`,
		},
		"%skp a\na <- 'x'": {"0:0-0:4 unknown directive %skp; did you mean %skip?"},
		"":                 {"0:0-0:0 got end of input, want a directive or a rule"},
	} {
		assert.Equal(t, want, e.open(grammar).problems(), grammar)
	}
	f := e.open("s <- namr\nname <- 'a'")
	assert.Equal(t, map[string]string{`Replace "namr" with "name"`: "s <- name\nname <- 'a'"}, f.fixes(0))
}

func TestLintFindingsAreWarnings(t *testing.T) {
	found := notationEditor(t).open("op <- '<' / '<='\nspare <- 'x'").diagnostics()
	require.Len(t, found, 2)
	assert.Equal(t, []any{"0:12-0:16", 2, "hidden-option"}, []any{found[0].Range.String(), found[0].Severity, found[0].Code})
	assert.Equal(t, []any{"1:0-1:5", "unused-rule", []int{1}}, []any{found[1].Range.String(), found[1].Code, found[1].Tags})
}

func TestNoRuleOfAnImportedFileIsUnused(t *testing.T) {
	const tokens = "op <- '<' / '<='\nspare <- 'x'"
	e, folder := notationEditor(t), t.TempDir()
	save(t, folder, "beside/main.peg", "%import 'lex.peg' as lex\ns <- lex.spare")
	assert.Equal(t, []string{"0:12-0:16"}, rangesOf(e.openAs(uriOf(filepath.Join(folder, "beside/lex.peg")), tokens).diagnostics()))

	e = notationEditor(t)
	f := e.openAs(uriOf(save(t, folder, "lib/lex.peg", tokens)), tokens)
	assert.Len(t, f.problems(), 2)
	importer := e.openAs(uriOf(filepath.Join(folder, "main.peg")), "%import 'lib/lex.peg' as lex\ns <- lex.spare")
	assert.Len(t, f.problems(), 1)
	importer.close()
	assert.Len(t, f.problems(), 2)
}

const (
	mainGrammar = "%import 'lib/words.peg' as w\nlist <- w.word ++ ',' word\nword <- '.'\n"
	wordGrammar = "# A word.\nword <- letter+ word?\nletter <- [a-z]\n"
)

func project(t *testing.T) (*editor, string) {
	folder := filepath.Join(t.TempDir(), "my é project")
	save(t, folder, "main.peg", mainGrammar)
	save(t, folder, "lib/words.peg", wordGrammar)
	save(t, folder, "more/other.peg", "%import '../lib/words.peg' as x\n%outline x.word\ns <- ( x.word")
	save(t, folder, ".hidden/copy.peg", "%import '../lib/words.peg' as x\ns <- x.word")
	return start(t, lsp.ForNotation(""), object{"rootUri": uriOf(folder), "capabilities": modern["capabilities"]}), folder
}

func TestRulesAcrossImports(t *testing.T) {
	e, folder := project(t)
	f := e.openAs(uriOf(filepath.Join(folder, "main.peg")), mainGrammar)
	assert.Empty(t, f.problems())
	assert.Equal(t, []string{"words.peg 1:0-1:4"}, f.definition("w.wo|rd"))
	assert.Equal(t, []string{"main.peg 2:0-2:4"}, f.definition("',' word|"))
	assert.Equal(t, []string{"main.peg 0:27-0:28"}, f.definition("|w.word"))
	assert.Equal(t, []string{"words.peg 0:0-0:0"}, f.definition("lib|/words"))
	assert.Equal(t, "```\n# A word.\nword <- letter+ word?\n```", f.hover("w.wo|rd"))

	everywhere := []string{"main.peg 1:10-1:14", "words.peg 1:0-1:4", "words.peg 1:16-1:20", "other.peg 1:11-1:15", "other.peg 2:9-2:13"}
	assert.ElementsMatch(t, everywhere, f.references("w.wo|rd"))
	lib := e.openAs(uriOf(filepath.Join(folder, "lib/words.peg")), wordGrammar)
	assert.ElementsMatch(t, everywhere, lib.references("|word <-"))
	assert.Len(t, ask[[]any](lib, "documentHighlight", lib.at("|word <-")), 2)

	lib.edit(span{}, "\n\n")
	changes := f.rename("w.wo|rd", "term")
	assert.Len(t, changes, 3)
	assert.Equal(t, strings.Replace(mainGrammar, "w.word", "w.term", 1), applied(f.text, changes[f.uri]))
	assert.Equal(t, "\n\n# A word.\nterm <- letter+ term?\nletter <- [a-z]\n", applied(lib.text, changes[lib.uri]))
	assert.Equal(t, `"letter" is already defined, at words.peg:5:1`, f.refusal("rename", f.at("w.wo|rd"), object{"newName": "letter"}))
	assert.Equal(t, "%import 'lib/words.peg' as lib\nlist <- lib.word ++ ',' word\nword <- '.'\n", applied(f.text, f.rename("|w.word", "lib")[f.uri]))
}

func TestAFileIsOneWhateverItsPath(t *testing.T) {
	e, folder := project(t)
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(folder, link); err != nil {
		t.Skip(err)
	}
	f := e.openAs(uriOf(filepath.Join(link, "main.peg")), mainGrammar)
	assert.Len(t, f.references("w.wo|rd"), 5)
}

func TestImportersFollowWhatTheyImport(t *testing.T) {
	e, folder := project(t)
	f := e.openAs(uriOf(filepath.Join(folder, "main.peg")), mainGrammar)
	assert.Empty(t, f.problems())

	lib := e.openAs(uriOf(filepath.Join(folder, "lib/words.peg")), "word <- leter")
	found := f.diagnostics()
	require.Len(t, found, 1)
	assert.Equal(t, `0:8-0:23 words.peg:1:9: undefined rule "leter"`, found[0].Range.String()+" "+found[0].Message)
	assert.Equal(t, "words.peg 0:8-0:13", found[0].RelatedInformation[0].Location.String())

	lib.replace("ward <- 'x'")
	assert.Equal(t, []string{`1:8-1:14 undefined rule "w.word"; did you mean "w.ward"?`}, f.problems())
	assert.Contains(t, f.fixes(1), `Replace "w.word" with "w.ward"`)
	lib.close()
	assert.Empty(t, f.problems())

	require.NoError(t, os.Remove(filepath.Join(folder, "lib/words.peg")))
	assert.Contains(t, f.problems()[0], "0:8-0:23 cannot import ")
	f.replace("%import 'lib' as w\ns <- w.x")
	assert.Contains(t, f.problems()[0], "not a regular file")
}

func TestCircularImports(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "b.peg", "%import 'a.peg' as a\nb <- '(' a.a ')' / 'x'")
	f := notationEditor(t).openAs(uriOf(filepath.Join(folder, "a.peg")), "%import 'b.peg' as b\na <- b.b nothing")
	assert.Equal(t, []string{`1:9-1:16 undefined rule "nothing"`}, f.problems())
	assert.Equal(t, []string{"a.peg 1:0-1:1", "b.peg 1:11-1:12"}, f.references("|a <-"))
}

func TestNamesInABrokenGrammar(t *testing.T) {
	f := notationEditor(t).open("s <- pair(k, 'k') ( ( [k\npair(k, v) <- k:k v # k\nk <- DECLARE(k, k) 'x'v\nv <- NEWLINE")
	assert.NotEmpty(t, f.problems())
	assert.Equal(t, "s <- pair(key, 'k') ( ( [k\npair(k, v) <- k:k v # k\nkey <- DECLARE(k, key) 'x'v\nv <- NEWLINE", applied(f.text, f.rename("|k <-", "key")[f.uri]))
	assert.Equal(t, "s <- pair(k, 'k') ( ( [k\npair(s, v) <- k:s v # k\nk <- DECLARE(k, k) 'x'v\nv <- NEWLINE", applied(f.text, f.rename("k:|k", "s")[f.uri]))

	for _, test := range []struct{ at, name, want string }{
		{"|k <-", "two words", "is not a name"},
		{"|k <-", "", "is not a name"},
		{"|k <-", "pair", `"pair" is already defined, at untitled:2:2:1`},
		{"|k <-", "EOF", "would hide the built-in"},
		{"k:|k", "v", `"v" is already defined`},
		{"|v <-", "i", "would mean something else"},
		{"NEW|LINE", "x", "cannot be renamed"},
		{"# |k", "x", "no name here"},
	} {
		assert.Contains(t, f.refusal("rename", f.at(test.at), object{"newName": test.name}), test.want)
	}
	f.replace("s <- f('x')\nf(p) <- p r\nr <- 'r'")
	assert.Contains(t, f.refusal("rename", f.at("|r <-"), object{"newName": "p"}), "the r at untitled:2:2:11 would mean something else")
	assert.Contains(t, f.refusal("rename", f.at("f(|p"), object{"newName": "r"}), "would mean something else")
}

func TestShapeOfAGrammar(t *testing.T) {
	f := notationEditor(t).open("# One\n# two\n%import 'a' as a\n%import 'b' as b\ns <- x:f(<[a]{2}>)\n  / a.r EOF # c\n\nf(p) \"an f\" <- p")
	assert.Equal(t, "[s f]", f.outline())
	assert.Equal(t, []string{"0-1 comment", "2-3 imports", "4-5"}, f.folds())
	assert.Equal(t, []string{"a", "[a]", "<[a]{2}>", "f(<[a]{2}>)", "s <- x:f(<[a]{2}>)\n  / a.r EOF", f.text}, f.selections("[|a]"))
	assert.Equal(t, "comment:# One comment:# two keyword:%import string:'a' keyword:as namespace:a keyword:%import string:'b' keyword:as namespace:b "+
		"function:s operator:<- property:x function:f operator:< regexp:[a] number:2 operator:> operator:/ namespace:a function:r macro:EOF comment:# c "+
		`function:f parameter:p string:"an f" operator:<- parameter:p`, f.colours())
}

func TestCompletionInAGrammar(t *testing.T) {
	e, folder := project(t)
	f := e.openAs(uriOf(filepath.Join(folder, "main.peg")), "")
	const header, rules = "%import 'lib/words.peg' as w\n", "\nline <- DECLARE(names, 'x')\n"
	for text, want := range map[string][]string{
		"s(lit) <- li|":            {"lit", "line", "LINES"},
		"s <- w.|":                 {"word", "letter"},
		"s <- w.l|":                {"letter"},
		"s <- 'a' w|":              {"w.word", "w.letter"},
		"s <- DECLARED(|":          {"names"},
		"s <- DEC|":                {"DECLARE", "DECLARED"},
		"s <- .|":                  nil,
		"s <- 'li|":                nil,
		"s <- 'a' # li|":           nil,
		"%co|":                     {"%comment", "%contextual", "%continuation"},
		"%skip |":                  {"indent", "line", "w.word", "w.letter"},
		"%format t|":               {"tight"},
		"%format indent |":         {"tab"},
		"%format comment |":        nil,
		"%format tight |":          {"before", "after", "line", "w.word", "w.letter"},
		"%format flush |":          {"line", "w.word", "w.letter"},
		"%format line ';' |":       {"in", "line", "w.word", "w.letter"},
		"%format line ';' in w.l|": {"letter"},
		"%outline line l|":         {"line"},
		"%highlight s 'ty|":        {"type", "typeParameter"},
	} {
		f.replace(header + strings.Replace(text, "|", "", 1) + rules)
		assert.Equal(t, want, f.completions(header+text), text)
	}
	f.replace("s <- NEWL")
	item := ask[struct{ Items []completionItem }](f, "completion", f.at("NEWL|")).Items[0]
	assert.Equal(t, "s <- NEWLINE", applied(f.text, []textEdit{item.TextEdit}))
	assert.Contains(t, item.Documentation.Value, "line break")
}

func TestEveryBuiltinAndDirectiveIsKnown(t *testing.T) {
	e := notationEditor(t)
	for _, help := range slices.Concat(pegsyntax.Builtins, pegsyntax.Directives) {
		before, colour := "s <- ", "macro:"
		if strings.HasPrefix(help.Form, "%") {
			before, colour = "", "keyword:"
		}
		f := e.open(before + help.Form)
		assert.Contains(t, f.completions(help.Name()+"|"), help.Name())
		assert.Contains(t, f.hover("|"+help.Name()), help.Text)
		assert.Contains(t, f.colours(), colour+help.Name())
	}
	f := e.open("%format tight before '(' s in s\ns <- INDENTED(2, s)")
	assert.Contains(t, f.hover("|before"), "Adjusts `atoll fmt`")
	assert.Equal(t, "keyword:%format keyword:tight keyword:before string:'(' function:s keyword:in function:s function:s operator:<- macro:INDENTED number:2 function:s", f.colours())
	assert.Len(t, f.references("in |s"), 4)
}

func TestHelpInAGrammar(t *testing.T) {
	f := notationEditor(t).open("%skip indent\ns <- BLOCK(fence) NAME SCOPE(t, SCOPE)\nfence <- '```' '<b>'\nNAME <- 'n'\nSCOPE <- 's'")
	assert.Contains(t, f.hover("BL|OCK"), "```\nBLOCK(item)\n```\n\nAfter a `NEWLINE`")
	assert.Contains(t, f.hover("%sk|ip"), "Names the trivia")
	assert.Equal(t, "````\nfence <- '```' '<b>'\n````", f.hover("(fen|ce"))
	assert.Equal(t, "```\nNAME <- 'n'\n```", f.hover("|NAME SCOPE"))
	assert.Contains(t, f.hover("|SCOPE("), "forgets")
	assert.Contains(t, f.hover("|SCOPE)"), "SCOPE <- 's'")

	plain := start(t, lsp.ForNotation(""), object{}).open("s <- s")
	assert.Equal(t, "s <- s", plain.hover("|s"))
}

func TestAnyTextIsServedAsAGrammar(t *testing.T) {
	pieces := []string{"a", "b", "i", " ", "\n", "\r\n", " <- ", "(", ")", ",", "'", "[", "#", ".", ":", "%import 'no' as a", "%highlight ", "%", "😀", "SCOPE(", "<", ">", "/"}
	e := notationEditor(t)
	rapid.Check(t, func(t *rapid.T) {
		e.t = t
		parts := rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 20).Draw(t, "parts")
		f := e.open(strings.Join(parts, ""))
		at := f.at(strings.Join(parts[:rapid.IntRange(0, len(parts)).Draw(t, "cursor")], "") + "|")
		for _, d := range f.diagnostics() {
			require.NotContains(t, d.Message, "panic")
			f.slice(d.Range)
		}
		for _, method := range []string{"completion", "hover", "references", "documentSymbol", "foldingRange", "selectionRange", "rename"} {
			reply := f.call("textDocument/"+method, f.params(at, object{"positions": []any{at["position"]}, "newName": "b"}))
			require.True(t, reply.Error == nil || reply.Error.Code == -32803, "%s: %v", method, reply.Error)
		}
		f.colours()
		f.close()
		e.waiting = nil
	})
}
