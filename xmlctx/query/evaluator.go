package query

import (
	"errors"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/expression"
)

// evaluator is a field or a condition at work on one input.
type evaluator struct {
	field
	xpath        *expression.Expression // nil for a path
	warn         func(message string)
	tried, found bool
}

func newEvaluator(f field, warn func(string)) (*evaluator, error) {
	e := &evaluator{field: f, warn: warn}
	if isPath(f.text) {
		return e, nil
	}
	var err error
	if e.xpath, err = expression.Compile(f.text, f.isCondition); err == nil {
		e.xpath.Warn = func(problem string) { e.warn(f.String() + " " + problem) }
		return e, nil
	}
	if !f.isCondition && isOddPath(f.text) {
		return e, nil
	}
	if placed, ok := errors.AsType[*peg.Error](err); ok {
		if placed.File = "field"; f.isCondition {
			placed.File = "condition"
		}
	}
	return nil, err
}

func (e *evaluator) leavesRecord() bool { return e.xpath != nil && e.xpath.LeavesRecord() }

func (e *evaluator) evaluate(s *expression.Subject) (value expression.Value, err error) {
	if e.xpath != nil {
		value, err = e.xpath.Evaluate(s)
	} else {
		value.Texts = slices.Collect(xmlctx.Element(s.Element).Values(e.text))
		value.Boolean = len(value.Texts) > 0
	}
	e.tried, e.found = true, e.found || value.Kind != expression.Nodes || len(value.Texts) > 0
	return value, err
}

// finish warns of names that the input has never had, since they are likely to be misspelt.
func (e *evaluator) finish() {
	var unmatched []string
	if e.xpath != nil {
		unmatched = e.xpath.Unmatched()
	}
	switch {
	case !e.tried || e.text == repairsField:
	case len(unmatched) > 0:
		e.warn(e.String() + " never found " + strings.Join(unmatched, " or "))
	case !e.found:
		e.warn("no record has the field " + e.text)
	}
}
