package notation

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/literal"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// This file resolves the built-ins whose arguments are not all plain expressions in the scope of the call.

func (r *resolver) reject(call term, at scope) *expr {
	message, where := at.through(call.Parts[1])
	e := shown(&expr{Op: pegmodel.Reject, Text: message.Text, Kids: r.each(call.Parts[:1], at)}, call, at, call.Text)
	if message.Form != pegsyntax.Literal || message.Text == "" {
		return r.refuse(message, where, "got an expression, want a message in quotes, such as 'write := to assign'")
	}
	e.Origin.Arguments = append(e.Origin.Arguments, asWritten(message, where))
	return e
}

func (r *resolver) tight(call term, at scope) *expr {
	e := shownAsWritten(pegmodel.Tight)(r, call, r.spaced(at, tight))
	e.Bound = !at.skips()
	return e
}

func (r *resolver) loose(call term, at scope) *expr {
	return shownAsWritten(pegmodel.Loose)(r, call, r.spaced(at, loose))
}

// spaced returns the scope inside TIGHT or LOOSE. It differs only if that changes what is skipped,
// so that no rule is made twice for nothing.
func (r *resolver) spaced(at scope, wanted spacing) scope {
	at.spacing = asUsual
	if at.inToken == (wanted == loose) && slices.ContainsFunc(r.files, func(f *file) bool { return f.skips }) {
		at.spacing = wanted
	}
	return at
}

// insideLoose turns x:LOOSE(a) into LOOSE(x:a), and likewise for whatever else takes a text, so that the
// text does not start with trivia.
func insideLoose(e *expr) *expr {
	takers := []pegmodel.Op{
		pegmodel.Label, pegmodel.Int, pegmodel.Float, pegmodel.Unquote, pegmodel.Push, pegmodel.Queue, pegmodel.Declare, pegmodel.Declared,
	}
	if !slices.Contains(takers, e.Op) || e.Kids[0].Op != pegmodel.Loose {
		return e
	}
	outer := e.Kids[0]
	e.Kids[0], outer.Kids[0] = outer.Kids[0], e
	if len(e.Origin.Arguments) > 0 {
		e.Origin.Arguments[0].Origin = e.Kids[0].Origin
	}
	outer.Origin.Arguments[0].Origin = e.Origin
	return outer
}

// onStack returns "POP" or "PEEK" if t is that built-in, and otherwise "".
func (r *resolver) onStack(t term, at scope) string {
	if t.Form != pegsyntax.Reference || t.Text != "POP" && t.Text != "PEEK" || at.file.rules[t.Text] != nil || r.nonterminals[t.Text] != nil {
		return ""
	}
	return t.Text
}

func (r *resolver) anyCase(call term, at scope) *expr {
	t, where := at.through(call.Parts[0])
	switch {
	case isPlaceholder(t):
		return r.resolve(t, where)
	case r.onStack(t, where) == "":
		return r.refuse(t, where, "ANYCASE takes POP or PEEK; for a literal in any letter case, write 'a'i")
	}
	e := &expr{Op: pegmodel.Builtin, Text: t.Text, Fold: true, Whole: at.skips()}
	return withText(withTrivia(e, call, at), call, at, asWritten(t, where))
}

// counted resolves a built-in whose first argument is a count.
func counted(op pegmodel.Op) func(*resolver, term, scope) *expr {
	return func(r *resolver, call term, at scope) *expr {
		t, where := at.through(call.Parts[0])
		count := r.count(t, where)
		if count.Op == pegmodel.Number && count.Min < 0 && op != pegmodel.Indented {
			r.complain(where.file, t.Span, "the count %d is negative", count.Min)
		}
		e := shown(&expr{Op: op, Kids: r.each(call.Parts[1:], at), Bound: !at.skips()}, call, at, call.Text)
		e.Kids = slices.Insert(e.Kids, 0, count)
		argument := asWritten(t, where)
		if count.Op == pegmodel.Counter {
			argument.Origin = count.Kids[0].Origin
		}
		e.Origin.Arguments = slices.Insert(e.Origin.Arguments, 0, argument)
		return e
	}
}

func (r *resolver) count(t term, at scope) *expr {
	e := &expr{Op: pegmodel.Counter, File: at.file.File, Trims: at.file.skips}
	switch {
	case t.Form == pegsyntax.Number:
		e.Op, e.Min = pegmodel.Number, r.number(t, at)
	case r.onStack(t, at) != "":
		e.Op, e.Text = pegmodel.Stacked, t.Text
	default:
		e.Kids = []*expr{r.resolve(t, at)}
	}
	return e
}

func (r *resolver) number(t term, at scope) int {
	number, err := literal.Count(t.Text)
	if err != nil {
		r.complain(at.file, t.Span, "%w", err)
	}
	return number
}

func (r *resolver) margin(call term, at scope) *expr {
	t, where := at.through(call.Parts[0])
	e := &expr{Op: pegmodel.Margin}
	switch {
	case t.Form == pegsyntax.Number:
		e.Min = r.number(t, where)
	case !isPlaceholder(t):
		return r.refuse(t, where, "got an expression, want a number, as in MARGIN(0); for one that the input states, write INDENTED(count, MARGIN(0))")
	}
	return withText(e, call, at, asWritten(t, where))
}
