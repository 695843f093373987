package query

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/expression"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Row is a record with the values of a query's fields. Like the record, it shares memory with the input.
type Row struct {
	Record *xmlctx.Record

	fields []field
	values []expression.Value
}

// valueSeparator joins the values in one cell.
const valueSeparator = " | "

// Values returns the values of the field with an index: one for each node, or else one in all.
// A number that is not finite is no value.
func (r Row) Values(field int) []string {
	switch v := &r.values[field]; {
	case v.Kind == expression.Boolean:
		return []string{strconv.FormatBool(v.Boolean)}
	case v.Kind != expression.Number:
		return v.Texts
	case math.IsNaN(v.Number) || math.IsInf(v.Number, 0):
		return nil
	case v.Number == 0: // which may be negative
		return []string{"0"}
	default:
		return []string{strconv.FormatFloat(v.Number, 'f', -1, 64)}
	}
}

// Cells returns a string for each field, with several values joined by " | ".
func (r Row) Cells() []string {
	cells := make([]string, len(r.values))
	for i := range cells {
		cells[i] = strings.Join(r.Values(i), valueSeparator)
	}
	return cells
}

// AppendJSON appends the row as one line of JSON, without a line break. If the query has no fields, that
// is the whole record, as from [xmlctx.Record.AppendJSON].
//
// Each field is a key. One node is a string, several are an array, and none is null; a field that lists
// names is always an array. Numbers and booleans are JSON's. A damaged record also has "#repairs".
func (r Row) AppendJSON(out []byte, lists ...string) []byte {
	if len(r.fields) == 0 {
		return r.Record.AppendJSON(out, lists...)
	}
	out = append(out, '{')
	marked := len(r.Record.Repairs) == 0
	for i, f := range r.fields {
		marked = marked || f.name == repairsField
		out = append(write.AppendString(out, f.name), ':')
		if f.text == repairsField && len(r.Record.Repairs) > 0 {
			out = r.appendRepairs(out)
		} else {
			out = r.appendValue(out, i, r.isListed(f, lists))
		}
		out = append(out, ',')
	}
	if !marked {
		out = r.appendRepairs(append(out, `"#repairs":`...))
	}
	return write.CloseWith(out, '}')
}

// MarshalJSON lets encoding/json write a row as [Row.AppendJSON] does.
func (r Row) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil), nil }

func (r Row) appendValue(out []byte, field int, isList bool) []byte {
	values, kind := r.Values(field), r.values[field].Kind
	if isList = isList || len(values) > 1; isList {
		out = append(out, '[')
	} else if len(values) == 0 {
		return append(out, "null"...)
	}
	for i, value := range values {
		if i > 0 {
			out = append(out, ',')
		}
		if kind == expression.Number || kind == expression.Boolean {
			out = append(out, value...)
		} else {
			out = write.AppendString(out, value)
		}
	}
	if isList {
		out = append(out, ']')
	}
	return out
}

func (r Row) appendRepairs(out []byte) []byte {
	out = append(out, '[')
	for _, repair := range r.Record.Repairs {
		out = write.AppendRepair(out, string(repair.Kind), repair.Position, repair.Message)
	}
	return write.CloseWith(out, ']')
}

// isListed lets a list that is the very name of a field mean that one alone: in "a,first=a", "a" is not "first".
func (r Row) isListed(f field, lists []string) bool {
	return slices.ContainsFunc(lists, func(list string) bool {
		return f.name == list || f.answersTo(list) && !slices.ContainsFunc(r.fields, func(other field) bool { return other.name == list })
	})
}
