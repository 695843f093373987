package language

import (
	"context"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// CheckRename parses the text with the new name, and compares the mistakes, the names and the shapes of the trees.
func (a *analysis) CheckRename(ctx context.Context, _ int, uses []service.Use, name string) error {
	r := newRenaming(uses, name)
	if err := a.checkSkipped(ctx, a.text.Slice(r.before[0])); err != nil {
		return err
	}
	tree, err := a.Parse(service.Renamed(a.text.String(), r.before, name)).Tree(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	place := func(offset int) peg.Position { return a.text.Position(shifted(offset, r.after, r.before)) }
	if mistakes := service.Errors(err); len(mistakes) > len(a.errors) {
		e := r.firstNew(mistakes, a.errors)
		return service.Refuse("%q cannot be this name: at %s, %s", name, place(e.Position.Offset), e.Message())
	}
	const readDifferently = "%q cannot be this name: the text at %s would be read differently"
	names := namesIn(tree)
	if at, differs := r.firstChange(nameParts(a.names), nameParts(names)); differs {
		if !holds(r.after, peg.Span{Start: at, End: at}) && slices.ContainsFunc(names, func(use peg.NameUse) bool { return use.Span.Start == at && use.Name == name }) {
			return service.Refuse("%q cannot be this name: it would capture the name at %s", name, place(at))
		}
		return service.Refuse(readDifferently, name, place(at))
	}
	for i, was := range a.names {
		if names[i].Declaration != r.moved(was.Declaration) {
			return service.Refuse("%q is already declared: the name at %s would refer to something else", name, a.text.Position(was.Span.Start))
		}
	}
	if at, differs := r.firstChange(nodeParts(a.tree, r.before), nodeParts(tree, r.after)); differs {
		return service.Refuse(readDifferently, name, place(at))
	}
	return nil
}

// renaming is the places of a name, in order, in the old text and in the new.
type renaming struct{ before, after []peg.Span }

func newRenaming(uses []service.Use, name string) (r renaming) {
	growth := 0
	for _, use := range uses {
		moved := peg.Span{Start: use.Span.Start + growth, End: use.Span.Start + growth + len(name)}
		r.before, r.after, growth = append(r.before, use.Span), append(r.after, moved), moved.End-use.Span.End
	}
	return r
}

// shifted returns where an offset is once some spans have become others. One inside a span goes to its start.
func shifted(offset int, from, to []peg.Span) int {
	switch i := sort.Search(len(from), func(i int) bool { return from[i].Start > offset }) - 1; {
	case i < 0:
		return offset
	case offset < from[i].End:
		return to[i].Start
	default:
		return offset - from[i].End + to[i].End
	}
}

func (r renaming) moved(span peg.Span) peg.Span {
	return peg.Span{Start: shifted(span.Start, r.before, r.after), End: shifted(span.End, r.before, r.after)}
}

// holds reports whether a span lies in one of some others, which are in order.
func holds(spans []peg.Span, span peg.Span) bool {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End >= span.End })
	return i < len(spans) && spans[i].Start <= span.Start
}

// firstNew returns the first mistake that is in a new place, or else the last.
func (r renaming) firstNew(after, before peg.ErrorList) *peg.Error {
	for _, e := range after {
		if !slices.ContainsFunc(before, func(old *peg.Error) bool { return shifted(old.Position.Offset, r.before, r.after) == e.Position.Offset }) {
			return e
		}
	}
	return after[len(after)-1]
}

// part is a name or a node, as far as a rename must keep it.
type part struct {
	span  peg.Span
	name  string // of the set or the node
	kind  peg.NodeKind
	depth int
}

func nameParts(names []peg.NameUse) []part {
	parts := make([]part, len(names))
	for i, use := range names {
		parts[i] = part{span: use.Span, name: use.Set}
	}
	return parts
}

// nodeParts leaves out the nodes in the renamed names, which may follow their spelling.
func nodeParts(tree *peg.DocumentTree, renamed []peg.Span) (parts []part) {
	if tree == nil {
		return nil
	}
	depth := 0
	for n, entering := range tree.Root().Walk(tree.Root().Span) {
		// Trimming takes time in the depth of a node, so its start is looked at first.
		if n.Kind == peg.TriviaNode || holds(renamed, peg.Span{Start: n.Span.Start, End: n.Span.Start}) && holds(renamed, n.TrimmedSpan()) {
			continue
		}
		_, down := edgeOf(n, entering)
		depth += down
		if entering {
			parts = append(parts, part{n.Span, n.Name, n.Kind, depth})
		}
	}
	return parts
}

// firstChange returns the offset in the new text of the first part that is not just an old one, moved.
func (r renaming) firstChange(before, after []part) (offset int, differs bool) {
	for i := range max(len(before), len(after)) {
		was := part{span: peg.Span{Start: math.MaxInt}} // after the last
		is := was
		if i < len(before) {
			was = before[i]
			was.span = r.moved(was.span)
		}
		if i < len(after) {
			is = after[i]
		}
		if was != is {
			return min(was.span.Start, is.span.Start), true
		}
	}
	return 0, false
}

// checkSkipped refuses to rename if a use may be among the text that recovery has skipped, where it would be missed.
func (a *analysis) checkSkipped(ctx context.Context, name string) error {
	if len(a.errors) == 0 {
		return nil
	}
	for n := range a.steps(ctx) {
		if n.Kind != peg.ErrorNode || !n.entering {
			continue
		}
		for at, text := 0, n.Text(); strings.Contains(text[at:], name); at += len(name) {
			at += strings.Index(text[at:], name)
			start := n.Span.Start + at
			if service.WordAt(a.text, start).Start == start && service.WordAt(a.text, start+len(name)).End == start+len(name) {
				return service.Refuse("%q is also at %s, in text with a mistake; mend that first", name, a.text.Position(start))
			}
		}
	}
	return nil
}
