package gen

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// demand says which of an expression's values are wanted.
type demand struct {
	owner *variant   // the struct that labels are fields of, if any
	items []*channel // each gets all the items
}

func (d demand) and(ch *channel) demand { return demand{d.owner, append(slices.Clip(d.items), ch)} }

func (d demand) concerns(e *expr) bool {
	return d.owner != nil && e.HasLabels() || len(d.items) > 0 && e.Items != pegmodel.None
}

// ruleUse is a rule as one variable. A hidden rule with labels needs one for each struct that they go into,
// and one with items has one for each type that they go into, which spares converting them.
type ruleUse struct {
	rule     *rule
	owner    *variant
	hasItems bool
	itemType string // the key of the type of its items
}

type ruleVariable struct {
	ruleUse
	name, typ string
	slots     []slot   // of a hidden rule
	items     *channel // among those
}

func (g *generator) variableOf(r *rule, wanted demand) *ruleVariable {
	use, owner, itemType := ruleUse{rule: r}, wanted.owner, g.ofRule[r]
	if r.Hidden() && !r.Lexical {
		if r.Body.HasLabels() {
			use.owner = owner
		}
		// A left-recursive rule has to call the very variable that it is.
		isFixed := g.isLeftRecursive(r)
		use.hasItems = r.Body.Items != pegmodel.None && (len(wanted.items) > 0 || !r.Body.HasLabels() || isFixed)
		if use.hasItems && len(wanted.items) == 1 && !isFixed {
			itemType.variants = wanted.items[0].of.variants
			g.itemOf(wanted.items[0])
		}
		use.itemType = itemType.key()
	}
	if g.rules[use] != nil {
		return g.rules[use]
	}
	v := &ruleVariable{ruleUse: use, name: unexported(r.Name + "_rule")}
	if r.Lexical {
		v.name = unexported(r.Name + "_chars")
	}
	v.name = g.variables.fresh(v.name)
	for _, label := range r.Body.Labels {
		if use.owner != nil && label.Count != pegmodel.None {
			ch := owner.field(label.Name).channel
			v.slots = append(v.slots, slot{ch, ch.isList})
		}
	}
	if use.hasItems {
		v.items = &channel{name: r.Name, hint: exported(r.Name) + "Item", of: itemType, isList: r.Body.Items == pegmodel.Several || r.Body.Bare}
		v.slots = append(v.slots, slot{v.items, v.items.isList})
	}
	switch {
	case !r.Hidden():
		v.typ = g.goType(g.ofRule[r], exported(r.Name))
	case isOneToken(r):
		v.typ = "string"
	default:
		v.typ = g.typeOfSlots(v.slots)
	}
	g.rules[use], g.inOrder = v, append(g.inOrder, v)
	return v
}

// isOneToken reports whether a hidden rule has its text at no cost, so that its callers need not work it out.
func isOneToken(r *rule) bool { return r.Hidden() && !r.Body.Captures() && isOwnText(r.Body) }

func (g *generator) isLeftRecursive(r *rule) bool {
	if _, known := g.leftRecursive[r]; !known {
		g.leftRecursive[r] = r.IsLeftRecursive()
	}
	return g.leftRecursive[r]
}

// body returns what a variable is defined as.
func (g *generator) body(v *ruleVariable) (parser string) {
	g.locals = newLocals()
	switch r := v.rule; {
	case isOneToken(r):
		parser = g.matcher(r.Body)
	case r.Hidden():
		wanted := demand{owner: v.owner}
		if v.hasItems {
			wanted = wanted.and(v.items)
		}
		parser = g.packed(g.piece(r.Body, wanted), v.slots)
	case hasStruct(r):
		parser = g.spannedStruct(g.structOf(r, false), r.Body)
	default:
		p, value := g.valueOf(r.Body, demand{}, &channel{name: "value", hint: exported(r.Name), of: g.ofRule[r]})
		parser = g.finish(p, v.typ, value)
	}
	switch r := v.rule; {
	case r.IsTrivia:
		return call("c.Trivia", parser)
	case r.Described || r.ErrorName != "":
		return call("c.Label", parser, strconv.Quote(r.ErrorName))
	default:
		return parser
	}
}

func (g *generator) spannedStruct(s *variant, body *expr) string {
	p, typ := g.piece(body, demand{owner: s}), "*"+s.name
	if len(p.parameters) == 1 && p.text == "" {
		parser, declaration := p.parameters[0].typed()
		return call("c.Spanned", parser, function([]string{declaration, "span peg.Span"}, typ, g.literalOf(s, p.parts, "Span: span")))
	}
	setSpan := fmt.Sprintf("func(item %s, span peg.Span) %[1]s { item.Span = span; return item }", typ)
	return call("c.Spanned", g.finish(p, typ, g.literalOf(s, p.parts)), setSpan)
}

func (g *generator) literalOf(s *variant, parts []part, fields ...string) string {
	for _, f := range s.fields {
		if value, found := g.valueFor(slot{f.channel, f.channel.isList}, parts); found {
			fields = append(fields, f.name+": "+value)
		}
	}
	return enclosed("&"+s.name+"{", fields, "}")
}

// valueOf returns a piece for e with the parts that are wanted, and the Go for e's own value as an item of target.
func (g *generator) valueOf(e *expr, wanted demand, target *channel) (p piece, value string) {
	g.itemOf(target) // This names its variants.
	switch e.Items {
	case pegmodel.None:
		if value = g.locals.fresh(unexported(target.name)); wanted.concerns(e) {
			p = g.single(g.piece(e, wanted))
			p.text, p.trims = value, e.Trims
		} else {
			p.parameters = []parameter{{value, g.textOf(e, e.Trims), "string"}}
		}
		return p, g.convert(value, only(g.text), target.of)
	case pegmodel.Several:
		list := g.typeOf(e, target.hint+"List")
		items := &channel{name: target.name, hint: list.variants[0].hint + "Item", of: g.itemType(e), isList: true}
		p, found := g.piece(e, wanted.and(items)).without(items)
		return p, g.convert(g.asList(found), list, target.of)
	}
	item := &channel{name: target.name, hint: target.hint, of: target.of}
	if p = g.piece(e, wanted.and(item)); e.BareText {
		p = g.single(p)
		p.text, p.trims = g.locals.fresh("text"), e.Trims
	}
	p, found := p.without(item)
	switch {
	case !e.BareText:
		return p, found.value
	case target.of.isChoice():
		g.helpers["valueOrText"] = true
		return p, call("valueOrText["+g.itemOf(item)+"]", found.value, p.text)
	default:
		return p, call("cmp.Or", found.value, p.text)
	}
}

// labelled returns the piece for e under a label.
func (g *generator) labelled(label string, e *expr, wanted demand) (p piece) {
	own := part{slot: slot{channel: wanted.owner.field(label).channel}}
	if own.isList && e.Items == pegmodel.Several {
		items := *own.channel
		rest, found := g.piece(e, wanted.and(&items)).without(&items)
		p, own.many, own.value = rest, true, g.asList(found)
	} else {
		p, own.value = g.valueOf(e, wanted, own.channel)
	}
	p.parts = g.merged(append(p.parts, own))
	return p
}

// asItem returns the piece for an expression whose value is the one item of a rule or an operand.
func (g *generator) asItem(e *expr, wanted demand) piece {
	target := wanted.items[0]
	p, value := g.valueOf(e, demand{}, target)
	p.parts = append(p.parts, part{slot{channel: target}, value})
	return p
}

// item returns the piece for a parser whose value is one item.
func (g *generator) item(parser string, typ valueType, wanted demand) piece {
	name := g.locals.fresh(unexported(wanted.items[len(wanted.items)-1].name))
	p := piece{parameters: []parameter{{name, parser, g.goType(typ, wanted.items[0].hint)}}}
	for _, ch := range wanted.items {
		g.itemOf(ch)
		p.parts = append(p.parts, part{slot{channel: ch}, g.convert(name, typ, ch.of)})
	}
	return p
}

// called returns the piece for a call of a rule.
func (g *generator) called(e *expr, wanted demand) piece {
	v := g.variableOf(e.Rule, wanted)
	switch {
	case !wanted.concerns(e) && (v.typ == noValue || v.typ == "string"):
		return unused(v.name, v.typ)
	case !wanted.concerns(e):
		return unused(v.name, "")
	case !e.Rule.Hidden():
		return g.item(v.name, g.ofRule[e.Rule], wanted)
	case len(v.slots) == 1 && v.hasItems && !v.items.isList:
		return g.item(v.name, v.items.of, wanted)
	}
	p := g.unpacked(v.name, v.slots)
	if !v.hasItems {
		return p
	}
	p, found := p.without(v.items)
	for _, ch := range wanted.items {
		p.parts = append(p.parts, g.redirected(found, ch))
	}
	return p
}

// redirected returns the items of a hidden rule as a part for the channel of its caller.
func (g *generator) redirected(items part, to *channel) part {
	from, fromType, toType := items.of, g.itemOf(items.channel), g.itemOf(to)
	switch {
	case !items.many:
		return part{slot{channel: to}, g.convert(items.value, from, to.of)}
	case !to.isList:
		from.nullable = true
		return part{slot{channel: to}, g.convert(g.helper("firstOrZero", items.value), from, to.of)}
	case fromType == toType:
		return part{slot{to, true}, items.value}
	default:
		return part{slot{to, true}, g.helper("convertEach", items.value, function([]string{"item " + fromType}, toType, g.convert("item", from, to.of)))}
	}
}
