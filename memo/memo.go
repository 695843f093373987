// Package memo is the packrat table.
//
// The memo never changes a result. An entry is keyed on a rule, a position, and the part of the
// context that the rule read from its caller; using it repeats the rule's writes. Users of a
// grammar need only [Mode] and [Stats].
package memo

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/context"
)

// Mode says which results are stored.
type Mode uint8

const (
	// Auto stores a rule's result only when the rule is called at or before the furthest position
	// at which it has started. A rule then runs at most twice for each position and context, and a
	// parse that never backtracks never touches the table.
	Auto Mode = iota
	// All stores every result. It is for tests and measurement.
	All
	// Off stores nothing, so backtracking can take exponential time. It is for tests and measurement.
	Off
)

var modeNames = []string{Auto: "auto", All: "all", Off: "off"}

// String returns "auto", "all" or "off".
func (m Mode) String() string {
	if int(m) >= len(modeNames) {
		return fmt.Sprintf("Mode(%d)", uint8(m))
	}
	return modeNames[m]
}

// MarshalText implements [encoding.TextMarshaler].
func (m Mode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Mode) UnmarshalText(text []byte) error {
	i := slices.Index(modeNames, string(text))
	if i < 0 {
		return fmt.Errorf("got memo mode %q, want auto, all or off", text)
	}
	*m = Mode(i)
	return nil
}

// Stats counts the use of a table.
type Stats struct {
	Hits   int // look-ups that found an entry for their context
	Misses int // look-ups that did not
	Stores int // entries added
}

// Key is the part of an entry's key that is known before the rule runs.
type Key struct {
	Rule    uint32
	Variant uint32 // whatever else the caller knows the result to depend on, such as a sea's boundary
	Offset  int
}

type entry[V any] struct {
	effect context.Effect
	value  V
	older  int // the previous entry with the same Key, counted from 1
}

// chunkSize is how many entries are allocated at a time. The table grows without copying them.
const chunkSize = 128

// Table maps a key and a context to a result. The zero value is an empty table.
// It is not safe for concurrent use.
type Table[V any] struct {
	newest index
	chunks []*[chunkSize]entry[V]
	count  int
	stats  Stats
}

func (t *Table[V]) entry(n int) *entry[V] { return &t.chunks[(n-1)/chunkSize][(n-1)%chunkSize] }

// Lookup finds the entry for key whose reads agree with c, and repeats its writes on c.
func (t *Table[V]) Lookup(c *context.Driver, key Key) (value V, ok bool) {
	if t.count > 0 {
		for i := t.newest.get(key); i > 0; i = t.entry(i).older {
			if e := t.entry(i); c.Replay(e.effect) {
				t.stats.Hits++
				return e.value, true
			}
		}
	}
	t.stats.Misses++
	return value, false
}

// Store adds a result, with the effect that [context.Driver.Unwatch] returned for it.
func (t *Table[V]) Store(key Key, effect context.Effect, value V) {
	if t.count == len(t.chunks)*chunkSize {
		t.chunks = append(t.chunks, new([chunkSize]entry[V]))
	}
	t.count++
	*t.entry(t.count) = entry[V]{effect, value, t.newest.get(key)}
	t.newest.put(key, t.count)
	t.stats.Stores++
}

// Len returns the number of entries.
func (t *Table[V]) Len() int { return t.count }

// Stats returns the counts since the table was made.
func (t *Table[V]) Stats() Stats { return t.stats }

// Clear removes every entry, in time proportional to their number, and keeps their memory.
func (t *Table[V]) Clear() {
	if t.count == 0 {
		return
	}
	t.newest.clear(t.count)
	for i := 0; i*chunkSize < t.count; i++ {
		clear(t.chunks[i][:min(t.count-i*chunkSize, chunkSize)])
	}
	t.count = 0
}
