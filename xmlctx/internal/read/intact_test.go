package read

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
)

// recordsOf describes the records of a text, and says how many were read in a row with others.
func recordsOf(text string, inRows bool) (records []string, rows int) {
	r := NewReader(&endingStream{Reader: strings.NewReader(text), size: len(text)}, Options{
		Records: RecordNames{"i", "j"}, Holds: func(string, string) bool { return false }, RecordsOnly: true,
		MaxRecord: 300, MaxParts: 1000, MaxDepth: 3, MaxExpansion: 1000,
	})
	r.Known().Ancestors = &piece.Ancestor{Opener: piece.Opener{Name: "r"}}
	err := r.Each(func(it *Item) error {
		if n := it.Intact; n.Exists() {
			records = append(records, fmt.Sprint(n.Offset(), n.Written(), n.AllText(), n.AttrCount(), n.Parent().Exists(), it.Typical, it.End, r.Known().Broken))
			if r.scanner.builder.PartCount() > 1 {
				rows++
			}
		} else {
			records = append(records, fmt.Sprint(len(it.Damaged), it.End))
		}
		r.scanner.afterIntact = r.scanner.afterIntact && inRows
		return nil
	})
	return append(records, fmt.Sprint(err, r.IntactCount())), rows
}

func TestARowOfRecordsIsReadAsOneAtATimeWouldBe(t *testing.T) {
	fragments := []string{
		"<i>1</i>", "<i k='&lt;'/>", "\n<j><a>&amp;</a></j>", "<p:i>2</p:i>", "<i><i>3</i></i>", "<i><a><a><a/></a></a></i>", "<i><![CDATA[x]]></i>",
		"<i>", "</i>", "<i>say </i> so</i>", " ", "use ", "<a/>", "<i><?p</i>", "<i><!--</i>", "-->", "<i>" + strings.Repeat("x", 400) + "</i>",
	}
	rows := 0
	rapid.Check(t, func(t *rapid.T) {
		text := ""
		for _, fragment := range rapid.SliceOfN(rapid.SampledFrom(fragments), 0, 20).Draw(t, "text") {
			text += strings.Repeat("<i>0</i>", rapid.SampledFrom([]int{0, 1, 2, 3, 12}).Draw(t, "intact")) + fragment
		}
		want, none := recordsOf(text, false)
		got, some := recordsOf(text, true)
		require.Equal(t, want, got)
		require.Zero(t, none)
		rows += some
	})
	assert.Positive(t, rows)
}
