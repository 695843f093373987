package query

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/expression"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file reads fields as they are written.

// field is an expression with a name.
type field struct {
	name, text  string
	isCondition bool
}

const repairsField = "#repairs"

func (f field) String() string {
	if f.isCondition {
		return "the condition " + f.text
	}
	return "the field " + f.text
}

func splitFields(list string) (fields []string) {
	start, depth, closer := 0, 0, byte(0)
	for i := range len(list) {
		switch b := list[i]; {
		case closer != 0:
			if b == closer {
				closer = 0
			}
		case b == '{':
			closer = '}'
		case b == '"' || b == '\'' && !followsLetter(list, i):
			closer = b
		case b == '(' || b == '[':
			depth++
		case b == ')' || b == ']':
			depth--
		case b == ',' && depth == 0:
			fields, start = append(fields, list[start:i]), i+1
		}
	}
	if list == "" {
		return nil
	}
	return append(fields, list[start:])
}

// followsLetter tells the apostrophe in a name such as "Buyer's note" from a quote.
func followsLetter(text string, i int) bool { return i > 0 && scan.IsName(text[i-1:i]) }

func parseField(text string) field {
	text = scan.Trim(text)
	// In quotes, as in CSV, a path may have commas.
	if inner := strings.Trim(text, `"`); len(inner) == len(text)-2 && text[0] == text[len(text)-1] && isPath(inner) {
		text = inner
	}
	if name, rest, found := strings.Cut(text, "="); found && isFieldName(name, text) {
		return field{name: name, text: scan.Trim(rest)}
	}
	return field{name: text, text: text}
}

// isFieldName reports whether what comes before the first "=" of a field is a name, and not part of an expression.
func isFieldName(name, whole string) bool {
	switch {
	case name == "" || strings.Count(name, "[") > strings.Count(name, "]") || strings.Count(name, "(") > strings.Count(name, ")") ||
		strings.ContainsAny(name, `{"`) || strings.ContainsAny(name[len(name)-1:], " !<>"):
		return false
	case !strings.ContainsAny(name, "/@()[]'*|+<> ") && name != ".":
		return true
	}
	_, err := expression.Compile(whole, false, new(expression.Document))
	return err != nil
}

// isPath reports whether text is a path for Element.Values, with names that XML allows.
func isPath(text string) bool { return hasSteps(text, scan.IsName) }

// isOddPath is isPath for names such as "first name" and "Qty#", in a text that is no XPath.
func isOddPath(text string) bool {
	return hasSteps(text, func(name string) bool {
		return name != "" && name[0] != '#' && !strings.ContainsAny(name, `[](){}<>=|"'$@*!,`)
	})
}

func hasSteps(text string, isName func(string) bool) bool {
	for text != "" {
		step, isAttr := strings.CutPrefix(text, "@")
		qualified := strings.HasPrefix(step, "{")
		if qualified {
			_, step, _ = strings.Cut(step, "}")
		}
		step, text, _ = strings.Cut(step, "/")
		isSign := !isAttr && !qualified && (step == "*" || step == "." || text == "" && (step == "#text" || step == "#xml"))
		switch {
		case isAttr && text != "", strings.Contains(step, "::"), !isSign && !isName(step):
			return false
		case text == "":
			return true
		}
	}
	return false
}

// answersTo reports whether a list names the field: by its name or its expression, with or without a prefix.
func (f field) answersTo(list string) bool { return syntax.AnswersTo(f.name, list) || f.text == list }
