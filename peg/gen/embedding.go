package gen

import (
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// embedded returns the Go for the grammar's files, and for the types of its values.
func (g *generator) embedded(first *rule) string {
	sources, added := map[string]string{}, map[string]int{}
	for _, r := range first.File.Grammar.Rules {
		sources[filepath.ToSlash(r.Origin.File)] = r.Origin.Source
		r.Body.Walk(func(e *expr) {
			if e.Op == pegmodel.Added {
				added[e.Text] = len(e.Kids)
			}
		})
	}
	main, files := portable(filepath.ToSlash(first.Origin.File), sources)
	var b strings.Builder
	fmt.Fprintf(&b, "embedded.Grammar{\nFile: %q,\nStart: %q,\n", main, first.Name)
	if len(added) > 0 {
		fmt.Fprintf(&b, "Added: %#v,\n", added)
	}
	if g.options.Places {
		b.WriteString("HasPlaces: true,\n")
	}
	var samples []string
	for _, v := range g.types.Variants {
		switch {
		case v.Name == "":
		case v == g.types.Text && !v.IsPlaced:
			samples = append(samples, v.Name+`("")`)
		case v.Basic != "":
			samples = append(samples, "new("+v.Name+")")
		default:
			samples = append(samples, "("+g.types.InChoice(v)+")(nil)")
		}
	}
	fmt.Fprintf(&b, "Types: []any{%s},\nFiles: map[string]string{\n", listed(samples))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		fmt.Fprintf(&b, "%q: %s,\n", name, stringLiteral(strings.ReplaceAll(files[name], "\r\n", "\n")))
	}
	return b.String() + "},\n}"
}

// portable renames the files so that their names do not depend on where the grammar lies. The main
// file keeps only as many of its folders as it takes for two ways to one file to give one name.
func portable(main string, sources map[string]string) (mainName string, files map[string]string) {
	beside := func(importer, name string) string {
		if filepath.IsAbs(name) {
			return filepath.ToSlash(name)
		}
		return path.Join(path.Dir(importer), filepath.ToSlash(name))
	}
	parts := strings.Split(main, "/")
	for kept := 1; ; kept++ {
		mainName, files = strings.Join(parts[len(parts)-kept:], "/"), map[string]string{}
		newNames, isConsistent := map[string]string{main: mainName}, true
		for pending := []string{main}; len(pending) > 0; pending = pending[1:] {
			old := pending[0]
			files[newNames[old]] = sources[old]
			for _, d := range pegsyntax.Scan(sources[old]).Directives {
				if d.Name != "import" {
					continue
				}
				imported, renamed := beside(old, d.Arguments[0].Text), beside(newNames[old], d.Arguments[0].Text)
				if _, seen := newNames[imported]; !seen {
					newNames[imported], pending = renamed, append(pending, imported)
				}
				isConsistent = isConsistent && newNames[imported] == renamed
			}
		}
		if isConsistent && len(files) == len(newNames) || kept == len(parts) {
			return mainName, files
		}
	}
}

// stringLiteral keeps the lines of text, unless it has something that a compiler, a tool or a terminal would act on.
func stringLiteral(text string) string {
	for line := range strings.Lines(text) {
		line = strings.Map(func(r rune) rune {
			if r == '\t' || r == '\n' {
				return ' '
			}
			return r
		}, line)
		if report.Escape(line) != line || strings.ContainsAny(line, "`\uFFFD") || strings.HasPrefix(strings.TrimSpace(line), "//") {
			return strconv.Quote(text)
		}
	}
	return "`" + text + "`"
}
