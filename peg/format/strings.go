package format

import "strings"

// fixStrings leaves alone the code inside strings. Its blanks may be a part of the value, as in Python's f"{x = }".
func (d *document) fixStrings() {
	for p := range d.parts {
		if p.kind != sequence || d.gaps[p.last].isInString {
			continue
		}
		var first *part
		for _, kid := range p.kids {
			if kid.kind != single || unpairedQuote(d.textOf(kid.first)) == "" {
				continue
			}
			if first == nil || !strings.HasSuffix(d.textOf(kid.first), unpairedQuote(d.textOf(first.first))) {
				first = kid
				continue
			}
			for i := first.first + 1; i <= kid.first; i++ {
				d.gaps[i].isFixed, d.gaps[i].isInString = true, true
			}
			d.tokens[first.first].kind, d.tokens[kid.first].kind, first = quoted, quoted, nil
		}
	}
}

// unpairedQuote returns the quotation mark of a token that is only the start or the end of a string, or else "".
func unpairedQuote(text string) string {
	i := strings.IndexAny(text, quotes)
	if i < 0 {
		return ""
	}
	quote := text[i : i+1]
	if strings.Count(text, quote)%2 == 0 || strings.HasSuffix(text, quote) && strings.Trim(text[i:], quote) != "" {
		return ""
	}
	return quote
}
