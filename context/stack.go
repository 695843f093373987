package context

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"
)

// Stack is a property that holds a stack, empty at first. Every operation takes constant time.
//
// The memo keys a rule on only those of its caller's elements that it looked at, so a balanced
// push and pop depends on nothing. Elements are compared as [Key] describes.
type Stack[T any] struct {
	property
	equal func(a, b T) bool
}

type stackCell[T any] struct {
	entry  binding
	before *binding // the properties before the push, so that the pop need not allocate
	below  *stackCell[T]
	depth  int
	value  T
}

func (s *stackCell[T]) height() int {
	if s == nil {
		return 0
	}
	return s.depth
}

// NewStack returns a new property that holds a stack.
func NewStack[T any](name string) *Stack[T] {
	s := &Stack[T]{equal: equality[T]()}
	s.property = property{name, s, holdsNumbers(reflect.TypeFor[T]())}
	return s
}

func (s *Stack[T]) topOf(cell any) *stackCell[T] {
	top, _ := cell.(*stackCell[T])
	return top
}

func (s *Stack[T]) readTop(c *Context) *stackCell[T] {
	top := s.topOf(c.env.cellOf(&s.property))
	if c.watching() {
		s.readDownTo(c, top.height())
	}
	return top
}

// recentDepths is for how many depths a context remembers its last pushes.
const recentDepths = 8

// Push adds a value.
func (s *Stack[T]) Push(c *Context, value T) {
	below := s.topOf(c.env.cellOf(&s.property))
	// Brackets, blocks and tags push the same things in the same places again and again.
	recent := c.pushed[uint(below.height())%recentDepths*2:][:2]
	for _, cell := range recent {
		if last := s.topOf(cell); last != nil && last.before == c.env && last.entry.of == &s.property && s.equal(last.value, value) {
			c.env = &last.entry
			return
		}
	}
	top := &stackCell[T]{before: c.env, below: below, depth: below.height() + 1, value: value}
	c.bind(&top.entry, &s.property, top)
	recent[0], recent[1] = top, recent[0]
}

// Top returns the last value pushed, if there is one.
func (s *Stack[T]) Top(c *Context) (value T, ok bool) {
	if top := s.readTop(c); top != nil {
		return top.value, true
	}
	return value, false
}

// Pop removes and returns the last value pushed, if there is one.
func (s *Stack[T]) Pop(c *Context) (value T, ok bool) {
	top := s.readTop(c)
	if top == nil {
		return value, false
	}
	s.remove(c, top)
	return top.value, true
}

func (s *Stack[T]) remove(c *Context, top *stackCell[T]) {
	switch {
	case c.env == &top.entry:
		c.env = top.before
	case top.below == nil:
		c.bind(new(binding), &s.property, nil)
	default:
		c.bind(new(binding), &s.property, top.below)
	}
}

// All yields the values from the top down. Only those that it gets to count as read.
func (s *Stack[T]) All(c *Context) iter.Seq[T] {
	return func(yield func(T) bool) {
		for cell := s.readTop(c); cell != nil && yield(cell.value); cell = cell.below {
			if c.watching() {
				s.readDownTo(c, cell.depth-1)
			}
		}
	}
}

// readDownTo notes a read of every element from the top down to a depth. Depth 0 is the bottom:
// the reader has learnt that there are no more.
func (s *Stack[T]) readDownTo(c *Context, depth int) {
	if r := c.readOf(&s.property); r != nil {
		r.depth = min(r.depth, depth)
	} else if depth <= s.topOf(c.inherited(&s.property)).height() {
		c.reads = append(c.reads, read{of: &s.property, depth: depth})
	}
}

func (s *Stack[T]) agrees(r read, was, now any) bool {
	a, b := s.topOf(was), s.topOf(now)
	for ; a != b && a.height() >= r.depth; a, b = a.below, b.below {
		if a == nil || b == nil || !s.equal(a.value, b.value) {
			return false
		}
	}
	return true
}

func (s *Stack[T]) reread(c *Context, r read, was, now any) {
	s.readDownTo(c, max(r.depth+s.topOf(now).height()-s.topOf(was).height(), 0))
}

func (s *Stack[T]) rewrite(c *Context, reads []read, was, became any) {
	height := s.topOf(was).height()
	untouched := height
	for _, r := range reads {
		if r.of == &s.property {
			untouched = max(r.depth-1, 0)
		}
	}
	for range height - untouched {
		s.remove(c, s.topOf(c.env.cellOf(&s.property)))
	}
	var pushed []T
	for cell := s.topOf(became); cell.height() > untouched; cell = cell.below {
		pushed = append(pushed, cell.value)
	}
	for _, value := range slices.Backward(pushed) {
		s.Push(c, value)
	}
}

// withoutHistory stops at the cells that it has made before, so a deep stack is copied only once.
func (s *Stack[T]) withoutHistory(cell any) any {
	top := s.topOf(cell)
	for link := &top; *link != nil && (*link).entry.of != nil; link = &(*link).below {
		old := *link
		*link = &stackCell[T]{below: old.below, depth: old.depth, value: old.value}
	}
	return top
}

// shownElements keeps a line of a trace short, however much a property holds.
const shownElements = 6

func (s *Stack[T]) describe(cell any) string {
	var parts []string
	for top := s.topOf(cell); top != nil; top = top.below {
		if len(parts) == shownElements {
			parts = append(parts, "…")
			break
		}
		parts = append(parts, fmt.Sprint(top.value))
	}
	slices.Reverse(parts)
	return "[" + strings.Join(parts, " ") + "]"
}
