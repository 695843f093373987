package values

import (
	"reflect"
	"sync"
)

// Type is the number of a Go type, which is the same throughout the process.
type Type int32

// The types that the engine knows by name.
const (
	None Type = iota // struct{}. A parser of this type only recognises, and pushes nothing
	Text             // string
)

// handling is how values of one type are moved by code that does not know the type.
type handling struct {
	goType       reflect.Type
	sliceOffsets []uintptr
	pushFrom     func(to, from *Stack, index int)
	clear        func(*Stack)
}

var types struct {
	sync.RWMutex
	numbers  map[reflect.Type]Type
	handling []*handling
}

func init() {
	types.numbers = map[reflect.Type]Type{}
	TypeOf[struct{}]()
	TypeOf[string]()
}

// register takes a nil pointer to a value.
func register(pointer any, pushFrom func(to, from *Stack, index int), clearAll func(*Stack)) Type {
	goType := reflect.TypeOf(pointer).Elem()
	types.Lock()
	defer types.Unlock()
	t, known := types.numbers[goType]
	if !known {
		t = Type(len(types.handling))
		types.numbers[goType] = t
		types.handling = append(types.handling, &handling{goType, sliceOffsets(goType), pushFrom, clearAll})
	}
	return t
}

func (t Type) handling() *handling {
	types.RLock()
	defer types.RUnlock()
	return types.handling[t]
}

// Reflect returns the Go type.
func (t Type) Reflect() reflect.Type { return t.handling().goType }

// FitsBoxes reports whether a value is small, and an interface is sure to hold it through a pointer.
func (t Type) FitsBoxes() bool {
	switch t.Reflect().Kind() {
	case reflect.String, reflect.Slice, reflect.Float64, reflect.Int, reflect.Int64:
		return true
	default:
		return false
	}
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
