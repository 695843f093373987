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

// AnswersTo reports whether a name is the wanted one, as written or without its prefix.
func AnswersTo(name, wanted string) bool {
	extra := len(name) - len(wanted)
	return (extra == 0 || extra > 1 && name[extra-1] == ':') && strings.HasSuffix(name, wanted)
}

// Local returns a name without its prefix.
func Local(name string) string {
	if prefix, local, ok := strings.Cut(name, ":"); ok && prefix != "" && local != "" {
		return local
	}
	return name
}
