package tree

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// Children appends the children of a node, last first.
func Children(log *matchlog.Log, found []matchlog.Found, parent *matchlog.Found) []matchlog.Found {
	from, end := len(found), parent.End()
	found = log.Children(found, parent)
	// An empty node that has matched after some trivia moves in front of it, if its parent ends there.
	for i := from; i < len(found); i++ {
		child := &found[i]
		if child.Is(matchlog.Mark) {
			continue
		}
		if child.End() <= end {
			break
		}
		child.MoveTo(end)
	}
	return found
}

// Top returns the children of the root, last first, after a parse that began at start. The root
// covers all the input and stands for the start rule, so that rule has no node of its own.
func Top(log *matchlog.Log, start *graph.Node) []matchlog.Found {
	whole := log.Whole(0, 0, 0)
	top := log.Children(nil, &whole)
	if start = start.Start(); start.Kind != graph.Rule {
		return top
	}
	if start.Hidden() && !isOneApplication(log, start, top) {
		return top
	}
	var unwrapped []matchlog.Found
	for _, e := range unpacked(log, top) {
		if n := log.Node(e.Ref); n.Kind != graph.Rule && !n.MakesNode {
			unwrapped = append(unwrapped, e)
			continue
		}
		// It has ended before its trivia, and the root does not. So the empty nodes go back among that.
		for _, child := range log.Children(nil, &e) {
			at := len(unwrapped)
			for !child.Is(matchlog.Mark) && child.Start() > e.End() && at > 0 && unwrapped[at-1].Start() < child.Start() {
				at--
			}
			unwrapped = slices.Insert(unwrapped, at, child)
		}
	}
	return unwrapped
}

// isOneApplication reports whether the operators of the start rule have made a node, with only trivia and errors beside it.
func isOneApplication(log *matchlog.Log, start *graph.Node, top []matchlog.Found) bool {
	if !start.Nodeless {
		return false
	}
	nodes := slices.DeleteFunc(unpacked(log, top), func(e matchlog.Found) bool {
		return e.Is(matchlog.Trivia|matchlog.Mark) || log.Node(e.Ref).Kind == graph.Recover
	})
	return len(nodes) == 1 && log.Node(nodes[0].Ref).MakesNode && log.Node(nodes[0].Ref).Name == start.Name
}

// unpacked returns a copy of some siblings, with what each foreign link stands for in its place.
func unpacked(log *matchlog.Log, siblings []matchlog.Found) (all []matchlog.Found) {
	for _, e := range siblings {
		if e.Is(matchlog.Foreign) {
			group := matchlog.Within(log.Unpack(e.Entry), 0, 0)
			all = append(all, unpacked(log, log.Children(nil, &group))...)
		} else {
			all = append(all, e)
		}
	}
	return all
}
