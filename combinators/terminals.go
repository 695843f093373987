package combinators

import (
	"slices"
	"unicode"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// Lit matches text. Lit("") always matches.
func Lit(text string) peg.Parser[string] {
	return graph.As[string](&graph.Node{Kind: graph.Literal, Text: text})
}

// LitFold matches text in any letter case. Its value is the text as the input has it.
func LitFold(text string) peg.Parser[string] {
	return graph.As[string](&graph.Node{Kind: graph.Literal, Text: text, Fold: true})
}

// Class matches one character of a class, written as between the brackets of a regular expression:
// `a-z_`, `^"\\`, `\p{L}\p{Nd}`. It takes Go's escapes, and \- and \^ too.
// A byte that is not UTF-8 counts as U+FFFD.
func Class(spec string) peg.Parser[string] {
	class, err := charset.Parse(spec)
	if err != nil {
		return misuse[string]("class [%s]: %v", spec, err)
	}
	return char(class, "["+spec+"]")
}

// Category matches one character that is in any of the tables, such as [unicode.Letter].
// Errors call it name.
func Category(name string, tables ...*unicode.RangeTable) peg.Parser[string] {
	if slices.Contains(tables, nil) {
		return misuse[string]("category %s has a nil table", name)
	}
	return char(charset.FromTables(tables...), name)
}

// Any matches one character.
func Any() peg.Parser[string] { return char(charset.Any, "any character") }

// EOF matches at the end of the input.
func EOF() peg.Parser[struct{}] { return graph.As[struct{}](&graph.Node{Kind: graph.End}) }

func char(class *charset.Class, written string) peg.Parser[string] {
	return graph.As[string](&graph.Node{Kind: graph.Char, Class: class, Text: written})
}
