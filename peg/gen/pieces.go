package gen

import (
	"fmt"
	"slices"
	"strings"
)

// channel is where some of the values in an expression are bound for: a field, or the value of a label or rule around it.
type channel struct {
	name   string // for variables
	hint   string // for a new type
	of     valueType
	isList bool
}

// slot is a channel's share of one match. If it is no list it is one value or, unless the channel is a list, the zero value for none.
type slot struct {
	*channel
	many bool
}

// part is the Go for a slot, in terms of the parameters of a piece.
type part struct {
	slot
	value string
}

// parameter is a parser with a name for its value, which is "" if that is not used.
type parameter struct {
	name, parser string
	typ          string // "" if its value is not worth making
}

// piece is some parsers in a row, whose function is not written yet. So a label or a conversion needs no function of its own.
type piece struct {
	parameters []parameter
	parts      []part
	text       string // if not "", a name for the text of the one parameter
	trims      bool   // that text leaves out trailing trivia
}

const (
	tuplePrefix = "partsOf"
	noValue     = "struct{}"
	longestSeq  = 9 // there is no c.Seq10
)

func (t *types) itemOf(ch *channel) string { return t.goType(ch.of, ch.hint) }

func (t *types) slotType(s slot) string {
	if s.many {
		return "[]" + t.itemOf(s.channel)
	}
	return t.itemOf(s.channel)
}

func (p piece) slots() (slots []slot) {
	for _, part := range p.parts {
		slots = append(slots, part.slot)
	}
	return slots
}

// without removes the part for a channel, and returns it.
func (p piece) without(ch *channel) (piece, part) {
	i := slices.IndexFunc(p.parts, func(part part) bool { return part.channel == ch })
	found := p.parts[i]
	p.parts = slices.Delete(slices.Clone(p.parts), i, i+1)
	return p, found
}

func (g *generator) asList(p part) string {
	if p.many {
		return p.value
	}
	return "[]" + g.itemOf(p.channel) + "{" + p.value + "}"
}

// merged makes one list of the parts of each channel that has several.
func (g *generator) merged(parts []part) (merged []part) {
	for i, first := range parts {
		sameChannel := func(p part) bool { return p.channel == first.channel }
		if slices.ContainsFunc(parts[:i], sameChannel) {
			continue
		}
		var values, lists []string
		hasList := false
		for _, p := range parts[i:] {
			if sameChannel(p) {
				values, lists, hasList = append(values, p.value), append(lists, g.asList(p)), hasList || p.many
			}
		}
		switch {
		case len(values) == 1:
		case hasList:
			first.many, first.value = true, call("slices.Concat", lists...)
		default:
			first.many, first.value = true, enclosed("[]"+g.itemOf(first.channel)+"{", values, "}")
		}
		merged = append(merged, first)
	}
	return merged
}

// slotsOfAny returns slots that can hold the parts of any one of some pieces.
func slotsOfAny(pieces ...piece) (slots []slot) {
	counts := map[*channel]int{}
	for _, p := range pieces {
		for _, part := range p.parts {
			if counts[part.channel]++; counts[part.channel] == 1 {
				slots = append(slots, part.slot)
			} else if part.many {
				slots[slices.IndexFunc(slots, func(s slot) bool { return s.channel == part.channel })].many = true
			}
		}
	}
	for i, s := range slots {
		slots[i].many = s.many || s.isList && counts[s.channel] < len(pieces)
	}
	return slots
}

func tupleFields(slots []slot) []string {
	taken, names := namespace{}, make([]string, len(slots))
	for i, s := range slots {
		names[i] = taken.fresh(unexported(s.name))
	}
	return names
}

// typeOfSlots returns the one type that holds some slots.
func (g *generator) typeOfSlots(slots []slot) string {
	switch len(slots) {
	case 0:
		return noValue
	case 1:
		return g.slotType(slots[0])
	}
	var fields, title strings.Builder
	for i, name := range tupleFields(slots) {
		if fmt.Fprintf(&fields, "%s %s\n", name, g.slotType(slots[i])); i < 2 {
			title.WriteString(exported(slots[i].name))
		}
	}
	if g.tuples[fields.String()] == "" {
		name := g.variables.fresh(tuplePrefix + title.String())
		g.tuples[fields.String()], g.tupleTypes = name, append(g.tupleTypes, fmt.Sprintf("type %s struct {\n%s}\n", name, &fields))
	}
	return g.tuples[fields.String()]
}

// valueFor returns the Go for a slot, if some part is for its channel.
func (g *generator) valueFor(s slot, parts []part) (value string, found bool) {
	i := slices.IndexFunc(parts, func(p part) bool { return p.channel == s.channel })
	switch {
	case i < 0:
		return "", false
	case s.many:
		return g.asList(parts[i]), true
	default:
		return parts[i].value, true
	}
}

// pack returns the Go for some parts as a value of the type of the slots.
func (g *generator) pack(slots []slot, parts []part) string {
	if len(slots) == 1 {
		value, found := g.valueFor(slots[0], parts)
		switch {
		case found:
			return value
		case g.slotType(slots[0]) == "string":
			return `""`
		default:
			return "nil"
		}
	}
	var fields []string
	for i, name := range tupleFields(slots) {
		if value, found := g.valueFor(slots[i], parts); found {
			fields = append(fields, name+": "+value)
		}
	}
	return enclosed(g.typeOfSlots(slots)+"{", fields, "}")
}

// partsOf is the opposite of pack.
func partsOf(value string, slots []slot) (parts []part) {
	if len(slots) == 1 {
		return []part{{slots[0], value}}
	}
	for i, name := range tupleFields(slots) {
		parts = append(parts, part{slots[i], value + "." + name})
	}
	return parts
}

func (g *generator) nameFor(slots []slot) string {
	if len(slots) == 1 {
		return g.locals.fresh(unexported(slots[0].name))
	}
	return g.locals.fresh("parts")
}

// unpacked returns the piece for a parser of the type of the slots.
func (g *generator) unpacked(parser string, slots []slot) piece {
	name := g.nameFor(slots)
	return piece{parameters: []parameter{{name, parser, g.typeOfSlots(slots)}}, parts: partsOf(name, slots)}
}

// packed returns a piece as a parser of the type of the slots.
func (g *generator) packed(p piece, slots []slot) string {
	typ := g.typeOfSlots(slots)
	for _, one := range p.parameters {
		if one.name != "" && one.typ == typ && slices.Equal(p.parts, partsOf(one.name, slots)) {
			return g.finish(p, typ, one.name)
		}
	}
	return g.finish(p, typ, g.pack(slots, p.parts))
}

// single returns p with one parameter and no text.
func (g *generator) single(p piece) piece {
	if len(p.parameters) == 1 && p.text == "" {
		return p
	}
	return g.unpacked(g.packed(p, p.slots()), p.slots())
}

// wrapped puts a combinator that passes its value on around p.
func (g *generator) wrapped(p piece, wrap func(parser string) string) piece {
	p = g.single(p)
	only := p.parameters[0]
	only.parser = wrap(only.parser)
	p.parameters = []parameter{only}
	return p
}

// typed returns the parser, and its value as a function declares it.
func (p parameter) typed() (parser, declaration string) {
	switch {
	case p.name != "":
		return p.parser, p.name + " " + p.typ
	case p.typ != "":
		return p.parser, "_ " + p.typ
	default:
		return call("c.Skip", p.parser), "_ " + noValue
	}
}

// finish returns a parser that matches as p does, and has a value of a type.
func (g *generator) finish(p piece, typ, value string) string {
	all := shortened(p.parameters)
	var plain, parsers, declarations []string
	var used []int
	for i, one := range all {
		parser, declaration := one.typed()
		plain, parsers, declarations = append(plain, one.parser), append(parsers, parser), append(declarations, declaration)
		if one.name != "" {
			used = append(used, i)
		}
	}
	g.release(p)
	picks := len(used) == 1 && all[used[0]].name == value && all[used[0]].typ == typ
	switch {
	case p.text != "" && p.trims:
		return call("c.MapTrimmedText", parsers[0], function(append(declarations, p.text+" string"), typ, value))
	case p.text != "":
		return call("c.MapText", parsers[0], function(append(declarations, p.text+" string"), typ, value))
	case len(used) == 0 && typ == noValue:
		return call("c.Skip", plain[0])
	case len(used) == 0:
		return call("c.Value["+typ+"]", plain[0], value)
	case picks && len(all) == 1:
		return plain[0]
	case picks && used[0] == 0:
		return call("c.Left", plain...)
	case picks && len(all) == 2:
		return call("c.Right", plain...)
	case picks && len(all) == 3 && used[0] == 1:
		return call("c.Between", plain...)
	case len(all) == 1:
		return call("c.Map", parsers[0], function(declarations, typ, value))
	default:
		return call(fmt.Sprint("c.Seq", len(all)), append(parsers, function(declarations, typ, value))...)
	}
}

// release frees the names of a piece for other functions.
func (g *generator) release(p piece) {
	for _, one := range p.parameters {
		delete(g.locals, one.name)
	}
	delete(g.locals, p.text)
}

// shortened joins the neighbours whose values are not used, if there are too many parameters for one sequence.
func shortened(all []parameter) (fewer []parameter) {
	if len(all) <= longestSeq {
		return all
	}
	for i := 0; i < len(all); {
		var run []string
		for _, p := range all[i:] {
			if p.name != "" {
				break
			}
			run = append(run, p.parser)
		}
		if len(run) < 2 {
			fewer, i = append(fewer, all[i]), i+1
		} else {
			fewer, i = append(fewer, parameter{parser: call("c.Seq", run...), typ: "string"}), i+len(run)
		}
	}
	return fewer
}

// inRow returns the piece that matches some pieces in turn.
func (g *generator) inRow(pieces []piece) piece {
	if len(pieces) == 1 {
		return pieces[0]
	}
	var row piece
	for i := range pieces {
		pieces[i] = g.single(pieces[i])
		row.parameters, row.parts = append(row.parameters, pieces[i].parameters...), append(row.parts, pieces[i].parts...)
	}
	if len(shortened(row.parameters)) > longestSeq {
		var groups []piece
		for group := range slices.Chunk(pieces, longestSeq) {
			groups = append(groups, g.inRow(group))
		}
		return g.inRow(groups)
	}
	if row.parts = g.merged(row.parts); len(row.parts) == 0 {
		var parsers []string
		for _, p := range row.parameters {
			parsers = append(parsers, p.parser)
		}
		return unused(call("c.Seq", parsers...), "string")
	}
	return row
}

func unused(parser, typ string) piece {
	return piece{parameters: []parameter{{parser: parser, typ: typ}}}
}

// repeated puts a combinator that makes a slice around parsers of the slots.
func (g *generator) repeated(parser string, slots []slot) piece {
	if len(slots) == 0 {
		return unused(parser, "")
	}
	name, round := g.nameFor(slots), g.typeOfSlots(slots)
	p := piece{parameters: []parameter{{name, parser, "[]" + round}}}
	for _, one := range partsOf("item", slots) {
		value := name
		if len(slots) > 1 {
			value = g.helper("convertEach", name, function([]string{"item " + round}, g.slotType(one.slot), one.value))
		}
		if one.many {
			value = "slices.Concat(" + value + "...)"
		}
		p.parts = append(p.parts, part{slot{one.channel, true}, value})
	}
	return p
}
