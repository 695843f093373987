package lsp_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	pegcontext "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp"
	"github.com/atoll-peg/atoll/peg/notation"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

// Each sample here is a conversation with a server, so there are fewer than elsewhere.
func init() {
	if err := flag.Set("rapid.checks", "200"); err != nil {
		panic(err)
	}
}

const plan = `# A plan
# in two lines
task build:
  print("é😀", 1)  # why
  task 𝒾nner:
    after build
  after 𝒾nner, build

task test:
  task 𝒾nner:
    print("two
lines")
after build
`

func TestShapeOfAFile(t *testing.T) {
	e := steps(t)
	for name, text := range map[string]string{
		"LF": plan, "CRLF": strings.ReplaceAll(plan, "\n", "\r\n"), "CR": strings.ReplaceAll(plan, "\n", "\r"), "BOM": "\uFEFF" + plan,
	} {
		f := e.openAs("untitled:"+name, text)
		assert.Empty(t, f.problems(), name)
		assert.Equal(t, "[build[𝒾nner] test[𝒾nner]]", f.outline(), name)
		inner := ask[[]symbol](f, "documentSymbol")[0].Children[0]
		assert.Equal(t, "task 4:2-5:15 4:7-4:13", fmt.Sprint(inner.Detail, " ", inner.Range, " ", inner.SelectionRange), name)
		assert.Equal(t, []string{"0-1 comment", "2-6", "4-5", "8-11", "9-11", "10-11"}, f.folds(), name)
		assert.Equal(t, `comment:# A plan comment:# in two lines keyword:task function:build keyword:print string:"é😀" number:1 comment:# why `+
			`keyword:task function:𝒾nner keyword:after function:build keyword:after function:𝒾nner function:build `+
			`keyword:task function:test keyword:task function:𝒾nner keyword:print string:"two string:lines" keyword:after function:build`, f.colours(), name)
		assert.Equal(t, []string{"é", `"é😀"`, `print("é😀", 1)`}, f.selections(`"|é`)[:3], name)
		assert.Equal(t, []string{"untitled:" + name + " 2:5-2:10"}, f.definition("nner, build|"), name)
	}
}

func TestAnOldEditorGetsAFlatOutline(t *testing.T) {
	f := start(t, loaded(t, "testdata/steps.peg"), object{}).open(plan)
	var got []string
	for _, s := range ask[[]struct {
		Name, ContainerName string
		Location            location
	}](f, "documentSymbol") {
		got = append(got, fmt.Sprint(s.ContainerName, "/", s.Name, " ", s.Location.Range))
	}
	assert.Equal(t, []string{"/build 2:0-6:21", "build/𝒾nner 4:2-5:15", "/test 8:0-11:7", "test/𝒾nner 9:2-11:7"}, got)
}

func TestPositionsInUTF8(t *testing.T) {
	e := start(t, loaded(t, "testdata/steps.peg"), object{"capabilities": object{"general": object{"positionEncodings": []string{"utf-16", "utf-8"}}}})
	assert.Equal(t, "utf-8", e.offers["positionEncoding"])
	f := e.open(`print("é😀" ?)` + "\n")
	assert.Equal(t, "0:15-0:16", f.diagnostics()[0].Range.String())
	f.change(object{"range": span{position{0, 15}, position{0, 16}}, "text": ",7"})
	assert.Empty(t, f.problems())
	assert.Equal(t, []string{"0:0-0:5", "0:6-0:14", "0:16-0:17"}, texts(f.tokens("full")))
}

func TestChangesComeInOrderAndAreClamped(t *testing.T) {
	f := steps(t).open("task a:\n  print()")
	f.change(
		object{"range": span{position{0, 5}, position{0, 999}}, "text": "b:"},
		object{"range": span{position{99, 0}, position{1 << 30, 0}}, "text": "\ntask c:\n  print()"},
		object{"range": span{position{2, 6}, position{2, 5}}, "text": "d"},
	)
	assert.Empty(t, f.problems())
	assert.Equal(t, "[b d]", f.outline())
	assert.Empty(t, ask[[]location](f, "definition", object{"position": position{99, 99}}))
	f.change(object{"range": object{"start": position{-1, -1}, "end": object{"line": 1, "character": 1e300}}, "text": ""})
	assert.Equal(t, "[d]", f.outline())
}

func TestMistakesAndTheirFixes(t *testing.T) {
	e := steps(t)
	f := e.open("after\ntsak a:\n  print()\ntask build:\n  after biuld\n")
	assert.Equal(t, []string{"0:5-0:5", "1:0-1:4", "4:8-4:13"}, rangesOf(f.diagnostics()))
	assert.Equal(t, strings.Replace(f.text, "tsak", "task", 1), f.fixes(1)[`Replace "tsak" with "task"`])
	assert.Equal(t, strings.Replace(f.text, "biuld", "build", 1), f.fixes(4)[`Replace "biuld" with "build"`])
	assert.Empty(t, f.fixes(3))
	assert.Empty(t, ask[[]any](f, "codeAction", object{"range": span{}, "context": object{"only": []string{"refactor"}}}))

	assert.Equal(t, map[string]string{`Insert ","`: "print(1, 2)\n"}, e.open("print(1 2)\n").fixes(0))
	f = e.open("print(1,\n  2")
	note := f.diagnostics()[0].RelatedInformation[0]
	assert.Equal(t, `0:5-0:6 "(" opened here`, note.Location.Range.String()+" "+note.Message)
	assert.Equal(t, map[string]string{`Insert ")"`: "print(1,\n  2)"}, f.fixes(1))
}

func TestTheFixThatMendsComesFirst(t *testing.T) {
	e := editorFor(t, `%skip _  s <- _stat* EOF  _stat <- 'if' exp 'then' _stat* 'end' / 'say' exp ';' / call
		call <- name '(' exp ')'  exp <- (name / <[0-9]>) ++ 'and'  name <- NAME([a-z]+)  _ <- [ \n]`)
	const unclosed = "if x then\n  f(1\nend\n"
	for _, text := range []string{unclosed, strings.Repeat(unclosed+"say 1; say 2; say 3;\n", 5)} {
		f := e.open(text)
		before := f.colours()
		assert.Contains(t, f.fixes(2), `Replace "end" with "and"`)
		assert.Regexp(t, `^Insert " *\)`, f.preferredFix(2))
		assert.Equal(t, before, f.colours(), "a fix that is tried is taken back")
	}
	assert.Equal(t, `Replace "biuld" with "build"`, steps(t).open("task build:\n  after build, biuld\n").preferredFix(1))
}

func rangesOf(diagnostics []diagnostic) (ranges []string) {
	for _, d := range diagnostics {
		ranges = append(ranges, d.Range.String())
	}
	return ranges
}

func TestCompletion(t *testing.T) {
	f := steps(t).open("task one:\n  task hidden:\n    print()\ntask other:\n  \n  after o")
	assert.Equal(t, []string{"after", "print", "task"}, f.completions("other:\n  |"))
	assert.Equal(t, []string{"one", "other"}, f.completions("after |"))
	item := ask[struct{ Items []completionItem }](f, "completion", f.at("after o|")).Items[1]
	assert.Equal(t, strings.TrimSuffix(f.text, "o")+"other", applied(f.text, []textEdit{item.TextEdit}))
}

func TestNames(t *testing.T) {
	f := steps(t).openAs("untitled:f", plan)
	assert.Equal(t, []string{"untitled:f 4:7-4:13", "untitled:f 6:8-6:14"}, f.references("after |𝒾nner"))
	assert.Len(t, ask[[]location](f, "references", f.at("task |build"), object{"context": object{"includeDeclaration": false}}), 3)
	assert.Equal(t, []struct{ Kind int }{{3}, {2}, {2}, {2}}, ask[[]struct{ Kind int }](f, "documentHighlight", f.at("after b|uild")))
	assert.Equal(t, "```\ntask build:\n```", f.hover("after b|uild"))
	assert.Empty(t, f.references("|task"))

	assert.Equal(t, "build", ask[struct{ Placeholder string }](f, "prepareRename", f.at("after b|uild")).Placeholder)
	assert.Nil(t, ask[any](f, "prepareRename", f.at("|task")))
	assert.Equal(t, strings.ReplaceAll(plan, "build", "𝒶"), applied(plan, f.rename("after b|uild", "𝒶")[f.uri]))
	assert.Equal(t, strings.Replace(plan, "𝒾nner", "test", 2), applied(plan, f.rename("after |𝒾nner", "test")[f.uri]), "the scopes do not meet")
	for name, want := range map[string]string{
		"task": "cannot be this name", "a b": "cannot be this name", "": "cannot be this name", "1": "cannot be this name", "a # b": "cannot be this name",
		"a ": "cannot be this name", "test": "the name at 9:6 would refer to something else", "𝒾nner": "already declared",
	} {
		assert.Contains(t, f.refusal("rename", f.at("task |build"), object{"newName": name}), want, name)
	}

	f.replace(plan + "? ? ?\n")
	assert.Len(t, f.rename("task |build", "make")[f.uri], 4)
	f.replace(plan + "? ? build ? ?\n")
	assert.Contains(t, f.refusal("rename", f.at("task |build"), object{"newName": "make"}), "also at 14:5, in text with a mistake")
}

func TestColoursOfRules(t *testing.T) {
	for _, test := range []struct{ grammar, text, want string }{
		{ // Comments that are only trivia; a rule inside a token; the outer of two rules; a rule that is a keyword.
			`%skip _space %highlight escape 'regexp' %highlight name 'variable' %highlight callee 'function' %highlight truth 'enumMember' %highlight tag 'decorator'
			 s <- (callee '(' (name / string / truth / tag)* ')')*  callee <- name  name <- NAME([a-z]+)  truth <- 'yes' / 'no'  tag <- '@' 'for' <[0-9]>
			 string <- <'"' (escape / 'no' / [^"])* '"'>  escape <- '\\' .  _space <- [ \n] / '//' [^\n]*`,
			"f(x \"a\\n no\" // c\n  // d\n yes @ for 1)",
			`function:f variable:x string:"a regexp:\n string: no" comment:// c comment:// d enumMember:yes decorator:@ keyword:for decorator:1`,
		},
		{ // No %skip.
			`s <- ('let' _ Number)*  Number <- [0-9]+ ' '*  _ <- ([ \n] / '#' [^\n]*)*`,
			"let # c\n 12  let 3", "keyword:let comment:# c number:12 keyword:let number:3",
		},
		{
			`%skip indent %continuation '...' %comment '#' s <- LINES('go'+ NEWLINE)`,
			"go ...\n go # c\n", "keyword:go keyword:go comment:# c",
		},
	} {
		f := editorFor(t, test.grammar).open(test.text)
		assert.Empty(t, f.problems())
		assert.Equal(t, test.want, f.colours())
	}
}

func TestNamesOfSymbols(t *testing.T) {
	f := editorFor(t, `%skip _ %outline class_def _block entry
		s <- (class_def / _block / entry)*  class_def <- 'class' name s 'end'  _block <- 'begin' s 'end'  entry <- '-' name:(name name) name
		name <- NAME([a-z]+)  _ <- [ \n]`).open("class a begin\n- b\nc d end end")
	assert.Equal(t, "[a[begin[b c]]]", f.outline())
	assert.Equal(t, 5, ask[[]symbol](f, "documentSymbol")[0].Kind)
}

func TestDeepTreesGiveShallowAnswers(t *testing.T) {
	const depth = 5000
	f := editorFor(t, "%outline sum  s <- sum  sum <- sum '+' [0-9] / [0-9]").open("1" + strings.Repeat("+1", depth))
	levels, symbols := 0, ask[[]symbol](f, "documentSymbol")
	for ; len(symbols) == 1; symbols = symbols[0].Children {
		levels++
	}
	assert.Equal(t, []int{49, depth + 1}, []int{levels, levels + len(symbols)})
	assert.Len(t, f.selections("|1"), 100)
}

func TestALimitIsADiagnostic(t *testing.T) {
	grammar := save(t, t.TempDir(), "g.peg", "%outline s  s <- '(' s? ')'")
	f := start(t, loaded(t, grammar, lsp.WithParseOptions(peg.WithMaxDepth(5))), modern).open("((((((((((")
	assert.Contains(t, f.problems()[0], "nested too deeply")
	assert.Equal(t, []any{"[]", "", 1}, []any{f.outline(), f.colours(), len(f.selections("|("))})
	assert.Empty(t, f.references("|("))
}

func TestAnEditedFileIsLikeAFreshOne(t *testing.T) {
	pieces := []string{"", "  ", "\n", "\r\n", "\r", "x", `"`, "#", "😀", "\uFEFF", "task x:\n", "after x\n", "(", ")"}
	e := steps(t)
	editAndCompare := func(t *rapid.T, f *file) {
		somewhere := func(line int) position {
			units := offsets(f.text)[line]
			return position{line, slices.Index(units, rapid.SampledFrom(units).Draw(t, "offset"))}
		}
		line := rapid.IntRange(0, len(offsets(f.text))-1).Draw(t, "line")
		where := span{somewhere(line), somewhere(min(line+rapid.IntRange(0, 1).Draw(t, "lines"), len(offsets(f.text))-1))}
		if where.Start.Line == where.End.Line && where.Start.Character > where.End.Character {
			where.End = where.Start
		}
		inRange := f.tokens("range", object{"range": where})
		isBefore := func(a, b position) bool { return a.Line < b.Line || a.Line == b.Line && a.Character < b.Character }
		all := slices.DeleteFunc(f.tokens("full"), func(t token) bool { return !isBefore(t.Start, where.End) || !isBefore(where.Start, t.End) })
		if where.Start != where.End {
			require.ElementsMatch(t, all, inRange, "%q in %v", f.text, where)
		}

		f.edit(where, rapid.SampledFrom(pieces).Draw(t, "text"))
		fresh := e.open(f.text)
		require.Equal(t, []any{fresh.problems(), fresh.outline(), fresh.folds(), fresh.colours()}, []any{f.problems(), f.outline(), f.folds(), f.colours()}, "%q", f.text)
		fresh.close()
	}
	rapid.Check(t, func(t *rapid.T) {
		e.t, e.waiting = t, nil
		// Undeclared names are read in a quicker way once there are many.
		undeclared := rapid.SampledFrom([]int{0, 0, 0, 0, 0, 0, 0, 14}).Draw(t, "undeclared")
		f := e.open(strings.Repeat("after x, y\n", undeclared) + plan)
		for range 3 {
			editAndCompare(t, f)
		}
		f.close()
	})
}

// Memory stands in for time, since whatever goes over all the text copies it first.
func TestAKeystrokeDoesNotCopyTheFile(t *testing.T) {
	const item, items, keys = `"😀 text",`, 100_000, 20
	f := editorFor(t, `s <- (string ',')*  string <- '"' [^"]* '"'`).open(strings.Repeat(item, items))
	assert.Empty(t, f.problems())
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for i := range keys {
		at := position{0, (items-1-i)*10 + 1}
		f.change(object{"range": span{at, at}, "text": "x"})
		assert.Empty(t, f.problems())
		assert.Equal(t, at.Character+9, f.tokens("range", object{"range": span{at, position{0, at.Character + 1}}})[0].End.Character)
		assert.Len(t, ask[[]selection](f, "selectionRange", object{"positions": []position{at}}), 1)
	}
	runtime.ReadMemStats(&after)
	assert.Less(t, int(after.TotalAlloc-before.TotalAlloc)/keys, len(item)*items/4)
}

func TestTheGrammarIsReloaded(t *testing.T) {
	folder := t.TempDir()
	save(t, folder, "word.peg", "word <- 'a'")
	e := start(t, loaded(t, save(t, folder, "g.peg", "%import 'word.peg' as w  s <- w.word")), modern)
	f := e.open("b")
	assert.Len(t, f.problems(), 1)

	word := save(t, folder, "word.peg", "word <- 'b'")
	assert.Empty(t, f.problems(), "with no message from the editor")
	e.await(func(m message) bool { return m.Method == "workspace/semanticTokens/refresh" })

	save(t, folder, "word.peg", "word <- (")
	assert.Contains(t, e.told("showMessage"), "word.peg:1:10: got end of input")
	assert.Empty(t, e.open("b").problems())
	require.NoError(t, os.Remove(word))
	assert.Contains(t, e.told("showMessage"), "cannot import")

	save(t, folder, "g.peg", "%outline s  s <- name:'b'")
	assert.Equal(t, "[b]", f.outline(), "at once")
	assert.Equal(t, "The grammar loads again.", e.told("showMessage"))
}

func TestOptionsOfLoad(t *testing.T) {
	files := fstest.MapFS{"g.peg": {Data: []byte("first <- 'x'  second <- _digits '.' key:WORD  _digits <- [0-9]+")}}
	e := start(t, loaded(t, "g.peg", lsp.WithLoadOptions(notation.WithFS(files), notation.WithNonterminal("WORD", c.Ident())),
		lsp.WithStart("second"), lsp.WithHighlight("_digits", "label"), lsp.WithOutline("second", "key")), modern)
	f := e.open("12.go")
	assert.Equal(t, []string{"label:12", "[go]"}, []string{f.colours(), f.outline()})

	_, err := lsp.Load("testdata/steps.peg", lsp.WithStart("no"))
	assert.ErrorContains(t, err, `has no rule "no"`)
	_, err = lsp.Load("testdata/none.peg")
	assert.ErrorIs(t, err, os.ErrNotExist)
}

func TestAGrammarInGo(t *testing.T) {
	lex, names := c.NewLexer(c.Space(), c.BlockComment("/*", "*/")), pegcontext.NewNames("names")
	name := peg.Named("identifier", lex.Name(c.Ident()))
	let := peg.Named("let", c.Seq(lex.Keyword("let"), peg.Named("target", c.Declare(names, name)), lex.Symbol("="), peg.Named("_value", peg.Named("source", c.Declared(names, name)))))
	grammar := peg.MustCompile(c.Right(lex.Trivia(), c.Many(let)), peg.WithSetup(func(ctx *pegcontext.Context) { names.Add(ctx, "pi") }))
	check := func(_ context.Context, uri string, _ *peg.DocumentTree) []lsp.Diagnostic {
		return []lsp.Diagnostic{{
			Span: peg.Span{Start: 4, End: 5}, Severity: lsp.Hint, Code: "short", Message: uri,
			Notes: []lsp.Note{{Span: peg.Span{Start: -5, End: 999}, Message: "all"}}, Fixes: []peg.Fix{{Span: peg.Span{Start: 5, End: 5}, Text: "bc"}},
		}}
	}
	server, err := lsp.New(grammar, lsp.WithOutline("let", "identifier"), lsp.WithHighlight("identifier", "variable"), lsp.WithCheck(check))
	require.NoError(t, err)
	f := start(t, server, modern).openAs("untitled:go", "let a = pi /* x\n y */ let b = pi")
	d := f.checked(1)[0]
	assert.Equal(t, []any{"0:4-0:5", 4, "short", "untitled:go", "0:0-1:16"}, []any{d.Range.String(), d.Severity, d.Code, d.Message, d.RelatedInformation[0].Location.Range.String()})
	assert.Equal(t, map[string]string{`Insert "bc"`: strings.Replace(f.text, " a ", " abc ", 1)}, f.fixes(0))
	assert.Equal(t, "[a b]", f.outline())
	assert.Equal(t, []string{"0-1 comment"}, f.folds())
	assert.Equal(t, "keyword:let variable:a variable:pi comment:/* x comment: y */ keyword:let variable:b variable:pi", f.colours())
	assert.Len(t, f.references("p|i"), 2)
	assert.Equal(t, `"pi" is not declared in this file`, f.refusal("prepareRename", f.at("p|i")))

	for want, option := range map[string]lsp.Option{
		`WithOutline: the grammar has no rule "lett"; did you mean "let"?`: lsp.WithOutline("lett", ""),
		`WithOutline: the grammar has no rule "title"`:                     lsp.WithOutline("let", "title"),
		`WithHighlight: rule "_value" is hidden, so it makes no node`:      lsp.WithHighlight("_value", "type"),
		`WithHighlight: unknown type of token "tpye"`:                      lsp.WithHighlight("let", "tpye"),
		"only for Load": lsp.WithStart("let"),
	} {
		_, err := lsp.New(grammar, option)
		assert.ErrorContains(t, err, want)
	}
	_, err = lsp.New[int](nil)
	assert.ErrorContains(t, err, "nil")
}

func TestAMistakeDoesNotLoseABlockWhoseCloserIsOutOfLine(t *testing.T) {
	e := editorFor(t, `%skip _  %outline block  s <- _item*  _item <- block / name '=' '[' <[0-9]> ** ',' ']'
		block <- name '{' _item* '}'  name <- NAME([a-z]+)  _ <- [ \n]`)
	const lines = "  x = [1, 2, 3, 4]\n  y = [1, 2, 3, 4]\n  z = [1, 2, 3, 4]\n"
	f := e.open("a {\n  w = [1] @\n" + lines + "  }\nb {\n" + lines + "}\n")
	assert.Len(t, f.problems(), 1)
	assert.Equal(t, "[a b]", f.outline())
}
