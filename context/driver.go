package context

// Driver is a [Context] together with the controls that an engine and its memo need.
// A parser never sees one.
type Driver struct{ Context }

// Reset makes d a fresh context over window, which starts at origin in the whole input.
func (d *Driver) Reset(window string, origin Position) {
	d.window, d.base, d.at, d.starved = window, origin.Offset, 0, false
	d.env, d.report = nil, nil
	clear(d.pushed[:])
	d.watches, d.reads = d.watches[:0], d.reads[:0]
	d.places.reset(window, origin)
}

// Starved reports whether a parser has asked for input beyond the window since the last Reset.
// An engine that reads a stream then discards the result, and parses again with a longer window.
func (d *Driver) Starved() bool { return d.starved }

// Properties is a [Memento] without the position, for an engine that keeps that itself.
type Properties struct{ env *binding }

// Properties returns the current properties.
func (d *Driver) Properties() Properties { return Properties{d.env} }

// SetProperties returns to saved properties.
func (d *Driver) SetProperties(p Properties) { d.env = p.env }

// Explain sends reports to listener, or stops collecting them if it is nil.
func (d *Driver) Explain(listener func(Failure)) { d.report = listener }
