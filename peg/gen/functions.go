package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// use is a rule, a table or a shared part, with what its caller wants of it. Each use is a function.
type use struct {
	node     *node
	mode     mode
	labelsOf *gotypes.Variant // the struct that its labels go into
	hasItem  bool             // it returns its one item
	pile     *channel         // or it puts its items there
}

// function is a method of the parser. It takes a position, and returns its single values and then the next position.
type function struct {
	*generator
	code
	use
	name, comment string
	owner         *owner
	item          *channel
	results       []*channel
	callees       []*function
	isWriting     bool
}

func (g *generator) newFunction(u use, name string) *function {
	f := &function{generator: g, code: newCode(), use: u, name: g.members.Fresh(name)}
	g.functions = append(g.functions, f)
	if u.labelsOf != nil {
		f.owner = newOwner(u.labelsOf)
		f.results = slices.DeleteFunc(f.fields(f.owner, g.notes[u.node].source.Labels), isPile)
	}
	if u.hasItem {
		f.item = f.variable("value", g.itemsOf(u.node))
		f.results = append(f.results, f.item)
		if !g.isOwnItem(u.node) && g.notes[u.node].source.Bare {
			f.item.filled = f.flag()
			f.results = append(f.results, f.item.filled)
		}
	}
	f.variables = nil // They are declared as results.
	return f
}

// isOwnItem reports whether n is a visible rule or a table that makes nodes, and so always has exactly one item.
func (g *generator) isOwnItem(n *node) bool {
	about := g.notes[n]
	return about.rule != nil && !about.rule.Hidden() || n.Kind == graph.Operators && about.source.Rule != nil
}

func (g *generator) itemsOf(n *node) gotypes.Type {
	if r := g.notes[n].rule; r != nil && !r.Hidden() {
		return g.types.OfRule(r)
	}
	return g.types.OfItems(g.notes[n].source)
}

// useAt returns the use of n for a site.
func (g *generator) useAt(n *node, at site) use {
	u, about := use{node: n, mode: at.mode}, g.notes[n]
	if at.owner != nil {
		u.labelsOf = g.likeOwner(at.owner.Variant, n)
	}
	// A seed must serve every caller, so a left-recursive rule makes all its values or none.
	grows := g.grows(n) && about.hasItems && (at.owner != nil || at.items != nil)
	switch {
	case at.items == nil && !grows:
	case g.isOwnItem(n) || about.source.Items == pegmodel.One:
		u.hasItem = true
	case grows:
		u.pile = g.pileOfCycle(g.Of(n).LeftCycle)
	default:
		u.pile = at.items
	}
	return u
}

func (g *generator) functionFor(u use) *function {
	if f := g.uses[u]; f != nil && f.isWriting && u.mode == probing {
		// A probe has no memo, so it must not recurse.
		return g.functionFor(use{node: u.node})
	} else if f != nil {
		return f
	}
	verb := [...]string{matching: "match", probing: "probe", explaining: "explain"}[u.mode]
	if u.labelsOf != nil || u.hasItem || u.pile != nil {
		verb = "parse"
	}
	about := g.notes[u.node]
	f := g.newFunction(u, verb+cmp.Or(about.function, gotypes.Exported(u.node.Name)))
	if about.rule != nil {
		f.comment = comment(about.rule.Written)
	}
	g.uses[u], g.written[u.node] = f, true
	if u.mode == probing {
		f.write()
	} else {
		g.waiting = append(g.waiting, f.write)
	}
	return f
}

// call writes a call of the function for n.
func (f *function) call(n *node, at site) {
	callee := f.functionFor(f.useAt(n, at))
	f.callees = append(f.callees, callee)
	if callee.isResumed() {
		f.resume(callee, at)
		return
	}
	// This spares most calls for trivia.
	if worth := f.Of(n).Start.Consuming; at.isPlain() && f.isIdleWhenEmpty(n) && !worth.Not().And(at.ahead).IsEmpty() {
		if isWorth := f.nextIn(worth, at.ahead); isWorth != "" {
			f.say("if %s {\npos = p.%s(pos)\n}", isWorth, callee.name)
		}
		return
	}
	before, arguments := f.mark(), "pos"
	if n.Kind == graph.Operators {
		arguments = callee.tableArguments(0, "", "")
	}
	var fields []*channel
	if at.owner != nil {
		fields = f.fields(at.owner, f.notes[n].source.Labels)
	}
	targets, deliver := namesOf(slices.DeleteFunc(slices.Clone(fields), isPile)), func() {}
	switch {
	case callee.hasItem:
		var own []string
		own, deliver = f.receive(callee.item, at.items)
		targets = append(targets, own...)
	case callee.pile == nil:
	case callee.pile == at.items:
		fields = append(fields, at.items)
	case at.items == nil:
		deliver = func() { before.cutBack(callee.pile) }
	default:
		deliver = func() { f.putEach(at.items, before.take(callee.pile), callee.pile.of) }
	}
	f.say("%s = p.%s(%s)", strings.Join(append(targets, "pos"), ", "), callee.name, arguments)
	f.checkEnd(n, at)
	f.touched = append(f.touched, fields...)
	deliver()
}

// checkEnd follows a call of the function for n.
func (f *function) checkEnd(n *node, at site) {
	if f.Of(n).Commits && at.commit != at.fail {
		f.jumpIf("pos == committed", at.commit)
	}
	if !f.Of(n).Infallible {
		f.jumpIf("pos < 0", at.fail)
	}
}

func isPile(ch *channel) bool { return ch.isPile }

// receive returns the variables for the item that a function returns, and what then puts it in a channel.
func (f *function) receive(item, to *channel) (targets []string, deliver func()) {
	if to == nil {
		return []string{"_", "_"}[:1+countOf(item.filled)], func() {}
	}
	if !to.isPile && to.goType == item.goType && to.filled == nil {
		return []string{to.name, "_"}[:1+countOf(item.filled)], func() { f.touched = append(f.touched, to) }
	}
	targets, absent := []string{f.scratch("got", item.goType)}, ""
	if item.filled != nil {
		targets = append(targets, f.scratch("hasGot", "bool"))
		absent = "!" + targets[1]
	}
	return targets, func() { f.unless(absent, func() { f.put(to, targets[0], item.of) }) }
}

func countOf(ch *channel) int {
	if ch == nil {
		return 0
	}
	return 1
}

func (f *function) write() {
	f.isWriting = true
	switch n := f.node; {
	case f.grows(n):
		f.leftRecursive()
	case n.Kind == graph.Rule && f.mode != probing && f.weight(n) > heaviestRepeated && !f.hasOneWayIn(n):
		f.memoized("", f.body)
	case n.Kind == graph.Rule && f.mode != probing && f.Of(n).Recursive:
		f.deeper(f.body)
	default:
		f.body()
	}
	f.say("%s", f.returning("pos"))
	f.isWriting = false
}

func (f *function) returning(end string) string {
	return "return " + strings.Join(append(namesOf(f.results), end), ", ")
}

func namesOf(channels []*channel) (names []string) {
	for _, ch := range channels {
		names = append(names, ch.name)
	}
	return names
}

// body writes the node of the function.
func (f *function) body() {
	n, about := f.node, f.notes[f.node]
	f.toEnd(func(at site) {
		kid := func(at site) { f.emit(n.Kids[0], at) }
		switch {
		case n.Kind == graph.Operators:
			f.climb(at)
		case !f.hasItem || !f.isOwnItem(n):
			kid(at)
		case gotypes.HasStruct(about.rule):
			before, o := f.mark(), newOwner(f.types.Struct(about.rule, false))
			at.owner, at.items = o, nil
			kid(at)
			f.say("%s = %s", f.item.name, f.build(o, about.source.Labels, before, before))
		default:
			f.valueOf(about.source, kid, f.item, at.withoutValues())
		}
	})
}

// toEnd writes code that always comes to its end, with a position or a negative code in pos. A failure leaves no values.
func (f *function) toEnd(body func(site)) {
	at := site{f.mode, newLabel("fail"), newLabel("commit"), charset.AllSymbols, f.owner, cmp.Or(f.item, f.pile)}
	before, dropped, done := f.mark(), newLabel("undo"), newLabel("exit")
	body(at)
	f.jump(done)
	for i, exit := range []*label{at.commit, at.fail} {
		if exit.uses > 0 {
			f.place(exit)
			f.say("pos = %s", [...]string{"committed", "failed"}[i])
			f.jump(dropped)
		}
	}
	if dropped.uses > 0 {
		f.place(dropped)
		dropped.touched = max(at.commit.touched, at.fail.touched)
		before.dropValues(dropped, func(ch *channel) bool { return ch.isPile || slices.Contains(f.results, ch) })
	}
	f.place(done)
}

// deeper counts body as a level of nesting.
func (f *function) deeper(body func()) {
	f.say("p.depth++\nif p.depth > maxDepth {\nhaltTooDeep(pos)\n}")
	body()
	f.say("p.depth--")
}

func (f *function) source() string {
	parameters, results := "pos int", "int"
	switch {
	case f.isResumed() && f.hasItem:
		parameters = "pos, floor, from int, left " + f.item.goType
	case f.isResumed():
		parameters = "pos, floor, from int"
	case f.node != nil && f.node.Kind == graph.Operators:
		parameters = "pos, floor int"
	}
	if len(f.results) > 0 {
		var declared []string
		for _, ch := range f.results {
			declared = append(declared, ch.name+" "+ch.goType)
		}
		results = "(" + listed(append(declared, "_ int")) + ")"
	}
	heading := ""
	if f.comment != "" {
		heading = "// " + f.name + " reads " + f.comment + "\n"
	}
	return fmt.Sprintf("%sfunc (p *parser) %s(%s) %s {\n%s}\n\n", heading, f.name, parameters, results, f.String())
}
