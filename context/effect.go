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
}

// Effect is what a parser read from its caller's properties and what it wrote to them.
// It is the part of a memento that a memo entry is keyed on.
type Effect struct {
	before, after *binding
	reads         []read
}

// Watch starts recording an effect. Watches nest, and each must be ended by [Context.Unwatch].
// It is for the memo; a parser has no use for it.
func (c *Context) Watch() { c.watches = append(c.watches, watch{c.env, len(c.reads)}) }

// Unwatch ends the innermost watch and returns what it saw.
func (c *Context) Unwatch() Effect {
	last := len(c.watches) - 1
	effect := Effect{before: c.watches[last].env, after: c.env}
	if own := c.ownReads(); len(own) > 0 {
		effect.reads = slices.Clone(own)
	}
	c.reads = c.reads[:c.watches[last].firstRead]
	c.watches[last] = watch{}
	c.watches = c.watches[:last]
	c.reread(effect, effect.before)
	return effect
}

// Replay repeats an effect's writes, if all that it read is still the same, and reports whether
// it is. The position does not change.
func (c *Context) Replay(e Effect) bool {
	if c.env == e.before {
		c.reread(e, c.env)
		c.env = e.after
		return true
	}
	for _, r := range e.reads {
		if !r.of.kind.agrees(r, e.before.cellOf(r.of), c.env.cellOf(r.of)) {
			return false
		}
	}
	c.reread(e, c.env)
	if e.after == e.before {
		return true
	}
	for b := e.after; b != nil; b = b.next {
		if was := e.before.cellOf(b.of); was != b.cell {
			b.of.kind.rewrite(c, e.reads, was, b.cell)
		}
	}
	// Popping the first push of a stack takes its entry away.
	for b := e.before; b != nil; b = b.next {
		if b.cell != nil && !e.after.has(b.of) {
			b.of.kind.rewrite(c, e.reads, b.cell, nil)
		}
	}
	return true
}

// Capture is [Context.Save] for a memento that outlives the parser which takes it.
// It counts as a read of all that the properties hold.
func (c *Context) Capture() Memento {
	if c.watching() {
		for b := c.env; b != nil; b = b.next {
			b.of.kind.reread(c, read{of: b.of}, b.cell, b.cell)
		}
	}
	return c.Save()
}

// reread passes an effect's reads, as made on env, to the innermost watch.
func (c *Context) reread(e Effect, env *binding) {
	if !c.watching() {
		return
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
