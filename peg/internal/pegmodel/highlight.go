package pegmodel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
)

// HighlightTypes are the types of token that the language server protocol defines, and so those that editors have colours for.
var HighlightTypes = []string{
	"class", "comment", "decorator", "enum", "enumMember", "event", "function", "interface", "keyword", "label", "macro", "method",
	"modifier", "namespace", "number", "operator", "parameter", "property", "regexp", "string", "struct", "type", "typeParameter", "variable",
}

// CheckHighlight returns an error unless name is one of [HighlightTypes].
func CheckHighlight(name string) error {
	if slices.Contains(HighlightTypes, name) {
		return nil
	}
	for _, known := range HighlightTypes {
		if _, near := report.Near(name, known); near {
			return fmt.Errorf("unknown type of token %q; did you mean %q?", name, known)
		}
	}
	return fmt.Errorf("unknown type of token %q; there are %s", name, strings.Join(HighlightTypes, ", "))
}
