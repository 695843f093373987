package lower

import (
	"reflect"
	"slices"
	"unsafe"
)

// buffer is a typedBuffer of any type.
type buffer interface {
	forget()
	release()
}

// typedBuffer is where a state keeps values of one type, so that none is boxed.
type typedBuffer[T any] struct {
	stack    []T // of repetitions and seeds that are under way
	used     int // how much of the stack has held values since it was wiped
	memoized []T
	slab     []T // the unused part of an array that small slices are cut from
	slabSize int
}

const (
	// maxSlabBytes bounds what one small slice keeps alive. With the allocator's header, it fills a size class.
	maxSlabBytes = 4096 - 8
	keptValues   = 1 << 14
)

func bufferSlot[T any](l *Lowerer) int {
	slot, known := l.buffers[reflect.TypeFor[T]()]
	if !known {
		slot = nextSlot(&l.bufferSlots)
		l.buffers[reflect.TypeFor[T]()] = slot
	}
	return slot
}

func bufferOf[T any](s *State, slot int) *typedBuffer[T] {
	b, made := s.buffers[slot].(*typedBuffer[T])
	if !made {
		b = new(typedBuffer[T])
		s.buffers[slot] = b
	}
	return b
}

func (b *typedBuffer[T]) drop(base int) {
	b.used = max(b.used, len(b.stack))
	b.stack = b.stack[:base]
}

// keep copies values to a slice of their own.
func (b *typedBuffer[T]) keep(values []T) []T {
	if len(values) == 0 {
		return nil
	}
	kept := b.room(len(values))
	if len(values) > 2 {
		copy(kept, values)
	} else {
		// Most lists are this short, and copy is two calls.
		kept[0], kept[len(kept)-1] = values[0], values[len(values)-1]
	}
	return kept
}

// room returns a new slice of n values.
func (b *typedBuffer[T]) room(n int) []T {
	if n > len(b.slab) {
		limit := maxSlabBytes / max(int(unsafe.Sizeof(b.slab[0])), 1)
		if n > limit/4 {
			return make([]T, n)
		}
		// Slabs start small, so that a small parse pays for no more than it uses.
		b.slabSize = min(2*b.slabSize+n, limit)
		b.slab = make([]T, b.slabSize)
	}
	room := b.slab[:n:n]
	b.slab = b.slab[n:]
	return room
}

func (b *typedBuffer[T]) forget() { b.memoized = wiped(b.memoized) }

func (b *typedBuffer[T]) release() {
	b.stack = wiped(b.stack[:b.used])
	b.used, b.slab, b.slabSize = 0, nil, 0
}

func wiped[T any](values []T) []T {
	if cap(values) > keptValues {
		return nil
	}
	clear(values)
	return values[:0]
}

// sliceOffsets returns where a value of type t holds slices, directly or in struct fields.
func sliceOffsets(t reflect.Type) (offsets []uintptr) {
	switch t.Kind() {
	case reflect.Slice:
		return []uintptr{0}
	case reflect.Struct:
		for field := range t.Fields() {
			for _, offset := range sliceOffsets(field.Type) {
				offsets = append(offsets, field.Offset+offset)
			}
		}
	default:
	}
	return offsets
}

// clipSlices takes the spare capacity from the slices in a value that two callers may get,
// so that what one of them appends cannot overwrite what the other has.
func clipSlices[T any](value *T, offsets []uintptr) {
	for _, offset := range offsets {
		// Every slice has the same header, and this touches nothing but its capacity.
		header := (*[]struct{})(unsafe.Add(unsafe.Pointer(value), offset))
		*header = slices.Clip(*header)
	}
}
