package grammartest

import (
	"path/filepath"
	"testing"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
)

// Run checks a .peg file against the cases in a file or a folder. Each file of cases is a subtest,
// with a subtest for each case. With [WithCoverage], the subtest "coverage" fails for each gap.
//
// To update the cases with "go test -update", declare that flag and pass it to [WithUpdate].
func Run(t *testing.T, grammar, cases string, options ...Option) {
	t.Helper()
	rules, err := notation.Load(grammar)
	if err != nil {
		t.Fatal(peg.Describe(err))
	}
	compiled, err := peg.Compile(rules.Start())
	if err != nil {
		t.Fatal(peg.Describe(err))
	}
	RunGrammar(t, compiled, cases, options...)
}

// RunGrammar is [Run] for a compiled grammar, which may be written in Go.
func RunGrammar[T any](t *testing.T, grammar *peg.Grammar[T], cases string, options ...Option) {
	t.Helper()
	s, err := newSuite(grammar, []string{cases}, options)
	if err != nil {
		t.Fatal(peg.Describe(err))
	}
	s.asSubtests(t, cases)
}

func (s *suite) asSubtests(t *testing.T, folder string) {
	t.Helper()
	for _, f := range s.files {
		name, err := filepath.Rel(folder, f.path)
		if err != nil || name == "." {
			name = filepath.Base(f.path)
		}
		stopped := false
		t.Run(filepath.ToSlash(name), func(t *testing.T) {
			for _, c := range s.chosen(f) {
				passed := t.Run(c.name, func(t *testing.T) { tell(t, s.run(f, c)) })
				if stopped = c.failsFast && !passed; stopped {
					break
				}
			}
			if err := f.save(); err != nil {
				t.Error(peg.Describe(err))
			}
		})
		if stopped {
			return
		}
	}
	if s.covers {
		t.Run("coverage", func(t *testing.T) {
			gaps, err := s.gaps()
			if err != nil {
				t.Fatal(err)
			}
			for _, gap := range gaps {
				t.Error(gap)
			}
		})
	}
}

func tell(t *testing.T, result Result) {
	switch result.Outcome {
	case Failed:
		t.Error("\n" + result.String())
	case Skipped:
		t.Skip(result)
	case Updated:
		t.Log("\n" + result.String())
	case Passed:
	}
}
