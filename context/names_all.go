package context

import "iter"

// All returns the names in the set, from the newest on. For the memo that is a read of the whole set.
func (n *Names) All(c *Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		if c.watching() {
			n.reread(c, read{of: &n.property}, nil, nil)
		}
		for set := lastAddition(c.env.cellOf(&n.property)); set != nil && yield(set.added); {
			set = set.earlier
		}
	}
}
