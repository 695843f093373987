package syntax

import "unicode/utf8"

// Clip shortens a name or other piece of input for a message.
func Clip(text string) string {
	const shown = 60
	if len(text) <= shown {
		return text
	}
	end := shown
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}
