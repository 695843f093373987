package language

import (
	"cmp"
	"context"
	"slices"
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
	for span, declares := range a.placesOf(wanted) {
		uses = append(uses, service.Use{Place: service.Place{Span: span}, Declares: declares})
	}
	slices.SortFunc(uses, func(a, b service.Use) int { return cmp.Or(a.Span.Start-b.Span.Start, a.Span.End-b.Span.End) })
	return slices.CompactFunc(uses, func(a, b service.Use) bool { return b.Span.Start < a.Span.End && a.Span.Start < b.Span.End }), nil
}

// tie is what two uses of one name have in common: a place, or else a set that has the name from outside the text.
type tie struct {
	span      peg.Span
	set, name string
}

func tiesOf(use peg.NameUse) [2]tie {
	if use.Declaration == (peg.Span{}) {
		return [2]tie{{span: use.Span}, {set: use.Set, name: use.Name}}
	}
	return [2]tie{{span: use.Span}, {span: use.Declaration}}
}

// placesOf returns the places of a name, and whether each only declares it. One place can be
// several uses, as when it declares in one set a name from another, and then the names are one.
func (a *analysis) placesOf(wanted peg.NameUse) map[peg.Span]bool {
	tied := map[tie][]peg.NameUse{}
	for _, use := range a.names {
		for _, t := range tiesOf(use) {
			tied[t] = append(tied[t], use)
		}
	}
	places := map[peg.Span]bool{}
	for pending := []peg.NameUse{wanted}; len(pending) > 0; pending = pending[1:] {
		use := pending[0]
		declares, seen := places[use.Span]
		places[use.Span] = use.Declares && (declares || !seen)
		for _, t := range tiesOf(use) {
			pending = append(pending, tied[t]...)
			delete(tied, t)
		}
	}
	return places
}
