package main

import (
	"regexp"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/xmlctx"
)

const (
	repairsField   = "#repairs"
	valueSeparator = " | "
)

// table writes records as CSV.
type table struct {
	fields   []string
	terminal bool
}

func (t table) appendHeader(out []byte) []byte {
	for i, field := range t.fields {
		out = t.appendCell(out, i, field)
	}
	return append(out, '\n')
}

// appendRow also marks the fields that the record has in found.
func (t table) appendRow(out []byte, record *xmlctx.Record, found []bool) []byte {
	var values []string
	for i, field := range t.fields {
		if values = values[:0]; field == repairsField {
			for _, repair := range record.Repairs {
				values = append(values, repair.String())
			}
		}
		for value := range record.Values(field) {
			values, found[i] = append(values, value), true
		}
		out = t.appendCell(out, i, strings.Join(values, valueSeparator))
	}
	return append(out, '\n')
}

var negativeNumber = regexp.MustCompile(`^-(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// runsAsFormula reports whether a spreadsheet might evaluate a cell.
func runsAsFormula(cell string) bool {
	bare := strings.TrimLeft(cell, " \n")
	return bare != "" && strings.IndexByte("=+-@\t\r", bare[0]) >= 0 && !negativeNumber.MatchString(cell)
}

func (t table) appendCell(out []byte, column int, cell string) []byte {
	if column > 0 {
		out = append(out, ',')
	}
	if runsAsFormula(cell) {
		cell = "'" + cell
	}
	if t.terminal {
		cell = report.Escape(cell)
	}
	// Some spreadsheets split at semicolons and tabs, and most readers skip an empty line.
	if !strings.ContainsAny(cell, ",\"\r\n;\t") && (cell != "" || len(t.fields) > 1) {
		return append(out, cell...)
	}
	return append(append(append(out, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}
