package scan

import (
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// looseNameEnd is nameEnd for a name that may have bytes of Windows-1252 in it.
func (sc *Scanner) looseNameEnd(i int) int {
	end := syntax.NameEnd(sc.Src, i)
	if sc.At(end) >= utf8.RuneSelf {
		end = syntax.WideNameEnd(sc.Src, i, end, charmap.Windows1252.DecodeByte)
		sc.At(end)
	}
	return end
}

func (sc *Scanner) looseName(start, end int) string {
	if name := sc.Src[start:end]; utf8.ValidString(name) {
		return name
	}
	return sc.Verbatim(start, end)
}
