package tags

import (
	"fmt"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// undeclaredValues reads the values of attributes where there is no DTD.
type undeclaredValues struct{ syntax.Window }

func (in *undeclaredValues) StrictValue(start int, quote byte) (value string, end int, complaint string) {
	end = in.ValueEnd(start, quote)
	if in.At(end) != quote {
		return "", end, ""
	}
	var decoded []byte
	copied := start
	for i := start; i < end; {
		r, next, complaint := in.character(i)
		if complaint != "" {
			return "", i, complaint
		}
		if b := in.Src[i]; b == '&' || b < ' ' {
			decoded, copied = utf8.AppendRune(append(decoded, in.Src[copied:i]...), r), next
		}
		i = next
	}
	if decoded == nil {
		return in.Src[start:end], end, ""
	}
	return string(append(decoded, in.Src[copied:end]...)), end, ""
}

func (in *undeclaredValues) character(i int) (r rune, next int, complaint string) {
	r, size := utf8.DecodeRuneInString(in.Src[i:])
	switch {
	case r == '&':
		return in.reference(i)
	case r == '\r' && in.At(i+1) == '\n':
		return ' ', i + 2, ""
	case r == utf8.RuneError && size == 1:
		return 0, i, fmt.Sprintf("the byte 0x%X is not UTF-8", in.Src[i])
	case !syntax.IsChar(r):
		return 0, i, forbidden(r)
	}
	return max(r, ' '), i + size, ""
}

func (in *undeclaredValues) reference(i int) (r rune, next int, complaint string) {
	if b, size := syntax.Predefined(in.Src[i:]); size > 0 {
		return rune(b), i + size, ""
	}
	r, next = in.CharNumber(i)
	nameEnd := syntax.NameEnd(in.Src, i+1)
	switch {
	case next > i && syntax.IsChar(r):
		return r, next, ""
	case next > i && utf8.ValidRune(r):
		return 0, i, forbidden(r)
	case next > i:
		return 0, i, syntax.Clip(in.Src[i:next]) + " is no character"
	case nameEnd > i+1 && in.At(nameEnd) == ';':
		return 0, i, "the entity " + syntax.Clip(in.Src[i:nameEnd+1]) + " is not declared"
	}
	return 0, i, `bare "&", want "&amp;"`
}

func forbidden(r rune) string { return fmt.Sprintf("the character %U is not allowed in XML", r) }
