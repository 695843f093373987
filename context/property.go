package context

import (
	"reflect"
	"slices"
	"strings"
)

// Property is a [Key], a [Stack] or a [Names].
type Property interface {
	// Name returns the name that traces and messages show. It does not identify the property.
	Name() string
	// Revert gives this property the value that it had in m, and leaves all else as it is.
	Revert(c *Context, m Memento)

	identity() *property
}

// property is the identity of a Property, and the part that its three kinds share.
type property struct {
	name string
	kind kind
	// holdsNumbers is true unless its values are sure to hold no offset.
	holdsNumbers bool
}

// kind is how a property's cells take part in the memo. A nil cell means that it is unset.
type kind interface {
	// agrees reports whether r gives the same answer on both cells.
	agrees(r read, was, now any) bool
	// reread notes r, first made on was, as a read of now.
	reread(c *Context, r read, was, now any)
	// rewrite repeats on c the change that turned was into became.
	rewrite(c *Context, reads []read, was, became any)
	// withoutHistory returns a cell with the same contents that keeps no binding alive.
	withoutHistory(cell any) any
	describe(cell any) string
}

func (p *property) identity() *property { return p }

// Name returns the name that traces and messages show.
func (p *property) Name() string { return p.name }

// Revert gives this property the value that it had in m, and leaves all else as it is.
func (p *property) Revert(c *Context, m Memento) {
	// The memento may be from anywhere, so the change cannot be told as a difference.
	c.readEverything()
	p.revert(c, m.env)
}

func (p *property) revert(c *Context, saved *binding) {
	cell := saved.cellOf(p)
	if c.env.cellOf(p) == cell {
		return
	}
	if c.env.sameBesides(p, saved) && saved.sameBesides(p, c.env) {
		c.env = saved
		return
	}
	c.bind(new(binding), p, cell)
}

// binding is an immutable list with one entry for each property that has been set.
// The last one written comes first, so the busiest property is the cheapest to reach.
type binding struct {
	of   *property
	cell any // a pointer, so no value is boxed
	next *binding
}

func (b *binding) cellOf(p *property) any {
	for ; b != nil; b = b.next {
		if b.of == p {
			return b.cell
		}
	}
	return nil
}

func (b *binding) has(p *property) bool {
	for b != nil && b.of != p {
		b = b.next
	}
	return b != nil
}

func (b *binding) without(p *property) *binding {
	switch {
	case !b.has(p):
		return b
	case b.of == p:
		return b.next
	default:
		return &binding{b.of, b.cell, b.next.without(p)}
	}
}

func (b *binding) sameBesides(p *property, other *binding) bool {
	for ; b != nil; b = b.next {
		if b.of != p && other.cellOf(b.of) != b.cell {
			return false
		}
	}
	return true
}

// agreesWith reports whether each property of b holds the same in other.
func (b *binding) agreesWith(other *binding) bool {
	for ; b != nil; b = b.next {
		if !b.of.kind.agrees(read{of: b.of}, b.cell, other.cellOf(b.of)) {
			return false
		}
	}
	return true
}

// withoutHistory copies the list. A cell shares its allocation with the binding that it was made
// for, and so keeps the cells of other properties from that time alive, and they theirs.
func (b *binding) withoutHistory() *binding {
	switch {
	case b == nil:
		return nil
	case b.cell == nil:
		return b.next.withoutHistory()
	default:
		return &binding{b.of, b.of.kind.withoutHistory(b.cell), b.next.withoutHistory()}
	}
}

// bind sets p's cell. The caller supplies the entry so that it can share an allocation with the cell.
func (c *Context) bind(entry *binding, p *property, cell any) {
	*entry = binding{p, cell, c.env.without(p)}
	c.env = entry
}

// String lists the properties that hold something, for traces. It is not a read.
func (c *Context) String() string {
	var parts []string
	for b := c.env; b != nil; b = b.next {
		if b.cell != nil {
			parts = append(parts, b.of.name+"="+b.of.kind.describe(b.cell))
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

// equality returns == for the types on which it cannot panic and equal values cannot be told
// apart. Values of other types never count as equal, which only costs memo hits.
func equality[T any]() func(a, b T) bool {
	if plainlyComparable(reflect.TypeFor[T]()) {
		return func(a, b T) bool { return any(a) == any(b) }
	}
	return func(T, T) bool { return false }
}

func holdsNumbers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			if holdsNumbers(field.Type) {
				return true
			}
		}
		return false
	case reflect.String, reflect.Bool, reflect.Int8, reflect.Uint8:
		return false
	default:
		return t != reflect.TypeFor[[]string]()
	}
}

func plainlyComparable(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Struct:
		for field := range t.Fields() {
			if !plainlyComparable(field.Type) {
				return false
			}
		}
		return true
	case reflect.Array:
		return plainlyComparable(t.Elem())
	case reflect.Interface, reflect.Float32, reflect.Float64, reflect.Complex64, reflect.Complex128:
		return false
	default:
		return t.Comparable()
	}
}
