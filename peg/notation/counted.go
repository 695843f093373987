package notation

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/internal/literal"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// counted builds INDENTED, TIMES or BYTES.
func (b *builder) counted(e *expr) peg.Matcher {
	count := b.count(e.Kids[0])
	switch e.Op {
	case pegmodel.Indented:
		return indent.Indented(count, b.build(e.Kids[1]))
	case pegmodel.Times:
		return ofEveryRound(c.Times(count, b.build(e.Kids[1])))
	default:
		return b.token(e, c.Bytes(count))
	}
}

func (b *builder) count(e *expr) peg.Parser[int] {
	switch e.Op {
	case pegmodel.Number:
		return c.Value(c.Lit(""), e.Min)
	case pegmodel.Counter:
		return c.MapErr(textOf(e, b.build(e.Kids[0])), literal.Count)
	default:
		return c.MapErr(b.stacked(e.Text), literal.Count)
	}
}

// stacked is POP or PEEK as a count: its value is the text on top of the stack, which it does not match.
func (b *builder) stacked(name string) peg.Parser[string] {
	take, empty := b.stack.Top, report.EmptyStack(name)
	if name == "POP" {
		take = b.stack.Pop
	}
	return c.Local(c.Func(name, func(ctx *context.Context) (string, bool) {
		text, ok := take(ctx)
		if !ok && ctx.Explaining() {
			ctx.Report(context.Failure{Offset: ctx.Offset(), Cause: empty})
		}
		return text, ok
	}))
}
