// Package query picks values out of the records of [xmlctx.Records], filters the records, and makes
// tables of them.
//
// An expression is a path, as for [xmlctx.Element.Values], or else XPath 1.0 at the record. It sees the
// record, and its ancestors with their attributes and with what they have held so far outside records.
// It all streams: a query that needs more than that is refused, or gets a warning.
//
// Names are as they are written, and a default namespace needs no prefix. Values are trimmed, unless
// [xmlctx.WithKeepSpace] is given. "#file", "#line" and "#repairs" are facts about the record, and
// outside predicates position() is its number. Strings that are not both numbers, such as dates, are
// ordered as text.
package query

import (
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/expression"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Query is fields and conditions. It is immutable, and safe for concurrent use.
type Query struct {
	fields, conditions []field
	warn               func(message string)
}

// Option adds to a query.
type Option func(*Query)

// Fields adds fields, each written as "EXPR" or "NAME=EXPR". A comma separates several in one string,
// but not inside brackets, braces or quotes.
func Fields(lists ...string) Option {
	return func(q *Query) {
		for _, list := range lists {
			for _, text := range splitFields(list) {
				q.fields = append(q.fields, parseField(text))
			}
		}
	}
}

// Where keeps only the records for which all the conditions are true.
func Where(conditions ...string) Option {
	return func(q *Query) {
		for _, text := range conditions {
			q.conditions = append(q.conditions, field{name: text, text: text, isCondition: true})
		}
	}
}

// WithWarnings calls warn where the result may not be what was meant: the query asks for what a stream
// has dropped or has not yet read, for a name that the input never has or has with two prefixes, or for
// a number where the input has other text; or it compares dates of different forms.
func WithWarnings(warn func(message string)) Option { return func(q *Query) { q.warn = warn } }

// Compile checks a query. A mistake in an expression is a [*peg.Error], whose line is the expression.
func Compile(options ...Option) (*Query, error) {
	q := new(Query)
	for _, option := range options {
		option(q)
	}
	if _, err := q.start(); err != nil {
		return nil, err
	}
	return q, nil
}

// Names returns the name of each field. One that was given none is called as it is written.
func (q *Query) Names() []string {
	names := make([]string, len(q.fields))
	for i := range names {
		names[i] = q.fields[i].name
	}
	return names
}

// HasField reports whether a list, as for [Row.AppendJSON], names any of the fields.
func (q *Query) HasField(list string) bool {
	return slices.ContainsFunc(q.fields, func(f field) bool { return f.answersTo(list) })
}

// Rows yields a row for each record that meets the conditions, as soon as that has been read.
//
// An error is the last thing yielded. It is one of [xmlctx.Records], or a [*peg.Error] about the record
// at which an expression could not be evaluated.
func (q *Query) Rows(r io.Reader, options ...xmlctx.Option) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		run, err := q.start()
		if err != nil {
			yield(Row{}, err)
			return
		}
		options := options
		if run.doc.LeavesRecord() {
			options = append(slices.Clip(options), xmlctx.WithAncestors())
		}
		for record, err := range xmlctx.Records(r, options...) {
			row, passes := Row{Record: record, fields: q.fields}, true
			if err == nil && len(run.all) > 0 {
				row.values, passes, err = run.evaluate(record)
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
			if passes && !yield(row, nil) {
				return
			}
		}
		run.finish()
	}
}

// run is a query at work on one input.
type run struct {
	all             []*evaluator // the conditions, and then the fields
	conditions      int
	doc             expression.Document
	warn            func(message string)
	repairedLeftOut int
}

func (q *Query) start() (*run, error) {
	r := &run{conditions: len(q.conditions), warn: q.warn}
	if r.warn == nil {
		r.warn = func(string) {}
	}
	for _, f := range slices.Concat(q.conditions, q.fields) {
		e, err := newEvaluator(f, &r.doc, r.warn)
		if err != nil {
			return nil, err
		}
		r.all = append(r.all, e)
	}
	return r, nil
}

func (r *run) evaluate(record *xmlctx.Record) (values []expression.Value, passes bool, err error) {
	var repairs []string
	for _, repair := range record.Repairs {
		repairs = append(repairs, repair.String())
	}
	element := tree.Node(record.Element)
	r.doc.Advance(element, (*around.Ancestor)(record.Parent()), repairs)
	var room []string
	for i, e := range r.all {
		var own []string
		if i >= r.conditions && e.xpath == nil {
			if len(room) == 0 {
				room = make([]string, len(r.all)-i)
			}
			own, room = room[:0:1], room[1:]
		}
		value, err := e.evaluate(element, own)
		switch {
		case err != nil:
			return nil, false, &peg.Error{File: element.Setting().Source.File, Position: record.Position(), Cause: fmt.Errorf("%s: %w", e, err)}
		case i >= r.conditions:
			values = append(slices.Grow(values, len(r.all)-i), value)
		case !value.Boolean:
			r.repairedLeftOut += min(len(record.Repairs), 1)
			return nil, false, nil
		}
	}
	return values, true, nil
}

func (r *run) finish() {
	for _, e := range r.all {
		e.finish()
	}
	if r.repairedLeftOut > 0 { // their damage may be why
		r.warn(fmt.Sprintf("repaired records that do not meet the condition: %d", r.repairedLeftOut))
	}
}
