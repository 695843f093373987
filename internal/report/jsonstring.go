package report

import (
	"fmt"
	"unicode"
	"unicode/utf16"
)

// AppendJSONString appends text as a JSON string.
// It escapes more than encoding/json does: nothing in it can act on a terminal.
func AppendJSONString(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r >= ' ' && r < unicode.MaxASCII:
			out = append(out, byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
			for _, unit := range utf16.AppendRune(nil, r) {
				out = fmt.Appendf(out, `\u%04x`, unit)
			}
		default:
			out = append(out, string(r)...)
		}
	}
	return append(out, '"')
}
