package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// channel is where values go: a variable, for at most one, or else a pile of the parser.
type channel struct {
	of       gotypes.Type
	goType   string
	name     string // of the variable or the pile
	isPile   bool
	hasFolds bool     // of a pile: the memo or a seed puts items on it
	filled   *channel // of a variable: is set along with it, where a null has to be told from no value
}

// owner is a struct whose fields are being read.
type owner struct {
	*gotypes.Variant
	variables map[*gotypes.Field]*channel
}

func newOwner(s *gotypes.Variant) *owner { return &owner{s, map[*gotypes.Field]*channel{}} }

// pileKey is the type of some items, and what tells their list from others that may grow in turn with it:
// a number among the fields of a struct, or a cycle of rules. Lists that only nest need nothing.
type pileKey struct {
	user  any
	items string
}

func (g *generator) pileFor(user any, of gotypes.Type) *channel {
	key := pileKey{user, of.Key()}
	if g.piles[key] == nil {
		goType := g.types.InGo(of)
		g.piles[key] = &channel{of: of, goType: goType, name: "p." + g.members.Fresh("pileOf"+gotypes.Exported(strings.TrimLeft(goType, "[]*"))), isPile: true}
		g.pilesInOrder = append(g.pilesInOrder, g.piles[key])
	}
	return g.piles[key]
}

// pileOfField is shared with the fields of other structs, since one struct is finished before the one around it goes on.
func (g *generator) pileOfField(s *gotypes.Variant, field *gotypes.Field) *channel {
	alike := 0
	for _, earlier := range s.Fields[:slices.Index(s.Fields, field)] {
		if earlier.IsList && slices.Equal(earlier.Of.Variants, field.Of.Variants) {
			alike++
		}
	}
	return g.pileFor(alike, field.Of)
}

// ownerKey is a hidden rule, and all that its code needs to know of the struct that its labels go into.
type ownerKey struct {
	node   *node
	fields string
}

// likeOwner returns the first struct that has the same channels as s for the labels of n, so that one function serves both.
func (g *generator) likeOwner(s *gotypes.Variant, n *node) *gotypes.Variant {
	key := ownerKey{node: n}
	for _, label := range g.notes[n].source.Labels {
		if field := s.Field(label.Name); field.IsList {
			key.fields += g.pileOfField(s, field).name + ";"
		} else {
			key.fields += field.Of.Key() + ";"
		}
	}
	if g.owners[key] == nil {
		g.owners[key] = s
	}
	return g.owners[key]
}

// wordsOf returns the size of a value.
func (g *generator) wordsOf(t gotypes.Type) int {
	switch {
	case len(t.Variants) == 1 && t.Variants[0].IsPlaced:
		return 4
	case len(t.Variants) != 1 || t.Variants[0] == g.types.Text:
		return 2
	case t.Variants[0].List != nil:
		return 3
	default:
		return 1
	}
}

func (f *function) variable(hint string, of gotypes.Type) *channel {
	goType := f.types.InGo(of)
	return &channel{of: of, goType: goType, name: f.declare(hint, goType)}
}

func (f *function) flag() *channel {
	return &channel{goType: "bool", name: f.declare("filled", "bool")}
}

// field returns the channel for a label.
func (f *function) field(o *owner, label string) *channel {
	field := o.Field(label)
	switch {
	case o.variables[field] != nil:
	case field.IsList:
		o.variables[field] = f.pileOfField(o.Variant, field)
	default:
		o.variables[field] = f.variable("the"+field.Name, field.Of)
	}
	return o.variables[field]
}

// fields returns the channels for the labels that can match.
func (f *function) fields(o *owner, labels []pegmodel.LabelCount) (channels []*channel) {
	for _, label := range labels {
		if label.Count != pegmodel.None {
			channels = append(channels, f.field(o, label.Name))
		}
	}
	return channels
}

func (ch *channel) zero() string {
	if len(ch.of.Variants) == 1 && ch.of.Variants[0].IsPlaced {
		return "(" + ch.goType + "{})"
	}
	switch ch.goType {
	case "string":
		return `""`
	case "bool":
		return "false"
	case "int64", "float64":
		return "0"
	default:
		return "nil"
	}
}

func (f *function) put(to *channel, value string, from gotypes.Type) {
	value = f.convert(value, from, to)
	f.touched = append(f.touched, to)
	if to.isPile {
		f.say("%s.items = append(%[1]s.items, %s)", to.name, value)
		return
	}
	f.say("%s = %s", to.name, value)
	if to.filled != nil {
		f.touched = append(f.touched, to.filled)
		f.say("%s = true", to.filled.name)
	}
}

// convert returns a value as one of a channel's type. Either type may be the wider, since the value is known to be of both.
func (g *generator) convert(value string, from gotypes.Type, to *channel) string {
	assert := func(goType string) string { return fmt.Sprintf("as[%s](%s)", goType, value) }
	switch fromType := g.types.InGo(from); {
	case fromType == to.goType:
		return value
	case len(from.Variants) == 0 || len(to.of.Variants) == 0 || !from.IsChoice() && !to.of.IsChoice():
		return assert(to.goType) // No such value ever comes.
	case !to.of.IsChoice() && to.of.Variants[0].Rule != nil:
		return assert(to.goType)
	case !to.of.IsChoice():
		return fmt.Sprintf("%s(%s)", to.goType, assert(g.types.InChoice(to.of.Variants[0])))
	case from.IsChoice() && to.goType != gotypes.Unnamed && (fromType == gotypes.Unnamed || !to.of.Includes(from)):
		return assert(to.goType)
	case from.IsChoice():
		return value
	}
	v, wrapped := from.Variants[0], value
	if v.Rule == nil {
		wrapped = fmt.Sprintf("%s(%s)", g.types.InChoice(v), value)
	}
	if !from.Nullable || from.ZeroIsValue && v.Basic != "" {
		return wrapped
	}
	return fmt.Sprintf("unless[%s](%s == %s, %s)", to.goType, value, (&channel{of: from, goType: g.types.InGo(from)}).zero(), wrapped)
}

func (m *mark) height(pile *channel) string {
	return m.was("len("+pile.name+".items)", "height", "int")
}

// dropValues forgets what some channels have got between the mark and a jump to a label.
// A variable was empty at the mark, since it gets one value at most.
func (m *mark) dropValues(after *label, wanted func(*channel) bool) {
	seen := map[*channel]bool{nil: true}
	for _, ch := range m.touched[m.touchedBefore:max(after.touched, m.touchedBefore)] {
		switch {
		case seen[ch] || !wanted(ch):
		case ch.isPile:
			m.cutBack(ch)
		default:
			m.say("%s = %s", ch.name, ch.zero())
		}
		seen[ch] = true
	}
}

func (m *mark) cutBack(pile *channel) {
	height := m.height(pile)
	m.sayLater(func() string {
		if pile.hasFolds {
			return fmt.Sprintf("cutBack(&%s, %s)", pile.name, height)
		}
		return fmt.Sprintf("%s.items = %[1]s.items[:%s]", pile.name, height)
	})
}

// forget says that backtracking need not empty some variables.
func (m *mark) forget(channels ...*channel) {
	for i := m.touchedBefore; i < len(m.touched); i++ {
		if slices.Contains(channels, m.touched[i]) {
			m.touched[i] = nil
		}
	}
}

func (m *mark) take(pile *channel) string {
	return fmt.Sprintf("take(&%s, p, %d, pos, %s)", pile.name, m.wordsOf(pile.of), m.height(pile))
}

// placed returns a text or a number that has been read since the mark, with its place if its type has one.
func (m *mark) placed(v *gotypes.Variant, value string, trims bool) string {
	if !v.IsPlaced {
		return value
	}
	return fmt.Sprintf("%s{span{Start: %s, End: %s}, %s}", v.Name, m.position(), m.end(trims), value)
}

func (m *mark) textValue(trims bool) string { return m.placed(m.types.Text, m.text(trims), trims) }

// capture writes a label, an item, a leaf or TEXT.
func (f *function) capture(e *expr, kid func(site), at site) {
	switch {
	case e.Op == pegmodel.Label && at.owner != nil:
		f.valueOf(e.Kids[0], kid, f.field(at.owner, e.Text), at)
	case e.Op == pegmodel.Item && at.items != nil:
		f.valueOf(e.Kids[0], kid, at.items, at.withoutValues())
	case e.IsLeaf() || e == flagIsSet:
		f.leaf(e, kid, at)
	case e.Op == pegmodel.TextBlock && at.items != nil:
		before := f.mark()
		kid(at)
		text := fmt.Sprintf("p.rawText(%s, pos)", before.position())
		if f.options.Places {
			text = before.placed(f.types.Text, "p.lastUnquoted", true)
		}
		f.put(at.items, text, gotypes.Only(f.types.Text))
	default:
		kid(at)
	}
}

// valueOf writes a match of e, and puts its value in a channel. A pile takes a list item by item.
func (f *function) valueOf(e *expr, match func(site), to *channel, at site) {
	// The values of a label inside e come before that of e itself.
	hasOwnLabel := at.owner != nil && slices.Contains(f.fields(at.owner, e.Labels), to)
	isStraight := at.items == nil && !hasOwnLabel
	switch {
	case e.Items == pegmodel.None:
		before := f.mark()
		match(at)
		f.put(to, before.textValue(e.Trims), gotypes.Only(f.types.Text))
	case isStraight && e.Items == pegmodel.Several && to.isPile,
		isStraight && e.Items == pegmodel.One && !e.BareText && (!e.Bare || !to.isPile && to.filled == nil):
		at.items = to
		match(at)
	case e.Items == pegmodel.One:
		f.singleValue(e, match, to, at)
	default:
		f.listValue(e, match, to, at)
	}
}

func (f *function) singleValue(e *expr, match func(site), to *channel, at site) {
	item, outer, before := f.variable("item", to.of), at.items, f.mark()
	item.of.Nullable = f.types.OfItems(e).Nullable
	if e.Bare {
		f.say("%s = %s", item.name, item.zero())
	}
	absent := ""
	if e.Bare && (e.BareText || outer != nil) {
		item.filled = f.flag()
		absent = "!" + item.filled.name
		f.say("%s = false", item.filled.name)
	}
	at.items = item
	match(at)
	before.forget(item, item.filled)
	if outer != nil {
		f.unless(absent, func() { f.put(outer, item.name, item.of) })
	}
	if e.BareText {
		f.say("if %s && %s > %s {", absent, before.end(e.Trims), before.position())
		f.say("%s = %s\n}", item.name, f.convert(before.textValue(e.Trims), gotypes.Only(f.types.Text), item))
	}
	f.put(to, item.name, item.of)
}

func (f *function) listValue(e *expr, match func(site), to *channel, at site) {
	of, outer, before := f.types.OfItems(e), at.items, f.mark()
	if to.isPile {
		of.Variants = to.of.Variants
	}
	pile := f.pileFor(nil, of)
	at.items = pile
	match(at)
	list := f.scratch("list", "[]"+pile.goType)
	f.say("%s = %s", list, before.take(pile))
	if outer != nil {
		f.putEach(outer, list, of)
	}
	if to.isPile {
		f.putEach(to, list, of)
	} else {
		f.put(to, list, gotypes.Only(f.types.List(e)))
	}
}

func (f *function) putEach(to *channel, list string, of gotypes.Type) {
	f.say("for _, each := range %s {", list)
	f.put(to, "each", of)
	f.say("}")
}

// build makes a struct of the labels that have matched since a mark, and returns its variable.
func (f *function) build(o *owner, labels []pegmodel.LabelCount, start, since *mark) string {
	f.slabs[o.Variant] = true
	made := f.scratch("made", "*"+o.Name)
	slab, words := "p.free."+slabOf(o.Variant), 2
	if f.options.Comments {
		words += 6
	}
	for _, field := range o.Fields {
		if field.IsList {
			words += 3
		} else {
			words += f.wordsOf(field.Of)
		}
	}
	f.say("if %s.used == len(%[1]s.items) {\n%[1]s.items = make([]%s, p.nextArray(&%[1]s.usage, %[3]d, pos))\n}", slab, o.Name, words)
	f.say("%s = &%s.items[%[2]s.used]\n%[2]s.used++", made, slab)
	f.say("%s.Span.Start, %[1]s.Span.End = %s, %s", made, start.position(), start.end(true))
	for _, label := range labels {
		if label.Count == pegmodel.None {
			continue
		}
		if ch, field := f.field(o, label.Name), o.Field(label.Name).Name; ch.isPile {
			f.say("if len(%s.items) > %s {\n%s.%s = %s\n}", ch.name, since.height(ch), made, field, since.take(ch))
		} else {
			f.say("%s.%s = %s", made, field, ch.name)
		}
	}
	return made
}

func slabOf(s *gotypes.Variant) string { return "of" + s.Name }

// storage returns the parts of the parser that hold values.
func (g *generator) storage() string {
	var b strings.Builder
	b.WriteString("type slabs struct {\n")
	for _, s := range g.types.Variants {
		if g.slabs[s] {
			fmt.Fprintf(&b, "%s slab[%s]\n", slabOf(s), s.Name)
		}
	}
	b.WriteString("}\n\ntype piles struct {\n")
	for _, pile := range g.pilesInOrder {
		fmt.Fprintf(&b, "%s pile[%s]\n", strings.TrimPrefix(pile.name, "p."), pile.goType)
	}
	b.WriteString("}\n\nfunc (p *parser) dropValues() {\n")
	for _, s := range g.types.Variants {
		if g.slabs[s] {
			fmt.Fprintf(&b, "p.free.%s.items = nil\np.free.%[1]s.endInput(len(p.in))\n", slabOf(s))
		}
	}
	for _, pile := range g.pilesInOrder {
		fmt.Fprintf(&b, "emptyPile(&%s, len(p.in))\n", pile.name)
	}
	b.WriteString("}\n\n")
	return b.String()
}
