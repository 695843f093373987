package context

// Driver is a [Context] together with the controls that an engine and its memo need.
// A parser never sees one.
//
// Deprecated: It is for the engine. It keeps working, but a grammar needs only [Context].
type Driver struct{ Context }

// Reset makes d a fresh context over window, which starts at origin in the whole input.
//
// Deprecated: It is for the engine.
func (d *Driver) Reset(window string, origin Position) {
	d.window, d.base, d.at, d.starved = window, origin.Offset, 0, false
	d.env, d.report = nil, nil
	clear(d.pushed[:])
	d.watches, d.reads = d.watches[:0], d.reads[:0]
	d.places.reset(window, origin)
}

// Slide is [Driver.Reset] for the next part of a stream. The properties keep their values, and let
// go of the earlier ones that backtracking could have returned to.
//
// Deprecated: It is for the engine.
func (d *Driver) Slide(window string, origin Position) {
	env := d.env.withoutHistory()
	d.Reset(window, origin)
	d.env = env
}

// Extend replaces the window by a longer one with the same start.
//
// Deprecated: It is for the engine.
func (d *Driver) Extend(window string) {
	d.window, d.starved = window, false
	d.places.extend(window)
}

// Starved reports whether a parser has asked for input beyond the window since that was set.
// An engine that reads a stream then discards the result, and calls it again with a longer window.
//
// Deprecated: It is for the engine.
func (d *Driver) Starved() bool { return d.starved }

// Properties is a [Memento] without the position, for an engine that keeps that itself.
// Unlike a memento it is no read, so it must not outlive the parser that takes it.
//
// Deprecated: It is for the engine. It keeps working, but a grammar needs only [Memento].
type Properties struct{ env *binding }

// Properties returns the current properties.
//
// Deprecated: It is for the engine.
func (d *Driver) Properties() Properties { return Properties{d.env} }

// SetProperties returns to saved properties.
//
// Deprecated: It is for the engine.
func (d *Driver) SetProperties(p Properties) { d.env = p.env }

// SetProperty is [Driver.SetProperties] for one property.
//
// Deprecated: It is for the engine.
func (d *Driver) SetProperty(one Property, p Properties) { one.identity().revert(&d.Context, p.env) }

// Explain sends reports to listener, or stops collecting them if it is nil.
//
// Deprecated: It is for the engine.
func (d *Driver) Explain(listener func(Failure)) { d.report = listener }
