package query

import (
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"
)

// CSV writes cells so that a spreadsheet shows them as they are.
type CSV struct {
	// Verbatim leaves out the "'" that is put before a cell that could be run as a formula.
	Verbatim bool
	// Delimiter comes between two cells. The zero value is a comma. It must not be a quote or a line break.
	Delimiter rune
}

// AppendLine appends one line of CSV, with its line break.
func (c CSV) AppendLine(out []byte, cells []string) []byte {
	for i, cell := range cells {
		if i > 0 {
			out = utf8.AppendRune(out, cmp.Or(c.Delimiter, ','))
		}
		if !c.Verbatim && runsAsFormula(cell) {
			cell = "'" + cell
		}
		// Most readers skip an empty line.
		if c.needsQuotes(cell) || cell == "" && len(cells) == 1 {
			out = append(append(append(out, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
		} else {
			out = append(out, cell...)
		}
	}
	return append(out, '\n')
}

// special has semicolons and tabs, since some spreadsheets split at those.
var special = [256]bool{',': true, '"': true, '\r': true, '\n': true, ';': true, '\t': true}

func (c CSV) needsQuotes(cell string) bool {
	hasCommas := c.Delimiter == 0 || c.Delimiter == ','
	for i := range len(cell) {
		// Beside another delimiter, one of the usual ones matters only if a formula would start after it.
		if b := cell[i]; special[b] && (hasCommas || b == '"' || b == '\r' || b == '\n' || !c.Verbatim && mayStartFormula(cell[i+1:])) {
			return true
		}
	}
	return !hasCommas && strings.ContainsRune(cell, c.Delimiter)
}

// signedNumber has the separators of any country. A space is one only before three digits, unlike in a telephone number.
var signedNumber = regexp.MustCompile(`^[-+]((\d{1,3}([ '\x{A0}\x{202F}]\d{3})+|\d+)([.,]\d+)*[.,]?|[.,]\d+)([eE][-+]?\d+)?( ?%)?$`)

func mayStartFormula(text string) bool {
	bare := strings.TrimLeft(text, " \n")
	return bare != "" && strings.IndexByte("=+-@\t\r", bare[0]) >= 0
}

func runsAsFormula(cell string) bool { return mayStartFormula(cell) && !signedNumber.MatchString(cell) }
