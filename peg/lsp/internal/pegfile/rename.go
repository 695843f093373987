package pegfile

import (
	"context"
	"path/filepath"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

func (a analysis) CheckRename(ctx context.Context, offset int, uses []service.Use, name string) error {
	w, _ := a.wordAt(offset)
	before := a.project()
	old := before.meaning(a.file, w)
	renamed := old
	renamed.name = name
	_, isBuiltin := pegsyntax.HelpOn(name)
	switch taken, isTaken := before.declaration(renamed); {
	case !pegsyntax.IsName(name):
		return service.Refuse("%q is not a name: want a letter or _, and then letters, digits and _", name)
	case isTaken:
		return service.Refuse("%q is already defined, at %s", name, before.files[old.file].describe(taken))
	case isBuiltin && old.kind != aPrefix:
		return service.Refuse("%q would hide the built-in of that name", name)
	}
	if captured, err := before.mentions(ctx, renamed, true); err != nil {
		return err
	} else if len(captured) > 0 {
		return service.Refuse("%q cannot be this name: it would capture the name at %s", name, captured[0].in.describe(captured[0].word))
	}

	byFile := map[*service.File][]service.Use{}
	for _, use := range uses {
		byFile[use.File] = append(byFile[use.File], use)
	}
	after := a.project()
	changed := map[*file]*file{}
	for source, places := range byFile {
		f := a.file
		if source != nil {
			f = newFile(source.Path, a.workspace.Identify(source.Path), source.Text.String(), source)
		}
		changed[f] = newFile(f.path, f.identity, service.Renaming(places, name).Apply(f.text), source)
		before.files[f.identity], after.files[f.identity] = f, changed[f]
	}
	for f, next := range changed {
		for i, w := range f.Words {
			want := before.meaning(f, w)
			if want == old {
				want = renamed
			}
			if i >= len(next.Words) || next.Words[i].Role != w.Role || after.meaning(next, next.Words[i]) != want || next.callsParameter(next.Words[i]) && !f.callsParameter(w) {
				return service.Refuse("with the name %q, the %s at %s would mean something else", name, service.Clip(w.Text, longestShown), f.describe(w))
			}
		}
	}
	return nil
}

const longestShown = 40

// callsParameter reports whether a parameter before a bracket is read as a call, because a rule with parameters has its name.
func (f *file) callsParameter(w word) bool {
	rule := f.rule(w.Text)
	return w.Role == pegsyntax.ParameterUse && w.Called && rule != nil && len(rule.Parameters) > 0
}

func (f *file) describe(w word) string {
	return filepath.Base(f.path) + ":" + peg.NewText(f.text).Position(w.Span.Start).String()
}
