package around

import "slices"

// This file tells a query of what it has asked for too early.

// Watcher waits for elements that are yet to be read. It must be comparable.
type Watcher interface {
	Wants(name string) bool
	Missed(name string)
}

type watch struct {
	Watcher
	depth int  // of the watched element
	deep  bool // it is for descendants, and not only children
}

// miss is a wanted element that has come. It may yet turn out to be part of a record with no start tag.
type miss struct {
	Watcher
	name   string
	offset int
}

// Watch lasts until an open ancestor ends. It may be called only while the record is being passed on.
func (a *Ancestor) Watch(w Watcher, deep bool) {
	if t, added := a.tracker, (watch{w, a.depth, deep}); !slices.Contains(t.watches, added) {
		t.watches = append(t.watches, added)
	}
}

func (t *Tracker) noteMisses(name string) {
	for _, w := range t.watches {
		isNoted := func(m miss) bool { return m.Watcher == w.Watcher }
		if (w.deep || w.depth == len(t.open)) && w.Wants(name) && !slices.ContainsFunc(t.misses, isNoted) {
			t.misses = append(t.misses, miss{w.Watcher, name, t.offset})
		}
	}
}

// TellMisses is due at the end of the input.
func (t *Tracker) TellMisses() {
	for _, m := range t.misses {
		m.Missed(m.name)
	}
	t.misses = t.misses[:0]
}
