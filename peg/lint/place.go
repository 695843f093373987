package lint

import (
	"cmp"
	"errors"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// placed gives the findings their lines and columns, and puts them in that order.
func placed(findings Findings) Findings {
	files := map[string]sourceFile{}
	for i := range findings {
		if f := &findings[i]; f.origin != nil {
			file := files[f.origin.File]
			if file.text != f.origin.Source {
				file = sourceFile{f.origin.Source, context.NewLocator(f.origin.Source)}
				files[f.origin.File] = file
			}
			f.placed = file.errorAt(f.origin, errors.New(f.summary()))
			f.File, f.Position = f.placed.File, f.placed.Position
		}
	}
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Position.Offset, b.Position.Offset))
	})
	// A file that is imported under two prefixes has its mistakes twice.
	return slices.CompactFunc(findings, func(a, b Finding) bool { return a.Error() == b.Error() })
}

type sourceFile struct {
	text  string
	lines *context.Locator
}

// excerptReach is more bytes than an error shows of the line before its place.
const excerptReach = 512

// errorAt is [peg.NewError] without a pass over the file for each error.
func (f sourceFile) errorAt(origin *graph.Origin, cause error) *peg.Error {
	from := max(origin.Span.Start-excerptReach, 0)
	e := peg.NewError(origin.File, f.text[from:], origin.Span.Start-from, cause)
	e.Position = f.lines.At(origin.Span.Start)
	return e
}
