package tree

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// scanSlowly is Scan without the short cut.
func (b *Builder) scanSlowly(sc *scan.Scanner, i int, gate *Gate) (end int, whole bool) {
	for end = i; i+1 < len(sc.Src) && sc.Src[i] == '<'; i = b.content(sc, end) {
		next := b.anyTag(sc, i, gate)
		if next < 0 {
			return end, false
		}
		end = next
		if b.depth == 0 {
			b.elements[b.last].tail.Start = uint32(end)
			return end, true
		}
	}
	sc.Has(i, "<>")
	return end, false
}

func drawElement(t *rapid.T, depth int) string {
	draw := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "part") }
	text := func() string {
		return draw("", "", "x", "\n  ", "a]b>", "é", "&amp;", "\r\n", "<!--c-->", "<![CDATA[<]]>", strings.Repeat("y", 300), strings.Repeat("z", 1900))
	}
	name := draw("a", "no", "p:no", "declared", "a-name-of-many-words", "né")
	element := "<" + name
	for _, attr := range rapid.SliceOfNDistinct(rapid.SampledFrom([]string{"k", "l", "key", "é"}), 0, 3, rapid.ID).Draw(t, "attrs") {
		element += draw(" ", "\n\t") + attr + draw(`="v"`, `='v'`, `="'/>"`, `=""`, ` = "v"`, `="&lt;"`, "='\t'", `="é"`)
	}
	element += draw("", "", " ")
	if rapid.IntRange(0, 4).Draw(t, "empty") == 4 {
		return element + "/>"
	}
	element += ">" + text()
	for range rapid.IntRange(0, depth).Draw(t, "children") {
		element += drawElement(t, depth-1) + text()
	}
	return element + "</" + name + draw(">", ">", " >")
}

func TestTheShortCutChangesNothing(t *testing.T) {
	type outcome struct {
		elements       []element
		decoded, attrs []string
		end            int
		whole, starved bool
	}
	rapid.Check(t, func(t *rapid.T) {
		text := drawElement(t, 4) + "<next/>"
		var marks []int
		for i := range len(text) {
			if text[i] != 'y' && text[i] != 'z' {
				marks = append(marks, i)
			}
		}
		gate := Gate{Depth: rapid.IntRange(1, 9).Draw(t, "depth"), From: rapid.SampledFrom([]int{math.MaxInt, math.MaxInt, 20, 5000}).Draw(t, "from")}
		refused := rapid.SampledFrom([]string{"none", "none", "no", "a", ""}).Draw(t, "refused")
		gate.Names.Add(refused)
		var sc *scan.Scanner
		gate.Admits = func(at int, name, _ string, depth int) bool {
			sc.IndexAt(len(sc.Src) - 1) // as one that looks ahead does
			return !syntax.AnswersTo(name, refused) && depth < gate.Depth && at < gate.From
		}
		run := func(text string, scanner func(*Builder, *scan.Scanner, int, *Gate) (int, bool)) outcome {
			var b Builder
			b.Reset(&scan.Source{Text: text})
			sc = &scan.Scanner{Window: syntax.Window{Src: text}, Place: scan.Nowhere, Defs: &scan.Definitions{
				Budget: math.MaxInt, Attributes: map[string][]scan.AttrDef{"declared": {{Name: "d", Default: "1", HasDefault: true}}},
			}}
			end, whole := scanner(&b, sc, 0, &gate)
			var attrs []string
			for _, attr := range b.attrs {
				attrs = append(attrs, b.text(attr.Name), b.text(attr.Value))
			}
			return outcome{b.elements, b.decoded, attrs, end, whole, sc.Starved}
		}
		texts := []string{text}
		for _, at := range rapid.SliceOfN(rapid.SampledFrom(marks), 5, 5).Draw(t, "faults") {
			put := rapid.SampledFrom([]string{"<", ">", "/", `"`, "1", " ", "\x00", "]]>", ` k="v" k="v"`}).Draw(t, "put")
			texts = append(texts, text[:at], text[:at]+text[at+1:], text[:at]+put+text[at:])
		}
		for _, text := range texts {
			require.Equal(t, run(text, (*Builder).scanSlowly), run(text, (*Builder).Scan), text)
		}
	})
}
