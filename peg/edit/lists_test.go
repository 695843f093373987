package edit_test

import (
	"strings"
	"testing"

	"github.com/atoll-peg/atoll/peg/edit"
)

func TestItemsInALine(t *testing.T) {
	const abc = "x  =  [a, b, c]  # keep\n"
	for want, changes := range map[string][]change{
		"[b, c]":             {drop("word a")},
		"[a, c]":             {drop("word b")},
		"[a, b]":             {drop("word c")},
		"[a]":                {drop("word c"), drop("word b")},
		"[b]":                {drop("word a"), drop("word c")},
		"[]":                 {drop("word a"), drop("word b"), drop("word c")},
		"[p, a, b, c, q]":    {after("word c", "q"), before("word a", "p")},
		"[a, p, q, r, b, c]": {before("word b", "r"), after("word a", "p"), after("word a", "q")},
		"[a, p]":             {after("word a", "p"), drop("word b"), drop("word c")},
		"[p, c]":             {before("word c", "p"), drop("word a"), drop("word b")},
		"[p, q]":             {drop("word a"), drop("word b"), drop("word c"), after("word b", "q"), before("word b", "p")},
		"[a, b, p]":          {drop("word c"), add("list", "p")},
		"[p, q + r, s, c]":   {put("word b", "q + r"), put("word a", "p"), after("word b", "s")},
	} {
		jobs.gives(t, abc, "x  =  "+want+"  # keep\n", changes...)
	}
	jobs.gives(t, "x = [ a,b ]", "x = [ a,b,c ]", after("word b", "c"))
	jobs.gives(t, "x = [ a , b ]", "x = [ b , c ]", after("word b", "c"), drop("word a"))
	jobs.gives(t, "x = [a, b,]", "x = [a, b, c,]", after("word b", "c"))
	jobs.gives(t, "x = [a, b,]", "x = [a,]", drop("word b"))
	jobs.gives(t, "x = [a,]", "x = []", drop("word a"))
}

func TestAListOfOneItemGetsItsSeparatorFromTheGrammar(t *testing.T) {
	jobs.gives(t, "x = [a]", "x = [p, a, q]", after("word a", "q"), before("word a", "p"))
	jobs.gives(t, "x = [a]\ny = [b,c]", "x = [a,p]\ny = [b,c]", after("word a", "p"))
	jobs.gives(t, "x = [\n\ta\n]", "x = [\n\ta,\n\tp\n]", after("word a", "p"))
	free(`all <- word ++ '|'`).gives(t, "a\n", "a | b\n", after("word", "b"))
	free(`all <- word ('.' word)*`).gives(t, "a", "b.a", before("word", "b"))
	free(`all <- word ('and' word)*`).gives(t, "a", "a and b", after("word", "b"))
	free(`all <- word+ ';'`).gives(t, "a;", "a b;", after("word", "b"))
}

func TestEmptyLists(t *testing.T) {
	jobs.gives(t, "x = []", "x = [a, b]", add("list", "a"), add("set", "b"))
	jobs.gives(t, "x = [ ]", "x = [ a ]", add("list", "a"))
	jobs.gives(t, "job j:\n\tx = [ # none\n\t]", "job j:\n\tx = [ # none\n\t\ta,\n\t\tb\n\t]", add("list", "a"), add("list", "b"))
	jobs.gives(t, "x = []", "x = [\n  [\n    a\n  ]\n]", add("list", "[\n  a\n]"))
	jobs.gives(t, "", "x = y\nz = w\n", add("file", "x = y"), add("file", "z = w"))
	jobs.gives(t, "\uFEFF# none", "\uFEFF# none\nx = y\n", add("file", "x = y"))
	jobs.gives(t, "job j():\n  x = y\n", "job j(a):\n  x = y\n  z = w\n", add("job", "z = w"),
		func(t *testing.T, e *edit.Editor) { e.AppendIn(find(t, e, "job"), "(", "a") })
	free(`all <- '{' (word ';')* '}'`).gives(t, "{}", "{\n  a;\n  b;\n}", add("all", "a"), add("all", "b"))
	free("all <- mod* 'var' word\nmod <- 'final'").gives(t, " var a", " final var a", add("all", "final"))
	free(`all <- 'do' word* 'end'`).gives(t, "do\nend", "do\n  a\nend", add("all", "a"))
	free(`all <- 'use' <[0-9]+> (',' word)*`).gives(t, "use 1", "use 1, a, b", add("all", "a"), add("all", "b"))
	jobs.gives(t, "x = y", `! 1:1: the set "x = y" has no list`, add("set", "a"))
}

func TestAppendFindsTheBody(t *testing.T) {
	script := free(`chunk <- block
block <- (set / if / function)* return?
set <- word '=' word
if <- 'if' word 'then' block ('elseif' word 'then' block)* 'end'
function <- 'function' word '(' word ** ',' ')' block 'end'
return <- 'return' call
call <- word '(' word ** ',' ')'`)
	for input, want := range map[string]string{
		"function f(a)\n  y = b\nend":                "function f(a)\n  y = b\n  x = c\nend",
		"function f(a)\nend":                         "function f(a)\n  x = c\nend",
		"function f(a)\n  y = b\n  return g(a)\nend": "function f(a)\n  y = b\n  x = c\n  return g(a)\nend",
		"if a then\n  y = b\nend":                    "if a then\n  y = b\n  x = c\nend",
		"if a then\nend":                             "if a then\n  x = c\nend",
	} {
		script.gives(t, input, want, add(strings.Fields(input)[0], "x = c"))
	}
	script.gives(t, "", "x = c\n", add("chunk", "x = c"))
	script.gives(t, "y = b\nreturn f()\n", "y = b\nx = c\nreturn f()\n", before("return", "x = c"))
	script.gives(t, "if a then end", "if a then x = c end", func(t *testing.T, e *edit.Editor) { e.AppendIn(find(t, e, "if"), "then", "x = c") })

	tables := written(`%skip _blank
file <- table*
table <- header _end (pair _end)*
header <- '[' key ++ '.' ']'
pair <- key '=' key
key <- <[a-z]+>
_end <- <'\n'>+ / EOF
_blank <- ' '`)
	tables.gives(t, "[e]\n[f]\n", "[e]\nc = d\n[f]\n", add("table", "c = d"))
}

func TestCommentsStayWithTheirItems(t *testing.T) {
	const (
		a     = "  # about a\n  a,  # beside a\n"
		b     = "  # about b\n  # more\n  b,  # beside b\n"
		lastB = "  # about b\n  # more\n  b  # beside b\n"
		c     = "  c  # beside c\n"
	)
	list := func(items string) string { return "x = [  # of the list\n" + items + "]\n" }
	jobs.gives(t, list(a+b+c), list(b+c), drop("word a"))
	jobs.gives(t, list(a+b+c), list(a+c), drop("word b"))
	jobs.gives(t, list(a+b+c), list(a+lastB), drop("word c"))
	jobs.gives(t, list(a+b+c), list(""), drop("word a"), drop("word b"), drop("word c"))
	jobs.gives(t, list(a+lastB), list("  p,\n"+a+"  q,\n"+b+"  r\n"), before("word a", "p"), before("word b", "q"), after("word b", "r"))
	jobs.gives(t, list(a+b), list(a+"  p,\n"), drop("word b"), after("word b", "p"))
	jobs.gives(t, list(a+"\n  # section\n\n"+b), list("  # section\n"), drop("word a"), drop("word b"))
	jobs.gives(t, "x = [a, # one\n     b]", "x = [a # one\n     ]", drop("word b"))
	jobs.gives(t, "x = [a, # one\n     b]", "x = [a, # one\n     p,\n     b]", after("word a", "p"))
	jobs.gives(t, "x = [a, b, # both\n     c]", "x = [a, # both\n     c]", drop("word b"))

	jobs.gives(t, "x = [a  # one\n]", "x = [  # one\n]", drop("word a"))

	jobs.gives(t, "#!run\nx = y\nz = w\n", "#!run\nz = w\n", drop("set x"))
	jobs.gives(t, "# head\n\n# of x\nx = y\nz = w\n", "# head\n\nz = w\n", drop("set x"))
	const job = "job j:\n  x = y\n  # end of j\n"
	jobs.gives(t, job+"# of z\nz = w\n", job+"p = q\n# of z\nz = w\n", after("job", "p = q"))
	jobs.gives(t, job+"z = w\n", job, drop("set z"))
	jobs.gives(t, job+"z = w\n", "z = w\n", drop("job"))

	call := free(`all <- '(' word ** ',' ')'`)
	const inline = "(/* 1 */ a /* 2 */, /* 3 */ b /* 4 */)"
	call.gives(t, inline, "(/* 3 */ b /* 4 */)", drop("word a"))
	call.gives(t, inline, "(/* 1 */ a /* 2 */)", drop("word b"))
	call.gives(t, "(\n /* one\n\n two */\n a,\n b\n)", "(\n b\n)", drop("word a"))
}

func TestBlankLines(t *testing.T) {
	const spaced, grouped = "a = x\n\nb = x\n\nc = x\n", "a = x\nb = x\n\nc = x\nd = x\n"
	jobs.gives(t, spaced, "b = x\n\nc = x\n", drop("set a"))
	jobs.gives(t, spaced, "a = x\n\nc = x\n", drop("set b"))
	jobs.gives(t, spaced, "a = x\n\nb = x\n", drop("set c"))
	jobs.gives(t, spaced, "", drop("set a"), drop("set b"), drop("set c"))
	jobs.gives(t, spaced, "p = x\n\n"+spaced+"\nq = x\n", before("set a", "p = x"), after("set c", "q = x"))
	jobs.gives(t, grouped, "a = x\n\nd = x\n", drop("set b"), drop("set c"))
	jobs.gives(t, grouped, "a = x\nb = x\np = x\n\nq = x\nc = x\nd = x\n", after("set b", "p = x"), before("set c", "q = x"))
	jobs.gives(t, "job j:\n  a = x\n", "job j:\n  a = x\n\n  b = x\n", after("set", "\nb = x\n"))
	jobs.gives(t, "a = x  \nb = x\n", "a = x  \n", drop("set b"))
}

func TestLeadingSeparators(t *testing.T) {
	const list = "x = [ a  # one\n    , b  # two\n    ]\n"
	jobs.gives(t, list, "x = [ b  # two\n    ]\n", drop("word a"))
	jobs.gives(t, list, "x = [ a  # one\n    ]\n", drop("word b"))
	jobs.gives(t, list, "x = [ p\n    , a  # one\n    , q\n    , b  # two\n    , r\n    ]\n",
		before("word a", "p"), after("word a", "q"), after("word b", "r"))
	options := free(`all <- '=' '|'? word ++ '|'`)
	options.gives(t, "=\n  | a\n  | b\n", "=\n  | p\n  | b\n", drop("word a"), before("word b", "p"))
	options.gives(t, "=\n  | a\n", "=\n  | a\n  | b\n", after("word a", "b"))
	free(`all <- ('-' word)*`).gives(t, "- a\n- b\n", "- p\n- a\n", before("word a", "p"), drop("word b"))
}

func TestWaysToWriteAList(t *testing.T) {
	for _, rules := range []string{
		`all <- '[' word ++ ',' ']'`,
		`all <- '[' (word (',' word)*)? ']'`,
		`all <- '[' head:word (',' tail:word)* ']'`,
		`all <- '[' head:word tail:(',' word)* ']'`,
		`all <- '[' (word ',')* word ']'`,
		`all <- '[' (word ','?)* ']'`,
		`all <- '[' (word (',' / &']'))* ']'`,
		"all <- '[' items ']'\nitems <- word _more*\n_more <- _comma word\n_comma <- ',' / ';'",
	} {
		t.Run(rules, func(t *testing.T) {
			list := free(rules)
			list.gives(t, "[a, b, c]", "[b, c]", drop("word a"))
			list.gives(t, "[a, b, c]", "[a, b]", drop("word c"))
			list.gives(t, "[a, b]", "[p, a, q, b, r]", before("word a", "p"), after("word a", "q"), after("word b", "r"))
			list.gives(t, "[a]", "[a, b]", after("word a", "b"))
			list.gives(t, "[a, b]", `! 1:5: "p, q" would not be one item of the list`, after("word b", "p, q"))
		})
	}
}

func TestAFirstItemThatIsReadApart(t *testing.T) {
	tuple := free(`all <- word (',' word ** ',')?`)
	tuple.gives(t, "a, b, c", "p, b, c", drop("word a"), before("word b", "p"))
	tuple.gives(t, "a, b", "a", drop("word b"))
}

func TestTerminators(t *testing.T) {
	block := free(`all <- '{' (word ';')* '}'`)
	block.gives(t, "{ a; }", "{ p; a; q; }", before("word a", "p"), after("word a", "q"))
	block.gives(t, "{\n  a; // one\n  b;\n}", "{\n  b;\n  c;\n}", drop("word a"), after("word b", "c"))
	loose := free(`all <- (word ';'?)*`)
	loose.gives(t, "a\n", "a\nb\n", after("word a", "b"))
	loose.gives(t, "a;\n", "a;\nb;\n", after("word a", "b"))
}

func TestItemsWithoutNodes(t *testing.T) {
	pairs := free(`all <- word '=' word (',' word '=' word)*`)
	pairs.gives(t, "a = b, c = d", "c = d, p = q", drop("word a"), drop("word b"), after("word d", "p = q"))
	pairs.gives(t, "a = b, c = d", `! 1:1: the word "a" cannot be deleted without the word "b"`, drop("word a"))
	free(`all <- ('let' word ';')*`).gives(t, "let a;\n", "let a;\nlet b;\n", after("word a", "let b;"))
	free(`all <- 'use' <[0-9]+> (',' word)*`).gives(t, "use 1, // one\n a, // two\n b\n", "use 1, // one\n b\n", drop("word a"))
}

func TestOptionalParts(t *testing.T) {
	field := free("all <- word (':' type)? ('of' word ++ '&')? ';'\ntype <- word")
	field.gives(t, "a: t of b & c;", "a of b & c;", drop("type"))
	field.gives(t, "a: t of b & c;", "a: t;", drop("word b"), drop("word c"))
	field.gives(t, "a: t;", `! 1:1: the word "a" cannot be deleted, since it is neither optional nor an item of a list`, drop("word a"))
}

func TestIslands(t *testing.T) {
	sea := written(`file <- ~def~*  def <- 'def ' [a-z]+ ';'`)
	written(`file <- ~call~* ~''~  call <- 'call(' [a-z] ')'`).gives(t, "x call(a) y", "x y", drop("call"))
	const input = "x = 1\n  def a;\ny = 2\n  def b;\n"
	sea.gives(t, input, "x = 1\ny = 2\n  def b;\n  def c;\n", drop("def def a"), add("file", "def c;"))
	sea.gives(t, input, "x = 1\n  def p;\n  def q;\ny = 2\n", before("def", "def p;"), put("def", "def q;"), drop("def def b"))
	sea.gives(t, input, `! 2:3: "def 1;" would not be one item of the list`, put("def", "def 1;"))
}

func TestGrammarsWithoutSkip(t *testing.T) {
	csv := written(`file <- (row '\n')*  row <- field ++ ','  field <- [^,\n]*`)
	csv.gives(t, "a, b ,c\nd\n", "a,x,c\nd,e\n", put("field b", "x"), after("field d", "e"))
	csv.gives(t, "a,b\nc,d\n", "c,d\ne,f\n", drop("row a"), after("row c", "e,f"))
	csv.gives(t, "a,b\n", "a,,b\n", after("field a", ""))
	csv.gives(t, "a,b\n", `! 1:1: "x,y" would not be one item of the list`, put("field a", "x,y"))
	written(`row <- field ++ '\t'  field <- [^\t]+`).gives(t, "a", "a\tb c", after("field", "b c"))
	spelled := written(`all <- '[' _ word ** (',' _) ']' _  word <- [a-z]+ _  _ <- ([ \n] / '#' [^\n]*)*`)
	spelled.gives(t, "[a , b ]", "[p , b , q ]", put("word a", "p"), after("word b", "q"))
	spelled.gives(t, "[\n # one\n a,\n b # two\n]", "[\n b, # two\n c\n]", drop("word a"), after("word b", "c"))
}
