package fault

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWordingClipsTheSubjectAndTakesItLiterally(t *testing.T) {
	f := Unclosed.At(7, "$2"+strings.Repeat("é", 40), "here")
	assert.Equal(t, "<$2"+strings.Repeat("é", 29)+"…> is never closed; it ends here", f.Message())
}

func TestTheLastOfALongListIsAsBadAsTheRest(t *testing.T) {
	faults := []Fault{CutOff.At(999, "a")}
	for offset := range 2 * MaxListed {
		faults = append(faults, BareAmpersand.At(offset))
	}
	short := Shorten(faults)
	require.Len(t, short, MaxListed+1)
	assert.Equal(t, Lost, short[MaxListed].Severity)
	assert.Equal(t, MaxListed, short[MaxListed].Offset)
}
