package edit_test

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func init() {
	_ = flag.Set("rapid.checks", "40") // Each is several parses, for each language.
}

// sample is a file in testdata. Its comments are marked with "note". The nodes of some rules are items of lists if they are marked with "item".
type sample struct {
	open  language
	items string
}

var (
	samples = map[string]sample{
		"sample.jobs":     {jobs, "set job"},
		"sample.json":     {inJSON, "value"},
		"sample.py":       {inPython, "simple_statement"},
		"Sample.java":     {inJava, "class.member statement.expression"},
		"Sample.cs":       {inCSharp, "declaration"},
		"sample.star":     {inStarlark, "evaluation argument parameter def string"},
		"sample.graphql":  {inGraphQL, "definition field input_value enum_member argument"},
		"sample.pipeline": {inPipeline, "stage run"},
		"sample.conf":     {inConfig, "entry item"},
		"Islands.java":    {inIslands, "type"},
		"sample.tasks":    {inTasks, "task"},
		"sample.c":        {inTypedef, "statement"},
		"sample.sum":      {inSums, ""},
		"sample.yaml":     {inYAML, "pair item"},
	}
	itemMark = regexp.MustCompile(`^(- |\[.\] )?(\w+ )?"?item`)
)

// forEachSample runs a property on editors for each sample, as it is and with other line ends.
func forEachSample(t *testing.T, property func(t *rapid.T, s sample, e *edit.Editor, nodes []*peg.Node)) {
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			data, err := os.ReadFile("testdata/" + name)
			require.NoError(t, err)
			text := strings.ReplaceAll(string(data), "\r\n", "\n")
			var editors []*edit.Editor
			var nodes [][]*peg.Node
			for _, input := range []string{text, strings.ReplaceAll(text, "\n", "\r\n"), strings.TrimSuffix(text, "\n")} {
				e, err := s.open(input)
				require.NoError(t, err)
				editors, nodes = append(editors, e), append(nodes, codeNodes(e.Tree()))
			}
			rapid.Check(t, func(t *rapid.T) {
				i := rapid.IntRange(0, 2).Draw(t, "line ends")
				editors[i].Reset()
				property(t, s, editors[i], slices.Clone(nodes[i]))
			})
		})
	}
}

// codeNodes returns the rules and labels below the root that have code.
func codeNodes(root *peg.Node) (nodes []*peg.Node) {
	for _, child := range root.Children {
		if (child.Kind == peg.RuleNode || child.Kind == peg.LabelNode) && child.TrimmedSpan().End > child.Span.Start && strings.TrimSpace(child.Text) != "" {
			nodes = append(append(nodes, child), codeNodes(child)...)
		}
	}
	return nodes
}

// code returns a node's text without trivia, white space and separators.
func code(n *peg.Node) string {
	var all strings.Builder
	for leaf := range n.Leaves() {
		if leaf.Kind != peg.TriviaNode {
			all.WriteString(leaf.Text)
		}
	}
	return strings.Join(strings.FieldsFunc(all.String(), func(r rune) bool { return r <= ' ' || strings.ContainsRune(",;|&", r) }), "")
}

// pick draws evenly, since rapid prefers the ends of a range.
func pick[T any](t *rapid.T, label string, from []T) T {
	seed := rapid.Uint32().Draw(t, label)
	return from[int(seed*2654435761>>8)%len(from)]
}

// rulesOutside lists the rules that have code and neither lie in a span nor hold it, each with its code.
func rulesOutside(root *peg.Node, spans ...peg.Span) (rules []string) {
	for _, n := range codeNodes(root) {
		own := n.TrimmedSpan()
		own.Start += len(n.Text) - len(strings.TrimLeft(n.Text, " \t\r\n"))
		if n.Kind == peg.RuleNode && !slices.ContainsFunc(spans, func(s peg.Span) bool { return own.Start < s.End && s.Start < own.End }) {
			rules = append(rules, n.Name+" "+code(n))
		}
	}
	return rules
}

func notes(root *peg.Node) (found []string) {
	for leaf := range root.Leaves() {
		for word := range strings.FieldsSeq(leaf.Text) {
			if leaf.Kind == peg.TriviaNode && strings.HasPrefix(word, "note") {
				found = append(found, word)
			}
		}
	}
	return found
}

func isSubsequence(part, whole []string) bool {
	for _, next := range whole {
		if len(part) > 0 && part[0] == next {
			part = part[1:]
		}
	}
	return len(part) == 0
}

var hostile = []string{
	"", " ", "a, b", "a; b", "a + b", "a # c", "a // c", "a /*", "*/", `"`, "'", `"""`, "a\nb", "a\n  b: c", ")", "], [", "}", "1", "a", `"s"`, "- a", "a: b", "\\",
}

// Whatever is asked for, the result is a refusal with a place, or a text in which all that was not edited is as it was.
func TestRandomEditsAreSafe(t *testing.T) {
	forEachSample(t, func(t *rapid.T, s sample, e *edit.Editor, nodes []*peg.Node) {
		var removed []peg.Span
		deletes := false
		for range rapid.IntRange(1, 3).Draw(t, "edits") {
			n := pick(t, "node", nodes)
			alike := slices.DeleteFunc(slices.Clone(nodes), func(other *peg.Node) bool { return other.Name != n.Name })
			text := e.Text(pick(t, "model", alike))
			switch rapid.IntRange(0, 5).Draw(t, "text") {
			case 4:
				text += pick(t, "tail", hostile)
			case 5:
				text = pick(t, "hostile", hostile)
			}
			action := pick(t, "action", []string{"replace", "replace", "delete", "before", "after", "append"})
			t.Logf("%s %s %q at %d with %q", action, n.Name, e.Text(n), n.Span.Start, text)
			switch action {
			case "replace":
				e.Replace(n, text)
				removed = append(removed, n.TrimmedSpan())
			case "delete":
				e.Delete(n)
				removed, deletes = append(removed, n.TrimmedSpan()), true
			case "before":
				e.InsertBefore(n, text)
			case "after":
				e.InsertAfter(n, text)
			default:
				e.Append(n, text)
			}
		}
		output, err := e.Apply()
		if err != nil {
			require.ErrorAs(t, err, new(*peg.Error))
			require.Empty(t, output)
			return
		}
		result, err := s.open(output)
		require.NoError(t, err, output)
		require.True(t, keepsRules(e.Tree(), result.Tree(), removed), output)
		if !deletes && !slices.ContainsFunc(removed, func(s peg.Span) bool { return strings.Contains(e.Tree().Text[s.Start:s.End], "note") }) {
			require.True(t, isSubsequence(notes(e.Tree()), notes(result.Tree())), output)
		}
	})
}

// keepsRules reports whether each rule outside the removed spans is still there, in order. Insertions may have made it longer.
func keepsRules(before, after *peg.Node, removed []peg.Span) bool {
	was := rulesOutside(before, removed...)
	for _, is := range rulesOutside(after) {
		if len(was) > 0 && strings.Fields(is)[0] == strings.Fields(was[0])[0] && isSubsequence(strings.Split(was[0], ""), strings.Split(is, "")) {
			was = was[1:]
		}
	}
	return len(was) == 0
}

// A replacement is accepted only if the tree is the old one with one subtree exchanged, and no other byte has changed.
func TestRandomReplacementsStayInTheirNodes(t *testing.T) {
	forEachSample(t, func(t *rapid.T, s sample, e *edit.Editor, nodes []*peg.Node) {
		n := pick(t, "node", nodes)
		old := e.Text(n)
		text := pick(t, "head", []string{"", old, old + " "}) + pick(t, "tail", hostile)
		input, at := e.Tree().Text, n.TrimmedSpan()
		// These mostly parse, and so are for the guard to refuse. The last ends the node around it, and starts a second one.
		switch outer := pick(t, "outer", rulesAround(nodes, n)).TrimmedSpan(); pick(t, "kind", []int{0, 1, 2, 2}) {
		case 1:
			text = old + pick(t, "joint", []string{" + ", " or ", " == ", "\n", ", ", " "}) + old
		case 2:
			text = input[at.Start:outer.End] + pick(t, "joint", []string{"\n", ", ", " "}) + input[outer.Start:at.End]
		}
		t.Logf("%s %q at %d with %q", n.Name, old, n.Span.Start, text)
		e.Replace(n, text)
		output, err := e.Apply()
		if err != nil {
			return
		}
		require.True(t, strings.HasPrefix(output, input[:at.Start]) && strings.HasSuffix(output, input[at.End:]), output)
		result, err := s.open(output)
		require.NoError(t, err)
		if !strings.Contains(input[at.Start:at.End], "note") {
			require.True(t, isSubsequence(notes(e.Tree()), notes(result.Tree())), output)
		}
		now := peg.Span{Start: at.Start, End: at.End + len(output) - len(input)}
		if strings.TrimSpace(text) != "" {
			require.Equal(t, outline(e.Tree(), at), outline(result.Tree(), now), output)
		}
	})
}

// rulesAround returns the nearest two that are larger than a node, or else the node itself.
func rulesAround(nodes []*peg.Node, n *peg.Node) []*peg.Node {
	inner := n.TrimmedSpan()
	around := slices.DeleteFunc(slices.Clone(nodes), func(other *peg.Node) bool {
		outer := other.TrimmedSpan()
		return other.Kind != peg.RuleNode || outer == inner || outer.Start > inner.Start || outer.End < inner.End
	})
	if len(around) == 0 {
		return []*peg.Node{n}
	}
	return around[max(len(around)-2, 0):]
}

// outline writes a tree without its trivia and white space. The code in a span, with the rules that have no other, is one "□".
func outline(n *peg.Node, hole peg.Span) string {
	var all strings.Builder
	write := func(text string) {
		if text != "□" || !strings.HasSuffix(all.String(), "□") {
			all.WriteString(text)
		}
	}
	at, children := n.Span.Start, n.Children
	for at < n.Span.End {
		if len(children) > 0 && children[0].Span.Start <= at {
			if children[0].Kind != peg.TriviaNode {
				write(outline(children[0], hole))
			}
			at, children = max(at, children[0].Span.End), children[1:]
			continue
		}
		if character := n.Text[at-n.Span.Start]; character > ' ' && hole.Start <= at && at < hole.End {
			write("□")
		} else if character > ' ' {
			write(string(character))
		}
		at++
	}
	if n.Kind != peg.RuleNode || all.String() == "" || all.String() == "□" {
		return all.String()
	}
	return "‹" + n.Name + " " + all.String() + "›"
}

// Refusing all would be safe, too. But a copy of an item fits next to it, and deleting the copy gives back the input.
func TestRandomCopiesComeAndGo(t *testing.T) {
	forEachSample(t, func(t *rapid.T, s sample, e *edit.Editor, nodes []*peg.Node) {
		items := slices.DeleteFunc(nodes, func(n *peg.Node) bool {
			return n.Kind != peg.RuleNode || !slices.Contains(strings.Fields(s.items), n.Name) || !itemMark.MatchString(e.Text(n))
		})
		if s.items == "" {
			return // the language has no lists
		}
		n, isAfter := pick(t, "item", items), rapid.Bool().Draw(t, "after")
		t.Logf("%s %q at %d", n.Name, e.Text(n), n.Span.Start)
		text := strings.Replace(e.Text(n), "item", "copy", 1)
		if isAfter {
			e.InsertAfter(n, text)
		} else {
			e.InsertBefore(n, text)
		}
		output, err := e.Apply()
		require.NoError(t, err)
		if strings.Contains(e.Tree().Text, "\r") {
			require.NotContains(t, strings.ReplaceAll(output, "\r\n", ""), "\n")
		}

		result, err := s.open(output)
		require.NoError(t, err)
		copies := slices.DeleteFunc(codeNodes(result.Tree()), func(other *peg.Node) bool {
			return other.Name != n.Name || other.Kind != n.Kind || result.Text(other) != text
		})
		require.Len(t, copies, 1, output)
		result.Delete(copies[0])
		back, err := result.Apply()
		require.NoError(t, err, output)
		require.Equal(t, e.Tree().Text, back, output)
	})
}
