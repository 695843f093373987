package combinators_test

import (
	"fmt"
	"net/netip"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

func ExampleClass() {
	colour := c.Right(c.Lit("#"), c.Text(c.Repeat(c.Class("0-9a-fA-F"), 6, 6)))
	fmt.Println(peg.MustCompile(colour).Parse("#00bfFF"))
	// Output: 00bfFF <nil>
}

func ExampleSeq2() {
	type size struct{ width, height int }
	dimensions := c.Seq2(c.Left(c.Int(), c.Lit("x")), c.Int(), func(w, h int) size { return size{w, h} })
	fmt.Println(peg.MustCompile(dimensions).Parse("640x480"))
	// Output: {640 480} <nil>
}

func ExampleOr() {
	flag := c.Or(c.Value(c.LitFold("on"), true), c.Value(c.LitFold("off"), false))
	g := peg.MustCompile(c.MaybeOr(flag, true))
	fmt.Println(g.Parse("OFF"))
	fmt.Println(g.Parse(""))
	// Output:
	// false <nil>
	// true <nil>
}

func ExampleAs() {
	value := c.Or(c.As[any](c.Int()), c.As[any](c.Quoted('"')))
	values, _ := peg.MustCompile(c.SepBy(value, c.Lit(","))).Parse(`1,"two"`)
	fmt.Printf("%T %T\n", values...)
	// Output: int string
}

func ExampleSepBy() {
	list := c.Between(c.Lit("["), c.SepBy(c.Int(), c.Lit(",")), c.Lit("]"))
	fmt.Println(peg.MustCompile(list).Parse("[1,2,3]"))
	// Output: [1 2 3] <nil>
}

func ExampleGather() {
	words := c.Gather(c.Ident(), c.Lit(","), func(borrowed []string) string { return strings.Join(borrowed, " and ") })
	lists := peg.MustCompile(c.SepBy(words, c.Lit(";")))
	value, err := lists.Parse("a,b,c;;d")
	fmt.Printf("%q %v\n", value, err)
	// Output: ["a and b and c" "" "d"] <nil>
}

func ExampleFold() {
	sum := c.Fold(c.Int(), c.Right(c.Lit("+"), c.Int()), func(total, n int) int { return total + n })
	fmt.Println(peg.MustCompile(sum).Parse("1+2+3"))
	// Output: 6 <nil>
}

func ExampleNot() {
	variable := c.Left(c.Ident(), c.Not(c.Lit("(")))
	name, rest, _ := peg.MustCompile(variable).ParsePrefix("x+1")
	fmt.Println(name, rest)
	// Output: x +1
}

func ExampleCut() {
	hex := c.Right(c.Lit("0x"), c.Cut(c.Run1("0-9a-f")))
	_, err := peg.MustCompile(c.Or(hex, c.Run1("0-9a-z"))).Parse("0xyz")
	fmt.Println(err)
	// Output: 1:3: got "yz", want [0-9a-f]
}

func ExampleMapErr() {
	address := c.MapErr(c.Run1("0-9."), netip.ParseAddr)
	_, err := peg.MustCompile(c.Right(c.Lit("host "), address)).Parse("host 192.0.2.300")
	fmt.Println(err)
	// Output: 1:6: ParseAddr("192.0.2.300"): IPv4 field has value >255
}

func ExampleSpanned() {
	lex := c.NewLexer(c.Space())
	word := c.Spanned(c.Token(lex, c.Ident()), func(text string, span peg.Span) string { return fmt.Sprint(text, span) })
	fmt.Println(peg.MustCompile(c.Many(word)).Parse("one   two"))
	// Output: [one{0 3} two{6 9}] <nil>
}

func ExampleToken() {
	lex := c.NewLexer(c.Space(), c.LineComment("#"))
	list := c.SepBy(c.Token(lex, c.Float()), lex.Symbol(","))
	fmt.Println(peg.MustCompile(c.Right(lex.Trivia(), list)).Parse(" 1.5 , # note\n 2 "))
	// Output: [1.5 2] <nil>
}

func ExampleOperators() {
	group := func(left, op, right string) string { return "(" + left + op + right + ")" }
	expression := c.Operators(c.Ident(),
		c.InfixLeft(1, c.Class("+-"), group),
		c.InfixRight(2, c.Lit("^"), group),
	)
	fmt.Println(peg.MustCompile(expression).Parse("a-b+c^d^e"))
	// Output: ((a-b)+(c^(d^e))) <nil>
}

func ExampleLabel() {
	port := c.Label(c.Run1("0-9"), "a port number")
	_, err := peg.MustCompile(c.Right(c.Lit("localhost:"), port)).Parse("localhost:http")
	fmt.Println(err)
	// Output: 1:11: got "http", want a port number
}

func ExampleReject() {
	equals := c.Or(c.Lit("=="), c.Reject[string](c.Lit("="), "compare with =="))
	_, err := peg.MustCompile(c.Seq(c.Ident(), equals, c.Int())).Parse("x=1")
	fmt.Println(err)
	// Output: 1:2: compare with ==
}

func ExampleRecover() {
	number := c.Recover(c.Int(), func(peg.Span) int { return -1 })
	list := c.Between(c.Lit("["), c.SepBy(number, c.Lit(",")), c.Lit("]"))
	values, err := peg.MustCompile(list).Parse("[1,two,3,?]")
	fmt.Println(values)
	fmt.Println(err)
	// Output:
	// [1 -1 3 -1]
	// 1:4: got "two", want integer
	// 1:10: got "?", want integer
}

func ExampleAtBoundary() {
	// An amount takes a unit only if the caller can go on after it.
	amount := c.Or(c.Left(c.Seq(c.Int(), c.Lit("m")), c.AtBoundary()), c.Text(c.Int()))
	fmt.Println(peg.MustCompile(c.Left(amount, c.Lit("max"))).Parse("5max"))
	// Output: 5 <nil>
}

func ExamplePush() {
	fences := context.NewStack[string]("fences")
	code := c.Between(c.Push(fences, c.Run1("`")), c.Until(c.Peek(fences)), c.Pop(fences))
	fmt.Println(peg.MustCompile(code).Parse("``a`b``"))
	// Output: a`b <nil>
}

func ExampleDeclare() {
	variables := context.NewNames("variables")
	term := peg.NewRule[string]("term")
	function := c.Scope(variables, c.Seq(c.Lit("λ"), c.Declare(variables, c.Class("a-z")), c.Lit("."), term))
	term.Define(c.Or(function, c.Declared(variables, c.Class("a-z"))))
	g := peg.MustCompile(term)
	fmt.Println(g.Recognize("λx.λy.x"))
	fmt.Println(g.Recognize("λx.y"))
	// Output:
	// <nil>
	// 1:4: got "y", want "λ" or a name declared in variables
}

func ExampleWith() {
	inLoop := context.NewKey("in a loop", false)
	statement := peg.NewRule[string]("statement")
	statement.Define(c.Or(
		c.Right(c.Lit("loop "), c.With(inLoop, true, statement)),
		c.Right(c.Filter(c.Get(inLoop), "", func(in bool) bool { return in }), c.Lit("break")),
		c.Lit("pass"),
	))
	g := peg.MustCompile(statement)
	fmt.Println(g.Recognize("loop break"))
	fmt.Println(g.Recognize("break"))
	// Output:
	// <nil>
	// 1:1: got "break", want "loop " or "pass"
}

func ExampleThen() {
	// A length, a colon, and that many bytes.
	counted := c.Then(c.Left(c.Int(), c.Lit(":")), func(ctx *context.Context, length, _ int) (string, bool) {
		if length < 0 || len(ctx.Ahead(length)) < length {
			ctx.Report(context.Failure{Offset: ctx.Offset(), Expected: fmt.Sprint(length, " bytes")})
			return "", false
		}
		text := ctx.Ahead(length)[:length]
		ctx.Advance(length)
		return text, true
	})
	g := peg.MustCompile(c.Many(counted))
	fmt.Println(g.Parse("2:ab3:1:c"))
	fmt.Println(g.Parse("5:ab"))
	// Output:
	// [ab 1:c] <nil>
	// [] 1:3: got "ab", want 5 bytes
}

func ExampleFunc() {
	// A here-document's body starts on the line after its marker, so the marker waits in a property.
	marker := context.NewKey("marker", "")
	opener := c.Set(marker, c.Right(c.Lit("<<"), c.Ident()))
	closer := c.Func("the closing marker", func(ctx *context.Context) (struct{}, bool) {
		return struct{}{}, ctx.AtLineStart() && ctx.Accept(marker.Get(ctx)+"\n")
	})
	body := c.Left(c.Until(closer), closer)

	command := c.Seq3(c.Until(c.Lit("<<")), c.Right(opener, c.Left(c.Run(`^\n`), c.Lit("\n"))), body,
		func(before, after, input string) string {
			return fmt.Sprintf("%s%s < %q", before, strings.TrimSpace(after), input)
		})
	fmt.Println(peg.MustCompile(command).Parse("sort <<END -r\nthe END\nof it\nEND\n"))
	// Output: sort -r < "the END\nof it\n" <nil>
}
