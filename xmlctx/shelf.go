package xmlctx

import "slices"

// shelf is where finished elements are kept. Small records from one window share a tree, whose
// arrays are filled a part at a time, so a part that has been handed out is never written again.
type shelf struct {
	shared                   *tree
	elements, attrs, decoded int // how much of each array is taken
}

// sharedSize bounds the arrays that a small record keeps alive.
const sharedSize = 512

// keep copies a draft, whose memory is about to be used again.
func (s *shelf) keep(d *tree, around *namespaces) Element {
	if max(len(d.elements), len(d.attrs), len(d.decoded)) > sharedSize/4 {
		return Element{&tree{d.source, around, slices.Clone(d.elements), slices.Clone(d.attrs), slices.Clone(d.decoded)}, 0}
	}
	t := s.shared
	if t == nil || t.source != d.source || t.namespaces != around ||
		s.elements+len(d.elements) > len(t.elements) || s.attrs+len(d.attrs) > len(t.attrs) || s.decoded+len(d.decoded) > len(t.decoded) {
		t = s.renew(d, around)
	}
	root := Element{t, uint32(s.elements)}
	elements, attrs := t.elements[s.elements:][:len(d.elements)], t.attrs[s.attrs:][:len(d.attrs)]
	copy(elements, d.elements)
	copy(attrs, d.attrs)
	for i := 0; s.attrs > 0 && i < len(elements); i++ {
		elements[i].attrs += uint32(s.attrs)
		elements[i].attrsEnd += uint32(s.attrs)
	}
	if len(d.decoded) > 0 {
		by := uint32(s.decoded)
		for i := range elements {
			e := &elements[i]
			e.name.Size, e.text.Size, e.tail.Size = shifted(e.name.Size, by), shifted(e.text.Size, by), shifted(e.tail.Size, by)
		}
		for i := range attrs {
			a := &attrs[i]
			a.Name.Size, a.Value.Size = shifted(a.Name.Size, by), shifted(a.Value.Size, by)
		}
		s.decoded += copy(t.decoded[s.decoded:], d.decoded)
	}
	s.elements, s.attrs = s.elements+len(elements), s.attrs+len(attrs)
	return root
}

// shifted moves the index in the size of a span, if it holds one.
func shifted(size, by uint32) uint32 { return size + size/decodedBit*by }

// renew starts a tree that has room for d, in what is left of the last one's arrays where it can.
func (s *shelf) renew(d *tree, around *namespaces) *tree {
	var last tree
	if s.shared != nil {
		last = *s.shared
	}
	if last.source != d.source {
		last.decoded = nil // its strings would keep the last window alive
	}
	*s = shelf{shared: &tree{
		d.source, around,
		roomAfter(last.elements, s.elements, len(d.elements)),
		roomAfter(last.attrs, s.attrs, len(d.attrs)),
		roomAfter(last.decoded, s.decoded, len(d.decoded)),
	}}
	return s.shared
}

// roomAfter makes small arrays at first, so that a short document pays for no more than it uses.
func roomAfter[T any](array []T, taken, needed int) []T {
	if taken+needed <= len(array) {
		return array[taken:]
	}
	return make([]T, min(2*len(array)+8*needed, sharedSize))
}
