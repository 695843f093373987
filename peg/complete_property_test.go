package peg_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/peg"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

const starlarkTour = `load("a", b = "c")
def f(a, *b):
    for x in [y for y in a if y not in b]:
        if x and not a or b:  # if
            continue
        elif x in b:
            break
        else:
            pass
    while a: a = lambda: 1 if b else 2
    return {k: "for" for k in a}
`

// wordsAndStrings finds words, and the comments and strings in which they do not count.
var wordsAndStrings = regexp.MustCompile(`(?s)#[^\n]*|/\*.*?\*/|"""(\\.|.)*?"""|'''.*?'''|"(\\.|[^"])*"|'(\\.|[^'])*'|non-sealed|[\pL\w]+`)

func offeredTexts(t require.TestingT, g completer, input string, start, offset int) (texts []string) {
	completions, err := g.Complete(input, offset)
	require.NoError(t, err)
	for _, one := range completions {
		if one.Kind != peg.SymbolCompletion && one.Span == (peg.Span{Start: start, End: offset}) {
			texts = append(texts, one.Text)
		}
	}
	return texts
}

func TestCompleteOffersTheKeywordThatComesNext(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		return string(text)
	}
	const common = "and break continue def elif else for if in lambda not or pass return while "
	for _, language := range []struct {
		grammar        completer
		text, keywords string
	}{
		{starlarkCompleter(t), starlarkTour, common + "load"},
		{peg.MustCompile(python.Module), read("../examples/python/testdata/syntax.py"), common +
			"None True as assert async await class del except finally from global import is nonlocal raise try with yield"},
		{java.Grammar, read("../examples/java/testdata/Tour.java"), "abstract assert break case catch char class continue default do double " +
			"enum extends false final finally for implements import int interface new non-sealed null package private protected public " +
			"return static super switch synchronized this throw throws try void while"},
	} {
		require.NoError(t, language.grammar.Recognize(language.text))
		keywords, checked := strings.Fields(language.keywords), 0
		for _, at := range wordsAndStrings.FindAllStringIndex(language.text, -1) {
			if word := language.text[at[0]:at[1]]; slices.Contains(keywords, word) {
				checked++
				for _, offset := range []int{at[0], at[0] + 1 + checked%len(word)} {
					if got := offeredTexts(t, language.grammar, language.text, at[0], offset); !slices.Contains(got, word) {
						t.Errorf("got %q, want %s after %q", got, word, language.text[max(offset-50, 0):offset])
					}
				}
			}
		}
		require.GreaterOrEqual(t, checked, len(keywords))
	}
}

// jobsWriter writes a valid text of scopedJobs, and notes what may stand in place of each keyword and name.
type jobsWriter struct {
	*rapid.T
	text, lineBreak string
	words           []writtenWord
}

type writtenWord struct {
	start   int
	text    string
	choices []string
}

func (w *jobsWriter) word(choices []string) string {
	text := rapid.SampledFrom(choices).Draw(w.T, "word")
	w.words = append(w.words, writtenWord{len(w.text), text, slices.Compact(slices.Sorted(slices.Values(choices)))})
	w.text += text + " "
	return text
}

func (w *jobsWriter) block(margin string, names []string) {
	for range rapid.IntRange(1, 4-len(margin)).Draw(w.T, "items") {
		w.text += margin
		keywords := []string{"say", "run", "job", "job"}
		if len(margin) == 3 {
			keywords = keywords[:2]
		}
		if len(names) == 0 {
			keywords = []string{"job"}
		}
		keyword := w.word(keywords)
		w.words[len(w.words)-1].choices = []string{"if", "job", "run", "say"}
		switch keyword {
		case "job":
			names = append(slices.Clip(names), fmt.Sprint(rapid.SampledFrom([]string{"é", "ru", "job"}).Draw(w.T, "stem"), len(w.words)%12))
			w.text += names[len(names)-1] + ":" + w.lineBreak
			w.block(margin+" ", names)
			continue
		case "say":
			w.text += `"run", `
		}
		w.word(names)
		w.text += w.lineBreak
	}
}

func TestCompleteOffersJustTheNamesInScope(t *testing.T) {
	g := completerOf(t, scopedJobs)
	rapid.Check(t, func(t *rapid.T) {
		w := &jobsWriter{T: t, lineBreak: rapid.SampledFrom([]string{"\n", "\r\n", " # job x:\n\n"}).Draw(t, "line break")}
		w.block("", nil)
		require.NoError(t, g.Recognize(w.text))
		word := w.words[rapid.IntRange(0, len(w.words)-1).Draw(t, "index")]
		letters := []rune(word.text)
		typed := string(letters[:rapid.IntRange(0, len(letters)).Draw(t, "typed")])
		want := slices.DeleteFunc(word.choices, func(text string) bool { return !strings.HasPrefix(text, typed) })
		require.Equal(t, want, offeredTexts(t, g, w.text, word.start, word.start+len(typed)), w.text)
	})
}

func TestCompleteInAnyText(t *testing.T) {
	grammars := []completer{completerOf(t, scopedJobs), starlarkCompleter(t)}
	pieces := []string{"job a:", "run ", "if ", "else", "a", "\n", "\r\n", "  ", "(", ")", "[", ":", ",", "<", `"`, "#", "é", "\xff", "\x1f"}
	rapid.Check(t, func(t *rapid.T) {
		input := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 16).Draw(t, "pieces"), "")
		g := grammars[rapid.IntRange(0, 1).Draw(t, "grammar")]
		completions, err := g.Complete(input, rapid.IntRange(-1, len(input)+1).Draw(t, "offset"))
		require.NoError(t, err)
		seen := map[string]bool{}
		for _, one := range completions {
			require.False(t, seen[one.Text], one.Text)
			require.True(t, strings.HasPrefix(one.Text, input[one.Span.Start:one.Span.End]), one)
			seen[one.Text] = true
		}
	})
}
