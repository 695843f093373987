// Package pegsyntax reads a .peg file into terms that know where they are written. It resolves no names.
//
// How a file is read depends on its rules, because a(b) is a call only if a takes arguments.
// So [Scan] finds the rules and directives first, even in a broken file, and [Parse] is told what can be called.
// For editors, [NewSketch] says what each word of any text is.
package pegsyntax

import (
	"iter"

	"github.com/atoll-peg/atoll/peg"
)

// Form is the kind of a term.
type Form uint8

// The forms.
const (
	Literal       Form = iota // Text, without its quotes
	FoldedLiteral             // the same, in any letter case
	Class                     // Text, without its brackets
	AnyChar
	Reference // to the name Text
	Call      // of the name Text, with Parts as arguments
	CutMark
	Sequence
	Choice
	Sea
	Token
	Lookahead // Text is & or !
	Repeat    // from Min to Max rounds
	List      // at least Min of the first part, with the second between them
	Label     // called Text
	Number    // Text, perhaps with a minus sign; only as an argument
)

// Term is an expression as it is written. A name that it has starts where it does.
type Term struct {
	Form     Form
	Text     string
	Parts    []Term
	Min, Max int
	Span     peg.Span
}

// Definition is a rule as it is written.
type Definition struct {
	Name        Term
	Parameters  []Term
	DisplayName *Term // what errors call the rule, if that is given
	Body        Term
}

// Directive is a line such as %import 'a.peg' as a.
type Directive struct {
	Name      string // without the percent sign
	Arguments []Term // literals and references, without the word "as"
	Span      peg.Span
}

// File is a grammar as it is written.
type File struct {
	Directives []Directive
	Rules      []Definition
}

// Single returns t without the groups of one that the syntax puts around it.
func (t Term) Single() Term {
	for (t.Form == Choice || t.Form == Sequence) && len(t.Parts) == 1 && t.Parts[0].Form != CutMark {
		t = t.Parts[0]
	}
	return t
}

// All yields t and the terms below it, in the order of the text.
func (t Term) All() iter.Seq[Term] {
	return func(yield func(Term) bool) { t.each(yield) }
}

func (t Term) each(yield func(Term) bool) bool {
	if !yield(t) {
		return false
	}
	for _, part := range t.Parts {
		if !part.each(yield) {
			return false
		}
	}
	return true
}
