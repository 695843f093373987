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
		// Some spreadsheets split at semicolons and tabs, and most readers skip an empty line.
		if strings.ContainsAny(cell, ",\"\r\n;\t") || cell == "" && len(cells) == 1 {
			out = append(append(append(out, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
		} else {
			out = append(out, cell...)
		}
	}
	return append(out, '\n')
}

// signedNumber has the separators of any country. A space is one only before three digits, unlike in a telephone number.
var signedNumber = regexp.MustCompile(`^[-+]((\d{1,3}([ '\x{A0}\x{202F}]\d{3})+|\d+)([.,]\d+)*[.,]?|[.,]\d+)([eE][-+]?\d+)?( ?%)?$`)

func runsAsFormula(cell string) bool {
	bare := strings.TrimLeft(cell, " \n")
	return bare != "" && strings.IndexByte("=+-@\t\r", bare[0]) >= 0 && !signedNumber.MatchString(cell)
}
