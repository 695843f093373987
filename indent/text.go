package indent

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Text matches the end of a line and a block of raw text: all the following lines that are deeper
// than the current block, perhaps none. Nothing in them is a comment. It ends as [Layout.Newline] does.
//
// Its value is the lines without the indentation that they all share, each ended by LF.
// Blank lines at the end are left out.
func (l *Layout) Text() peg.Parser[string] {
	header := c.Seq(l.restOfLine, c.Label(c.And(c.Alt(lineBreak, c.EOF())), "end of line"))
	return c.Between(header, c.Map(c.Text(c.Func("", l.skipText)), withoutMargin), l.newline)
}

const blanks = " \t"

// skipText moves from the end of a line to that of the last line of text after it.
func (l *Layout) skipText(ctx *context.Context) (struct{}, bool) {
	inner, _ := scopes.Top(ctx)
	end := ctx.Offset()
	for !ctx.AtEnd() {
		ctx.Advance(lineBreakAt(ctx.Ahead(2)))
		text := firstLine(ctx.Ahead(1))
		ctx.Advance(len(text))
		if strings.TrimLeft(text, blanks) == "" {
			continue
		}
		if !l.passes(text, inner.level) {
			break
		}
		end = ctx.Offset()
	}
	ctx.Seek(end)
	return struct{}{}, true
}

// passes reports whether a line's indentation gets beyond a level. Tabs after that are only text.
func (l *Layout) passes(text string, outer level) bool {
	var so line
	for _, character := range indentationOf(text) {
		so.level, so.tabbed = l.after(so.level, character), so.tabbed || character == '\t'
		if sign, fault := l.compare(so, outer); sign > 0 && fault == nil {
			return true
		}
	}
	return false
}

func firstLine(text string) string {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}

func indentationOf(text string) string { return text[:len(text)-len(strings.TrimLeft(text, blanks))] }

// withoutMargin takes lines that each start with a line break.
func withoutMargin(raw string) string {
	var lines []string
	margin, found := "", false
	for raw != "" {
		raw = raw[lineBreakAt(raw):]
		text := firstLine(raw)
		lines, raw = append(lines, text), raw[len(text):]
		if own := indentationOf(text); own != text {
			if !found {
				margin, found = own, true
			}
			margin = commonPrefix(margin, own)
		}
	}
	var b strings.Builder
	for _, text := range lines {
		if rest, indented := strings.CutPrefix(text, margin); indented {
			b.WriteString(rest)
		}
		b.WriteByte('\n')
	}
	return b.String()
}

func commonPrefix(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}
