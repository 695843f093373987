package session

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"go.lsp.dev/uri"
)

func TestPathsOfAddresses(t *testing.T) {
	for address, want := range map[string][2]string{ // on Unix, and on Windows
		"file:///a%20b/../c%23d.peg":   {"/c#d.peg", "/c#d.peg"},
		"file://localhost/a/b.peg":     {"/a/b.peg", "//localhost/a/b.peg"},
		"file:///c%3A/a/b.peg":         {"/c:/a/b.peg", "C:/a/b.peg"},
		"file:///c:/a%5Cb.peg":         {`/c:/a\b.peg`, "C:/a/b.peg"},
		"file://C:/a/b.peg":            {"", "C:/a/b.peg"},
		"file://localhost/c%3A/b.peg":  {"/c:/b.peg", "C:/b.peg"},
		"file:///c%3A":                 {"/c:", "C:/"},
		"file://far.example/share/b":   {"", "//far.example/share/b"},
		"untitled:Untitled-1":          {"", ""},
		"untitled:c%3A%5Cwork%5Cb.peg": {"", "C:/work/b.peg"},
	} {
		parsed := uri.MustParse(address)
		assert.Equal(t, want, [2]string{slashedPath(parsed, false), slashedPath(parsed, true)}, address)
	}
}
