// Package values carries the values of a parse, so that the engine need not know their types.
//
// There is a stack for each type. A parser that matches pushes one value, and one that fails pushes
// none. The action of a combinator pops the values of its parts and pushes its own. The functions in
// typed.go are all that is compiled again for each type, in the package of whoever writes a grammar.
package values

import (
	"slices"
	"unsafe"

	"github.com/atoll-peg/atoll/context"
)

// Stack is a stack of values, for code that does not know their type.
//
// It starts as a stack[T] does for any T, since a slice has the same header whatever it holds. So the
// length and the capacity can be changed here, while only code that knows T touches an element.
type Stack struct {
	stack[struct{}]
	*handling
}

// Another returns an empty stack of the same type.
func (s *Stack) Another() *Stack { return &Stack{handling: s.handling} }

// Len returns the number of values.
func (s *Stack) Len() int { return len(s.items) }

// Truncate keeps the first so many values.
func (s *Stack) Truncate(length int) { s.items = s.items[:length] }

// PushFrom pushes the value that another stack of the type, or this one, has or has just had at an
// index. For -1 it pushes the zero value.
func (s *Stack) PushFrom(other *Stack, index int) { s.pushFrom(s, other, index) }

// clipTop takes the spare capacity from the slices in the top value. Otherwise, of two callers that
// get it from the memo, one could append over what the other has appended.
func (s *Stack) clipTop() {
	for _, offset := range s.sliceOffsets {
		top := uintptr(s.Len()-1) * s.goType.Size()
		header := (*[]struct{})(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s.items)), top+offset))
		*header = slices.Clip(*header)
	}
}

// empty lets go of all values, also those that have been popped. It gives up a stack that has room for
// more than so many, since to clear that would take longer than the parse has.
func (s *Stack) empty(mostKept int) {
	if cap(s.items) > min(mostKept, 1<<14) {
		s.items = nil
	} else if cap(s.items) > 0 {
		s.clear(s)
	}
	s.stack = stack[struct{}]{items: s.items[:0]}
}

// Gap is what kind of trivia has been skipped just before a position.
type Gap uint8

// The gaps.
const (
	NoGap        Gap = iota
	GapInLine        // trivia without a line break
	GapOverLines     // trivia with one
)

// Stacks is the values of one parse, and what else the engine tells an action.
type Stacks struct {
	live []Stack // by type

	Context   *context.Context
	Span      context.Span // of the match, for an action that asks for it
	Rounds    int          // how many values a repetition has pushed
	InputSize int          // of the window
	Gap       Gap          // before the position, for a function that asks for it

	memoized []Stack // by type
	used     []Type
}

// Init makes a stack for each type that a grammar uses.
func (v *Stacks) Init(c *context.Context, used []Type) {
	v.Context, v.used = c, used
	v.live = make([]Stack, slices.Max(used)+1)
	for _, t := range used {
		v.live[t].handling = t.handling()
	}
	v.memoized = slices.Clone(v.live)
}

// Of returns the stack of a type.
func (v *Stacks) Of(t Type) *Stack { return &v.live[t] }

// PushText pushes a string.
func (v *Stacks) PushText(text string) { Push(v, Of[string]{Text}, text) }

// PopText pops a string.
func (v *Stacks) PopText() string { return Pop(v, Of[string]{Text}) }

// TopText returns the string that PopText would.
func (v *Stacks) TopText() string {
	texts := as[string](&v.live[Text]).items
	return texts[len(texts)-1]
}

// PushZero pushes the zero value of a type. Like the methods below, it does nothing for None.
func (v *Stacks) PushZero(t Type) {
	if t != None {
		v.live[t].PushFrom(nil, -1)
	}
}

// Drop removes so many values.
func (v *Stacks) Drop(t Type, count int) {
	if s := &v.live[t]; t != None {
		s.items = s.items[:len(s.items)-count]
	}
}

// Duplicate pushes the top value again.
func (v *Stacks) Duplicate(t Type) {
	if s := &v.live[t]; t != None {
		s.PushFrom(s, s.Len()-1)
	}
}

// DropSecond removes the value below the top.
func (v *Stacks) DropSecond(t Type) {
	if s := &v.live[t]; t != None {
		top := s.Len() - 1
		s.Truncate(top - 1)
		s.PushFrom(s, top)
	}
}

// Memoize moves the top value to where the memo keeps its own, and returns a number for Recall.
func (v *Stacks) Memoize(t Type) int {
	if t == None {
		return 0
	}
	kept := &v.memoized[t]
	kept.PushFrom(&v.live[t], v.live[t].Len()-1)
	kept.clipTop()
	v.Drop(t, 1)
	return kept.Len() - 1
}

// Recall pushes a value that Memoize has taken.
func (v *Stacks) Recall(t Type, number int) {
	if t != None {
		v.live[t].PushFrom(&v.memoized[t], number)
	}
}

// Forget lets go of the memoized values.
func (v *Stacks) Forget() {
	for _, t := range v.used {
		if kept := &v.memoized[t]; kept.Len() > 0 {
			kept.empty(4*kept.Len() + 64)
		}
	}
}

// Wipe lets go of all other values.
func (v *Stacks) Wipe() {
	for _, t := range v.used {
		v.live[t].empty(v.InputSize + 64)
	}
}
