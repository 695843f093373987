package matchlog

// Found is an entry, and the way to what is inside it.
type Found struct {
	Entry
	sealed bool
	index  int
}

// Whole returns an entry that has all the log from an index on inside it.
func (l *Log) Whole(from, start, end int) Found {
	whole := Found{Entry: Spanning(0, 0, start, end), index: l.length}
	whole.Inside = uint32(l.length - from)
	return whole
}

// Within returns an entry that has inside it what a link stands for.
func Within(link Entry, start, end int) Found {
	whole := Found{Entry: Spanning(0, 0, start, end), sealed: true, index: link.End()}
	whole.Inside = uint32(link.End() - link.Start())
	return whole
}

// stretch is some entries of a list that are still to be read, from the last on.
type stretch struct {
	sealed   bool
	island   Flags
	from, to int
}

// Children appends the entries that are directly inside a parent, last first. It follows links, but not foreign ones.
func (l *Log) Children(found []Found, parent *Found) []Found {
	var waiting []stretch // Links can nest without limit, so this keeps its own stack.
	for now := (stretch{parent.sealed, 0, parent.index - int(parent.Inside), parent.index}); ; {
		if now.to == now.from {
			if len(waiting) == 0 {
				return found
			}
			now, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
		}
		list := &l.List
		if now.sealed {
			list = &l.Sealed
		}
		index := now.to - 1
		e := list.At(index)
		now.to = index - int(e.Inside)
		if e.Is(Link) {
			if now.to > now.from {
				waiting = append(waiting, now)
			}
			now = stretch{true, now.island | e.Flags&Island, e.Start(), e.End()}
			continue
		}
		found = append(found, Found{})
		child := &found[len(found)-1]
		child.Entry, child.sealed, child.index = *e, now.sealed, index
		child.JoinIsland(now.island)
	}
}

// OpenLast replaces the link at the end of the log, foreign or not, by its last entry and links for the rest.
func (l *Log) OpenLast() {
	link := *l.At(l.length - 1)
	l.length--
	island := link.Flags & Island
	if link.Is(Foreign) {
		link = l.Unpack(link)
	}
	if link.End() == link.Start() {
		return
	}
	index := link.End() - 1
	last := *l.Sealed.At(index)
	inside := index - int(last.Inside)
	if inside > link.Start() {
		rest := Spanning(0, Link|island, link.Start(), inside)
		rest.Tags = link.Tags
		l.Add(rest)
	}
	if last.Inside > 0 {
		l.Add(Spanning(0, Link, inside, index))
		last.Inside = 1
	}
	last.JoinIsland(island)
	l.Add(last)
}
