package peg_test

import (
	"errors"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func recovering(t *testing.T, source string, options ...notation.Option) *peg.Grammar[struct{}] {
	t.Helper()
	rules, err := notation.Parse("test.peg", source, options...)
	require.NoError(t, err)
	return peg.MustCompile(rules.Start(), peg.WithRecovery())
}

func typingFile(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/typing/" + name)
	require.NoError(t, err)
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func withFix(text string, fix *peg.Fix) string {
	return text[:fix.Span.Start] + fix.Text + text[fix.Span.End:]
}

// statement is a node of the rule "item". Its lines count from 0.
type statement struct{ first, last, column, depth int }

func statementsOf(n *peg.Node, text string, depth int) (found []statement) {
	if n.Name == "item" {
		span := n.TrimmedSpan()
		before := text[:span.Start]
		last := strings.Count(strings.TrimRight(text[:span.End], " \n"), "\n")
		found = append(found, statement{strings.Count(before, "\n"), last, len(before) - strings.LastIndex(before, "\n"), depth})
		depth++
	}
	for _, child := range n.Children {
		found = append(found, statementsOf(child, text, depth)...)
	}
	return found
}

// damage puts some lines in the place of those from first up to end.
type damage struct {
	kind       string
	first, end int
	lines      []string
}

// damagesAt returns what may be there while someone works at a line.
func damagesAt(at int, lines []string, intact []statement, random *rand.Rand) []damage {
	cut := func(line string) string {
		indent := len(line) - len(strings.TrimLeft(line, " "))
		return line[:indent+1+random.IntN(max(len(line)-indent-1, 1))]
	}
	damages := []damage{{"a line", at, at + 1, []string{cut(lines[at])}}}
	if strings.TrimSpace(lines[at+1]) != "" {
		damages = append(damages, damage{"two lines", at, at + 2, []string{cut(lines[at]), cut(lines[at+1])}})
	}
	for _, one := range intact {
		if one.first == at {
			junk := []string{"<<<<<<< HEAD", "=======", "$ make test", "isn't this done yet?"}[random.IntN(4)]
			damages = append(damages, damage{"junk", at, at, []string{junk}})
		}
		if one.depth == 0 && one.first < at && at < one.last {
			damages = append(damages, damage{"a block", at, one.last + 1, []string{cut(lines[at])}})
		}
	}
	return damages
}

// keeps reports whether every statement is where it was, unless it is in one that starts on a damaged line.
func (d damage) keeps(intact, got []statement) bool {
	excusedUpTo := d.end - 1
	for _, one := range intact {
		isInnermost := !slices.ContainsFunc(intact, func(other statement) bool {
			return other.depth > one.depth && one.first <= other.first && other.last <= one.last
		})
		switch {
		case d.first <= one.first && one.first < d.end:
			excusedUpTo = max(excusedUpTo, one.last)
			continue
		case d.first <= one.first && one.first <= excusedUpTo, isInnermost && one.first < d.end && d.first <= one.last:
			continue
		case one.first >= d.end:
			one.first += len(d.lines) - (d.end - d.first)
		}
		if !slices.ContainsFunc(got, func(other statement) bool {
			return other.first == one.first && other.column == one.column && other.depth == one.depth
		}) {
			return false
		}
	}
	return true
}

func TestWhileSomeoneTypesOnlyTheirLineIsWrong(t *testing.T) {
	tried, clean := map[string]float64{}, map[string]float64{}
	for _, language := range []string{"braces", "ends", "layout", "settings"} {
		g, text := recovering(t, typingFile(t, language+".peg")), typingFile(t, language+".txt")
		tree, err := g.Tree(text)
		require.NoError(t, err, language)
		intact, lines, random := statementsOf(tree, text, 0), strings.Split(text, "\n"), rand.New(rand.NewPCG(1, 2))
		for at, line := range lines {
			if strings.TrimSpace(line) == "" {
				continue
			}
			for _, d := range damagesAt(at, lines, intact, random) {
				broken := strings.Join(slices.Concat(lines[:d.first], d.lines, lines[d.end:]), "\n")
				tree, err := g.Tree(broken)
				if err == nil {
					continue
				}
				list, _ := errors.AsType[peg.ErrorList](err)
				require.NotEmpty(t, list, broken)
				if len(list) == 1 && list[0].Fix != nil {
					assert.NoError(t, g.Recognize(withFix(broken, list[0].Fix)), broken)
				}
				tried[d.kind]++
				if len(list) <= len(d.lines) && d.keeps(intact, statementsOf(tree, broken, 0)) {
					clean[d.kind]++
				} else {
					t.Logf("%s, line %d: %q", language, d.first+1, d.lines)
				}
			}
		}
	}
	for kind, least := range map[string]float64{"a line": 0.95, "two lines": 0.90, "a block": 0.90, "junk": 0.95} {
		require.Greater(t, tried[kind], 30.0, kind)
		assert.GreaterOrEqual(t, clean[kind]/tried[kind], least, kind)
	}
}

// The file has grammars, each followed by inputs with the outline of their tree, and the text with its fixes.
func TestRecoveryFromTypicalDamage(t *testing.T) {
	cases := regexp.MustCompile(`(?m)^== (.*)\n((?s:.*?))^-- tree\n(.*)\n(?:-- fixed\n((?s:.*?))^-- end\n)?`)
	for _, part := range strings.Split(typingFile(t, "cases.txt"), "=== grammar\n")[1:] {
		source, _, _ := strings.Cut(part, "\n== ")
		g := recovering(t, source)
		for _, match := range cases.FindAllStringSubmatch(part, -1) {
			name, outline := match[1], match[3]
			for _, lineBreak := range []string{"\n", "\r\n"} {
				input, fixed := strings.ReplaceAll(match[2], "\n", lineBreak), strings.ReplaceAll(match[4], "\n", lineBreak)
				tree, err := g.Tree(input)
				list, _ := errors.AsType[peg.ErrorList](err)
				require.NotEmpty(t, list, name)
				assert.Equal(t, outline, strings.ReplaceAll(pegtest.Outline(tree), "\r", ""), name)
				if fixed == "" {
					assert.Nil(t, list[0].Fix, name)
				} else if assert.Len(t, list, 1, name) && assert.NotNil(t, list[0].Fix, name) {
					assert.Equal(t, fixed, withFix(input, list[0].Fix), name)
				}
			}
		}
	}
}

func TestEachBrokenItemAroundASeaIsOneErrorAtTheSameCost(t *testing.T) {
	calls := 0
	counted := c.Func("", func(*context.Context) (struct{}, bool) { calls++; return struct{}{}, true })
	g := recovering(t, "f <- r*\nr <- RECOVER('<' COUNTED ~v~ '>')\nv <- '=' [0-9]+", notation.WithNonterminal("COUNTED", counted))
	cost := func(items int) int {
		calls = 0
		require.Len(t, g.Recognize(strings.Repeat("< a >", items)+"<=1>", peg.WithMaxErrors(items)), items)
		return calls
	}
	assert.Less(t, cost(400), 5*cost(100))
}

func TestAMistakeInADocumentDoesNotCopyIt(t *testing.T) {
	g, text := recovering(t, typingFile(t, "ends.peg")), typingFile(t, "ends.txt")
	allocated := func(copies int) uint64 {
		doc, middle := g.Document(strings.Repeat(text, copies)), len(text)*(copies/2)
		edit := func(at int) {
			require.Error(t, insert(t, doc, at, "x = = 1\n"))
			require.NoError(t, doc.Edit(peg.Span{Start: at, End: at + len("x = = 1\n")}, ""))
			_, err := doc.Tree(t.Context())
			require.NoError(t, err)
		}
		edit(len(text) * (copies - 1))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		edit(middle)
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	assert.Less(t, allocated(1000), 2*allocated(100))
}

// lostIn returns the trimmed texts of the ERROR nodes that have any, and the errors.
func lostIn(t *testing.T, g *peg.Grammar[struct{}], input string) (lost []string, list peg.ErrorList) {
	t.Helper()
	tree, err := g.Tree(input)
	require.ErrorAs(t, err, &list, input)
	for n := range tree.All() {
		if text := strings.TrimSpace(n.Text); n.Kind == peg.ErrorNode && text != "" {
			lost = append(lost, text)
		}
	}
	return lost, list
}

const statementsOnLines = `%skip _blank
file   <- _line*
_line  <- (def / name) _break
def    <- 'def' name ('(' name ** ',' ')')? _break _line* 'end'
name   <- NAME([a-z]+)
_blank <- [ ]
_break <- `

func TestAnEndIsPlacedWhereStatementsEndWithLineBreaks(t *testing.T) {
	for _, rule := range []string{`('\r\n' / '\n')+`, `<'\r'? '\n'>+`, `<[\r\n]+>`} {
		g := recovering(t, statementsOnLines+rule)
		for _, lineBreak := range []string{"\n", "\r\n"} {
			for _, rest := range []string{"", "d" + lineBreak} {
				open := strings.ReplaceAll("def a\n  def b\n    c\n", "\n", lineBreak)
				lost, list := lostIn(t, g, open+rest)
				assert.Empty(t, lost, rule)
				require.Len(t, list, 1, rule)
				require.NotNil(t, list[0].Fix, rule)
				assert.Equal(t, open+"  end"+lineBreak+"end"+lineBreak+rest, withFix(open+rest, list[0].Fix), rule)
			}
		}
	}
}

func TestAConflictInALayoutLosesOnlyItsMarkers(t *testing.T) {
	g := recovering(t, `%comment '#'
file  <- LINES(_item)
_item <- key ':' (' ' key NEWLINE / NEWLINE BLOCK(_item)?) / '- ' [^\r\n]+ NEWLINE
key   <- [a-z]+`)
	for _, input := range []string{
		"a:\n  b: x\n<<<<<<< HEAD\n  c: x\n=======\n  c: y\n>>>>>>> topic\n  d: x\ne: x\n",
		"a: x\n<<<<<<< HEAD\n\n=======\n# why\n>>>>>>> topic\nb: x\n",
	} {
		lost, list := lostIn(t, g, input)
		assert.Equal(t, []string{"<<<<<<< HEAD", "=======", ">>>>>>> topic"}, lost, input)
		assert.Len(t, list, 3, input)
	}
}

func TestTwoUnfinishedHeadersDoNotTakeTheBlockAroundThem(t *testing.T) {
	g := recovering(t, statementsOnLines+`<'\n'>+`)
	lost, list := lostIn(t, g, "def a\n  def b\n    def c(d, e\n    def f\n    def g\n      h\n    end\n  end\nend\n")
	assert.NotContains(t, strings.Join(lost, "\n"), "def b")
	assert.NotContains(t, strings.Join(lost, "\n"), "def g")
	assert.LessOrEqual(t, len(list), 2)
}

func TestWhatAnUnfinishedLineLacksIsNoErrorOfALaterLine(t *testing.T) {
	g := recovering(t, "%skip _s\nfile <- ('import' <'\"' [a-z]* '\"'> ';' / 'enum' NAME([a-z]+) ';')*\n_s <- [ \\n]")
	for _, input := range []string{"i\nimpo\nimport \"a\";\n", "import \"a\nimpo\nimport \"a\";\n"} {
		_, list := lostIn(t, g, input)
		assert.LessOrEqual(t, list[len(list)-1].Position.Line, 2, input)
	}
}

func TestAMistakeAtTheEndOfALineOfAStreamIsOneError(t *testing.T) {
	g := recovering(t, "%skip _s\nitem <- OPERATORS(<[0-9]+>, LEFT('+')) ';'\n_s <- [ \\n]")
	var found [][]string
	for _, err := range g.Items(strings.NewReader("1 ?\n2;\n")) {
		found = append(found, places(err))
	}
	assert.Equal(t, [][]string{{"1:3"}, nil}, found)
}

func TestAConflictMarkerIsNoHeaderOfTheLinesAfterIt(t *testing.T) {
	g := recovering(t, typingFile(t, "settings.peg"))
	lost, list := lostIn(t, g, "a:\n  b:\n    c:\n<<<<<<< HEAD\n      d: x\n=======\n      d: y\n>>>>>>> topic\n      e: x\n  f: x\n")
	assert.Equal(t, []string{"<<<<<<< HEAD", "=======", ">>>>>>> topic"}, lost)
	assert.Len(t, list, 3)
}

func TestTwoHeadersWithoutBlocksLoseNoLaterLine(t *testing.T) {
	lost, list := lostIn(t, recovering(t, typingFile(t, "settings.peg")), "a:\n  b:\n    c:\n    d:\n    e: x\n  f: x\ng: x\n")
	assert.Empty(t, lost)
	assert.Len(t, list, 2)
}

func TestAConflictAmongMarkedItemsLosesOnlyItsMarkers(t *testing.T) {
	marked := strings.Replace(statementsOnLines, "(def / name) _break", "RECOVER((def / name) _break)", 1) + `<'\n'>+`
	for source, input := range map[string]string{
		marked: "def a\n  b\n<<<<<<< HEAD\n  c\n=======\n  d\n>>>>>>> topic\n  e\nend\n",
		"file <- LINES(item)\nitem <- RECOVER([a-z]+ ':' NEWLINE BLOCK(item)?)": "a:\n  b:\n<<<<<<< HEAD\n  c:\n=======\n  d:\n>>>>>>> topic\n  e:\nf:\n",
	} {
		lost, _ := lostIn(t, recovering(t, source), input)
		assert.Equal(t, []string{"<<<<<<< HEAD", "=======", ">>>>>>> topic"}, lost, source)
	}
}
