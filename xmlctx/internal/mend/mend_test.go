package mend

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece/piecetest"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// menderThatHasSeen returns a mender that has learnt the shape of some intact elements.
func menderThatHasSeen(intact ...string) *Mender {
	m := &Mender{Options: Options{MaxDepth: 10}, Shape: new(Shape), LookAhead: func(string) bool { return false }}
	for _, element := range intact {
		whole := piecetest.Of(element)[0]
		whole.Kind, whole.Written = scan.Element, element
		m.Shape.LearnPiece(&whole)
	}
	return m
}

func TestTheShapeDecidesWhereAGroupEnds(t *testing.T) {
	const damaged = "<i><g><a>1</a><b>2</b></i>"
	for _, intact := range []string{"<i><g><a>1</a></g><b>2</b></i>", "<i><g><a>1</a><b>2</b></g></i>"} {
		mended := menderThatHasSeen(intact).Record(piecetest.Of(damaged), nil, false)
		assert.Equal(t, intact, piecetest.XML(mended.Pieces))
		assert.Equal(t, []string{"unclosed element"}, piecetest.Kinds(mended.Faults))
	}
}

func TestTheShapeDecidesBetweenTextAndMarkup(t *testing.T) {
	const damaged = "<i><t><b>x</t></i>"
	for intact, want := range map[string]string{
		"<t>text</t>":     "<i><t>&lt;b&gt;x</t></i>",
		"<t><b>y</b></t>": "<i><t><b>x</b></t></i>",
	} {
		assert.Equal(t, want, piecetest.XML(menderThatHasSeen(intact).Record(piecetest.Of(damaged), nil, false).Pieces))
	}
}

func TestItLooksAheadOnlyInDoubt(t *testing.T) {
	for damaged, want := range map[string][]string{
		"<i><a>1<b>R&D</b></i>": {},
		"<i><m><b>2</b></i>":    {"m"},
		"<i><t>List<T></t></i>": {"t"},
	} {
		var asked []string
		m := menderThatHasSeen()
		m.LookAhead = func(name string) bool {
			asked = append(asked, name)
			return false
		}
		m.Record(piecetest.Of(damaged), nil, false)
		assert.Equal(t, want, slices.DeleteFunc(asked, func(name string) bool { return name == "i" }), damaged)
	}
}

func TestWhatLiesAfterARecordIsGivenBack(t *testing.T) {
	m := menderThatHasSeen("<r><i><a>1</a></i><footer/></r>")
	mended := m.Record(piecetest.Of("<i><a>1</a><footer/>"), &piece.Ancestor{Opener: piece.Opener{Name: "r"}}, false)
	assert.Equal(t, "<i><a>1</a></i>", piecetest.XML(mended.Pieces))
	assert.Equal(t, "<footer/>", piecetest.XML(mended.Rest))
	assert.True(t, mended.LackedEnd())
}
