// Package grammartest checks a grammar against files of cases, as "atoll test" does.
//
// The files have tree-sitter's layout: a name between two rules, an input, a line of dashes,
// and what "atoll parse" must print, be that a tree or an error.
//
//	=========
//	two words
//	=========
//	ab cd
//	---
//	text
//	  word "ab"
//	  word "cd"
//
// In a Go test, call [Run]. docs/testing.md has the whole layout.
package grammartest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Option changes how cases are run.
type Option func(*config)

type config struct {
	updates, covers bool
	names           *regexp.Regexp
	attributes      []string
}

// WithUpdate writes each result that differs into its file, if on is true. All else in the file stays as it is.
func WithUpdate(on bool) Option { return func(c *config) { c.updates = on } }

// WithCoverage looks for the rules and options that no case matches. A match that an accepted input
// gives up again counts only in a lookahead. The grammar must be in the notation.
func WithCoverage() Option { return func(c *config) { c.covers = true } }

// WithNames leaves out the cases whose names the pattern does not match.
func WithNames(pattern *regexp.Regexp) Option { return func(c *config) { c.names = pattern } }

// WithAttributes adds attributes, such as ":data" or ":recover", to every case.
func WithAttributes(attributes ...string) Option {
	return func(c *config) { c.attributes = append(c.attributes, attributes...) }
}

// Outcome is what became of a case.
type Outcome uint8

// The outcomes.
const (
	Passed Outcome = iota
	Failed
	Skipped
	Updated
)

// String returns a word such as "passed".
func (o Outcome) String() string { return [...]string{"passed", "failed", "skipped", "updated"}[o] }

// Result is the outcome of one case.
type Result struct {
	File    string
	Line    int // of the name
	Name    string
	Outcome Outcome
	// Difference says why the case failed or was updated. Lines that only the file has start with "-",
	// and those that only the parse gave with "+". It cannot act on a terminal.
	Difference string
}

// String returns "FILE:LINE: OUTCOME: NAME", and any difference below it.
func (r Result) String() string {
	heading := report.Escape(fmt.Sprintf("%s:%d: %s: %s", r.File, r.Line, r.Outcome, r.Name))
	if r.Difference == "" {
		return heading
	}
	return heading + "\n" + r.Difference
}

// Report is what [Check] has found.
type Report struct {
	Results []Result // in the order of the files
	Gaps    []Gap    // only with [WithCoverage]
}

// Check runs the cases in some files and folders. A failed case is no error. A file that is
// malformed or has no cases is one, and then nothing is run or changed.
func Check[T any](grammar *peg.Grammar[T], paths []string, options ...Option) (Report, error) {
	s, err := newSuite(grammar, paths, options)
	if err != nil {
		return Report{}, err
	}
	return s.check()
}

// suite is a grammar with its cases.
type suite struct {
	config
	printer
	files []*caseFile
}

func newSuite(grammar compiled, paths []string, options []Option) (*suite, error) {
	s := &suite{printer: newPrinter(grammar)}
	for _, option := range options {
		option(&s.config)
	}
	var shared attributes
	for _, attribute := range s.attributes {
		if err := shared.add(attribute); err != nil {
			return nil, err
		}
	}
	var err error
	if s.files, err = readFiles(paths, shared); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(s.files, func(f *caseFile) bool { return len(s.chosen(f)) > 0 }) {
		return nil, fmt.Errorf("no case has a name that matches %q", s.names)
	}
	return s, nil
}

func (s *suite) chosen(f *caseFile) []*testCase {
	return slices.DeleteFunc(slices.Clone(f.cases), func(c *testCase) bool { return s.names != nil && !s.names.MatchString(c.name) })
}

func (s *suite) check() (found Report, err error) {
	for _, f := range s.files {
		stopped := false
		for _, c := range s.chosen(f) {
			result := s.run(f, c)
			found.Results = append(found.Results, result)
			if stopped = c.failsFast && result.Outcome == Failed; stopped {
				break
			}
		}
		if err := f.save(); err != nil || stopped {
			return found, err
		}
	}
	found.Gaps, err = s.gaps()
	return found, err
}

// run runs a case. An update waits in it until its file is saved.
func (s *suite) run(f *caseFile, c *testCase) Result {
	result := Result{File: f.path, Line: c.line, Name: c.name}
	if c.isSkipped(s.language()) {
		result.Outcome = Skipped
		return result
	}
	got, err := s.print(c.input, c.attributes)
	switch {
	case err != nil:
		result.Outcome, result.Difference = Failed, peg.Describe(err)
	case c.mustFail && len(got.errors) == 0:
		result.Outcome, result.Difference = Failed, "the case has :error, but its input is accepted\n"+difference(nil, got.lines())
	case c.mustFail && len(c.want) == 0:
	default:
		if result.Difference = got.differenceFrom(c.want, c.isData); result.Difference == "" {
			break
		}
		result.Outcome = Failed
		if s.updates {
			result.Outcome, c.update = Updated, got.lines()
		}
	}
	return result
}

var errNotInNotation = errors.New("the grammar is not written in the notation")
