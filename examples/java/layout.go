package java

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Once a brace is lost, counting braces misleads, and every later member would look wrong.
// So in a broken file, and only there, the island grammar goes by indentation.

// margins is the indentation of a type's header and of its first member.
type margins struct{ header, members int }

// inside reports whether a line is nearer to the members than to the header.
func (m margins) inside(width int) bool { return 2*width > m.header+m.members }

var (
	enclosing  = context.NewKey("margins", margins{header: -1, members: 0})
	lastHeader = context.NewKey("header", 0)
)

// indentation returns the width of the blanks that the current line starts with, and whether
// they end at the position. So that long lines cost no more, it looks back only so far.
func indentation(ctx *context.Context) (width int, first bool) {
	const lookBack, tabStop = 256, 8
	near := ctx.Since(ctx.Offset() - lookBack)
	lineBreak := strings.LastIndexAny(near, "\r\n")
	if lineBreak < 0 && len(near) == lookBack {
		return 0, false
	}
	for _, r := range near[lineBreak+1:] {
		switch r {
		case ' ':
			width++
		case '\t':
			width += tabStop - width%tabStop
		default:
			return width, false
		}
	}
	return width, true
}

// lineThat matches at the first token of a line, if its indentation holds.
func lineThat(holds func(width int, m margins) bool) syntax {
	return c.Local(c.Func("", func(ctx *context.Context) (none, bool) {
		width, first := indentation(ctx)
		return none{}, first && holds(width, enclosing.Get(ctx))
	}))
}

var (
	atLevel      = lineThat(func(width int, m margins) bool { return m.inside(width) && width <= m.members })
	outsideLevel = lineThat(func(width int, m margins) bool { return !m.inside(width) })

	// noteHeader stands on the first line of anything that may be a type.
	noteHeader = c.Local(c.Func("", func(ctx *context.Context) (none, bool) {
		width, _ := indentation(ctx)
		lastHeader.Set(ctx, width)
		return none{}, true
	}))
)

// indentedBody matches an opening brace and rest, if that starts on a line deeper than the header.
func indentedBody[T any](rest peg.Parser[T]) peg.Parser[T] {
	enter := c.Local(c.Func("", func(ctx *context.Context) (none, bool) {
		width, _ := indentation(ctx)
		m := margins{lastHeader.Get(ctx), width}
		enclosing.Set(ctx, m)
		return none{}, m.members > m.header
	}))
	return c.Scope(enclosing, c.Right(seq(sym("{"), enter), rest))
}

// looseLiteral is a string or a character, whatever is in it. One that is left open ends with its line.
var looseLiteral = func() syntax {
	escape, threeQuotes := seq(c.Lit(`\`), c.Any()), c.Lit(`"""`)
	within := func(quote string) syntax {
		return seq(c.Lit(quote), many(alt(c.Class(`^\\\r\n`+quote), escape)), maybe(c.Lit(quote)))
	}
	return alt(seq(threeQuotes, many(c.Not(threeQuotes), alt(escape, c.Any())), threeQuotes), within(`"`), within(`'`))
}()

// looseToken matches anywhere before the end. A comment that is never closed is the last.
var looseToken = seq(alt(identifier, looseLiteral, seq(c.Lit("/*"), c.Until(c.EOF())), c.Any()), lex.Trivia())
