// Package values carries the values of a parse, so that the engine need not know their types.
//
// There is a stack for each type. A parser that matches pushes one value, and one that fails pushes
// none. The action of a combinator pops the values of its parts and pushes its own. The functions in
// typed.go are all that is compiled again for each type, in the package of whoever writes a grammar.
package values

import (
	"reflect"
	"slices"
	"sync"
	"unsafe"

	"github.com/atoll-peg/atoll/context"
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
	stackType    reflect.Type
	sliceOffsets []uintptr
	copy         func(to, from any, index int) // pushes a value of another stack, or for -1 the zero value
	wipe         func(stack any, mostKept int)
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

// register takes a nil pointer to a stack.
func register(stack any, copyValue func(to, from any, index int), wipe func(any, int)) Type {
	stackType := reflect.TypeOf(stack).Elem()
	types.Lock()
	defer types.Unlock()
	t, known := types.numbers[stackType]
	if !known {
		t = Type(len(types.handling))
		types.numbers[stackType] = t
		types.handling = append(types.handling, &handling{stackType, sliceOffsets(valueType(stackType)), copyValue, wipe})
	}
	return t
}

func valueType(stackType reflect.Type) reflect.Type { return stackType.Field(0).Type.Elem() }

func (t Type) handling() *handling {
	types.RLock()
	defer types.RUnlock()
	return types.handling[t]
}

// Reflect returns the Go type.
func (t Type) Reflect() reflect.Type { return valueType(t.handling().stackType) }

// sliceOffsets returns where a value of type t holds slices, directly or in struct fields.
func sliceOffsets(t reflect.Type) (offsets []uintptr) {
	switch t.Kind() {
	case reflect.Slice:
		return []uintptr{0}
	case reflect.Struct:
		for i := range t.NumField() {
			for _, offset := range sliceOffsets(t.Field(i).Type) {
				offsets = append(offsets, t.Field(i).Offset+offset)
			}
		}
	default:
	}
	return offsets
}

// Stack is a stack of values, for code that does not know their type.
type Stack struct {
	*handling
	typed any           // a *stack[T]
	items reflect.Value // its field Items
}

func newStack(h *handling) *Stack {
	typed := reflect.New(h.stackType)
	return &Stack{h, typed.Interface(), typed.Elem().Field(0)}
}

// Another returns an empty stack of the same type.
func (s *Stack) Another() *Stack { return newStack(s.handling) }

// Len returns the number of values.
func (s *Stack) Len() int { return s.items.Len() }

// Truncate keeps the first so many values.
func (s *Stack) Truncate(length int) { s.items.SetLen(length) }

// PushFrom pushes the value that another stack, or this one, has at an index.
func (s *Stack) PushFrom(other *Stack, index int) { s.copy(s.typed, other.typed, index) }

// clipTop takes the spare capacity from the slices in the top value. Otherwise, of two callers that
// get it from the memo, one could append over what the other has appended.
func (s *Stack) clipTop() {
	for _, offset := range s.sliceOffsets {
		// Every slice has the same header, and this touches nothing but its capacity.
		header := (*[]struct{})(unsafe.Add(s.items.Index(s.Len()-1).Addr().UnsafePointer(), offset))
		*header = slices.Clip(*header)
	}
}

// Stacks is the values of one parse, and what else the engine tells an action.
type Stacks struct {
	typed []any // by type, what the Stack in live has
	texts *stack[string]

	Context *context.Context
	Span    context.Span // of the match, for an action that asks for it
	Rounds  int          // how many values a repetition has pushed

	live, memoized []*Stack // by type
	used           []Type
}

// Init makes a stack for each type that a grammar uses.
func (v *Stacks) Init(c *context.Context, used []Type) {
	v.Context = c
	v.used = slices.Compact(slices.Sorted(slices.Values(append([]Type{None, Text}, used...))))
	count := slices.Max(v.used) + 1
	v.typed, v.live, v.memoized = make([]any, count), make([]*Stack, count), make([]*Stack, count)
	for _, t := range v.used {
		v.live[t] = newStack(t.handling())
		v.typed[t] = v.live[t].typed
	}
	v.texts, _ = v.typed[Text].(*stack[string])
}

// Of returns the stack of a type.
func (v *Stacks) Of(t Type) *Stack { return v.live[t] }

// PushText pushes a value of the type Text.
func (v *Stacks) PushText(text string) { v.texts.Items = append(v.texts.Items, text) }

// TopText returns the last value of the type Text.
func (v *Stacks) TopText() string { return v.texts.Items[len(v.texts.Items)-1] }

// PopText also removes it.
func (v *Stacks) PopText() string {
	text := v.TopText()
	v.texts.Items = v.texts.Items[:len(v.texts.Items)-1]
	return text
}

// PushZero pushes the zero value of a type. Like the methods below, it does nothing for None.
func (v *Stacks) PushZero(t Type) {
	if t != None {
		v.live[t].copy(v.typed[t], nil, -1)
	}
}

// Drop removes so many values.
func (v *Stacks) Drop(t Type, count int) {
	if t != None && count > 0 {
		v.live[t].Truncate(v.live[t].Len() - count)
	}
}

// Duplicate pushes the top value again.
func (v *Stacks) Duplicate(t Type) {
	if t != None {
		v.live[t].PushFrom(v.live[t], v.live[t].Len()-1)
	}
}

// DropSecond removes the value below the top.
func (v *Stacks) DropSecond(t Type) {
	if t != None {
		items := v.live[t].items
		top := items.Len() - 1
		items.Index(top - 1).Set(items.Index(top))
		items.SetLen(top)
	}
}

// Memoize moves the top value to where the memo keeps its own, and returns a number for Recall.
func (v *Stacks) Memoize(t Type) int {
	if t == None {
		return 0
	}
	if v.memoized[t] == nil {
		v.memoized[t] = v.live[t].Another()
	}
	live, kept := v.live[t], v.memoized[t]
	top := live.Len() - 1
	kept.PushFrom(live, top)
	kept.clipTop()
	live.Truncate(top)
	return kept.Len() - 1
}

// Recall pushes a value that Memoize has taken.
func (v *Stacks) Recall(t Type, number int) {
	if t != None {
		v.live[t].PushFrom(v.memoized[t], number)
	}
}

// mostKept bounds the values that a stack keeps room for from one parse to the next.
const mostKept = 1 << 14

// Forget lets go of the memoized values.
func (v *Stacks) Forget() {
	for _, t := range v.used {
		if kept := v.memoized[t]; kept != nil && kept.Len() > 0 {
			kept.wipe(kept.typed, min(4*kept.Len()+16, mostKept))
		}
	}
}

// Wipe lets go of all other values, after a parse of so many bytes. Popping has left them in memory.
// A stack that is far larger than that parse could have needed is given up, since clearing it would
// take longer than the parse did.
func (v *Stacks) Wipe(parsed int) {
	for _, t := range v.used {
		v.live[t].wipe(v.typed[t], min(parsed+64, mostKept))
	}
}
