package combinators_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func ExampleInt64() {
	number := peg.MustCompile(c.Int64(c.Run1(`0-9a-z_\-`)))
	fmt.Println(number.Parse("-0x1_0"))
	fmt.Println(number.Parse("12a"))
	// Output:
	// -16 <nil>
	// 0 1:1: got "12a", want an integer
}

func ExampleTight() {
	lex := c.NewLexer(c.Space())
	name := lex.Name(c.Ident())
	hole := c.Between(lex.Symbol("${"), c.Loose(lex, name), lex.Symbol("}"))
	template := c.Tight(lex, c.Between(c.Lit(`"`), c.Many(c.Or(c.Run1(`^"$`), hole)), c.Lit(`"`)))

	parts, _ := peg.MustCompile(c.Many(template)).Parse(`" a ${ b } c" "d"`)
	fmt.Printf("%q\n", parts)
	// Output: [[" a " "b" " c"] ["d"]]
}

func ExampleBytes() {
	length := c.Left(c.Int(), c.Lit(":"))
	netstring := c.Left(c.Bytes(length), c.Lit(","))
	array := c.Times(length, netstring)

	fmt.Println(peg.MustCompile(array).Parse("2:3:a,b,1:c,"))
	// Output: [a,b c] <nil>
}

func ExampleQueue() {
	waiting, closers := c.NewQueue[string]("heredocs"), context.NewStack[string]("closers")
	opener := c.Right(c.Lit("<<"), c.Enqueue(waiting, c.Run1("A-Z")))
	body := c.Right(c.Push(closers, c.Dequeue(waiting)), c.Cut(c.Left(c.Until(c.Peek(closers)), c.Pop(closers))))

	fmt.Println(peg.MustCompile(c.Right(c.Many(opener), c.Many(body))).Parse("<<A<<BoneAtwoB"))
	// Output: [one two] <nil>
}

func TestTypedValues(t *testing.T) {
	word := c.Run1("^ ")
	pegtest.Accepts(t, c.Float64(word), "-1_0.5e1", -105)
	pegtest.Accepts(t, c.Float64(word), "0.1", 0.1)
	pegtest.Rejects(t, c.Float64(word), "nan", `1:1: got "nan", want a number`)
	pegtest.Accepts(t, c.Unquote(word), `'a\/\u00e9'`, "a/é")
	pegtest.Rejects(t, c.Right(c.Lit(" "), c.Unquote(word)), ` "é\z"`, `1:4: bad escape \z`)
	pegtest.Accepts(t, c.Flag(word), "a", true)
	pegtest.Accepts(t, c.Flag(word), "", false)
}

func TestOneRuleIsBothTightAndLoose(t *testing.T) {
	lex := c.NewLexer(c.Space())
	list := peg.NewRule[string]("list")
	list.Define(c.TrimmedText(c.Alt(
		c.Seq(lex.Symbol("("), c.Many(list), lex.Symbol(")")),
		c.Tight(lex, c.Seq(lex.Symbol("<"), c.Many(list), lex.Symbol(">"))),
		c.Seq(lex.Symbol("{"), c.Loose(lex, c.Many(list)), lex.Symbol("}")),
	)))
	pegtest.Accepts(t, list, "( <(){ ( ) <> }> ) ", "( <(){ ( ) <> }> )")
	pegtest.Rejects(t, list, "( <( )> )", `1:5: got " ", want "(", "<", "{" or ")"`)
	pegtest.Rejects(t, list, "<{ } >", `1:5: got " ", want "(", "<", "{" or ">"`)
}

func TestTheLongerOperatorWinsAfterATestOfTheGap(t *testing.T) {
	lex := c.NewLexer(c.Space())
	sum := c.Operators(lex.Name(c.Ident()),
		c.InfixLeft(1, lex.Symbol("+"), func(a, _, b string) string { return "(" + a + "+" + b + ")" }),
		c.Prefix(2, lex.Symbol("+"), func(_, a string) string { return "plus " + a }),
		c.Postfix(3, c.Right(c.SameLine(), lex.Symbol("++")), func(a, _ string) string { return "next " + a }))
	pegtest.Accepts(t, sum, "a ++ + b", "(next a+b)")
	pegtest.Accepts(t, sum, "a\n++b", "(a+plus b)")
}

func TestBytesOfAStream(t *testing.T) {
	data := strings.Repeat("é:", 5000)
	input := fmt.Sprintf("%d:%s1:a3:b", len(data), data)
	var items []string
	var last error
	for item, err := range peg.MustCompile(c.Bytes(c.Left(c.Int(), c.Lit(":")))).Items(iotest.HalfReader(strings.NewReader(input))) {
		items, last = append(items, item), err
	}
	assert.Equal(t, []string{data, "a", ""}, items)
	require.ErrorContains(t, last, "got end of input, want 2 more bytes")
}

func TestMisuseOfFormsIsReported(t *testing.T) {
	for _, p := range []peg.Parser[string]{
		c.Tight(nil, c.Any()), c.Loose(nil, c.Any()), c.Unquote(nil), c.Bytes(nil), c.Enqueue(nil, c.Any()), c.Dequeue[string](nil), c.PopFold(nil),
		c.Text(c.Int64(nil)), c.Text(c.Times(nil, c.Any())),
	} {
		_, err := peg.Compile(p)
		assert.ErrorContains(t, err, "is nil")
	}
}
