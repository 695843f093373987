package scan

// NameFilter is a set of names that may seem to have others too. It goes by their last two bytes,
// so it also has each name with any prefix.
type NameFilter uint64

// Add adds a name.
func (f *NameFilter) Add(name string) {
	switch last := len(name) - 1; {
	case last > 0:
		*f |= Ending(name[last-1], name[last])
	case last == 0:
		*f |= Ending('<', name[0]) | Ending('/', name[0]) | Ending(':', name[0])
	default:
		*f = ^NameFilter(0)
	}
}

// Ending returns the filter for a tag whose name ends in two bytes, of which the first may come before that name.
func Ending(a, b byte) NameFilter { return 1 << ((9*a + b) % 64) }
