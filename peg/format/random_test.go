package format

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/examples/calculator"
	"github.com/atoll-peg/atoll/examples/config"
	"github.com/atoll-peg/atoll/examples/csharp"
	"github.com/atoll-peg/atoll/examples/graphql"
	"github.com/atoll-peg/atoll/examples/java"
	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/examples/pipeline"
	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/examples/tasks"
	"github.com/atoll-peg/atoll/examples/typedef"
	"github.com/atoll-peg/atoll/examples/yaml"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/notation"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func init() {
	_ = flag.Set("rapid.checks", "8") // Each formats a file several times, for each language.
}

// language is a formatter, a text for it, and a comment that may be put into that.
type language struct {
	*Formatter
	text, comment string
	// keepsBlanks says that the widths of some gaps stay, so that wider ones give another result.
	keepsBlanks bool
}

func languages(t *testing.T) map[string]language {
	file := func(path string) string {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		return strings.ReplaceAll(string(data), "\r\n", "\n")
	}
	of := func(grammar anyGrammar, text, comment string, options ...Option) language {
		f, err := newFormatter(grammar, options)
		require.NoError(t, err)
		return language{Formatter: f, text: text, comment: comment}
	}
	sample := func(name string) string { return file("../edit/testdata/" + name) }
	all := map[string]language{
		"calculator": of(calculator.Grammar, "-(1+2)*3 - -4/(\n5)", ""),
		"config":     of(config.Grammar, sample("sample.conf")+"motd: |\n  Hello,\n    # world\n", "# c\n", WithIndent(3)),
		"csharp":     of(csharp.Grammar, sample("Sample.cs"), "/* c\n   d */", WithIndentedComments()),
		"graphql":    of(graphql.Grammar_(), sample("sample.graphql"), "# c\n"),
		"java":       of(java.Grammar, file("../../examples/java/testdata/Tour.java"), "// c\n", WithTabs()),
		"json":       of(json.Grammar, sample("sample.json"), ""),
		"pipeline":   of(pipeline.Grammar_(), sample("sample.pipeline"), "# c\n", WithTabs()),
		"python":     of(peg.MustCompile(python.Module), sample("sample.py")+"x = f'{a = }' if 1 .real else \\\n  b[1:2]\n", "# c\n"),
		"starlark":   of(starlark.Grammar_(), sample("sample.star"), "# c\n"),
		"tasks":      of(tasks.Grammar, "[ ] a  b\n    [x] c # d\n    [ ] e\n\n[x] f\n", "# c\n"),
		"typedef":    of(typedef.Grammar, "typedef int T;\nT * a;\n{ b * c;\n}\n", "/* c */"),
		"yaml":       of(yaml.Grammar_(), sample("sample.yaml"), "# c\n"),
		"yaml by 4":  of(yaml.Grammar_(), sample("sample.yaml"), "# c\n", WithIndent(4)),
		"notation":   {Notation(), file("../../examples/graphql/graphql.peg"), "# c\n", true},
	}
	comments := map[string]string{"braces": "/* c */", "ends": "-- c\n", "sql": "-- c\n", "messages": "// c\n", "lists": "; c\n", "styles": "/* c */"}
	paths, err := filepath.Glob("testdata/*.peg")
	require.NoError(t, err)
	for _, path := range paths {
		rules, err := notation.Load(path)
		require.NoError(t, err)
		name := strings.TrimSuffix(filepath.Base(path), ".peg")
		comment, known := comments[name]
		if !known {
			comment = "# c\n"
		}
		all[name] = of(peg.MustCompile(rules.Start()), file("testdata/"+name+".in"), comment)
	}
	for _, name := range []string{"yaml", "yaml by 4", "styles", "islands", "touching", "python"} {
		l := all[name]
		l.keepsBlanks = true
		all[name] = l
	}
	return all
}

func (l language) options(text string) []peg.Option {
	if l.isNotation {
		return []peg.Option{pegsyntax.NewSketch(text).AnyCalls()}
	}
	return nil
}

// meaning lists a text's nodes and all that is visible in it. It shares nothing with the guard.
func (l language) meaning(text string) (string, error) {
	root, err := l.grammar.Tree(text, l.options(text)...)
	if err != nil {
		return "", err
	}
	var all strings.Builder
	for n, entering := range root.Walk() {
		if n.Kind == peg.RuleNode || n.Kind == peg.LabelNode {
			fmt.Fprint(&all, n.Name, entering, " ")
		}
	}
	var code, skipped strings.Builder
	for leaf := range root.Leaves() {
		switch {
		case leaf.Kind != peg.TriviaNode:
			code.WriteString(leaf.Text)
		case leaf.Name == "comment" && !l.style.MovesComments:
			skipped.WriteString(strings.TrimRight(leaf.Text, lineEnds))
		default:
			skipped.WriteString(strings.Join(strings.Fields(leaf.Text), ""))
		}
	}
	// Raw text may be indented further.
	for line := range strings.Lines(code.String()) {
		all.WriteString(strings.TrimLeft(line, " \t"))
	}
	return all.String() + skipped.String(), nil
}

// scrambled changes random runs of white space in ways that leave the text valid, though it may then mean something else.
func (l language) scrambled(t *rapid.T) string {
	text := l.text
	spaces := []string{"", "", " ", "   ", "\t", "\n", "\n\n\n", "\n      ", " \n ", l.comment, " " + l.comment, "\n" + l.comment}
	for range 12 {
		d, err := l.read(text, noWishes, l.options(text))
		require.NoError(t, err)
		gaps := rapid.SliceOfNDistinct(rapid.Uint32(), 3, 3, rapid.ID).Draw(t, "gaps")
		for i := range gaps {
			gaps[i] = gaps[i] * 2654435761 >> 8 % uint32(len(d.gaps)) // rapid prefers small numbers
		}
		slices.Sort(gaps)
		changed := text
		for _, gap := range slices.Backward(slices.Compact(gaps)) {
			r := d.runsOf(int(gap), nil, nil)[0]
			changed = changed[:r.Start] + rapid.SampledFrom(spaces).Draw(t, "space") + changed[r.End:]
		}
		if _, err := l.grammar.Tree(changed, l.options(changed)...); err == nil {
			text = changed
		}
	}
	for _, variant := range []string{strings.TrimRight(text, "\n"), strings.ReplaceAll(text, "\n", "\r\n")} {
		if _, err := l.meaning(variant); err == nil && rapid.Bool().Draw(t, "variant") {
			return variant
		}
	}
	return text
}

func TestScrambledTextsKeepTheirMeaningAndSettleAtOnce(t *testing.T) {
	for name, l := range languages(t) {
		if testing.Short() && len(l.text) > 600 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			rapid.Check(t, func(t *rapid.T) {
				text := l.scrambled(t)
				want, err := l.meaning(text)
				require.NoError(t, err)

				once, err := l.Text(text)
				require.NoError(t, err, text)
				got, err := l.meaning(once)
				require.NoError(t, err, text)
				require.Equal(t, want, got, text)
				twice, err := l.Text(once)
				require.NoError(t, err, text)
				require.Equal(t, once, twice, text)

				start := rapid.IntRange(0, len(text)).Draw(t, "start")
				span := peg.Span{Start: start, End: rapid.IntRange(start, len(text)).Draw(t, "end")}
				edits, err := l.Range(text, span)
				require.NoError(t, err, text)
				lines, edited := linesOf(text, span), text
				for _, edit := range slices.Backward(edits) {
					edited = edited[:edit.Span.Start] + edit.Text + edited[edit.Span.End:]
				}
				require.True(t, strings.HasPrefix(edited, text[:lines.Start]) && strings.HasSuffix(edited, text[lines.End:]), "%v of\n%s\ngives\n%s", lines, text, edited)
				got, err = l.meaning(edited)
				require.NoError(t, err, text)
				require.Equal(t, want, got, text)
			})
		})
	}
}

func TestWidthsOfBlanksDoNotMatter(t *testing.T) {
	for name, l := range languages(t) {
		if l.keepsBlanks {
			continue
		}
		want, err := l.Text(l.text)
		require.NoError(t, err, name)
		d, err := l.read(l.text, noWishes, nil)
		require.NoError(t, err, name)
		wide := l.text
		for i := range slices.Backward(d.gaps) {
			g := &d.gaps[i]
			if space := wide[g.Start:g.End]; i > 0 && strings.Trim(space, " ") == "" && !g.signals.has(opensHanging) && !g.signals.has(aligns) {
				wide = wide[:g.Start] + space + space + wide[g.Start:]
			}
		}
		got, err := l.Text(wide)
		require.NoError(t, err, name)
		require.Equal(t, want, got, name)
	}
}
