package xmlctx_test

import (
	"testing"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	"github.com/atoll-peg/atoll/xmlctx"
)

func TestTagsHaveTheirAttributes(t *testing.T) {
	want := xmlctx.Tag{Name: "a", Attrs: []xmlctx.Attr{{Name: "k", Value: "<1"}, {Name: "n", Value: "x y"}}}
	pegtest.Accepts(t, c.Left(xmlctx.OpenTag(), xmlctx.CloseTag()), "<a k='&lt;1' n=\"x\ny\"></a >", want)
	pegtest.Accepts(t, xmlctx.EmptyTag(), "<a k='&lt;1' n='x y' />", want)
}

func TestTagsMustMatch(t *testing.T) {
	element := peg.NewRule[string]("element")
	element.Define(c.Seq(xmlctx.OpenTag(), c.Many(element), xmlctx.CloseTag()))
	pegtest.Accepts(t, element, "<a><b></b></a>", "<a><b></b></a>")
	pegtest.Rejects(t, element, "<a><b></a>", "1:7: got </a>, want </b>")
	pegtest.Rejects(t, element, "<a><ab></a></ab>", "1:8: got </a>, want </ab>")
}

func TestASeaEndsAtItsOwnEndTag(t *testing.T) {
	numbers := c.Between(xmlctx.OpenTag(), seas.All(c.Int()), xmlctx.CloseTag())
	pegtest.Accepts(t, c.Many(numbers), "<a>1 </b> 2</a><b>x</b><c>3</c>", [][]int{{1, 2}, nil, {3}})
}
