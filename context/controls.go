package context

// controls is what the engine of this module needs beyond the API of [Driver].
type controls Driver

// Internal is for the engine of this module alone. The methods of its result are no part of the API.
//
// Deprecated: It is for the engine.
func (d *Driver) Internal() *controls { return (*controls)(d) } //nolint:revive // unexported so that it can change

// View shows a parser only a part of the input, which starts at an offset. The properties stay.
func (d *controls) View(part string, offset int) {
	d.window, d.base, d.at, d.starved, d.starvedBehind = part, offset, 0, false, false
}

// StarvedBehind reports whether a parser has asked for input before the part in view.
func (d *controls) StarvedBehind() bool { return d.starvedBehind && d.base > 0 }

// LocateWith makes locate answer for lines and columns, until the next reset.
func (d *controls) LocateWith(locate func(offset int) Position) { d.places.elsewhere = locate }

// Snapshot returns an effect that can be replayed only on the present properties. Taking it is no read.
func (d *controls) Snapshot() Effect { return Effect{before: d.env, after: d.env, readAll: true} }

// ShareNames replaces each set of names by the one that an effect started with, if they are the same.
// A part that is parsed again then leaves no second copy of them behind.
func (d *controls) ShareNames(e Effect) {
	if d.env == e.before {
		return
	}
	for b := e.before; b != nil; b = b.next {
		if set, now := setIn(b.cell), d.env.cellOf(b.of); set != nil && now != b.cell && sameNames(set, setIn(now)) {
			d.bind(new(binding), b.of, set)
		}
	}
}

// RestsOnOffsets reports whether an effect could differ if its parser ran further on in the input:
// it leaves a number behind, or has read a value of a property that is known to hold offsets.
func (*controls) RestsOnOffsets(e Effect, holdOffsets []Property) bool {
	for b := e.after; b != nil && e.after != e.before; b = b.next {
		if b.of.holdsNumbers && b.cell != nil && b.cell != e.before.cellOf(b.of) {
			return true
		}
	}
	for _, p := range holdOffsets {
		if e.before.cellOf(p.identity()) != nil && e.hasRead(p.identity()) {
			return true
		}
	}
	return false
}
