package notation_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

const (
	commentedLayout = `%comment '#'
%skip indent
file  <- items:LINES(_item)
_item <- job / set
job   <- 'job' name:word ':' NEWLINE items:BLOCK(_item)
set   <- name:word '=' word NEWLINE
word  <- NAME([a-z]+)`

	commentedCalls = `%skip _space
file    <- call*
call    <- name:word '(' arguments:(call / word / string) ** ',' ')'
string  <- '"' '!' / <'"' [^"]* '"'>
word    <- <[a-z]+>
comment <- '//' [^\n]* '\n'? / '/*' (comment / !'*/' .)* '*/'
_space  <- [ \r\n] / comment`

	commentedLines = `%skip _space
file    <- '\n'* set*
set     <- name:<[a-z]+> '\n'+
comment <- '#' [^\n]*
_space  <- ' ' / comment`
)

// attachments lists the comments of each object as name<before and name>after, and then those of none.
func attachments(value notation.Value, input string, all []peg.Span) string {
	owners := map[peg.Span]string{}
	for object, own := range notation.AttachComments(value, input, all) {
		for _, comment := range own.Before {
			owners[comment] = fmt.Sprint(object.Get("name"), "<")
		}
		for _, comment := range own.After {
			owners[comment] = fmt.Sprint(object.Get("name"), ">")
		}
	}
	var parts []string
	for _, comment := range all {
		parts = append(parts, owners[comment]+input[comment.Start:comment.End])
	}
	return strings.Join(parts, " ")
}

func dataOf(t *testing.T, source string) *peg.Grammar[notation.Value] {
	t.Helper()
	rules, err := notation.Parse("g.peg", source)
	require.NoError(t, err)
	return peg.MustCompile(notation.Data(rules.Start()))
}

func TestCommentsGoToTheirObjects(t *testing.T) {
	for _, test := range []struct{ grammar, input, want string }{
		{commentedLayout, "#1\n\n#2\na = b #3\nc = d\n#4\n", "a<#1 a<#2 a>#3 #4"},
		{commentedLayout, "\uFEFF#1\r\na = b #2\r\n#3\r\nc = d #4", "a<#1 a>#2 c<#3 c>#4"},
		{commentedLayout, "job j: #1\n  #2\n  a = b #3\n  c = d #4\n#5\ne = f\n", "#1 a<#2 a>#3 j>#4 e<#5"},
		{commentedCalls, "/*1*/ f() /*2*/ /*3*/ g() //4\n//5\nh()", "f</*1*/ f>/*2*/ f>/*3*/ g>//4 h<//5"},
		{commentedCalls, "f(g(), //1\n //2\n x,\n //3\n h()\n //4\n) i()", "g>//1 //2 h<//3 //4"},
		{commentedCalls, "f(g(),\n x //1\n)", "//1"},
		{commentedCalls, `f("/*no*/") /*a /*b*/ c*/`, "f>/*a /*b*/ c*/"},
		{commentedCalls, "f(/*1*/ g(), h( //2\n i()))", "g</*1*/ //2"},
		{strings.Replace(commentedLayout, "job / set", "job / set / PREFIXED('> ', _item)", 1), "> #1\n> #2\n>\n> a = b #3\n> #4\n> c = d\n", "a<#1 a<#2 a>#3 c<#4"},
		{commentedLines, "#1\na #2\n#3\n\nb #4\n", "a<#1 a>#2 b<#3 b>#4"},
	} {
		for _, mode := range []memo.Mode{memo.Off, memo.Auto, memo.All} {
			value, all, err := dataOf(t, test.grammar).ParseWithComments(test.input, peg.WithMemo(mode))
			require.NoError(t, err, test.input)
			assert.Equal(t, test.want, attachments(value, test.input, all), test.input)
		}
	}
}

func TestCommentsOutliveAMistake(t *testing.T) {
	const input = "#1\na = b #2\nc = = = =\n#3\ne = f #4\n"
	grammar := dataOf(t, commentedLayout)
	value, all, err := grammar.ParseWithComments(input, peg.WithRecovery())
	plain, plainErr := grammar.Parse(input, peg.WithRecovery())
	require.EqualError(t, err, plainErr.Error())
	assert.Equal(t, plain, value)
	assert.Equal(t, "a<#1 a>#2 e<#3 e>#4", attachments(value, input, all))
}

func TestAnnotatedJSON(t *testing.T) {
	const input = "job é: # \"why\"\n  # x\x1b\n  a = b # y\n  c = d\n"
	value, all, err := dataOf(t, strings.Replace(commentedLayout, "[a-z]", `[\p{L}]`, 1)).ParseWithComments(input)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, notation.Annotations{Input: input, Places: true, Comments: notation.AttachComments(value, input, all)}.WriteJSON(&out, value))
	assert.JSONEq(t, `{"#rule":"file","#line":1,"#column":1,"items":[{"#rule":"job","#line":1,"#column":1,"name":"é","items":[
		{"#rule":"set","#line":3,"#column":3,"#before":["# x\u001b"],"#after":["# y"],"name":"a"},
		{"#rule":"set","#line":4,"#column":3,"name":"c"}]}]}`, out.String())
}

func TestNumbersAndFlagsAsJSON(t *testing.T) {
	var out strings.Builder
	require.NoError(t, notation.WriteJSON(&out, notation.List{
		notation.Int(-1 << 63), notation.Float(25), notation.Float(0.1), notation.Float(1e300), notation.Float(0), notation.Bool(true),
	}))
	assert.Equal(t, "[-9223372036854775808,25.0,0.1,1e+300,0.0,true]\n", out.String())
}

func TestAListThatStartsWithBlanksIsNoTrivia(t *testing.T) {
	for _, source := range []string{
		"list <- '[' _items ']'\n_items <- _gap? ((word / list) ',')*\n_gap <- ' '+\nword <- [a-z]+",
		"list <- '[' _items(word) ']'\n_items(x) <- _gap? (x ',')*\n_gap <- ' '+\nword <- [a-z]+",
	} {
		rules, err := notation.Parse("g.peg", source)
		require.NoError(t, err)
		tree, err := peg.MustCompile(rules.Start()).Tree("[ a,]")
		require.NoError(t, err)
		assert.True(t, slices.ContainsFunc(tree.Children, func(n *peg.Node) bool { return n.Name == "word" }), source)
	}
}
