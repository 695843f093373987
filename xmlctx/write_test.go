package xmlctx_test

import (
	"encoding/xml"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
)

func TestMend(t *testing.T) {
	for input, want := range map[string]string{
		"<r  k='v'><a>R&D<b/></r>":            "<r  k='v'><a>R&amp;D</a><b/></r>",
		"<r>\n  <a>1\n  <b k=v>2</b>\n</r>\n": "<r>\n  <a>1</a>\n  <b k=\"v\">2</b>\n</r>\n",
		"<r>\x1b[0m</r>":                      "<r>␛[0m</r>",
		"<r><a>1</a></b></r>":                 "<r><a>1</a></r>",
		"<a/><b/>":                            "<document>\n<a/><b/></document>\n",
		"oops<r/>":                            "<!--oops--><r/>",
		"<r><a>x&#10;\n<b/></r>":              "<r><a>x&#10;</a>\n<b/></r>",
		"<r><a>cut":                           "<r><a>cut</a></r>",
	} {
		got, repairs, err := mend(input)
		require.NoError(t, err)
		assert.Equal(t, want, got)
		assert.NotEmpty(t, repairs, input)
	}
}

func TestMendNeedsAnElement(t *testing.T) {
	_, _, err := mend("just text")
	assert.EqualError(t, err, "1:10: got end of input, want a root element")
}

func allTokens(t *testing.T, decoder *xml.Decoder) (tokens []xml.Token) {
	t.Helper()
	for {
		token, err := decoder.Token()
		if err != nil {
			require.ErrorIs(t, err, io.EOF)
			return tokens
		}
		tokens = append(tokens, xml.CopyToken(token))
	}
}

func TestTokensAreThoseOfTheStandardDecoder(t *testing.T) {
	const input = `<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r><!--c--><?p q?>` + product
	assert.Equal(t, allTokens(t, xml.NewDecoder(strings.NewReader(input))),
		allTokens(t, xml.NewTokenDecoder(xmlctx.NewTokenReader(strings.NewReader(input)))))
}
