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
	return c.Between(header, c.Map(c.Nonterminal("TEXT", local("", l.textLines)), withoutIndentation), l.newline)
}

const blanks = " \t"

// textLines moves from the end of a line to that of the last line of text after it.
// It returns those lines without their margins.
func (l *Layout) textLines(ctx *context.Context) (lines []string, _ bool) {
	inner, _ := scopes.Top(ctx)
	end, count := ctx.Offset(), 0
	for !ctx.AtEnd() && passLineBreak(ctx) {
		base, whole := skipMargin(ctx)
		if !whole {
			break
		}
		text := firstLine(ctx.Ahead(1))
		ctx.Advance(len(text))
		lines = append(lines, text)
		if strings.TrimLeft(text, blanks) == "" {
			continue
		}
		if !l.passes(text, base, inner.level) {
			break
		}
		end, count = ctx.Offset(), len(lines)
	}
	ctx.Seek(end)
	return lines[:count], true
}

// passes reports whether a line's indentation gets beyond a level. Tabs after that are only text.
func (l *Layout) passes(text string, base, outer level) bool {
	so := line{level: base}
	for _, character := range indentationOf(text) {
		so.level, so.tabbed = l.after(so.level, character, base), so.tabbed || character == '\t'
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

// withoutIndentation joins lines, without the indentation that they all share.
func withoutIndentation(lines []string) string {
	shared, found := "", false
	for _, text := range lines {
		if own := indentationOf(text); own != text {
			if !found {
				shared, found = own, true
			}
			shared = commonPrefix(shared, own)
		}
	}
	var b strings.Builder
	for _, text := range lines {
		if rest, indented := strings.CutPrefix(text, shared); indented {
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
