package around

import "slices"

// This file tells a query of what it has asked for too early.

// Watcher waits for elements that are yet to be read. It must be comparable.
type Watcher interface {
	// Meet is called for each element that starts in the watched one.
	Meet(name string)
}

type watch struct {
	Watcher
	depth int  // of the watched element
	deep  bool // it is for descendants, and not only children
}

// Watch lasts until an open ancestor ends. It may be called only while the record is being passed on.
func (a *Ancestor) Watch(w Watcher, deep bool) {
	if t, added := a.tracker, (watch{w, a.depth, deep}); !slices.Contains(t.watches, added) {
		t.watches = append(t.watches, added)
	}
}

func (t *Tracker) notify(name string) {
	for _, w := range t.watches {
		if w.deep || w.depth == len(t.open) {
			w.Meet(name)
		}
	}
}
