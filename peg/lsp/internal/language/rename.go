package language

import (
	"context"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// CheckRename parses the text with the new name, and compares the mistakes, the names and the trees.
func (a *analysis) CheckRename(ctx context.Context, _ int, uses []service.Use, name string) error {
	if err := a.checkSkipped(ctx, a.text.Slice(uses[0].Span)); err != nil {
		return err
	}
	r := service.Renaming(uses, name)
	tree, err := a.Parse(r.Apply(a.text.String())).Tree(ctx)
	if ctx.Err() != nil {
		return ctx.Err()
	}
	refuse := func(offset int, reason string) error {
		return service.Refuse("%q cannot be this name: at %s, %s", name, a.text.Position(offset), reason)
	}
	if e := a.newMistake(r, service.Errors(err)); e != nil {
		return refuse(r.ToOld(e.Position.Offset), e.Message())
	} else if tree == nil {
		return err
	}
	if err := a.checkNames(r, namesIn(tree), name); err != nil {
		return err
	}
	if refusal := r.Compare(guard.Read(a.tree.Root().Node()), guard.Read(tree.Root().Node())); refusal != nil {
		return refuse(refusal.Offset, refusal.Reason)
	}
	return nil
}

// newMistake returns nil unless there are more mistakes than before. Then it is the first in a new place, or else the last.
func (a *analysis) newMistake(r *guard.Rewrite, mistakes peg.ErrorList) *peg.Error {
	if len(mistakes) <= len(a.errors) {
		return nil
	}
	for _, e := range mistakes {
		if !slices.ContainsFunc(a.errors, func(old *peg.Error) bool { return r.ToNew(old.Position.Offset) == e.Position.Offset }) {
			return e
		}
	}
	return mistakes[len(mistakes)-1]
}

// checkNames checks that the new text has just the old names, each with its old declaration. The guard knows only trees.
func (a *analysis) checkNames(r *guard.Rewrite, names []peg.NameUse, name string) error {
	moved := func(span peg.Span) peg.Span { return peg.Span{Start: r.ToNew(span.Start), End: r.ToNew(span.End)} }
	for i := range max(len(a.names), len(names)) {
		was := peg.NameUse{Span: peg.Span{Start: math.MaxInt}} // after the last
		is := was
		if i < len(a.names) {
			was = a.names[i]
			was.Span = moved(was.Span)
		}
		if i < len(names) {
			is = names[i]
		}
		if was.Span == is.Span && was.Set == is.Set {
			continue
		}
		place := a.text.Position(r.ToOld(min(was.Span.Start, is.Span.Start)))
		if is.Span.Start < was.Span.Start && is.Name == name {
			return service.Refuse("%q cannot be this name: it would capture the name at %s", name, place)
		}
		return service.Refuse("%q cannot be this name: the text at %s would be read differently", name, place)
	}
	for i, was := range a.names {
		if names[i].Declaration != moved(was.Declaration) {
			return service.Refuse("%q is already declared: the name at %s would refer to something else", name, a.text.Position(was.Span.Start))
		}
	}
	return nil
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
