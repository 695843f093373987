package language

import (
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// namesIn leaves out the names that recovery has assumed, which have no text.
func namesIn(tree *peg.DocumentTree) []peg.NameUse {
	if tree == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Collect(tree.Names()), func(use peg.NameUse) bool { return use.Span.Start >= use.Span.End })
}

// useAt prefers a name that starts at the offset to one that ends there.
func (a *analysis) useAt(offset int) (found peg.NameUse, ok bool) {
	if a.names == nil && a.hasNames { // Editors ask at every move of the cursor.
		a.names = namesIn(a.tree)
	}
	for _, use := range a.names {
		if use.Span.Start <= offset && offset <= use.Span.End && (!ok || found.Span.End == offset && use.Span != found.Span) {
			found, ok = use, true
		}
	}
	return found, ok
}

// contextOfHelp bounds how much of a declaration's line is shown on either side of it.
const contextOfHelp = 200

func (a *analysis) NameAt(_ context.Context, offset int) *service.Name {
	use, found := a.useAt(offset)
	if !found {
		return nil
	}
	name, declared := &service.Name{Span: use.Span}, use.Declaration
	if declared == (peg.Span{}) {
		name.Fixed = service.Refuse("%q is not declared in this file", use.Name)
		return name
	}
	line := a.text.Line(a.text.Position(declared.Start).Line)
	line = peg.Span{Start: max(line.Start, declared.Start-contextOfHelp), End: min(line.End, declared.End+contextOfHelp)}
	name.Declaration, name.Help.Code = &service.Place{Span: declared}, strings.TrimSpace(strings.ToValidUTF8(a.text.Slice(line), ""))
	return name
}

func (a *analysis) Uses(_ context.Context, offset int, _ bool) (uses []service.Use, _ error) {
	wanted, found := a.useAt(offset)
	if !found {
		return nil, nil
	}
	// One declaration may put its name in several sets, so only a name without one goes by its set.
	for _, use := range a.names {
		if use.Declaration == wanted.Declaration && (use.Declaration != peg.Span{} || use.Set == wanted.Set && use.Name == wanted.Name) {
			uses = append(uses, service.Use{Place: service.Place{Span: use.Span}, Declares: use.Declares})
		}
	}
	slices.SortStableFunc(uses, func(a, b service.Use) int { return a.Span.Start - b.Span.Start })
	return slices.CompactFunc(uses, func(a, b service.Use) bool { return b.Span.Start < a.Span.End && a.Span.Start < b.Span.End }), nil
}

// CheckRename parses the text with the new name, and compares what each name refers to.
func (a *analysis) CheckRename(ctx context.Context, _ int, uses []service.Use, name string) error {
	spans, text := make([]peg.Span, len(uses)), a.text.String()
	growth := make([]int, len(uses)+1) // by the first so many
	for i, use := range uses {
		spans[i], growth[i+1] = use.Span, growth[i]+len(name)-(use.Span.End-use.Span.Start)
	}
	if err := a.checkSkipped(ctx, a.text.Slice(spans[0])); err != nil {
		return err
	}
	move := func(offset int) int {
		return offset + growth[sort.Search(len(spans), func(i int) bool { return spans[i].End > offset })]
	}
	moved := func(span peg.Span) peg.Span { return peg.Span{Start: move(span.Start), End: move(span.End)} }

	tree, err := a.Parse(service.Renamed(text, spans, name)).Tree(ctx)
	after, mistakes := namesIn(tree), service.Errors(err)
	if len(mistakes) > len(a.errors) || !slices.EqualFunc(a.names, after, func(was, is peg.NameUse) bool { return is.Span == moved(was.Span) && is.Set == was.Set }) {
		return service.Refuse("%q cannot be this name%s", name, firstNew(mistakes, a.errors, move))
	}
	for i, was := range a.names {
		if after[i].Declaration != moved(was.Declaration) {
			return service.Refuse("%q is already declared: the name at %s would refer to something else", name, a.text.Position(was.Span.Start))
		}
	}
	return ctx.Err()
}

// firstNew describes the first mistake that an edit has caused, if there is one.
func firstNew(after, before peg.ErrorList, move func(offset int) int) string {
	for _, e := range after {
		if !slices.ContainsFunc(before, func(old *peg.Error) bool { return move(old.Position.Offset) == e.Position.Offset }) {
			return ": " + e.Message()
		}
	}
	return ""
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
