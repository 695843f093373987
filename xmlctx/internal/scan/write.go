package scan

import (
	"math/bits"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file writes tokens as well-formed XML.

// AppendXML appends a token whose text has its references decoded. What XML forbids is replaced.
func (t *Token) AppendXML(out []byte) []byte {
	switch t.Kind {
	case Start, Empty:
		out = append(append(out, '<'), LegalName(t.Name)...)
		for _, attr := range t.Attrs {
			out = AppendAttr(out, attr.Name, attr.Value)
		}
		if t.Kind == Empty {
			out = append(out, '/')
		}
		return append(out, '>')
	case End:
		return append(append(append(out, "</"...), LegalName(t.Name)...), '>')
	case Text, CDATA:
		return AppendText(out, t.Text)
	case Comment:
		return append(appendEscaped(append(out, "<!--"...), commentText(t.Text), &noEscapes), "-->"...)
	case Instruction:
		out = append(append(append(out, "<?"...), t.Name...), ' ')
		return append(appendEscaped(out, t.Text, &noEscapes), "?>"...)
	default:
		return out
	}
}

var (
	noEscapes    = [utf8.RuneSelf]string{}
	textEscapes  = [utf8.RuneSelf]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '\r': "&#13;"}
	valueEscapes = [utf8.RuneSelf]string{'&': "&amp;", '<': "&lt;", '"': "&quot;", '\r': "&#13;", '\n': "&#10;", '\t': "&#9;"}
)

// AppendText appends character data.
func AppendText(out []byte, text string) []byte { return appendEscaped(out, text, &textEscapes) }

// AppendAttr appends an attribute, with a space before it.
func AppendAttr(out []byte, name, value string) []byte {
	out = append(append(append(out, ' '), name...), `="`...)
	return append(appendEscaped(out, value, &valueEscapes), '"')
}

const controlPictures = 0x2400

// ControlOfPicture undoes the replacing of a control character, and leaves any other character.
func ControlOfPicture(r rune) rune {
	if control := r - controlPictures; 0 <= control && control < ' ' && !syntax.IsChar(control) {
		return control
	}
	return r
}

// appendEscaped also replaces the characters that XML forbids. A control character gets its picture, such as ␛.
func appendEscaped(out []byte, text string, escapes *[utf8.RuneSelf]string) []byte {
	start := 0
	for i := unescapedEnd(text, 0); i < len(text); i = unescapedEnd(text, i) {
		r, size := utf8.DecodeRuneInString(text[i:])
		before := text[start:i]
		i += size
		switch {
		case r < utf8.RuneSelf && escapes[r] != "":
			out = append(append(out, before...), escapes[r]...)
		case r < ' ' && !syntax.IsChar(r):
			out = utf8.AppendRune(append(out, before...), controlPictures+r)
		case r == utf8.RuneError || !syntax.IsChar(r):
			out = utf8.AppendRune(append(out, before...), utf8.RuneError)
		default:
			continue
		}
		start = i
	}
	return append(out, text[start:]...)
}

// unescapedEnd skips ASCII that needs no escape anywhere.
func unescapedEnd(s string, i int) int {
	for ; i+8 <= len(s); i += 8 {
		w := word(s, i)
		a := w & lows
		if special := (w | ^(printable(a) & other(a|2*ones, '>') & other(a|4*ones, '&'))) & highs; special != 0 { // with "<" and the quote
			return i + bits.TrailingZeros64(special)/8
		}
	}
	for i < len(s) && ' ' <= s[i] && s[i] < utf8.RuneSelf && s[i]|2 != '>' && s[i]|4 != '&' {
		i++
	}
	return i
}

// commentText keeps hyphens apart, as a comment must.
func commentText(text string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "--", "- -"), "--", "- -")
	if strings.HasSuffix(text, "-") {
		return text + " "
	}
	return text
}
