package gen

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

var fixities = map[graph.Fixity]string{
	graph.InfixLeft: "c.InfixLeft", graph.InfixRight: "c.InfixRight", graph.InfixNone: "c.InfixNone",
	graph.Prefix: "c.Prefix", graph.Postfix: "c.Postfix",
}

func (g *generator) operators(e *expr, wanted demand) piece {
	if e.Rule == nil || !wanted.concerns(e) {
		return g.flatOperators(e, wanted)
	}
	s := g.structOf(e.Rule, true)
	whole := &channel{name: "operand", hint: "Any" + s.name, of: g.itemType(e)}
	typ := g.itemOf(whole)
	operand, value := g.valueOf(e.Kids[0], demand{}, whole)
	arguments := []string{g.finish(operand, typ, value)}
	side := func(label string) []part {
		ch := s.field(label).channel
		g.itemOf(ch)
		return []part{{slot{channel: ch}, g.convert(label, whole.of, ch.of)}}
	}
	outer := g.locals
	for i, row := range e.Rows {
		g.locals = newLocals()
		op := g.single(g.piece(e.Kids[i+1], demand{owner: s}))
		arguments = append(arguments, operator(row, op, typ, side, func(parts []part) string { return g.literalOf(s, parts) }))
	}
	g.locals = outer
	setSpan := "item.Span = span"
	if whole.of.isChoice() {
		setSpan = fmt.Sprintf("if application, ok := item.(*%s); ok {\napplication.Span = span\n}", s.name)
	}
	table := fmt.Sprintf("%s.Spanned(func(item %s, span peg.Span) %[2]s {\n%s\nreturn item\n})", call("c.Operators", arguments...), typ, setSpan)
	return g.item(table, whole.of, wanted)
}

// flatOperators is for a table that makes no nodes. Its values are those of its operands and operators, in order.
func (g *generator) flatOperators(e *expr, wanted demand) piece {
	kids := g.each(e.Kids, wanted)
	slots := slotsOfAny(append(kids, piece{})...)
	typ := g.typeOfSlots(slots)
	arguments := []string{g.packed(kids[0], slots)}
	for i, row := range e.Rows {
		side := func(name string) []part { return partsOf(name, slots) }
		arguments = append(arguments, operator(row, g.single(kids[i+1]), typ, side, func(parts []part) string { return g.pack(slots, g.merged(parts)) }))
	}
	if len(slots) == 0 {
		return unused(call("c.Operators", arguments...), typ)
	}
	return g.unpacked(call("c.Operators", arguments...), slots)
}

// operator returns a row of a table of a type. Its value is what apply makes of the parts of the operator and of each side.
func operator(row graph.Row, op piece, typ string, side func(name string) []part, apply func([]part) string) string {
	parser, declaration := op.parameters[0].typed()
	parameters, parts := []string{declaration}, op.parts
	if row.Fixity != graph.Prefix {
		parameters, parts = slices.Insert(parameters, 0, "left "+typ), slices.Concat(side(pegmodel.LeftLabel), parts)
	}
	if row.Fixity != graph.Postfix {
		parameters, parts = append(parameters, "right "+typ), slices.Concat(parts, side(pegmodel.RightLabel))
	}
	return call(fixities[row.Fixity], strconv.Itoa(row.Precedence), parser, function(parameters, typ, apply(parts)))
}
