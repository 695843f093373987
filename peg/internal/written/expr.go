// Package written gives a graph the form in which a person would write it: rules and expressions,
// without the nodes that only make values or shape errors. Its size is linear in that of the graph,
// however much of that is shared.
package written

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

// Form is the kind of an expression.
type Form uint8

// The forms. Those from Repeat on have their operand as their first part.
const (
	Sequence  Form = iota // with no parts, the empty string
	Choice                // with no parts, something that never matches
	Literal               // Text, with its quotes
	Class                 // Text, with its brackets
	Builtin               // a nonterminal or a hand-written parser called Text
	Reference             // to Rule
	Cut
	Repeat    // from Min to Max rounds
	Lookahead // Text is & or !
	Sea       // a second part is the water's token
	Call      // of the nonterminal Text, on the property Table if that is set
	Token
	Labelled // with the label Text
	List     // at least Min of the first part, with the second between them
)

// Expr is an expression.
type Expr struct {
	Form        Form
	Text, Table string
	Parts       []*Expr
	Min, Max    int
	Rule        *Rule

	size int
}

// Rule is a rule of the grammar, or a part of it that is better shown apart.
type Rule struct {
	Name   string // no other rule has it
	Node   *graph.Node
	Body   *Expr
	UsedBy []*Rule

	given string // the name that its author gave it, if any
}

// IsEmpty reports whether e is the empty string.
func (e *Expr) IsEmpty() bool { return e.Form == Sequence && len(e.Parts) == 0 }

// String returns e in the notation, as far as that can express it.
func (e *Expr) String() string {
	p := printer{room: graph.Unbounded}
	p.print(e, loosest)
	return p.String()
}

// How tightly a form binds.
const (
	loosest = iota
	inChoice
	inSequence
	inPrefix
	inList
	inSuffix
)

type printer struct {
	strings.Builder
	room  int  // the expressions that may still be printed
	alone bool // no other rule is shown, so made-up names would mean nothing
}

func (p *printer) print(e *Expr, binding int) {
	if p.room--; p.room < 0 {
		p.WriteString("…")
		return
	}
	if e.binding() <= binding {
		p.WriteString("(")
		defer p.WriteString(")")
	}
	switch e.Form {
	case Sequence:
		p.list(e.Parts, " ", "''", inSequence)
	case Choice:
		p.list(e.Parts, " / ", "!''", inChoice)
	case Reference:
		switch {
		case !p.alone:
			p.WriteString(e.Rule.Name)
		case e.Rule.given == "":
			p.print(e.Rule.Body, binding)
		default:
			p.WriteString(e.Rule.given)
		}
	case Repeat:
		p.print(e.Parts[0], inSuffix)
		p.WriteString(e.Suffix())
	case Lookahead:
		p.WriteString(e.Text)
		p.print(e.Parts[0], inSequence)
	case Token:
		p.WriteString("<")
		p.print(e.Parts[0], loosest)
		p.WriteString(">")
	case Labelled:
		p.WriteString(e.Text + ":")
		p.print(e.Parts[0], inSequence)
	case List:
		p.list(e.Parts, " "+e.Text+" ", "", inList)
	case Sea, Call:
		p.call(e)
	default:
		p.WriteString(e.Text)
	}
}

func (p *printer) call(e *Expr) {
	if e.Form == Sea && len(e.Parts) == 1 {
		p.WriteString("~")
		p.print(e.Parts[0], inSuffix)
		p.WriteString("~")
		return
	}
	p.WriteString(e.Text + "(")
	if e.Table != "" {
		p.WriteString(e.Table + ", ")
	}
	p.list(e.Parts, ", ", "", loosest)
	p.WriteString(")")
}

func (p *printer) list(parts []*Expr, separator, none string, binding int) {
	if len(parts) == 0 {
		p.WriteString(none)
	}
	for i := 0; i < len(parts) && p.room >= 0; i++ {
		if i > 0 {
			p.WriteString(separator)
		}
		p.print(parts[i], binding)
	}
}

func (e *Expr) binding() int {
	switch {
	case e.Form == Choice:
		return inChoice
	case e.Form == Sequence && !e.IsEmpty():
		return inSequence
	case e.Form == Lookahead, e.Form == Labelled:
		return inPrefix
	case e.Form == List:
		return inList
	case e.Form == Repeat:
		return inSuffix
	default:
		return inSuffix + 1
	}
}

// Suffix returns the operator of a repetition: ?, *, + or its counts in braces.
func (e *Expr) Suffix() string {
	switch endless := e.Max == graph.Unbounded; {
	case e.Min == 0 && e.Max == 1:
		return "?"
	case e.Min == 0 && endless:
		return "*"
	case e.Min == 1 && endless:
		return "+"
	case endless:
		return fmt.Sprintf("{%d,}", e.Min)
	case e.Min == e.Max:
		return fmt.Sprintf("{%d}", e.Min)
	default:
		return fmt.Sprintf("{%d,%d}", e.Min, e.Max)
	}
}

// Clip returns text on one line, safe to print, and of at most so many characters before escaping.
func Clip(text string, characters int) string {
	end := 0
	for ; characters > 0 && end < len(text); characters-- {
		_, size := utf8.DecodeRuneInString(text[end:])
		end += size
	}
	if end < len(text) {
		return report.Escape(text[:end]) + "…"
	}
	return report.Escape(text)
}
