package tree

import "slices"

// Arena is where finished elements are kept. Small records from one window share a tree, whose
// arrays are filled a part at a time, so a part that has been handed out is never written again.
type Arena struct {
	shared                   *tree
	elements, attrs, decoded int // how much of each array is taken
}

// sharedSize bounds the arrays that a small record keeps alive.
const sharedSize = 512

// Keep copies what has been built, and returns its root. The setting must have the builder's source.
func (a *Arena) Keep(b *Builder, setting *Setting) Node {
	if max(len(b.elements), len(b.attrs), len(b.decoded)) > sharedSize/4 {
		return Node{&tree{*setting, slices.Clone(b.elements), slices.Clone(b.attrs), slices.Clone(b.decoded), 0}, 0}
	}
	t := a.shared
	if t == nil || t.Setting != *setting ||
		a.elements+len(b.elements) > len(t.elements) || a.attrs+len(b.attrs) > len(t.attrs) || a.decoded+len(b.decoded) > len(t.decoded) {
		t = a.renew(b, setting)
	}
	root := Node{t, uint32(a.elements)}
	elements, attrs := t.elements[a.elements:][:len(b.elements)], t.attrs[a.attrs:][:len(b.attrs)]
	copy(elements, b.elements)
	copy(attrs, b.attrs)
	for i := 0; a.attrs > 0 && i < len(elements); i++ {
		elements[i].attrs += uint32(a.attrs)
		elements[i].attrsEnd += uint32(a.attrs)
	}
	if len(b.decoded) > 0 {
		by := uint32(a.decoded)
		for i := range elements {
			e := &elements[i]
			e.name.Size, e.text.Size, e.tail.Size = shifted(e.name.Size, by), shifted(e.text.Size, by), shifted(e.tail.Size, by)
		}
		for i := range attrs {
			attr := &attrs[i]
			attr.Name.Size, attr.Value.Size = shifted(attr.Name.Size, by), shifted(attr.Value.Size, by)
		}
		a.decoded += copy(t.decoded[a.decoded:], b.decoded)
	}
	a.elements, a.attrs = a.elements+len(elements), a.attrs+len(attrs)
	return root
}

// shifted moves the index in the size of a span, if it holds one.
func shifted(size, by uint32) uint32 { return size + size/decodedBit*by }

// renew starts a tree that has room for b, in what is left of the last one's arrays where it can.
func (a *Arena) renew(b *Builder, setting *Setting) *tree {
	var last tree
	if a.shared != nil {
		last = *a.shared
	}
	if last.Source != setting.Source {
		last.decoded = nil // its strings would keep the last window alive
	}
	*a = Arena{shared: &tree{
		*setting,
		roomAfter(last.elements, a.elements, len(b.elements)),
		roomAfter(last.attrs, a.attrs, len(b.attrs)),
		roomAfter(last.decoded, a.decoded, len(b.decoded)),
		0,
	}}
	return a.shared
}

// roomAfter makes small arrays at first, so that a short document pays for no more than it uses.
func roomAfter[T any](array []T, taken, needed int) []T {
	if taken+needed <= len(array) {
		return array[taken:]
	}
	return make([]T, min(2*len(array)+8*needed, sharedSize))
}
