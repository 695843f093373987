package scan

import (
	"strings"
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

// Alike reports whether one name looks like a slip of the pen for another.
func Alike(a, b string) bool {
	if _, local, prefixed := strings.Cut(b, ":"); strings.EqualFold(a, b) || prefixed && a == local {
		return true
	}
	longest := max(len(a), len(b))
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	differing := max(len(a), len(b))
	return differing <= 2 && 2*differing < longest
}
