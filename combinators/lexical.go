package combinators

import (
	"errors"
	"strconv"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

const (
	identStart = `\p{L}_`
	identPart  = `\p{L}\p{Mn}\p{Mc}\p{Nd}_`
)

// Ident matches a letter or an underscore, and then letters, marks, digits and underscores,
// in any script.
func Ident() peg.Parser[string] { return Label(Seq(Class(identStart), Run(identPart)), "name") }

// Int matches decimal digits, perhaps after a minus sign. A number that does not fit is an error.
func Int() peg.Parser[int] {
	return Label(MapErr(wrap[string](graph.Lexeme, Seq(Maybe(Lit("-")), Run1("0-9"))), func(text string) (int, error) {
		v, err := strconv.Atoi(text)
		if err != nil {
			err = errOutOfRange
		}
		return v, err
	}), "integer")
}

// Float matches an [Int], perhaps followed by a fraction and an exponent.
func Float() peg.Parser[float64] {
	digits := Run1("0-9")
	syntax := Seq(Maybe(Lit("-")), digits, Maybe(Seq(Lit("."), digits)), Maybe(Seq(Class("eE"), Maybe(Class("+-")), digits)))
	return Label(floatOf(wrap[string](graph.Lexeme, syntax), errOutOfRange), "number")
}

var errOutOfRange = errors.New("the number is out of range")

// Space matches one space, tab, line break, form feed or vertical tab.
func Space() peg.Parser[string] { return Class(` \t\r\n\f\v`) }

// Blank matches one space or tab. It is the white space of a language in which lines matter.
func Blank() peg.Parser[string] { return Class(` \t`) }

// LineComment matches marker and the rest of the line, without the line break.
func LineComment(marker string) peg.Parser[string] { return comment(Seq(Lit(marker), Run(`^\r\n`))) }

// BlockComment matches from opener to the first closer. One that is never closed is an error.
func BlockComment(opener, closer string) peg.Parser[string] {
	unclosed := Reject[string](Seq(Lit(opener), Until(EOF())), report.UnclosedComment(closer).Error())
	return comment(Or(Seq(Lit(opener), Until(Lit(closer)), Lit(closer)), unclosed))
}

func comment(p peg.Parser[string]) peg.Parser[string] {
	n := graph.Wrap(graph.Trivia, Label(p, "comment"))
	n.Name = graph.CommentName
	return graph.As[string](n)
}

// Trivia marks p as white space or comments. Errors do not suggest more of it,
// spans do not end with it, and a tree has it as a [peg.TriviaNode].
func Trivia[T any](p peg.Parser[T]) peg.Parser[T] { return wrap[T](graph.Trivia, p) }
