package values

import (
	"reflect"
	"unsafe"
)

// Each function here is compiled for each type that it is used with, so there are few, and they are short.
// For the same reason stack has no methods: those would be compiled even if unused.

type stack[T any] struct {
	Items    []T // exported so that reflect may change it
	slab     []T // the unused part of an array that small slices and boxes are cut from
	slabSize int
}

// TypeOf returns the number of a type.
//
//go:noinline
func TypeOf[T any]() Type {
	return register((*stack[T])(nil), func(to, from any, index int) {
		var value T
		if index >= 0 {
			value = from.(*stack[T]).Items[index]
		}
		s := to.(*stack[T])
		s.Items = append(s.Items, value)
	}, func(typed any, mostKept int) {
		s := typed.(*stack[T])
		if cap(s.Items) > mostKept {
			s.Items = nil
		}
		clear(s.Items[:cap(s.Items)])
		s.Items, s.slab, s.slabSize = s.Items[:0], nil, 0
	})
}

// Push pushes a value, whose type has the number t.
func Push[T any](v *Stacks, t Type, value T) {
	s := v.typed[t].(*stack[T])
	s.Items = append(s.Items, value)
}

// Pop pops a value. The stack of None may be empty.
func Pop[T any](v *Stacks, t Type) (value T) {
	s := v.typed[t].(*stack[T])
	if last := len(s.Items) - 1; last >= 0 {
		value, s.Items = s.Items[last], s.Items[:last]
	}
	return value
}

// Borrow pops so many values, and returns them in memory that the next push may write over.
func Borrow[T any](v *Stacks, t Type, count int) []T {
	if t == None {
		return make([]T, count)
	}
	s := v.typed[t].(*stack[T])
	all := s.Items
	s.Items = all[:len(all)-count]
	return all[len(s.Items):len(all):len(all)]
}

// Room returns the stack of a type that no parser has as its value, for an action to use as it likes.
func Room[T any](v *Stacks, t Type) *[]T { return &v.typed[t].(*stack[T]).Items }

// maxSlabBytes bounds what one small slice keeps alive. With the allocator's header, it fills a size class.
const maxSlabBytes = 4096 - 8

// Make returns a new slice with no spare capacity. Small ones share an allocation.
func Make[T any](v *Stacks, t Type, length int) []T {
	s := v.typed[t].(*stack[T])
	if length > len(s.slab) {
		limit := maxSlabBytes / max(int(unsafe.Sizeof(s.slab[0])), 1)
		if length > limit/4 {
			return make([]T, length)
		}
		// Slabs start small, so that a small parse pays for no more than it uses.
		s.slabSize = min(2*s.slabSize+length, limit)
		s.slab = make([]T, s.slabSize)
	}
	made := s.slab[:length:length]
	s.slab = s.slab[length:]
	return made
}

// interfaceWords is how Go stores a value of any interface type.
type interfaceWords struct{ table, value unsafe.Pointer }

// Box returns value as the interface I, where Go would allocate a box for it. This cuts the box from
// a slab. The sample is any T as an I, and the type must be one that [Type.FitsBoxes].
func Box[I, T any](v *Stacks, t Type, sample I, value T) I {
	box := &Make[T](v, t, 1)[0]
	*box = value
	(*interfaceWords)(unsafe.Pointer(&sample)).value = unsafe.Pointer(box)
	return sample
}

// FitsBoxes reports whether a value is small, and an interface is sure to hold it through a pointer.
func (t Type) FitsBoxes() bool {
	switch t.Reflect().Kind() {
	case reflect.String, reflect.Slice, reflect.Float64, reflect.Int, reflect.Int64:
		return true
	default:
		return false
	}
}
