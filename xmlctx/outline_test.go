package xmlctx_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
)

func listed(prefix string, paths []*xmlctx.OutlinePath) (lines []string) {
	for _, p := range paths {
		lines = append(lines, fmt.Sprintf("%s%s %d %q %d %t", prefix, p.Name, p.Count, p.Sample, p.Repairs, p.IsRecord))
		lines = append(lines, listed(prefix+p.Name+"/", p.Children)...)
	}
	return lines
}

func TestOutlineAddsUpDocuments(t *testing.T) {
	var o xmlctx.Outline
	require.NoError(t, o.Add(strings.NewReader("<r><t>open<u/><i k=''><a> </a></i><i k=1><a>x & y</a></i></r>")))
	require.NoError(t, o.Add(strings.NewReader("<r><i><b><i/></b></i></r>"), xmlctx.WithRecord("r/i")))
	assert.Equal(t, []string{
		`r 2 "" 0 false`, `r/t 1 "open" 1 false`, `r/u 1 "" 0 false`, `r/i 3 "" 1 true`, `r/i/@k 2 "1" 0 false`,
		`r/i/a 2 "x & y" 1 false`, `r/i/b 1 "" 0 false`, `r/i/b/i 1 "" 0 false`,
	}, listed("", o.Roots))
	assert.Equal(t, 3, o.Repairs)
	assert.ErrorAs(t, o.Add(strings.NewReader("only text")), new(*xmlctx.NoRecordsError))
}

func TestOutlineIsBounded(t *testing.T) {
	var input strings.Builder
	input.WriteString("<r>" + strings.Repeat("<d>", 150) + strings.Repeat("é", 500) + strings.Repeat("</d>", 150))
	for n := range 20_000 {
		fmt.Fprintf(&input, "<e%d/>", n)
	}
	var o xmlctx.Outline
	require.NoError(t, o.Add(strings.NewReader(input.String()+"</r>")))
	assert.Len(t, listed("", o.Roots), 20_000)
	assert.Equal(t, 151, o.Unlisted)
}

func TestMergedDocumentsAreOneWellFormedDocument(t *testing.T) {
	var out strings.Builder
	m := xmlctx.NewMerger(&out)
	for _, word := range []string{"one", "two"} {
		require.NoError(t, m.Add(strings.NewReader(`<?xml version="1.0"?><!DOCTYPE i [<!ENTITY e "`+word+`">]><i>&e;</i>`)))
	}
	require.NoError(t, m.Finish())
	requireRecords(t, extract(t, out.String(), byI, xmlctx.WithStrict()), `{"#text":"one"}`, `{"#text":"two"}`)
}
