package format

import "strings"

// rawText returns the lines of a TEXT. They move together, which keeps their value, if the style asks
// for that or they would no longer be deeper than their block.
func (p *printer) rawText(t *token) string {
	raw, level := p.text[t.Start:t.End], p.scope().is
	shared := sharedIndentation(raw)
	if len(p.prefixes) > 0 || columnAfter(0, shared) > level && (!p.style.MovesText || !p.mayChange(t.Start) || !p.mayChange(t.End)) {
		return raw
	}
	var moved strings.Builder
	indent := p.indentation(0, level+p.unit)
	for raw != "" {
		line := raw
		if end := strings.IndexAny(raw, lineEnds); end >= 0 {
			line = raw[:end]
		}
		if rest, isDeepEnough := strings.CutPrefix(line, shared); isDeepEnough && line != "" {
			moved.WriteString(indent + rest)
		}
		next := strings.TrimLeft(raw[len(line):], lineEnds)
		moved.WriteString(raw[len(line) : len(raw)-len(next)])
		raw = next
	}
	return moved.String()
}

// sharedIndentation returns the blanks that start each line of a text that is not blank.
func sharedIndentation(text string) (shared string) {
	isFirst := true
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		own := indentationOf(line)
		if own == line {
			continue
		}
		if isFirst {
			shared, isFirst = own, false
		}
		for !strings.HasPrefix(own, shared) {
			shared = shared[:min(len(shared)-1, len(own))]
		}
	}
	return shared
}
