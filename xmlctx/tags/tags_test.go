package tags_test

import (
	"io"
	"os/exec"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/tags"
)

func TestErrorsDoNotDependOnHowTheInputIsCut(t *testing.T) {
	element := peg.NewRule[string]("element")
	element.Define(c.Seq(tags.Open(), c.Many(c.Alt(element, c.Seq(tags.Empty()), c.Run1("a-z"))), tags.Close()))
	g := peg.MustCompile(element)
	firstError := func(in io.Reader) string {
		for _, err := range g.Items(in) {
			if err != nil {
				return strings.SplitN(err.Error(), "\n", 2)[0]
			}
		}
		return ""
	}
	for _, input := range []string{
		"<a>x</b>", "<a>x</abc  >", "<a></é>", "<é></éé>", "<a></a b>", "<a><b k='1' k='2'/></a>",
		"<a k='&nbsp;'></a>", "<a ké=1></a>", "<a k='é<'></a>", "<a/ >", "<a></",
	} {
		want := firstError(strings.NewReader(input))
		assert.NotEmpty(t, want, input)
		assert.Equal(t, want, firstError(iotest.OneByteReader(strings.NewReader(input))), input)
	}
}

func TestValuesAreThoseOfTheReader(t *testing.T) {
	g := peg.MustCompile(tags.Empty())
	parts := strings.Split("a,é, ,\t,\n,\r,\r\n,&lt;,&amp;,&#10;,&#x1F600;,\",>,]]>,&,&x;,&#1;,&#xD800;,\x01,\xE9,\uFFFE,\uFFFD", ",")
	rapid.Check(t, func(t *rapid.T) {
		input := "<a k='" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(parts), 0, 4).Draw(t, "parts"), "") + "'/>"
		var want syntax.Tag
		reader := scan.Scanner{Window: syntax.Window{Src: input}}
		wellFormed := reader.StartTag(0, &want)
		got, err := g.Parse(input)
		require.Equal(t, wellFormed, err == nil, "%v", err)
		if wellFormed {
			assert.Equal(t, want.Attrs, got.Attrs)
		}
	})
}

func TestTheReaderIsNotImported(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	require.NoError(t, err)
	assert.NotRegexp(t, `(?m)golang.org/x/text|xmlctx$|xmlctx/internal/(scan|fault)$`, string(out))
}
