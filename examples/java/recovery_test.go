package java_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

// A § stands before each brace that is in a method.
const marked = `import a.B;

class Outer {
    @Override
    public int first(int n) §{
        for (int i = 0; i < n; i++) §{
            if (i > 2) §{
                f("}");
            §} else §{
                g(() -> §{ h(); §});
            §}
        §}
        return n;
    §}

    int field = 1;

    static class Inner {
        void second() §{
            new Thread() §{
                public void run() §{
                    int[] a = §{1, 2§};
                §}
            §}.start();
        §}

        void third() §{
            while (a) §{
                b();
            §}
        §}
    }

    void fourth() §{
        if (a) §{
            b();
        §}
    §}

    void fifth() §{
        if (a) §{
            b();
        §}
    §}
}
`

var (
	intact       = strings.ReplaceAll(marked, "§", "")
	intactPaths  = strings.Fields("Outer.first Outer.Inner.second Outer.Inner.third Outer.fourth Outer.fifth")
	layoutStyles = map[string]*strings.Replacer{
		"spaces": strings.NewReplacer(),
		"tabs":   strings.NewReplacer("    ", "\t", "\n", "\r\n"),
		"flat":   strings.NewReplacer("    ", ""),
		"a line": strings.NewReplacer("\n", " "),
	}
)

func read(t *testing.T, source string) ([]string, peg.ErrorList) {
	t.Helper()
	file, err := java.Grammar.Parse(source)
	list, _ := errors.AsType[peg.ErrorList](err)
	return paths(file), list
}

func TestOneLostBraceIsOneError(t *testing.T) {
	for style, replacer := range layoutStyles {
		pieces := strings.Split(replacer.Replace(marked), "§")
		for i := 1; i < len(pieces); i++ {
			source := strings.Join(pieces[:i], "") + strings.Join(pieces[i:], "")[1:]
			found, errs := read(t, source)
			// Without indentation, the brace may be assumed for the wrong block.
			require.Contains(t, []int{1, 2}, len(errs), "%s:\n%s", style, source)
			if style == "spaces" || style == "tabs" {
				require.Len(t, errs, 1, source)
				require.Equal(t, intactPaths, found, source)
				file, err := java.Islands.Parse(source)
				require.NoError(t, err)
				require.Equal(t, intactPaths, paths(file), source)
			}
		}
	}
}

func TestEachBrokenPartIsReported(t *testing.T) {
	source := strings.NewReplacer("a.B", "a.", "return n", "return n n", "while (a) {", "while (a)").Replace(intact)
	file, err := pegtest.Run(t, java.Grammar, source)
	require.EqualError(t, err, `1:10: got ";", want a name or "*" (in unit)
13:18: got "n", want operator or ";" (in expression)
34:5: got "void", want a type declaration or end of input (in unit)`)
	require.Contains(t, peg.Describe(err), `30:13: note: this "}" closes nothing`)
	require.Equal(t, intactPaths, paths(file))
}

func TestALostBraceIsPlacedByIndentation(t *testing.T) {
	_, err := pegtest.Run(t, java.Grammar, "class A {\n  void m() {\n    if (a) {\n  }\n}\n")
	require.EqualError(t, err, `6:1: got end of input, want a member or "}" (in class)`)
	require.Contains(t, peg.Describe(err), `4:3: note: "}" is missing before this line`)
}

func TestFileThatIsCutOff(t *testing.T) {
	for end := strings.Index(intact, "class") + 1; end < len(intact)-1; end += 3 {
		found, errs := read(t, intact[:end])
		require.Len(t, errs, 1, intact[:end])
		require.Subset(t, intactPaths, found)
	}
	start, _, _ := strings.Cut(intact, "while")
	found, _ := read(t, start)
	require.Equal(t, intactPaths[:3], found)
}

func TestIndentationNeverSpoilsACorrectFile(t *testing.T) {
	file, err := pegtest.Run(t, java.Grammar, "class A {\n  class B {\n    void m() {\n  }\n    }\n    void n() { }\n}")
	require.NoError(t, err)
	require.Equal(t, []string{"A.B.m", "A.n"}, paths(file))
}
