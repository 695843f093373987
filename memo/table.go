package memo

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/packrat"
)

// Key is the part of an entry's key that is known before the rule runs.
//
// Deprecated: A grammar has no use for it. It keeps working, with [Table].
type Key struct {
	Rule    uint32
	Variant uint32 // whatever else the caller knows the result to depend on
	Offset  int
}

type entry[V any] struct {
	effect context.Effect
	value  V
}

// Table maps a key and a context to a result. The zero value is an empty table.
// It is not safe for concurrent use.
//
// Deprecated: Every parse has its own memo; see [Mode] and [Stats]. Table keeps working.
type Table[V any] struct {
	entries packrat.Table[entry[V]]
	stats   Stats
}

// Lookup finds the entry for key whose reads agree with c, and repeats its writes on c.
func (t *Table[V]) Lookup(c *context.Driver, key Key) (value V, ok bool) {
	for e := t.entries.Newest(packrat.Key(key)); e != nil; e = e.Older {
		if c.Replay(e.Value.effect) {
			t.stats.Hits++
			return e.Value.value, true
		}
	}
	t.stats.Misses++
	return value, false
}

// Store adds a result, with the effect that [context.Driver.Unwatch] returned for it.
func (t *Table[V]) Store(key Key, effect context.Effect, value V) {
	t.entries.Add(packrat.Key(key), &entry[V]{effect, value})
	t.stats.Stores++
}

// Len returns the number of entries.
func (t *Table[V]) Len() int { return t.entries.Len() }

// Stats returns the counts since the table was made.
func (t *Table[V]) Stats() Stats { return t.stats }

// Clear removes every entry, in time proportional to their number, and keeps their memory.
func (t *Table[V]) Clear() { t.entries.Clear() }
