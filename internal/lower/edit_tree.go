package lower

import (
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/graph"
)

// loggedPiece is the node of an event that stands for a piece. The event's End is its index in Document.logged.
var loggedPiece = new(graph.Node)

// compactTask is an event to open, or to close if its children start at an index of the builder.
type compactTask struct {
	*Event
	children int
	island   bool
	isTop    bool
}

const unopened = -1

// compacted returns the items of a log, with places that count from origin.
// If it unwraps, each rule at the top is replaced by its children.
func (s *State) compacted(log *Event, origin int, unwraps bool) []compact.Item {
	d := s.document
	b, tasks := &d.builder, d.tasks[:0]
	add := func(log *Event, island, isTop bool) {
		for ; log != nil; log = log.Earlier {
			tasks = append(tasks, compactTask{log, unopened, island, isTop})
		}
	}
	for add(log, false, unwraps); len(tasks) > 0; {
		t := tasks[len(tasks)-1]
		tasks[len(tasks)-1], tasks = compactTask{}, tasks[:len(tasks)-1]
		switch {
		case t.children != unopened:
			b.Close(t.children, t.Node, t.Start, t.End, t.island)
		case t.Node == loggedPiece:
			p := d.logged[t.End]
			group := compact.Group(p.items, t.Start, t.Start+p.length)
			group.Island = t.island
			b.Add(group)
		case t.Node == nil || t.Node.Kind == graph.NoLeadingWater:
			add(t.Inside, t.island || t.Node != nil, t.isTop)
		case t.isTop && t.Node.Kind == graph.Rule:
			add(t.Inside, false, false)
		case t.Inside == nil:
			b.Add(compact.Item{Node: t.Node, Start: int32(t.Start), End: int32(t.End), Island: t.island})
		default:
			t.children = b.Len()
			tasks = append(tasks, t)
			add(t.Inside, false, false)
		}
	}
	d.tasks = tasks
	return b.Take(0, origin)
}

// DocumentRoot returns the tree of a document that has matched up to end, as a group.
func (s *State) DocumentRoot(end int) compact.Item {
	start, size := s.program.Start.Start(), s.document.shown.Len()
	items := s.compacted(s.log, 0, start.Kind == graph.Rule && !start.Hidden())
	if start.Kind == graph.Rule && start.Hidden() {
		items = withoutSoleApplication(items, start.Name)
	}
	if end < size {
		items = append(items, compact.Item{Node: mistake, Start: int32(end), End: int32(size)})
	}
	return compact.Group(items, 0, size)
}

// withoutSoleApplication puts in its place the children of a node that the operators of the start
// rule have made, if only trivia and errors are beside it.
func withoutSoleApplication(items []compact.Item, rule string) []compact.Item {
	var unwrapped []compact.Item
	found := false
	for it, entering := range compact.Group(items, 0, 0).Walk(0, MaxDocument, func(compact.Item) bool { return false }) {
		if !entering {
			continue
		}
		if !it.IsTrivia() && !it.IsMark() && it.Node.Kind != graph.Recover {
			if found || !it.Node.MakesNode || it.Node.Name != rule {
				return items
			}
			it.Node, found = nil, true
		}
		it.Island = false
		unwrapped = append(unwrapped, it)
	}
	if !found {
		return items
	}
	return unwrapped
}

// marking logs where a keyword or a scope of names matches in a document.
func marking[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.incremental || l.mode != Tree || !isKeyword(n) && (n.Kind != graph.Scope || !hasNames(n)) {
		return f
	}
	return func(s *State, pos int) (T, int) {
		v, end := f(s, pos)
		if end > pos {
			s.log = &Event{Node: n, Start: pos, End: end, Earlier: s.log}
		}
		return v, end
	}
}

// isKeyword leaves out the single letters of escapes and numbers.
func isKeyword(n *graph.Node) bool {
	first := strings.IndexFunc(n.Text, unicode.IsLetter)
	return n.Kind == graph.Literal && first >= 0 && (n.Class != nil || strings.LastIndexFunc(n.Text, unicode.IsLetter) > first)
}

func hasNames(n *graph.Node) bool {
	_, has := n.Property.(*context.Names)
	return has
}

// markName logs a name that is declared or used. The node of the mark has the name, unless that is its text.
func (s *State) markName(n *graph.Node, name string, pos, end int) {
	span := s.Span(pos, end)
	if span.End == pos {
		return
	}
	if name != s.document.shown.Slice(pos, span.End) {
		n = &graph.Node{Kind: n.Kind, Property: n.Property, Hints: n.Hints, Text: strings.Clone(name)}
	}
	s.log = &Event{Node: n, Start: pos, End: span.End, Earlier: s.log}
}
