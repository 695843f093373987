package csharp_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/csharp"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

const methodStart = "class C { void M() {\n"

func inMethod(statements string) string { return methodStart + statements + "\n} }" }

func written(nodes []csharp.Node) string { return strings.Trim(fmt.Sprint(nodes), "[]") }

func statementsOf(t *testing.T, g *peg.Grammar[csharp.Node], statements string) []csharp.Node {
	t.Helper()
	file, err := pegtest.Run(t, g, inMethod(statements))
	require.NoError(t, err, statements)
	return file.Children[0].Children[1].Children[3].Children
}

// cases splits lines of the form "input ⇒ result".
func cases(table string) map[string]string {
	all := map[string]string{}
	for line := range strings.Lines(strings.TrimSpace(table)) {
		input, want, _ := strings.Cut(strings.TrimSpace(line), " ⇒ ")
		all[input] = want
	}
	return all
}

func TestExpressions(t *testing.T) {
	for input, want := range cases(`
		a + b * -c++ ⇒ (+ a (* b (- (post++ c))))
		a = b ??= c ?? d ? e : f ⇒ (= a (??= b (?: (?? c d) e f)))
		a >> b > c ⇒ (> (>> a b) c)
		new List<List<int>>() { 1, } ⇒ (new (generic List (generic List int)) (arguments) (initializer 1))
		F(G<A, B>(7)) ⇒ (call F (call (generic G A B) 7))
		F(G < A, B > 7) ⇒ (call F (< G A) (> B 7))
		(T) x.y + (a) - (int) -b ⇒ (- (+ (cast T (. x y)) (() a)) (cast int (- b)))
		(a) != b ⇒ (!= (() a) b)
		x is T ? a : b as int? ⇒ (?: (is x T) a (as b (nullable int)))
		x as T ?? y ⇒ (?? (as x T) y)
		a?.b[1, 2] ⇒ (index (?. a b) 1 2)
		a ?.5 : 1 ⇒ (?: a .5 1)
		(a, b) => x => (int y) => { } ⇒ (lambda (parameters a b) (lambda (parameters x) (lambda (parameters (parameter int y)) (block))))
		int.Parse(@"a""b", '\n', 0xFFul, 1.5e3m, out @class) ⇒ (call (. int Parse) @"a""b" '\n' 0xFFul 1.5e3m (out @class))
		from + where * select ⇒ (+ from (* where select))
		from is T ⇒ (is from T)
		from x in xs where (x) select x ⇒ (query (from x xs) (where (() x)) (select x))
		from int x in xs from y in x let z = y orderby z descending, x ascending, y select @select ⇒ (query (from (typed int x) xs) (from y x) (let z y) (orderby (descending z) (ascending x) y) (select @select))
		from a in p join b in q on a equals b.k into g group g by a into h where h select new { h } ⇒ (query (from a p) (join b q a (. b k) (into g)) (group g a) (into h (where h) (select (newAnonymous (initializer h)))))
		from a in from b in c select b select from d in a select d ⇒ (query (from a (query (from b c) (select b))) (select (query (from d a) (select d))))
		F(from a in b select a, select, from) ⇒ (call F (query (from a b) (select a)) select from)
	`) {
		got := statementsOf(t, csharp.Grammar, "return "+input+";")
		require.Equal(t, want, got[0].Children[0].String(), input)
	}
}

func TestStatements(t *testing.T) {
	for input, want := range cases(`
		from from = where; int select, get = set; ⇒ (declaration from (variable from where)) (declaration int (variable select) (variable get set))
		a < b > c; a ? b : c; T? d; ⇒ (declaration (generic a b) (variable c)) (expression (?: a b c)) (declaration (nullable T) (variable d))
		if (a) if (b) ; else { } ⇒ (if a (if b (empty) (block)))
		for (;;) { if (a) break; } ⇒ (for (first) (condition) (step) (block (if a (break))))
		for (int i = 0; i < n; i++) continue; ⇒ (for (declaration int (variable i 0)) (condition (< i n)) (step (post++ i)) (continue))
		foreach (var x in xs) do yield return x; while (x); ⇒ (foreach var x xs (do (yieldReturn x) x))
		yield = 1; yield break; ⇒ (expression (= yield 1)) (yieldBreak)
		try { throw e; } catch (E e) { } catch { } finally { } ⇒ (try (block (throw e)) (catch (parameter E e) (block)) (catch (block)) (finally (block)))
	`) {
		require.Equal(t, want, written(statementsOf(t, csharp.Grammar, input)), input)
	}
}

func TestMembers(t *testing.T) {
	for input, want := range cases(`
		public int get { get { return get; } private set => set = value; } ⇒ (property public int get (get (block (return get))) (set private (=> (= set value))))
		int P { get; } = 1; int Q => 2; ⇒ (property int P (get) 1) (property int Q (=> 2))
		event add remove { add { add(); } remove { } } event H a, b; ⇒ (event add remove (add (block (expression (call add)))) (remove (block))) (event H (variable a) (variable b))
		C(int a = 1) : base(a) { } ⇒ (constructor C (parameters (parameter int a 1)) (delegation base a) (block))
		static T[,] M<T>(ref T a); ⇒ (method static (array T ,) M (typeParameters T) (parameters (parameter ref T a)))
		partial struct S<T> : A.B { } partial partial; ⇒ (struct partial S (typeParameters T) (bases (. A B))) (field partial (variable partial))
	`) {
		file, err := pegtest.Run(t, csharp.Grammar, "\uFEFFusing A.B;\r\nnamespace N { class C { "+input+" } }")
		require.NoError(t, err, input)
		require.Equal(t, want, written(file.Children[1].Children[1].Children[1:]), input)
	}
}

func TestErrors(t *testing.T) {
	for input, want := range map[string]string{
		inMethod("q = from a in b where select select a;"): "2:23: `select` is reserved here",
		inMethod("q = from a in b select x => by;"):        "2:29: `by` is reserved here",
		inMethod("int class;"):                             "2:5: `class` is reserved here",
		inMethod("break;"):                                 `2:1: "break" is allowed only in a loop`,
		inMethod("while (a) F(() => { continue; });"):      `2:21: "continue" is allowed only in a loop`,
		"class C { int P { add { } } }":                    `1:19: "add" is allowed only in an event`,
		"class C { event H E { get; } }":                   `1:23: "get" is allowed only in a property`,
		"class C { int P { } }":                            `1:19: got "}", want a modifier, "get" or "set"`,
	} {
		pegtest.Rejects(t, csharp.Grammar, input, want)
	}
}

func TestCommentsStayWithTheirNodes(t *testing.T) {
	const source = `// head
class C {
	/// doc
	public int a; // of a
	// before M
	void M(/* none */) {
		F(/* first */ x, y /* second */);
		var q = from a in b // source
			// filter
			where (a) select a;
		// last
	}
}`
	file, err := pegtest.Run(t, csharp.Grammar, source)
	require.NoError(t, err)
	owners := map[string][]string{}
	var visit func(csharp.Node)
	visit = func(n csharp.Node) {
		for _, comment := range n.Comments {
			require.Equal(t, comment.Text, source[comment.Span.Start:comment.Span.End])
			firstLine, _, _ := strings.Cut(source[n.Span.Start:n.Span.End], "\n")
			owners[comment.Text] = append(owners[comment.Text], n.Kind+": "+firstLine)
		}
		for _, child := range n.Children {
			visit(child)
		}
	}
	visit(file)
	require.Equal(t, map[string][]string{
		"// head":      {"class: class C {"},
		"/// doc":      {"field: public int a;"},
		"// of a":      {"field: public int a;"},
		"// before M":  {"method: void M(/* none */) {"},
		"/* none */":   {"parameters: (/* none */)"},
		"/* first */":  {"name: x"},
		"/* second */": {"name: y"},
		"// source":    {"from: from a in b"},
		"// filter":    {"where: where (a)"},
		"// last":      {"declaration: var q = from a in b // source"},
	}, owners)
}

func TestExtensionFromOutside(t *testing.T) {
	l := csharp.New()
	before := peg.MustCompile(l.File())
	l.Statements.Add(c.Construct[csharp.Node]{
		Trigger: l.Lexer.Contextual("unless"),
		Parser:  csharp.Make("unless", l.Lexer.Symbol("("), l.Expression, l.Lexer.Symbol(")"), l.Block),
	})
	l.Operators.Add(c.InfixRight(csharp.Multiplicative+1, csharp.Make("**", l.Lexer.Symbol("**")), csharp.Infix))
	extended := peg.MustCompile(l.File())

	const source = "/* why */ unless (a * b ** c ** d) { } unless(e);"
	got := statementsOf(t, extended, source)
	require.Equal(t, "(unless (* a (** b (** c d))) (block)) (expression (call unless e))", written(got))
	require.Equal(t, "unless (a * b ** c ** d) { }", inMethod(source)[got[0].Span.Start:got[0].Span.End])
	require.Equal(t, "/* why */", got[0].Comments[0].Text)

	require.Error(t, before.Recognize(inMethod(source)))
	require.Error(t, csharp.Grammar.Recognize(inMethod(source)))
}

func TestNestingIsNotExponential(t *testing.T) {
	const depth = 300
	for opener, closer := range map[string]string{
		"(": ")", "(T)(": ")", "/**/ new T { ": "}", "from a in ": " select a", "x => { F(": "); }", "a < ": "", "a ? ": " : b",
	} {
		nested := "x = " + strings.Repeat(opener, depth) + "y" + strings.Repeat(closer, depth)
		_, err := csharp.Grammar.Parse(inMethod(nested + ";"))
		require.NoError(t, err, opener)
		require.Error(t, csharp.Grammar.Recognize(inMethod("x = "+strings.Repeat(opener, depth)+"#")), opener)
	}
}

func Example() {
	file, _ := csharp.Grammar.Parse(`class Shop {
		// Only here is "where" a keyword.
		object Cheap => from p in products where p.Price < limit select p;
		int where;
	}`)
	for _, member := range file.Children[0].Children[1:] {
		fmt.Println(member, len(member.Comments))
	}
	// Output:
	// (property object Cheap (=> (query (from p products) (where (< (. p Price) limit)) (select p)))) 1
	// (field int (variable where)) 0
}
