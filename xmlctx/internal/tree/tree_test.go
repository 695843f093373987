package tree

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

func scanned(text string) (b *Builder, end int, whole bool) {
	b = new(Builder)
	b.Reset(&scan.Source{Text: text})
	end, whole = b.Scan(&scan.Scanner{Window: syntax.Window{Src: text}, Defs: new(scan.Definitions)}, 0, nil)
	return b, end, whole
}

func TestScanTakesOneElement(t *testing.T) {
	const element = `<a k="&lt;"> x <b>y</b><!--c-->z&amp; <c/> </a >`
	b, end, whole := scanned(element + "<next/>")
	require.True(t, whole)
	assert.Equal(t, len(element), end)

	root := new(Arena).Keep(b, &b.Setting)
	b.Reset(&scan.Source{})
	_, value := root.Attr(0)
	assert.Equal(t, []string{element, "<", "x z&", "x yz&"}, []string{root.Written(), value, root.OwnText(), root.AllText()})
	assert.Equal(t, root, root.First().After().Parent())
	assert.Equal(t, "b", root.TooDeep(1).Name())
}

func TestScanKeepsWhatCameBeforeAFault(t *testing.T) {
	const text = "<a><b><c/></b> <d k='v'>R&D</d></a>"
	b, end, whole := scanned(text)
	assert.False(t, whole)
	assert.Equal(t, "R&D</d></a>", text[end:])
	var parts []string
	for _, part := range b.AppendParts(nil) {
		parts = append(parts, fmt.Sprint(text[part.Start:part.End], " ", part.Whole))
	}
	assert.Equal(t, []string{"<a> false", "<b><c/></b> true", "<d k='v'> false"}, parts)
}
