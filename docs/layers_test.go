package docs_test

import (
	"go/parser"
	"go/token"
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/atoll-peg/atoll/"

// rows is the table of packages in architecture.md. A name stands for the packages below it too.
var rows = [][]string{
	{"context", "internal/packrat", "internal/charset", "internal/intervals", "internal/textfile", "internal/literal"},
	{"memo", "internal/values", "internal/rope"},
	{"internal/graph"},
	{"internal/analysis", "internal/matchlog", "internal/compact", "internal/report"},
	{"internal/lower"},
	{"internal/explain", "internal/tree", "internal/trace", "internal/comments", "internal/cover", "internal/observe"},
	{"internal/repair"},
	{"internal/incremental", "internal/complete", "internal/events"},
	{"peg"},
	{"combinators"},
	{"indent", "seas"},
	{"xmlctx", "peg/internal"},
	{"peg/notation", "peg/component", "peg/lint", "peg/trace", "peg/view", "testdata/pegtest"},
	{"peg/format", "peg/edit"},
	{"peg/gen", "peg/lsp", "peg/grammartest"},
	{"cmd", "examples", "bench", "testdata/pegtest/generated"},
}

var lastCoreRow, _ = placeOf("seas")

// placeOf returns the longest name in rows that a package falls under.
func placeOf(pkg string) (row int, family string) {
	for i, names := range rows {
		for _, name := range names {
			if strings.HasPrefix(pkg+"/", name+"/") && len(name) > len(family) {
				row, family = i, name
			}
		}
	}
	return row, family
}

func TestImportsFollowTheLayers(t *testing.T) {
	for name, source := range filesEnding(t, ".go") {
		if strings.HasSuffix(name, "_test.go") || strings.HasSuffix(name, "_gen.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		require.NoError(t, err)
		row, family := placeOf(path.Dir(name))
		require.NotEmpty(t, family, name)
		for _, spec := range file.Imports {
			imported, own := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module)
			itsRow, itsFamily := placeOf(imported)
			switch {
			case own:
				assert.True(t, itsRow < row || itsFamily == family || family == "bench", "%s imports %s", name, imported)
				if strings.HasPrefix(itsFamily, "internal") {
					assert.NotContains(t, []string{"indent", "seas", "xmlctx", "examples"}, family, "%s imports %s", name, imported)
				}
			case strings.HasPrefix(imported, "go.lsp.dev/"):
				assert.True(t, strings.HasPrefix(name, "peg/lsp/internal/"), "%s imports %s, which must stay out of the API", name, imported)
			case row <= lastCoreRow && strings.Contains(imported, "."):
				assert.Equal(t, "github.com/dolthub/swiss", imported, name)
			}
		}
	}
}

// The engine is compiled once only as long as it has no type parameters that a user's types can reach.
func TestOnlyValuesKnowsTheTypesOfValues(t *testing.T) {
	for name, source := range filesEnding(t, ".go") {
		if strings.HasPrefix(name, "combinators/") || strings.HasPrefix(name, "peg/component/") || strings.HasPrefix(name, "peg/notation/") {
			assert.NotContains(t, source, module+"internal/lower", name)
		}
		if strings.HasPrefix(name, "internal/") && !strings.HasPrefix(name, "internal/values/") {
			assert.NotContains(t, source, "values.TypeOf", name)
		}
	}
}
