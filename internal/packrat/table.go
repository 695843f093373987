// Package packrat stores the entries of a memo. Which of them fits a call is for its user to say.
package packrat

// Key is what is known of a call before it runs.
type Key struct {
	Rule    uint32
	Variant uint32
	Offset  int
}

// Entry is a stored value, in a list of those with the same key.
type Entry[V any] struct {
	Value V
	Older *Entry[V]
}

// chunkSize is how many entries are allocated at a time. The table grows without copying them.
const chunkSize = 128

// Table maps a key to a list of values. The zero value is an empty table.
type Table[V any] struct {
	newest index
	chunks []*[chunkSize]Entry[V]
	count  int
}

func (t *Table[V]) entry(n int) *Entry[V] {
	if n == 0 {
		return nil
	}
	return &t.chunks[(n-1)/chunkSize][(n-1)%chunkSize]
}

// Newest returns the last entry that was added under key, or nil.
func (t *Table[V]) Newest(key Key) *Entry[V] {
	if t.count == 0 {
		return nil
	}
	return t.entry(t.newest.get(key))
}

// Add stores a copy of a value, and returns that copy.
func (t *Table[V]) Add(key Key, value *V) *V {
	if t.count == len(t.chunks)*chunkSize {
		t.chunks = append(t.chunks, new([chunkSize]Entry[V]))
	}
	t.count++
	added := t.entry(t.count)
	added.Value, added.Older = *value, t.entry(t.newest.get(key))
	t.newest.put(key, t.count)
	return &added.Value
}

// Len returns the number of entries.
func (t *Table[V]) Len() int { return t.count }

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
