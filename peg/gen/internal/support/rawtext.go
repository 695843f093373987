//nolint:unused // Generated code is the caller.
package support

import "strings"

// lineAfter returns the line after the break at pos, without its margin, and its end. That is negative if there is none.
func (p *parser) lineAfter(pos int) (text string, base level, end int) {
	if pos = p.passLineBreakIf(true, pos); pos < 0 {
		return "", base, failed
	}
	pos, base, whole := p.skipMargin(pos)
	if !whole {
		return "", base, failed
	}
	text = p.in[pos:]
	if size := strings.IndexAny(text, "\r\n"); size >= 0 {
		text = text[:size]
	}
	return text, base, pos + len(text)
}

// passRawText moves from the end of a line to that of the last deeper line after it.
func (p *parser) passRawText(pos int) (last int) {
	outer := p.innerScope().level
	for last = pos; ; {
		text, base, end := p.lineAfter(pos)
		switch indentation := indentationOf(text); {
		case end < 0:
			return last
		case indentation == text:
		case isDeeper(indentation, base, outer):
			last = end
		default:
			return last
		}
		pos = end
	}
}

// isDeeper reports whether some indentation gets beyond a level. Tabs after that are only text.
func isDeeper(indentation string, base, outer level) bool {
	here := base
	for _, character := range indentation {
		here = here.after(character, base)
		if here.columns > outer.columns && here.characters > outer.characters {
			return true
		}
	}
	return false
}

func indentationOf(text string) string { return text[:len(text)-len(strings.TrimLeft(text, blanks))] }

// rawText returns the lines that passRawText has passed, without the indentation that they all share.
func (p *parser) rawText(start, end int) string {
	var text, shared string
	found := false
	for pos := start; pos < end; {
		text, _, pos = p.lineAfter(pos)
		if own := indentationOf(text); own != text {
			if !found {
				shared, found = own, true
			}
			shared = commonPrefix(shared, own)
		}
	}
	var b strings.Builder
	b.Grow(end - start)
	for pos := start; pos < end; {
		text, _, pos = p.lineAfter(pos)
		if rest, indented := strings.CutPrefix(text, shared); indented {
			b.WriteString(rest)
		}
		b.WriteByte('\n')
	}
	return b.String()
}
