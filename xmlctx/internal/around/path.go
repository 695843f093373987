package around

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Path says where records are: "item", "channel/item", "/rss/*/item", "/dblp/*" or "channel//item".
type Path struct {
	// Name is the last step.
	Name string
	// parents has "" for any number of elements. The first is the root, unless it is that.
	parents []string
}

// ParsePath takes any text: one that is no path matches nothing.
func ParsePath(text string) Path {
	steps, anchored := strings.CutPrefix(text, "/")
	if !anchored {
		steps = "/" + steps
	}
	parents := slices.CompactFunc(strings.Split(steps, "/"), func(a, b string) bool { return a+b == "" })
	return Path{parents[len(parents)-1], parents[:len(parents)-1]}
}

// IsName reports whether the ancestors make no difference.
func (p Path) IsName() bool { return len(p.parents) == 1 && p.parents[0] == "" }

// Matches reports whether an element is at the path.
func (p Path) Matches(name string, parent *Ancestor) bool {
	return takes(p.Name, name) && endsAt(p.parents, parent)
}

func takes(step, name string) bool { return step == "*" || syntax.AnswersTo(name, step) }

// MayEndIn reports whether the children of an open element may be at the path. It allows for more
// ancestors than the path has, since one that seems open may be a leaf that has lost its end tag.
func (p Path) MayEndIn(parent *piece.Ancestor) bool {
	for i, step := range slices.Backward(p.parents) {
		if step == "" {
			continue
		}
		for skipped := 0; parent != nil && !takes(step, parent.Name); skipped++ {
			if skipped == reach || i == len(p.parents)-1 {
				return false
			}
			parent = parent.Outer
		}
		if parent == nil {
			return false
		}
		parent = parent.Outer
	}
	return true
}

func endsAt(steps []string, a *Ancestor) bool {
	for last := len(steps) - 1; last >= 0; last, a = last-1, a.outer {
		switch step := steps[last]; {
		case step == "":
			for last > 0 && !endsAt(steps[:last], a) {
				if a == nil {
					return false
				}
				a = a.outer
			}
			return true
		case a == nil || !takes(step, a.node.Name):
			return false
		}
	}
	return a == nil
}

// PathOf returns the path of an element from the root, or the end of it if it is long.
func PathOf(name string, parent *Ancestor) string {
	const shown = 12
	for steps := 1; parent != nil; steps, parent = steps+1, parent.outer {
		if steps == shown {
			return name
		}
		name = parent.node.Name + "/" + name
	}
	return "/" + name
}
