package query

import (
	"errors"
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/expression"
	"github.com/atoll-peg/atoll/xmlctx/internal/selection"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// evaluator is a field or a condition at work on one input.
type evaluator struct {
	field
	xpath        *expression.Expression // nil for a path
	path         selection.Path
	warn         func(message string)
	tried, found bool
}

func newEvaluator(f field, doc *expression.Document, warn func(string)) (*evaluator, error) {
	e := &evaluator{field: f, warn: warn, path: selection.Parse(f.text)}
	e.path.Spellings = new(selection.Spellings)
	if isPath(f.text) {
		return e, nil
	}
	var err error
	if e.xpath, err = expression.Compile(f.text, f.isCondition, doc); err == nil {
		e.xpath.Warn = func(problem string) { e.warn(f.String() + " " + problem) }
		return e, nil
	}
	if !f.isCondition && isOddPath(f.text) {
		return e, nil
	}
	if placed, ok := errors.AsType[*peg.Error](err); ok {
		placed.File = "field"
		if f.isCondition {
			placed.File = "condition"
		}
	}
	return nil, err
}

// evaluate puts the values of a path into room, which it may be given to save an allocation for each.
func (e *evaluator) evaluate(element tree.Node, room []string) (value expression.Value, err error) {
	if e.xpath != nil {
		value, err = e.xpath.Evaluate()
	} else {
		e.path.Values(element, func(text string) bool {
			room = append(room, text)
			return true
		})
		if value.Boolean = len(room) > 0; value.Boolean {
			value.Texts = room
		}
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
	if s := e.path.Spellings; s.Other != "" {
		e.warn(fmt.Sprintf("%s takes both %s and %s; in brackets, as (%s), names are only as they are written", e, syntax.Clip(s.One), syntax.Clip(s.Other), e.text))
	}
	switch {
	case !e.tried || e.text == repairsField:
	case len(unmatched) > 0:
		e.warn(e.String() + " never found " + strings.Join(unmatched, " or "))
	case !e.found && (e.xpath == nil || !e.xpath.HasWarned()):
		e.warn("no record has the field " + e.text)
	}
}
