package lsp_test

import (
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg/lsp"
	"github.com/atoll-peg/atoll/peg/notation"
)

// The work is counted in words that are read. A full search for each name reads at least three times what is allowed here.
func TestUndeclaredNamesTakeLittleWorkEach(t *testing.T) {
	for _, test := range []struct {
		use, written string
		lines, most  int
	}{
		{`DECLARED(v, word)`, "a%d", 2500, 6},
		{`DECLARED(v, word) ++ ','`, "a%d, b%[1]d", 500, 6},
		{`DECLARED(v, <word ('.' word)*>)`, "a.b%d", 500, 6},
		{`'$' DECLARED(v, word)`, "$a%d", 500, 10},
		{`<'&' DECLARED(v, word)>`, "&a%d", 500, 10},
		{`value  value <- word '(' value ** ',' ')' / DECLARED(v, word) / <[0-9]>`, "f(a%d, b%[1]d)", 500, 30},
	} {
		if testing.Short() {
			test.lines = 500
		}
		var read atomic.Int64
		counted := c.Filter(c.Ident(), "a word", func(string) bool { read.Add(1); return true })
		grammar := save(t, t.TempDir(), "g.peg", `%skip _  %outline use  s <- (let / use)*  let <- 'let' DECLARE(v, word) ';'
			word <- NAME(WORD)  _ <- [ \n]  use <- 'use' _used ';'  _used <- `+test.use)
		e := start(t, loaded(t, grammar, lsp.WithLoadOptions(notation.WithNonterminal("WORD", counted))), modern)
		var text strings.Builder
		for i := range test.lines {
			fmt.Fprintf(&text, "use "+test.written+";\n", i)
		}
		f := e.open(text.String())
		f.diagnostics()

		read.Store(0)
		f.edit(span{}, "let a0;")
		problems := f.problems()
		words := test.lines * len(strings.FieldsFunc(test.written, func(r rune) bool { return strings.ContainsRune(".,(", r) }))
		assert.Less(t, int(read.Load())/words, test.most, test.use)
		assert.Len(t, problems, 101, test.use)
		assert.GreaterOrEqual(t, strings.Count(f.outline(), "use"), test.lines-10, "after the first ten, no statement is lost with %s", test.use)
		assert.Equal(t, e.open(f.text).problems(), problems, test.use)
	}
}

func TestOtherMistakesAmongUndeclaredNamesKeepTheirFixes(t *testing.T) {
	const undeclared = "after a\nafter b\nafter c\n"
	f := steps(t).open("task t:\n  print()\n" + strings.Repeat(undeclared, 5) + "after t t\n" + undeclared + "aftr t\n" + undeclared)
	assert.Len(t, f.problems(), 23)
	assert.Contains(t, f.fixes(17), `Insert ","`)
	assert.Contains(t, f.fixes(21), `Replace "aftr" with "after"`)
}
