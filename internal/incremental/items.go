package incremental

import (
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/tree"
)

// This file converts between the log and a document's tree. The log has a foreign link in the place
// of each saved part, so that the new tree shares it with the old.

// linkTo returns a foreign link to items that count from start.
func (d *Document) linkTo(items []compact.Item, start, end int) matchlog.Entry {
	d.foreign = append(d.foreign, items)
	return matchlog.Spanning(uint32(len(d.foreign)-1), matchlog.Foreign, start, end)
}

func (d *Document) unpack(link matchlog.Entry) matchlog.Entry {
	log := &d.s.Log
	first := log.Sealed.Len()
	for _, it := range d.foreign[link.Ref] {
		start, end := link.Start()+int(it.Start), link.Start()+int(it.End)
		var e matchlog.Entry
		if it.Node == nil {
			e = d.linkTo(it.Inside(), start, end)
		} else {
			e = matchlog.Spanning(log.Number(it.Node), 0, start, end)
		}
		if it.Node != nil && len(it.Inside()) > 0 {
			log.Sealed.Add(d.linkTo(it.Inside(), start, end))
			e.Inside = 1
		}
		e.Flags |= flagIf(it.IsMark(), matchlog.Mark) | flagIf(it.IsTrivia(), matchlog.Trivia)
		e.Flags |= flagIf(it.Island, matchlog.Island) | flagIf(it.Shed, matchlog.Shed)
		e.JoinIsland(link.Flags & matchlog.Island)
		log.Sealed.Add(e)
	}
	return matchlog.Spanning(0, matchlog.Link, first, log.Sealed.Len())
}

func flagIf(holds bool, flag matchlog.Flags) matchlog.Flags {
	if holds {
		return flag
	}
	return 0
}

// itemsOf returns the items that a link stands for, with places that count from origin.
func (d *Document) itemsOf(link matchlog.Entry, origin int) []compact.Item {
	whole := matchlog.Within(link, 0, 0)
	return d.items(d.s.Log.Children(nil, &whole), origin)
}

// items converts some siblings, which come last first.
func (d *Document) items(siblings []matchlog.Found, origin int) []compact.Item {
	// Left recursion nests without limit, so this keeps its own stack.
	type unfilled struct {
		item *compact.Item
		from matchlog.Found
	}
	var waiting []unfilled
	convert := func(lastFirst []matchlog.Found, origin int) []compact.Item {
		items := make([]compact.Item, len(lastFirst))
		for i := range items {
			e, it := &lastFirst[len(items)-1-i], &items[i]
			it.Start, it.End = int32(e.Start()-origin), int32(e.End()-origin)
			it.Island, it.Shed = e.Is(matchlog.Island), e.Is(matchlog.Shed)
			if e.Is(matchlog.Foreign) {
				it.SetInside(d.foreign[e.Ref])
			} else {
				it.Node = d.s.Log.Node(e.Ref)
			}
			if e.Inside > 0 {
				waiting = append(waiting, unfilled{it, *e})
			}
		}
		return items
	}
	top := convert(siblings, origin)
	for len(waiting) > 0 {
		next := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		siblings = tree.Children(&d.s.Log, siblings[:0], &next.from)
		next.item.SetInside(convert(siblings, next.from.Start()))
	}
	return top
}

// Root returns the tree of the parse, given the children of its root.
func (d *Document) Root(top []matchlog.Found) compact.Item {
	return compact.Group(d.items(top, 0), 0, d.shown.Len())
}
