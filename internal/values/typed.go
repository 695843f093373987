package values

import "unsafe"

// Each function here is compiled for each type that it is used with, so there are few, and they are short.
// For the same reason the generic types have no methods: those would be compiled even if unused.

type stack[T any] struct {
	items    []T
	slab     []T // the unused part of an array that small slices and boxes are cut from
	slabSize int
}

// Of is the number of the type T. Only TypeOf makes one, so a stack is never read as that of another type.
type Of[T any] struct{ Type Type }

// as is in place of a type assertion, with which a parse for values takes a tenth longer.
// The busiest functions spell it out, since even an inlined generic call loads a dictionary.
func as[T any](s *Stack) *stack[T] { return (*stack[T])(unsafe.Pointer(&s.stack)) }

// TypeOf returns the number of a type.
//
//go:noinline
func TypeOf[T any]() Of[T] {
	return Of[T]{register((*T)(nil), func(to, from *Stack, index int) {
		var value T
		if index >= 0 {
			value = as[T](from).items[:index+1][index]
		}
		s := as[T](to)
		s.items = append(s.items, value)
	}, func(s *Stack) {
		clear(as[T](s).items[:cap(s.items)])
	})}
}

// Push pushes a value.
func Push[T any](v *Stacks, t Of[T], value T) {
	s := (*stack[T])(unsafe.Pointer(&v.live[t.Type].stack))
	s.items = append(s.items, value)
}

// Pop pops a value. The stack of None may be empty.
func Pop[T any](v *Stacks, t Of[T]) (value T) {
	s := (*stack[T])(unsafe.Pointer(&v.live[t.Type].stack))
	if last := len(s.items) - 1; last >= 0 {
		value, s.items = s.items[last], s.items[:last]
	}
	return value
}

// Peek returns the top so many values, for an action to change them in place. The type must not be None.
func Peek[T any](v *Stacks, t Of[T], count int) []T {
	s := (*stack[T])(unsafe.Pointer(&v.live[t.Type].stack))
	return s.items[len(s.items)-count:]
}

// Borrow pops so many values, and returns them in memory that the next push may write over.
func Borrow[T any](v *Stacks, t Of[T], count int) []T {
	if t.Type == None {
		return make([]T, count)
	}
	s := (*stack[T])(unsafe.Pointer(&v.live[t.Type].stack))
	all := s.items
	s.items = s.items[:len(all)-count]
	return all[len(s.items):len(all):len(all)]
}

// Room returns one value that lasts for the parse, for actions to use as they like. No parser may have that type.
func Room[T any](v *Stacks, t Of[T]) *T {
	if v.live[t.Type].Len() == 0 {
		v.PushZero(t.Type)
	}
	return &Peek(v, t, 1)[0]
}

// maxSlabBytes bounds what one small slice keeps alive. With the allocator's header, it fills a size class.
const maxSlabBytes = 4096 - 8

// bytesPerFirstValue sizes the first slab of a type by the input. Few grammars make so few values of any.
const bytesPerFirstValue = 256

// Make returns a new slice with no spare capacity. Small ones share an allocation.
func Make[T any](v *Stacks, t Of[T], length int) []T {
	s := (*stack[T])(unsafe.Pointer(&v.live[t.Type].stack))
	if length > len(s.slab) {
		limit := maxSlabBytes / max(int(unsafe.Sizeof(s.slab[0])), 1)
		if length > limit/4 {
			return make([]T, length)
		}
		// Slabs start small, so that a small parse pays for no more than it uses.
		s.slabSize = min(max(2*s.slabSize, v.InputSize/bytesPerFirstValue)+length, limit)
		s.slab = make([]T, s.slabSize)
	}
	// From the end, because to move the start would be to write a pointer, which the collector has to see.
	rest := len(s.slab) - length
	made := s.slab[rest:len(s.slab):len(s.slab)]
	s.slab = s.slab[:rest]
	return made
}

// interfaceWords is how Go stores a value of any interface type.
type interfaceWords struct{ table, value unsafe.Pointer }

// Box returns value as the interface I, where Go would allocate a box for it. This cuts the box from
// a slab. The sample is any T as an I, and the type must be one that [Type.FitsBoxes].
func Box[I, T any](v *Stacks, t Of[T], sample I, value T) I {
	box := &Make(v, t, 1)[0]
	*box = value
	(*interfaceWords)(unsafe.Pointer(&sample)).value = unsafe.Pointer(box)
	return sample
}
