package scan

import (
	"reflect"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

func scannerOf(text string) *Scanner {
	return &Scanner{Window: syntax.Window{Src: text}, Defs: new(Definitions), Place: Nowhere}
}

func TestATokenIsTheSameInAnyWindowOrAsksForMore(t *testing.T) {
	for _, markup := range []string{
		`<a k="v" n='&lt;'/>`, `<a k=v w>`, `<a k="x "y" z" n="1">`, `<a k=“v”>`, `<1st>`, `<f=v>`, `</a >`, `</a b="c">`,
		`<![CDATA[a]]>b]]>`, `<![CDATA[a]]`, `<!-- a -- b -->`, `<?p q?>`, `<?xml version=1?>`, `< 3`,
	} {
		input := markup + "x</1st></f><b/>"
		var want Token
		isMarkup := scannerOf(input).Markup(0, &want)
		for size := 1; size < len(input); size++ {
			var got Token
			if sc := scannerOf(input[:size]); utf8.ValidString(sc.Src) && (sc.Markup(0, &got) != isMarkup || isMarkup && !reflect.DeepEqual(got, want)) {
				assert.True(t, sc.Starved, "%q of %q", sc.Src, input)
			}
		}
	}
}

func TestWrittenTextAndValuesAreReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("ab <>&\"']\r\n\té😀"))).Draw(t, "text")
		token := Token{Kind: Start, Name: "a", Attrs: []Attr{{"k", text}}}
		sc := scannerOf(string(AppendText(token.AppendXML(nil), text)) + "</a>")
		var tag syntax.Tag
		require.True(t, sc.StartTag(0, &tag))
		assert.Equal(t, token.Attrs, tag.Attrs)
		got, end := sc.Content(tag.End, plainEnd(sc.Src, tag.End))
		assert.Equal(t, text, got)
		assert.Equal(t, "</a>", sc.Src[end:])
	})
}

func TestLegalName(t *testing.T) {
	for name, want := range map[string]string{"p:a": "p:a", "1st": "_1st", "first name": "first_name", "a:b ($)": "a_b____"} {
		assert.Equal(t, want, LegalName(name))
	}
}
