package query

import (
	"regexp"
	"strings"
)

// CSV writes cells so that a spreadsheet shows them as they are.
type CSV struct {
	// Verbatim leaves out the "'" that is put before a cell that could be run as a formula.
	Verbatim bool
}

// AppendLine appends one line of CSV, with its line break.
func (c CSV) AppendLine(out []byte, cells []string) []byte {
	for i, cell := range cells {
		if i > 0 {
			out = append(out, ',')
		}
		if !c.Verbatim && runsAsFormula(cell) {
			cell = "'" + cell
		}
		// Most readers skip an empty line.
		if needsQuotes(cell) || cell == "" && len(cells) == 1 {
			out = append(append(append(out, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
		} else {
			out = append(out, cell...)
		}
	}
	return append(out, '\n')
}

// special has semicolons and tabs, since some spreadsheets split at those.
var special = [256]bool{',': true, '"': true, '\r': true, '\n': true, ';': true, '\t': true}

func needsQuotes(cell string) bool {
	for i := range len(cell) {
		if special[cell[i]] {
			return true
		}
	}
	return false
}

// signedNumber has the separators of any country. A space is one only before three digits, unlike in a telephone number.
var signedNumber = regexp.MustCompile(`^[-+]((\d{1,3}([ '\x{A0}\x{202F}]\d{3})+|\d+)([.,]\d+)*[.,]?|[.,]\d+)([eE][-+]?\d+)?( ?%)?$`)

func runsAsFormula(cell string) bool {
	bare := strings.TrimLeft(cell, " \n")
	return bare != "" && strings.IndexByte("=+-@\t\r", bare[0]) >= 0 && !signedNumber.MatchString(cell)
}
