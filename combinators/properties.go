package combinators

import (
	"reflect"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Get matches nothing. Its value is that of a property.
func Get[T any](key *context.Key[T]) peg.Parser[T] {
	return using("GET", key, Lit(""), func(c *context.Context, _ string, _ int) (T, bool) { return key.Get(c), true })
}

// Set matches p, and stores its value in a property.
func Set[T any](key *context.Key[T], p peg.Parser[T]) peg.Parser[T] {
	return using("SET", key, p, func(c *context.Context, v T, _ int) (T, bool) {
		key.Set(c, v)
		return v, true
	})
}

// With matches p with a property set to value, and then gives it its old value again.
func With[V, T any](key *context.Key[V], value V, p peg.Parser[T]) peg.Parser[T] {
	return Scope(key, Right(Set(key, Value(Lit(""), value)), p))
}

// Scope matches p, and then undoes whatever p did to one property.
func Scope[T any](property context.Property, p peg.Parser[T]) peg.Parser[T] {
	return graph.As[T](onProperty(graph.Scope, property, p))
}

func onProperty(kind graph.Kind, property context.Property, p peg.Matcher) *graph.Node {
	if isNil(property) {
		return graph.Misuse(nilProperty)
	}
	n := graph.Wrap(kind, p)
	n.Property = property
	return n
}

// Push matches p, and pushes its value.
func Push[T any](stack *context.Stack[T], p peg.Parser[T]) peg.Parser[T] {
	return using("PUSH", stack, p, func(c *context.Context, v T, _ int) (T, bool) {
		stack.Push(c, v)
		return v, true
	})
}

// Peek matches the text on top of a stack. Like [Pop] and [Drop], it fails if the stack is empty.
func Peek(stack *context.Stack[string]) peg.Parser[string] {
	return matchTop("PEEK", stack, stack.Top, (*context.Context).Accept)
}

// Pop matches the text on top of a stack, and removes it.
func Pop(stack *context.Stack[string]) peg.Parser[string] {
	return matchTop("POP", stack, stack.Pop, (*context.Context).Accept)
}

// PeekFold is [Peek] in any letter case. Its value is the text as it was pushed.
func PeekFold(stack *context.Stack[string]) peg.Parser[string] {
	return folded(matchTop("PEEK", stack, stack.Top, acceptFold))
}

// PopFold is [Pop] in any letter case. Its value is the text as it was pushed.
func PopFold(stack *context.Stack[string]) peg.Parser[string] {
	return folded(matchTop("POP", stack, stack.Pop, acceptFold))
}

// folded tells completion that p matches in any letter case.
func folded(p peg.Parser[string]) peg.Parser[string] {
	graph.Of(p).Fold = true
	return p
}

// acceptFold goes by characters, since the cases of a letter can differ in size.
func acceptFold(c *context.Context, text string) bool {
	start := c.Offset()
	for _, wanted := range text {
		r, size := c.Peek()
		if size == 0 || r != wanted && !strings.EqualFold(string(r), string(wanted)) {
			c.Seek(start)
			return false
		}
		c.Advance(size)
	}
	return true
}

// Drop matches nothing, and removes the top of a stack, which is its value.
func Drop[T any](stack *context.Stack[T]) peg.Parser[T] {
	if stack == nil {
		return misuse[T](nilProperty)
	}
	return Local(Func("DROP", onTop("DROP", stack.Pop)))
}

// onTop has take say why it fails.
func onTop[T any](name string, take func(*context.Context) (T, bool)) func(*context.Context) (T, bool) {
	return func(c *context.Context) (T, bool) {
		top, ok := take(c)
		if !ok && c.Explaining() {
			c.Report(context.Failure{Offset: c.Offset(), Cause: report.EmptyStack(name)})
		}
		return top, ok
	}
}

func matchTop(name string, stack *context.Stack[string], take func(*context.Context) (string, bool), accept func(*context.Context, string) bool) peg.Parser[string] {
	if stack == nil {
		return misuse[string](nilProperty)
	}
	take = onTop(name, take)
	return Local(Func(name, func(c *context.Context) (string, bool) {
		text, ok := take(c)
		if !ok || accept(c, text) {
			return text, ok
		}
		if c.Explaining() {
			c.Report(context.Failure{Offset: c.Offset(), Expected: report.Quote(text)})
		}
		return "", false
	}))
}

// Declare matches p, and adds its value to a set of names. [Scope] forgets it again.
func Declare(names *context.Names, p peg.Parser[string]) peg.Parser[string] {
	return using("DECLARE", names, p, func(c *context.Context, name string, _ int) (string, bool) {
		names.Add(c, name)
		return name, true
	})
}

// Declared matches p if its value is in a set of names.
func Declared(names *context.Names, p peg.Parser[string]) peg.Parser[string] {
	return using("DECLARED", names, p, func(c *context.Context, name string, start int) (string, bool) {
		if names.Has(c, name) {
			return name, true
		}
		if c.Explaining() {
			c.Seek(start)
			c.Report(context.Failure{Offset: start, Expected: "a name declared in " + names.Name()})
		}
		return "", false
	})
}

const nilProperty = "a property is nil"

func isNil(property context.Property) bool {
	return property == nil || reflect.ValueOf(property).IsNil()
}

// using returns a Then node with a name and a property, for tools to show.
func using[T, R any](name string, property context.Property, p peg.Parser[T], use func(*context.Context, T, int) (R, bool)) peg.Parser[R] {
	n := onProperty(graph.Then, property, p)
	n.Name = name
	n.Hints.Pure, n.Hints.InPlace, n.Hints.Local = name == "GET" || name == "DECLARED", true, true
	return then(n, false, use)
}
