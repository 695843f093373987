package context

import (
	"fmt"
	"reflect"
)

// Key is a property that holds one value. A stored value must not be changed afterwards.
//
// The memo reuses most when T is made of strings, integers, booleans and pointers, which it
// compares with ==. It takes other values to be the same only if one Set stored them.
type Key[T any] struct {
	property
	initial T
	equal   func(a, b T) bool
}

type keyCell[T any] struct {
	entry binding
	value T
}

// NewKey returns a new property, which holds initial until it is set.
func NewKey[T any](name string, initial T) *Key[T] {
	k := &Key[T]{initial: initial, equal: equality[T]()}
	k.property = property{name, k, holdsNumbers(reflect.TypeFor[T]())}
	return k
}

// Get returns the value.
func (k *Key[T]) Get(c *Context) T {
	cell := c.env.cellOf(&k.property)
	if c.watching() {
		k.reread(c, read{of: &k.property}, cell, cell)
	}
	return k.valueIn(cell)
}

// Set replaces the value.
func (k *Key[T]) Set(c *Context, value T) {
	cell := &keyCell[T]{value: value}
	c.bind(&cell.entry, &k.property, cell)
}

func (k *Key[T]) valueIn(cell any) T {
	if set, ok := cell.(*keyCell[T]); ok {
		return set.value
	}
	return k.initial
}

func (k *Key[T]) agrees(_ read, was, now any) bool {
	return was == now || k.equal(k.valueIn(was), k.valueIn(now))
}

func (k *Key[T]) reread(c *Context, r read, _, now any) {
	if c.inherited(r.of) == now && c.readOf(r.of) == nil {
		c.reads = append(c.reads, r)
	}
}

func (k *Key[T]) rewrite(c *Context, _ []read, _, became any) { k.Set(c, k.valueIn(became)) }

func (k *Key[T]) withoutHistory(cell any) any { return &keyCell[T]{value: k.valueIn(cell)} }

func (k *Key[T]) describe(cell any) string { return fmt.Sprint(k.valueIn(cell)) }
