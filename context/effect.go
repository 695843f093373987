package context

import "slices"

// read is one thing that a watched parser learnt about its caller's properties.
// With only its first field set, it covers all that the property holds.
type read struct {
	of      *property
	depth   int    // of a stack: the deepest element seen
	name    string // of a set: the name asked about, if oneName
	oneName bool
}

type watch struct {
	env       *binding
	firstRead int
	readAll   bool
}

// Effect is what a parser read from its caller's properties and what it wrote to them.
// It is the part of a memento that a memo entry is keyed on.
//
// Deprecated: It is for the engine. It keeps working, but a grammar has no use for it.
type Effect struct {
	before, after *binding
	reads         []read
	readAll       bool // it depends on every property, also on those that were unset
}

func (e Effect) hasRead(p *property) bool {
	return e.readAll || slices.ContainsFunc(e.reads, func(r read) bool { return r.of == p })
}

// Watch starts recording an effect. Watches nest, and each must be ended by [Driver.Unwatch].
//
// Deprecated: It is for the engine.
func (d *Driver) Watch() { d.watches = append(d.watches, watch{env: d.env, firstRead: len(d.reads)}) }

// Unwatch ends the innermost watch and returns what it saw.
//
// Deprecated: It is for the engine.
func (d *Driver) Unwatch() Effect {
	last := len(d.watches) - 1
	effect := Effect{before: d.watches[last].env, after: d.env, readAll: d.watches[last].readAll}
	if own := d.ownReads(); len(own) > 0 && !effect.readAll {
		effect.reads = slices.Clone(own)
	}
	d.reads = d.reads[:d.watches[last].firstRead]
	d.watches[last] = watch{}
	d.watches = d.watches[:last]
	d.reread(effect, effect.before)
	return effect
}

// Replay repeats an effect's writes, if all that it read is still the same, and reports whether
// it is. The position does not change.
//
// Deprecated: It is for the engine.
func (d *Driver) Replay(e Effect) bool {
	if d.env == e.before || e.readAll && e.before.agreesWith(d.env) && d.env.agreesWith(e.before) {
		d.reread(e, d.env)
		d.env = e.after
		return true
	}
	if e.readAll {
		return false
	}
	for _, r := range e.reads {
		if !r.of.kind.agrees(r, e.before.cellOf(r.of), d.env.cellOf(r.of)) {
			return false
		}
	}
	d.reread(e, d.env)
	if e.after == e.before {
		return true
	}
	for b := e.after; b != nil; b = b.next {
		if was := e.before.cellOf(b.of); was != b.cell {
			b.of.kind.rewrite(&d.Context, e.reads, was, b.cell)
		}
	}
	// Popping the first push of a stack takes its entry away.
	for b := e.before; b != nil; b = b.next {
		if b.cell != nil && !e.after.has(b.of) {
			b.of.kind.rewrite(&d.Context, e.reads, b.cell, nil)
		}
	}
	return true
}

// Capture is [Context.Save].
//
// Deprecated: It is for the engine.
func (d *Driver) Capture() Memento { return d.Save() }

func (c *Context) readEverything() {
	if c.watching() {
		c.watches[len(c.watches)-1].readAll = true
	}
}

// reread passes an effect's reads, as made on env, to the innermost watch.
func (c *Context) reread(e Effect, env *binding) {
	if !c.watching() {
		return
	}
	if e.readAll {
		c.readEverything()
	}
	for _, r := range e.reads {
		r.of.kind.reread(c, r, e.before.cellOf(r.of), env.cellOf(r.of))
	}
}

func (c *Context) watching() bool { return len(c.watches) > 0 }

func (c *Context) ownReads() []read { return c.reads[c.watches[len(c.watches)-1].firstRead:] }

// inherited returns the cell that p had when the innermost watch began.
func (c *Context) inherited(p *property) any { return c.watches[len(c.watches)-1].env.cellOf(p) }

func (c *Context) readOf(p *property) *read {
	own := c.ownReads()
	for i := range own {
		if own[i].of == p {
			return &own[i]
		}
	}
	return nil
}
