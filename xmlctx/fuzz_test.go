package xmlctx_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/xmlctx"
)

var fragments = []string{
	"<i>", "<i>", "</i>", "</i>", "<i/>", "<r>", "</r>", "<a>", "</a>", "<b>", "</b>", "<g>", "</g>", "<a>1</a>", "<b/>", "<br>",
	"<i><a>1</a><g><b>2</b></g></i>", "<p:i>", "</p:i>", "</A>", "</>", "< /a>", "</a", "<a", "<i", " k='v'", ` k="v"`, " k=v", " k",
	"<", ">", "/", "/>", "=", `"`, "'", "&", "&amp;", "&#1;", "&#xD83D;", "&#xDE00;", "&nbsp;", "&e;", "&m;", "&u;", "]]", "]]>",
	"<![CDATA[", "<!--", "-->", "--", "<?p ", "?>", `<?xml version="1.0"?>`, "<!DOCTYPE r [", "]>", "<!DOCTYPE r SYSTEM 'x'>",
	`<!DOCTYPE r [<!ENTITY e "x&#13;"><!ENTITY m "<i>&e;<a/></i>"><!ATTLIST a k NMTOKEN " d ">]>`,
	"<1 a>", "</1 a>", "<f=v>", "</f>", "use <i> ", "say </i> ", "<p>", "</p>", "“", "”", " xmlns:p='u'", " p:k='v'", "\xed\xa0\xbd", "\xcf\xf0\xe8\xe2",
	"->", "`", "\n```\n", "</ii>", "say <?p ",
	"x", "text", " ", "\n", "\n  ", "\n    ", "\r\n", "\r", "\x00", "\x1b", "é", "\xe9", "\x81", "\uFFFF", "\uFEFF",
}

var hintSets = [][]xmlctx.Option{
	nil, nil, nil, nil, nil, {xmlctx.WithRaw("a")}, {xmlctx.WithRaw("i")}, {xmlctx.WithLeaf("a", "r"), xmlctx.WithEmpty("b")}, {xmlctx.WithRecord("g")},
	{xmlctx.WithText("a", "i")}, {xmlctx.WithHTML("a", "r")}, {xmlctx.WithSGML(), xmlctx.WithKeepSpace()}, {xmlctx.WithNamespaces()},
	{xmlctx.WithMarkdown()}, {xmlctx.WithRecord("/r/*")}, {xmlctx.WithKey("a", "@k"), xmlctx.WithKey("g", "b"), xmlctx.WithoutPrefixes()},
}

func TestAnyInputKeepsTheGuarantees(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := strings.Join(rapid.SliceOfN(rapid.SampledFrom(fragments), 0, 30).Draw(t, "input"), "")
		checkInvariants(t, input, hintSets[rapid.IntRange(0, len(hintSets)-1).Draw(t, "hints")]...)
	})
}

// FuzzMend looks for a panic, for output that is not well-formed, and for a result that depends on the size of reads.
func FuzzMend(f *testing.F) {
	for i := range fragments {
		f.Add("<r><i>"+strings.Join(fragments[i:min(i+5, len(fragments))], "")+"</i></r>", uint8(i))
	}
	f.Add(`<!DOCTYPE r [<!ENTITY e "x&#13;">]><i>&e;`+"\n", uint8(0))
	f.Fuzz(func(t *testing.T, input string, hints uint8) {
		if !strings.Contains(strings.ToLower(input), "encoding") { // a doubted declaration is reported, and is legal
			checkInvariants(t, input, hintSets[int(hints)%len(hintSets)]...)
		}
	})
}
