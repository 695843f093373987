package lower

import (
	"reflect"
	"unsafe"
)

// interfaceWords is how Go stores a value of any interface type.
type interfaceWords struct{ table, value unsafe.Pointer }

// Boxing returns f with its value converted to an interface that it implements. Go would allocate a
// box for each value that is not a pointer. Here the boxes of small ones are cut from slabs.
func Boxing[I, T any](l *Lowerer, f Func[T]) Func[I] {
	t := reflect.TypeFor[T]()
	if !l.Optimises() || !fitsSlabs(t) {
		return func(s *State, pos int) (boxed I, end int) {
			v, end := f(s, pos)
			if end >= 0 {
				boxed, _ = any(v).(I)
			}
			return boxed, end
		}
	}
	slot := bufferSlot[T](l)
	sample, _ := any(*new(T)).(I)
	return func(s *State, pos int) (boxed I, end int) {
		v, end := f(s, pos)
		if end >= 0 {
			box := &bufferOf[T](s, slot).room(1)[0]
			*box, boxed = v, sample
			(*interfaceWords)(unsafe.Pointer(&boxed)).value = unsafe.Pointer(box)
		}
		return boxed, end
	}
}

// fitsSlabs reports whether an interface is sure to hold a value of type t through a pointer, and the value is small.
func fitsSlabs(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.String, reflect.Slice, reflect.Float64, reflect.Int, reflect.Int64:
		return true
	default:
		return false
	}
}
