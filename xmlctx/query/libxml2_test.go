package query_test

import (
	"encoding/json"
	"flag"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func drawContent(t *rapid.T, depth int) (content string) {
	for range rapid.IntRange(0, 3*min(depth, 1)).Draw(t, "children") {
		name := rapid.SampledFrom([]string{"a", "b"}).Draw(t, "name")
		attrs := rapid.SampledFrom([]string{"", ` k="1"`, ` k="2" l="x"`}).Draw(t, "attributes")
		content += rapid.SampledFrom([]string{"", "", "1", "x"}).Draw(t, "text") + "<" + name + attrs + ">" + drawContent(t, depth-1) + "</" + name + ">"
	}
	return content + rapid.SampledFrom([]string{"", "2", "3"}).Draw(t, "text")
}

func drawSteps(t *rapid.T, depth int) (path string) {
	axes := strings.Fields(`child child descendant descendant-or-self self parent ancestor ancestor-or-self
		following-sibling preceding-sibling following preceding`)
	predicates := []string{"1", "2", "last()", "position() < 3", "position() > 1", "@k", "@k = 1", "not(P)", "P", "P = P", "P != 2", ". = P", "P | P", "count(P) > 1", "string(P)"}
	steps := make([]string, rapid.IntRange(1, 1+depth).Draw(t, "steps"))
	for i := range steps {
		steps[i] = rapid.SampledFrom(axes).Draw(t, "axis") + "::" + rapid.SampledFrom([]string{"a", "b", "*", "node()", "text()"}).Draw(t, "test")
		for range rapid.IntRange(0, depth).Draw(t, "predicates") {
			predicate := rapid.SampledFrom(predicates).Draw(t, "predicate")
			for strings.Contains(predicate, "P") {
				predicate = strings.Replace(predicate, "P", drawSteps(t, depth-1), 1)
			}
			steps[i] += "[" + predicate + "]"
		}
	}
	return strings.Join(steps, rapid.SampledFrom([]string{"/", "/", "//"}).Draw(t, "slashes"))
}

var xpathCases = flag.Int("xpath-cases", 200, "how many expressions to compare with libxml2")

// xpathCase has "I" for the record in its expression. Nothing follows that, so a stream sees all that libxml2 does.
type xpathCase struct{ input, expression string }

func drawCase(t *rapid.T) xpathCase {
	input := "<r>" + drawContent(t, 2) + "<g>" + drawContent(t, 1) + "<i>" + drawContent(t, 3) + "</i></g></r>"
	set := "I/descendant-or-self::*/" + drawSteps(t, 2) + rapid.SampledFrom([]string{"", "", "/@*", " | I/a/@k | I/.."}).Draw(t, "end")
	return xpathCase{input, strings.ReplaceAll("concat(count(S), '|', string(S), '|', name((S)[last()]), (S)[2], '|', boolean(S))", "S", set)}
}

func TestXPathAgreesWithLibxml2(t *testing.T) {
	xmllint, err := exec.LookPath("xmllint")
	if err != nil {
		t.Skip("it needs xmllint")
	}
	// Each case starts a process, so there are fewer than rapid.Check would draw.
	for seed := range *xpathCases {
		c := rapid.Custom(drawCase).Example(seed)
		peer := exec.Command(xmllint, "--xpath", strings.ReplaceAll(c.expression, "I", "/r/g/i"), "-")
		peer.Stdin = strings.NewReader(c.input)
		want, err := peer.Output()
		require.NoError(t, err)

		got := ask(c.input, fields("v="+strings.ReplaceAll(c.expression, "I", ".")))
		require.NoError(t, got.err)
		var row struct{ V string }
		require.NoError(t, json.Unmarshal([]byte(got.rows[0]), &row))
		require.Equal(t, strings.TrimSuffix(string(want), "\n"), row.V, "%s in %s", c.expression, c.input)
	}
}
