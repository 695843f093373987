package gen

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// noCeiling is above every precedence. Those are doubled, so that "tighter than" is a number too.
const noCeiling = 1 << 30

// climber writes the function of a table, which reads an expression whose operators all have a precedence of at least floor.
type climber struct {
	*function
	table   *node
	start   *mark
	applied *owner // the struct of an application, if the function makes those
	// The highest precedence that may come next, and whether an operator has been passed over for its precedence.
	ceiling, passed string
	fail, done      *label
}

func (f *function) climb(at site) {
	n, e := f.node, f.notes[f.node].source
	c := &climber{function: f, table: n, start: f.mark(), fail: at.fail, done: newLabel("done")}
	if f.hasItem {
		c.applied, at = newOwner(f.types.Struct(e.Rule, true)), at.withoutValues()
	}
	if len(n.Suffixes()) > 0 {
		c.ceiling, c.passed = f.keep("ceiling", "int", fmt.Sprint(noCeiling)), f.declare("passed", "bool")
	}
	onward := newLabel("onward")
	if f.isResumed() {
		var resumed []string
		if f.hasItem {
			resumed = append(resumed, f.item.name+" = left")
		}
		f.jumpIf("from >= 0", onward, resumed...)
		f.say("from = pos")
		c.start.saved["pos"] = "from"
	}
	if len(n.Prefixes()) > 0 {
		c.applyOne(n.Prefixes(), onward, at)
	}
	operand := func(at site) { f.child(n, 0, at) }
	if c.applied != nil {
		f.valueOf(e.Kids[0], operand, f.item, at)
	} else {
		operand(at)
	}
	f.place(onward)
	if len(n.Suffixes()) == 0 {
		f.say("p.triedAll = true")
		f.place(c.done)
		return
	}
	if at.mode == explaining {
		tightest := slices.MaxFunc(n.Suffixes(), func(a, b int) int { return n.RowOf(a).Precedence - n.RowOf(b).Precedence })
		f.jumpIf(fmt.Sprint("floor > ", 2*n.RowOf(tightest).Precedence), c.done, "p.triedAll = false")
	}
	f.say("%s = false", c.passed)
	c.applyOne(n.Suffixes(), onward, at)
	f.loopedOver(c.fail)
	f.say("p.triedAll = !%s", c.passed)
	f.place(c.done)
}

// isResumed reports whether the function is for a table whose caller reads the first operand.
// That spares the call wherever no operator follows, which is so for most operands and most tables.
func (f *function) isResumed() bool {
	if f.node == nil || f.node.Kind != graph.Operators || f.mode != matching || f.labelsOf != nil || f.pile != nil {
		return false
	}
	operand := f.notes[f.node].source.Kids[0]
	return operand.Op == pegmodel.Call && len(f.node.Suffixes()) > 0 && !f.Of(f.node.Kids[0]).UsesBoundary
}

// tableArguments returns those for a call of the function at pos. If from is not failed, left is the operand from there to pos.
func (f *function) tableArguments(floor int, from, left string) string {
	switch {
	case !f.isResumed():
		return fmt.Sprint("pos, ", floor)
	case f.hasItem:
		return fmt.Sprintf("pos, %d, %s, %s", floor, from, cmp.Or(left, f.item.zero()))
	default:
		return fmt.Sprintf("pos, %d, %s", floor, from)
	}
}

// worthTrying returns the symbols at which one of some operators of a table may start.
func (g *generator) worthTrying(table *node, kids ...int) (worth charset.Symbols) {
	for _, i := range kids {
		start := g.Of(table.Kids[i]).Start
		worth = worth.Or(start.Consuming)
		if table.RowOf(i).Fixity.IsInfix() {
			worth = worth.Or(start.Empty.And(g.Of(table).Start.Consuming))
		}
	}
	return worth
}

// resume writes the first operand of a table, and a call of its function for the rest.
func (f *function) resume(table *function, at site) {
	n, whole, done := table.node, newLabel("whole"), newLabel("done")
	from, left, targets := f.keep("from", "int", "failed"), "", "pos"
	f.jumpIf(f.nextIn(f.worthTrying(n, n.Prefixes()...), at.ahead), whole)
	f.say("%s = pos", from)
	operand, value := func(at site) { f.emit(n.Kids[0], at) }, (*channel)(nil)
	if table.hasItem {
		value = f.variable("operand", table.item.of)
		left, targets = value.name, value.name+", pos"
		before := f.mark()
		if f.notes[n].source.Kids[0].Bare {
			f.say("%s = %s", value.name, value.zero())
		}
		f.valueOf(f.notes[n].source.Kids[0], operand, value, at.withoutValues())
		before.forget(value)
	} else {
		operand(at)
	}
	f.jumpIf(f.nextIn(f.worthTrying(n, n.Suffixes()...).Not(), charset.AllSymbols), done)
	f.place(whole)
	f.say("%s = p.%s(%s)", targets, table.name, table.tableArguments(0, from, left))
	f.checkEnd(n, at)
	f.place(done)
	if table.hasItem {
		f.put(at.items, value.name, value.of)
	}
}

// applyOne applies the first of some operators that is there, and goes onward. If none is, the code after it runs.
func (c *climber) applyOne(kids []int, onward *label, at site) {
	n := c.table
	kids = n.InOrderToTry(kids)
	gap := c.gap()
	before, none, absent := c.mark(n), newLabel("none"), newLabel("absent")
	var options []option
	starts := c.worthTrying(n, kids...)
	for _, i := range kids {
		options = append(options, option{start: c.worthTrying(n, i), over: []*node{n}, mayRefuseMatch: true, emit: func(at site, isLast bool) {
			c.operator(i, before, none, isLast, at)
		}})
	}
	if at.mode != explaining && !starts.IsEmpty() {
		c.fill(gap, "if %s {\ngoto %s\n}", cmp.Or(c.nextIn(starts.Not(), at.ahead), "pos < 0"), c.refer(absent))
		at.ahead = starts
	}
	c.choice(options, at.failingTo(none, none))
	c.jump(onward)
	if none.uses > 0 {
		before.backtrack(none, true)
	} else {
		c.keepReachable(gap, absent)
	}
	c.place(absent)
}

// sign matches operator i without its operand.
func (c *climber) sign(i int, at site) {
	match := func(at site) { c.child(c.table, i, at) }
	if c.table.RowOf(i).Fixity == graph.Prefix {
		match(at)
	} else {
		c.named("operator", false, match, at)
	}
}

// operator applies operator i at a mark. If that is there and cannot be applied, no other is tried.
func (c *climber) operator(i int, before *mark, none *label, isLast bool, at site) {
	row, e := c.table.RowOf(i), c.notes[c.table].source.Kids[i]
	precedence, mayBeEmpty := 2*row.Precedence, c.Of(c.table.Kids[i]).Start.Nullable()
	if row.Fixity != graph.Prefix {
		c.passOver(i, before, none, isLast, at)
	}
	signAt := at.failingTo(at.fail, c.fail)
	if c.applied != nil {
		signAt.owner = c.applied
		for _, ch := range c.fields(c.applied, e.Labels) {
			if !ch.isPile {
				c.say("%s = %s", ch.name, ch.zero())
			}
		}
	}
	c.sign(i, signAt)
	isEmpty := ""
	if mayBeEmpty {
		isEmpty = "pos == " + before.position()
	}
	floor, ceiling, right := precedence, precedence, ""
	switch row.Fixity {
	case graph.Postfix:
		ceiling = noCeiling
	case graph.InfixLeft:
		floor++
	case graph.InfixNone:
		floor, ceiling = floor+1, ceiling-1
	}
	if !row.Fixity.IsInfix() {
		c.jumpIf(isEmpty, at.fail)
	} else if mayBeEmpty {
		// An empty operator after an empty operand could go on for ever.
		c.jumpIf(isEmpty+" && pos == "+c.start.position(), at.fail, c.passed+" = true")
	}
	if row.Fixity != graph.Postfix {
		right = c.rightOperand(floor, before, none, mayBeEmpty && row.Fixity.IsInfix(), at)
	}
	if c.applied != nil {
		c.apply(e, row.Fixity, right, before)
	}
	if c.ceiling != "" {
		c.say("%s = %d", c.ceiling, ceiling)
	}
	if row.Fixity != graph.Postfix {
		// What the operand on the right has tried in vain is not tried again, by each level of a long chain.
		c.jumpIf("p.triedAll", c.done)
	}
}

// passOver goes on only if operator i has a precedence that fits here. One that does not, and is there, keeps later ones from being tried.
func (c *climber) passOver(i int, before *mark, none *label, isLast bool, at site) {
	row := c.table.RowOf(i)
	precedence, passed := 2*row.Precedence, c.passed+" = true"
	if isLast && at.mode != explaining {
		c.jumpIf(fmt.Sprintf("floor > %d || %s < %[1]d", precedence, c.ceiling), at.fail, passed)
		return
	}
	fits, trial := newLabel("fits"), at.withoutValues().failingTo(at.fail, at.fail)
	c.jumpIf(fmt.Sprintf("floor <= %d && %s >= %[1]d", precedence, c.ceiling), fits)
	c.say("%s", passed)
	if at.mode == explaining && row.Fixity == graph.InfixNone {
		explained, tried := newLabel("explained"), newLabel("tried")
		c.jumpIf(fmt.Sprint(c.ceiling, " != ", precedence-1), explained)
		c.framed("p.closeChained($outer, "+before.position()+", $end)", func(at site) { c.sign(i, at) }, trial.failingTo(tried, tried))
		c.place(tried)
		before.restore()
		c.place(explained)
	}
	c.sign(i, trial)
	if row.Fixity.IsInfix() && c.Of(c.table.Kids[i]).Start.Nullable() {
		c.jumpIf("pos > "+before.position(), none)
		c.opener(c.table, trial.silent().movedOn())
	}
	c.jumpIf("pos > "+before.position(), none)
	c.jump(at.fail)
	c.place(fits)
}

// opener matches what an expression of a table starts with: a prefix that consumes something, or else the operand.
func (f *function) opener(table *node, at site) {
	var options []option
	for _, i := range table.Openers() {
		options = append(options, option{start: charset.AllSymbols, over: []*node{table.Kids[i]}, mayRefuseMatch: true, emit: func(at site, _ bool) {
			before := f.mark()
			f.child(table, i, at.failingTo(at.fail, at.fail))
			if i > 0 {
				f.jumpIf("pos == "+before.position(), at.fail)
			}
		}})
	}
	f.choice(options, at)
}

// rightOperand returns the variable for the value of the operand, if that is wanted.
func (c *climber) rightOperand(floor int, before *mark, none *label, afterEmpty bool, at site) (right string) {
	targets, operand := "pos", c.mark()
	if c.applied != nil {
		right = c.scratch("right", c.item.goType)
		targets = right + ", pos"
	}
	c.touched = append(c.touched, c.outputPiles()...)
	name, closer := c.nameAround(), ""
	if at.mode == explaining && name != nil {
		outer := c.keep("around", "frame", "p.openFrame()")
		closer = fmt.Sprintf("p.closeNamed(%s, %q, %t, %s, pos)", outer, name.Name, c.Of(name).Optional, operand.position())
	}
	c.deeper(func() { c.say("%s = p.%s(%s)", targets, c.name, c.tableArguments(floor, "failed", "")) })
	if closer != "" {
		c.say("%s", closer)
	}
	if c.Of(c.table).Commits {
		c.jumpIf("pos == committed", c.fail)
	}
	if afterEmpty {
		c.jumpIf(fmt.Sprintf("pos <= %s && %s == %[1]s", before.position(), operand.position()), at.fail)
	}
	c.jumpIf("pos < 0", none)
	return right
}

// nameAround returns the node that names the whole table in errors, and so each operand too.
func (c *climber) nameAround() *node {
	seen := map[*node]bool{}
	for around := []*node{c.table}; len(around) > 0; around = around[1:] {
		for _, parent := range c.Parents(around[0]) {
			switch {
			case parent.Kind == graph.Label && parent.Name != "":
				return parent
			case !seen[parent] && (parent.Wraps() || parent.Kind == graph.Rule):
				seen[parent], around = true, append(around, parent)
			}
		}
	}
	return nil
}

// apply makes the struct of an application, which becomes the operand on the left.
func (c *climber) apply(operator *expr, fixity graph.Fixity, right string, since *mark) {
	made := c.build(c.applied, operator.Labels, c.start, since)
	side := func(label, value string) {
		field := c.applied.Field(label)
		c.say("%s.%s = %s", made, field.Name, c.convert(value, c.item.of, &channel{of: field.Of, goType: c.types.InGo(field.Of)}))
	}
	if fixity != graph.Prefix {
		side(pegmodel.LeftLabel, c.item.name)
	}
	if fixity != graph.Postfix {
		side(pegmodel.RightLabel, right)
	}
	c.say("%s = %s", c.item.name, c.convert(made, gotypes.Only(c.applied.Variant), c.item))
}
