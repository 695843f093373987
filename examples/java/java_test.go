package java_test

import (
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

//go:embed testdata/Tour.java
var tour string

var tourMethods = strings.Fields(`Tour.Tour Tour.generic Tour.legacy Tour.café Tour.statements
	Tour.Leaf.Color.of Tour.Leaf.after Tour.Point.first Shape.area Shape.draw Tag.type Tag.names`)

func paths(file java.File) (all []string) {
	for path := range file.Methods() {
		all = append(all, path)
	}
	return all
}

func inMethod(statements string) string { return "class C { void m() {\n" + statements + "\n} }" }

func lines(text string) []string {
	all := strings.Split(strings.TrimSpace(text), "\n")
	for i := range all {
		all[i] = strings.TrimSpace(all[i])
	}
	return all
}

func TestBothGrammarsGiveOneOutline(t *testing.T) {
	for _, source := range []string{tour, "\uFEFF" + strings.ReplaceAll(tour, "\n", "\r\n")} {
		file, err := pegtest.Run(t, java.Grammar, source)
		require.NoError(t, err)
		require.Equal(t, tourMethods, paths(file))
		require.Equal(t, java.Record, file.Types[0].Members[6].Kind)
		require.Equal(t, "8:30", file.Types[0].Position.String())
		pegtest.Accepts(t, java.Islands, source, file)
	}
}

func TestNamesHaveNoControls(t *testing.T) {
	file, err := pegtest.Run(t, java.Grammar, "class A\x1b { void \\ud835\\uudc00\\u001bb\u202e() { } A() { } }")
	require.NoError(t, err)
	require.Equal(t, []string{"A.𝐀b"}, paths(file))
}

func TestFilesWithoutTypes(t *testing.T) {
	for _, source := range []string{"", "// nothing", "@A package a;\x1a", `import a.B; @B open module a.b {
		requires transitive; requires static transitive c; exports d to e, f; opens to; uses G; provides H with I, J; }`} {
		pegtest.Accepts(t, java.Grammar, source, java.File{})
		pegtest.Accepts(t, java.Islands, source, java.File{})
	}
}

func TestExpressions(t *testing.T) {
	for _, expression := range lines(`
		0 + 0_7 + 1__0L + 0x1F + 0b1_0 + 09.5 + 1. + .1e-3f + 1D + 0x1.8p1 + 0x.8P-1d
		a ? b : c ? d : e -> e
		(T) x + (a) - (int) -b + (T[]) (y) + (A & B) () -> { }
		a++ + ++b - - -c & ~d && !e
		a < b || c > d
		a.b[0].c = (d) >>>= e
		a instanceof final List<?> l && b instanceof int[] == c
		f(A::new, int[]::new, a.B<C>.D[]::<E>m, super::m, A.super::m, "s"::length, @A B::m)
		f(int.class, void.class, a.B[].class, int[][].class, A.this.x, A.super.m(), super.x, A.<B>m())
		f(() -> 1, x -> y -> x, (x, y) -> { }, (var x) -> x, (final int x, T... y) -> x, (@A(1) T x /* ) */) -> x)
		f(new A<>() { }, new <T>A(), new a.B<C>[1][], new int @A [1][2], new int[][] {{}, {,}}[0], a.new B<>())
		switch (a) { case b ? C : D -> 1; case (String) E -> 2; }
	`) {
		_, err := pegtest.Run(t, java.Grammar, inMethod("x = "+expression+";"))
		require.NoError(t, err, expression)
	}
}

func TestWrongProgramsGiveOneError(t *testing.T) {
	wrong := lines(`
		class A { } import b.C;
		package a; package b;
		package a; module m { }
		import a;
		class var { }
		class A { var x = 1; }
		class A { void x; }
		class A { B() { } }
		class A extends B, C { }
		class A<int> { }
		class A { void m(int... a, int b) { } }
		class A { void m(int a,) { } }
		class A { A() { f(); super(); } }
		interface A { A() { } }
		interface A { int x; }
		interface A implements B { }
		enum A { B C }
		enum A<T> { }
		record A { }
		@interface A { int m(int x); }
		class A { } /* open
	`)
	for _, statement := range lines(`
		(f());
		a + b = c;
		int goto;
		int _;
		List<int> a;
		if (a) int b;
		else f();
		try { }
		try (f()) { }
		for (a; ;) ;
		this();
		switch (a) { case 1 -> f(); case 2: }
		switch (a) { case 1 -> 2; }
		new A() { A() { } };
		new int[1];
	`) {
		wrong = append(wrong, inMethod(statement))
	}
	for _, expression := range lines(`
		09
		1_
		0x
		0b2
		0x1.0
		1e
		''
		'ab'
		"\q"
		"open
		"""a"""
		a--b
		a > > b
		a + b -> c
		(a, int b) -> c
		new int[]
		new int[1] { }
		new int[][1]
		new A<B><>()
		f().class
		int::new
		super
	`) {
		wrong = append(wrong, inMethod("x = "+expression+";"))
	}
	for _, source := range wrong {
		_, err := pegtest.Run(t, java.Grammar, source)
		list, _ := errors.AsType[peg.ErrorList](err)
		require.Len(t, list, 1, source)
	}
}

func TestMessages(t *testing.T) {
	for source, want := range map[string]string{
		inMethod("int class = 1;"):                          "2:5: `class` is reserved here (in class)",
		inMethod("x = ;"):                                   `2:5: got ";", want an expression (in expression)`,
		inMethod("f(a b);"):                                 `2:5: got "b", want operator, "," or ")" (in expression)`,
		inMethod("a + b;"):                                  "2:1: not a statement: only an assignment, a call, ++, -- or new can stand alone (in statement)",
		inMethod("f() = 1;"):                                "2:1: only a variable can be assigned to (in expression)",
		"class A { static static int x; }":                  "1:11: the modifier `static` is repeated (in class)",
		"class A { volatile void m() { } }":                 "1:11: this method cannot be `volatile` (in class)",
		"class A { size() { } }":                            "1:11: a method needs a result type, and a constructor the name of its class (in class)",
		"class C { void m() {\n{ }\npublic void n() { }\n}": `3:1: a member cannot start among statements: is a "}" missing above? (in statement)`,
	} {
		pegtest.Rejects(t, java.Grammar, source, want)
	}
}

func TestTreesJoinAcrossComponents(t *testing.T) {
	tree, err := java.Grammar.Tree("class C { T m() { return 1; } }")
	require.NoError(t, err)
	require.Equal(t, "(unit.file(class.declaration(class.class(class.member(class.method(type.type'T ' "+
		"statement.block(statement.return(expression.expression(expression.primary(expression.literal'1'))))))))))", pegtest.Outline(tree))
}

func TestOneComponentAlone(t *testing.T) {
	alone, err := component.Link[struct{}]("type.any", java.New().Type, component.Stub("class.annotation", c.Skip(c.Lit("@"))))
	require.NoError(t, err)
	pegtest.Accepts(t, alone, "@ Map<K, List<? extends @ V>>[]", struct{}{})
	pegtest.Rejects(t, alone, "List<K", `1:7: got end of input, want "<", ".", "@", "[", "," or ">" (in type)`)
}

func TestHardInputsEnd(t *testing.T) {
	check := func(start, piece string, count int) {
		source := start + strings.Repeat(piece, count)
		require.Error(t, java.Grammar.Recognize(source, peg.WithMaxErrors(2)), piece)
		_, err := java.Islands.Parse(source)
		require.NoError(t, err, piece)
	}
	// These would never end if nesting took exponential time.
	for _, piece := range []string{"(", "{", "a<", "(a)", "x->", "new A(){{", "@A(", "class A{", "\n  int f(", "a?b:", "\n  }"} {
		check("class C {\n  int a;", piece, 100)
		check("class C {\n  int a = ", piece, 100)
	}
	// These would take long if skipping took quadratic time.
	const count = 1500
	check("class C {\n  int a = ", "\n  a.", count)
	check("class C {\n  int a;", "/* ", count)
	check("class C {\n  int a;", "\n  class A", count)
	check("?;", "\n@A()", count)
}

func Example() {
	file, err := java.Grammar.Parse(`
class Stack<T> {
    void push(T item) { items.add(item) }
    class Cursor {
        T next() { return null; }
    }
}`)
	fmt.Println(err)
	for path, method := range file.Methods() {
		fmt.Println(method.Position, path)
	}
	// Output:
	// 3:41: got "}", want operator or ";" (in expression)
	// 3:10 Stack.push
	// 5:11 Stack.Cursor.next
}

func Example_islands() {
	file, _ := java.Islands.Parse(`class Stack { void push() { not Java ?? } int size() { } }`)
	fmt.Println(paths(file))
	// Output: [Stack.push Stack.size]
}
