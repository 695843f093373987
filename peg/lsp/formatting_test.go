package lsp_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	pegcontext "github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/format"
	"github.com/atoll-peg/atoll/peg/lsp"
)

func indentOf(blanks int) object {
	return object{"options": object{"tabSize": max(blanks, 1), "insertSpaces": blanks > 0}}
}

func (f *file) formatted(blanks int) string {
	return applied(f.text, ask[[]textEdit](f, "formatting", indentOf(blanks)))
}

func TestFormattingAFile(t *testing.T) {
	const untidy, tidy = "task 𝒶 :  \n print(\"😀\" ,1) # why\n\n\n\nafter   𝒶", "task 𝒶:\n    print(\"😀\", 1) # why\n\nafter 𝒶\n"
	e := steps(t)
	assert.Equal(t, []any{true, true}, []any{e.offers["documentFormattingProvider"], e.offers["documentRangeFormattingProvider"]})
	for _, mark := range []string{"", "\uFEFF"} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			written := func(text string) string { return mark + strings.ReplaceAll(text, "\n", lineEnd) }
			assert.Equal(t, written(tidy), e.open(written(untidy)).formatted(4))
			assert.Empty(t, ask[[]textEdit](e.open(written(tidy)), "formatting", indentOf(4)))
		}
	}
	f := e.open(untidy)
	assert.Equal(t, strings.ReplaceAll(tidy, "    ", "\t"), f.formatted(0))
	assert.Equal(t, strings.ReplaceAll(tidy, "    ", "  "), f.formatted(1000), "an indent that cannot be had")
	for _, edit := range ask[[]textEdit](f, "formatting") {
		assert.Empty(t, strings.TrimSpace(f.slice(edit.Range)+edit.NewText), "only white space is touched")
	}
}

func TestFormattingARange(t *testing.T) {
	f := steps(t).open("print(1 ,2)\nprint(3 ,4)\nprint(5 ,6)\n")
	edits := ask[[]textEdit](f, "rangeFormatting", indentOf(2), object{"range": span{position{1, 0}, position{2, 0}}})
	assert.Equal(t, "print(1 ,2)\nprint(3, 4)\nprint(5 ,6)\n", applied(f.text, edits))
}

func TestAFileWithAMistakeIsNotFormatted(t *testing.T) {
	for _, f := range []*file{steps(t).open("print(1 ,2)\nprint(3 4"), notationEditor(t).open("a<-b\nb<-(")} {
		assert.Empty(t, ask[[]textEdit](f, "formatting", indentOf(2)))
		assert.Empty(t, ask[[]textEdit](f, "rangeFormatting", indentOf(2), firstLine))
	}
}

func TestTheGrammarOverrulesTheEditorsIndent(t *testing.T) {
	f := editorFor(t, `%skip indent  %format indent 3  %format tight '=' in pair  %outline _set
		s <- LINES(block)  block <- 'do' NEWLINE BLOCK(pair)  pair <- _set NEWLINE  _set <- 'a' '=' 'b'`).open("do\n a = b\n")
	assert.Equal(t, "do\n   a=b\n", f.formatted(8))
}

func TestFormattingAGrammar(t *testing.T) {
	assert.Equal(t, "list <- item ** ','\nx    <- 'x'\n", notationEditor(t).open("list<-item**','\nx<-'x'").formatted(8))
}

func TestFormattingWithOptionsInGo(t *testing.T) {
	lex, names := c.NewLexer(c.Space()), pegcontext.NewNames("names")
	name := c.Declared(names, lex.Name(c.Ident()))
	grammar := peg.MustCompile(c.Right(lex.Trivia(), c.Seq(name, lex.Symbol("="), name)), peg.WithRecovery())
	server, err := lsp.New(grammar, lsp.WithFormatOptions(format.Tight(format.Tokens("="))),
		lsp.WithParseOptions(peg.WithSetup(func(ctx *pegcontext.Context) { names.Add(ctx, "pi") })))
	require.NoError(t, err)
	e := start(t, server, modern)
	assert.Equal(t, "pi=pi\n", e.open("pi = pi").formatted(2))
	assert.Equal(t, "pi = = pi", e.open("pi = = pi").formatted(2))

	_, err = lsp.New(grammar, lsp.WithFormatOptions(format.WithIndent(0)))
	assert.ErrorContains(t, err, "an indent is from 1 to 16")
}
