package peg_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/atoll-peg/atoll/peg"
)

func TestTextLines(t *testing.T) {
	text := peg.NewText("\na\r\nbé\r\rc\n")
	var lines []string
	for number := 0; number <= text.Lines()+1; number++ {
		lines = append(lines, text.Slice(text.Line(number)))
	}
	assert.Equal(t, []string{"", "", "a", "bé", "", "c", "", ""}, lines)
	assert.Equal(t, peg.Position{Offset: 7, Line: 3, Column: 3}, text.Position(7))
}

func TestTextClampsSpans(t *testing.T) {
	var empty peg.Text
	text := empty.Replace(peg.Span{Start: 3, End: 9}, "abc")
	assert.Equal(t, "abc", text.Slice(peg.Span{Start: -1, End: 9}))
	assert.Equal(t, "ab-c", text.Replace(peg.Span{Start: 2, End: 0}, "-").String())
	assert.Equal(t, peg.Span{}, empty.Line(4))
}
