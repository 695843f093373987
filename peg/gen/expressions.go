package gen

import (
	"strconv"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// piece returns the combinators for e, which are those that package notation makes of it.
func (g *generator) piece(e *expr, wanted demand) piece {
	if !wanted.concerns(e) {
		wanted = demand{}
	}
	kid := func(i int) piece { return g.piece(e.Kids[i], wanted) }
	around := func(function string, before ...string) piece {
		return g.wrapped(kid(0), func(parser string) string { return call(function, append(before, parser)...) })
	}
	switch e.Op {
	case pegmodel.Call:
		return g.called(e, wanted)
	case pegmodel.Label:
		if wanted.owner == nil {
			return kid(0)
		}
		return g.labelled(e.Text, e.Kids[0], wanted)
	case pegmodel.Field:
		return kid(0)
	case pegmodel.Item:
		if len(wanted.items) == 0 {
			return kid(0)
		}
		return g.asItem(e.Kids[0], wanted)
	case pegmodel.Padded:
		return around("c.Padded", g.lexer(e.File))
	case pegmodel.Consuming:
		return unused(call("c.Filter", g.textOf(e.Kids[0], false), `""`, function([]string{"text string"}, "bool", `text != ""`)), "string")
	case pegmodel.TextBlock:
		if parser := g.layout(e.File) + ".Text()"; wanted.concerns(e) {
			return g.item(parser, only(g.text), wanted)
		}
		return unused(g.layout(e.File)+".Text()", "string")
	case pegmodel.Sequence:
		if len(e.Kids) == 0 {
			return unused(`c.Lit("")`, "string")
		}
		return g.inRow(g.each(e.Kids, wanted))
	case pegmodel.Choice:
		return g.choice(g.apart(e.Kids, wanted))
	case pegmodel.Repeat:
		return g.repetition(e, wanted)
	case pegmodel.List:
		return g.list(e, wanted)
	case pegmodel.And:
		return unused(call("c.And", g.matcher(e.Kids[0])), "")
	case pegmodel.Not:
		return unused(call("c.Not", g.matcher(e.Kids[0])), noValue)
	case pegmodel.Cut:
		return around("c.Cut")
	case pegmodel.Folded:
		return around("indent.Folded")
	case pegmodel.Scope:
		return around("c.Scope", g.table(e.Text))
	case pegmodel.Token:
		if wanted.concerns(e) {
			return around("c.Token", g.lexer(e.File))
		}
		return unused(g.textOf(e, true), "string")
	case pegmodel.Name, pegmodel.Unreserved, pegmodel.Push, pegmodel.Declare, pegmodel.Declared:
		return g.takingText(e, wanted)
	case pegmodel.Reserving, pegmodel.Freeing:
		return g.wrapped(kid(0), func(parser string) string { return g.region(e, parser) })
	case pegmodel.Sea:
		return g.wrapped(kid(0), func(parser string) string {
			if len(e.Kids) == 1 {
				return call("seas.Sea", parser)
			}
			return call("seas.Sea", parser, call("seas.WithToken", g.matcher(e.Kids[1])))
		})
	case pegmodel.Recover:
		return g.optional(kid(0), "c.Recover", "nil")
	case pegmodel.Operators:
		return g.operators(e, wanted)
	case pegmodel.Brackets:
		return g.brackets(e, wanted)
	case pegmodel.Lines, pegmodel.Block, pegmodel.Body, pegmodel.Hanging, pegmodel.Prefixed:
		return g.block(e, wanted)
	default:
		return unused(g.terminal(e))
	}
}

func (g *generator) each(all []*expr, wanted demand) []piece {
	pieces := make([]piece, len(all))
	for i, e := range all {
		pieces[i] = g.piece(e, wanted)
	}
	return pieces
}

// apart is each for pieces that never share a function, and so may use the same names.
func (g *generator) apart(all []*expr, wanted demand) []piece {
	pieces := make([]piece, len(all))
	for i, e := range all {
		pieces[i] = g.piece(e, wanted)
		g.release(pieces[i])
	}
	return pieces
}

// matcher returns a parser for e whose value is of no interest.
func (g *generator) matcher(e *expr) string { return g.piece(e, demand{}).parameters[0].parser }

// holding returns p as a parser of the type of the slots, or of any type if there are none.
func (g *generator) holding(p piece, slots []slot) string {
	if len(slots) == 0 {
		return p.parameters[0].parser
	}
	return g.packed(p, slots)
}

func (g *generator) choice(options []piece) piece {
	slots, parsers := slotsOfAny(options...), make([]string, len(options))
	for i, option := range options {
		parsers[i] = g.holding(option, slots)
	}
	if len(slots) == 0 {
		return unused(call("c.Alt", parsers...), "string")
	}
	return g.unpacked(call("c.Or", parsers...), slots)
}

// optional puts a combinator around p that may give the zero value in its place.
func (g *generator) optional(p piece, function string, after ...string) piece {
	slots := slotsOfAny(p, piece{})
	parser := call(function, append([]string{g.holding(p, slots)}, after...)...)
	if len(slots) == 0 {
		return unused(parser, p.parameters[0].typ)
	}
	return g.unpacked(parser, slots)
}

func (g *generator) repetition(e *expr, wanted demand) piece {
	if run := runOf(e); run != "" {
		return unused(run, "string")
	}
	round := g.piece(e.Kids[0], wanted)
	switch {
	case e.Max == 1 && e.Min == 0:
		return g.optional(round, "c.Maybe")
	case e.Max == 1:
		return g.choice([]piece{round})
	}
	parser, most := g.holding(round, round.slots()), strconv.Itoa(e.Max)
	if e.Max == graph.Unbounded {
		most = "c.Unbounded"
	}
	if e.Max == graph.Unbounded && e.Min <= 1 {
		return g.repeated(call([...]string{"c.Many", "c.Many1"}[e.Min], parser), round.slots())
	}
	return g.repeated(call("c.Repeat", parser, strconv.Itoa(e.Min), most), round.slots())
}

// implied returns an expression that is made of the parts of another.
func implied(op pegmodel.Op, of *expr, kids ...*expr) *expr {
	return &expr{Op: op, Kids: kids, File: of.File, Trims: of.Trims, Yield: of.Yield}
}

func (g *generator) list(e *expr, wanted demand) piece {
	item, separator := e.Kids[0], e.Kids[1]
	if !wanted.concerns(separator) {
		round := g.piece(item, wanted)
		return g.repeated(call([...]string{"c.SepBy", "c.SepBy1"}[e.Min], g.holding(round, round.slots()), g.matcher(separator)), round.slots())
	}
	rounds := implied(pegmodel.Repeat, e, implied(pegmodel.Sequence, e, separator, item))
	rounds.Max = graph.Unbounded
	some := g.piece(implied(pegmodel.Sequence, e, item, rounds), wanted)
	if e.Min == 0 {
		return g.optional(some, "c.Maybe")
	}
	return some
}

func (g *generator) brackets(e *expr, wanted demand) piece {
	inside := func(opener, closer string) piece {
		return g.wrapped(g.piece(e.Kids[1], wanted), func(parser string) string {
			return call("indent.Brackets", g.layout(e.File), opener, parser, closer)
		})
	}
	if opener, closer := e.Kids[0], e.Kids[2]; wanted.concerns(opener) || wanted.concerns(closer) {
		return g.inRow([]piece{g.piece(opener, wanted), inside(`c.Lit("")`, `c.Lit("")`), g.piece(closer, wanted)})
	}
	return inside(g.matcher(e.Kids[0]), g.matcher(e.Kids[2]))
}

var blocks = map[pegmodel.Op]string{
	pegmodel.Lines: "indent.Lines", pegmodel.Block: "indent.Block", pegmodel.Body: "indent.Body",
	pegmodel.Hanging: "indent.Hanging", pegmodel.Prefixed: "indent.Prefixed",
}

func (g *generator) block(e *expr, wanted demand) piece {
	items, arguments := g.apart(e.Kids, wanted), []string{g.layout(e.File)}
	if e.Op == pegmodel.Prefixed {
		arguments = append(arguments, quoted(e.Text))
	}
	slots := slotsOfAny(items...)
	for _, item := range items {
		arguments = append(arguments, g.packed(item, slots))
	}
	return g.repeated(call(blocks[e.Op], arguments...), slots)
}

// takingText returns the piece for a combinator that takes the text of its kid, and no other value.
func (g *generator) takingText(e *expr, wanted demand) piece {
	inner := e.Kids[0]
	switch {
	case !wanted.concerns(e):
		return unused(g.onText(e, g.textOf(inner, e.TakesTrimmedText())), "string")
	case inner.Op == pegmodel.Label && wanted.owner != nil && e.Trims == inner.Trims:
		unlabelled := *e
		unlabelled.Kids, unlabelled.Yield = inner.Kids, inner.Kids[0].Yield
		return g.labelled(inner.Text, &unlabelled, wanted)
	case inner.Op == pegmodel.Call && !inner.Rule.Hidden() && isTextRule(inner.Rule) && inner.Rule.File.Skips() == e.Trims:
		return g.item(g.onText(e, g.variableOf(inner.Rule, demand{}).name), only(g.text), wanted)
	default:
		return g.wrapped(g.piece(inner, wanted), func(parser string) string {
			return call("c.Left", call("c.And", parser), g.onText(e, g.textOf(inner, e.TakesTrimmedText())))
		})
	}
}

func isTextRule(r *rule) bool { return r.Body.Items == pegmodel.None && len(r.Body.Labels) == 0 }

func (g *generator) onText(e *expr, text string) string {
	switch e.Op {
	case pegmodel.Name:
		return call(g.lexer(e.File)+".Name", text)
	case pegmodel.Unreserved:
		return call(g.lexer(e.File)+".Unreserved", text)
	case pegmodel.Push:
		return call("c.Push", g.stack(), text)
	case pegmodel.Declare:
		return call("c.Declare", g.table(e.Text), text)
	default:
		return call("c.Declared", g.table(e.Text), text)
	}
}

func (g *generator) region(e *expr, parser string) string {
	function := "c.Reserving"
	if e.Op == pegmodel.Freeing {
		function = "c.Freeing"
	}
	for _, f := range e.File.Grammar.Files {
		if f.HasNames {
			parser = call(function, append([]string{g.lexer(f), parser}, quotedEach(e.Words)...)...)
		}
	}
	return parser
}
