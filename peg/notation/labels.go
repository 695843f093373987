package notation

import (
	"strings"
	"unicode"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/peg"
)

// ruleBody builds a rule, and works out from its shape how errors should speak of it, because the
// notation has no labels. A hidden rule that skips white space is trivia. A rule that spells a
// token out of classes goes by its name, which says more than the classes do.
func (b *builder) ruleBody(d definition) peg.Parser[struct{}] {
	body, first := b.build(d.body), opening{effort: openingEffort, bodies: b.bodies, seen: map[string]bool{d.name.text: true}}
	optional := first.add(d.body)
	label := strings.TrimLeft(d.name.text, "_")
	switch hidden := label != d.name.text; {
	case hidden && first.space && !first.class && (optional || !first.other && d.body.single().form != sequence):
		return c.Trivia(body)
	case first.class && !first.other && label != "":
		return c.Label(body, label)
	default:
		return body
	}
}

// opening is what a rule can start with.
type opening struct {
	space bool // a literal or class of white space alone
	class bool // any other class, or the quote that opens a string
	other bool // a word, a visible rule or a nonterminal, which errors should name

	bodies map[string]term
	seen   map[string]bool
	inside int // how many hidden rules have been entered and not left
	effort int // how many more of their terms may be looked at
}

// openingEffort keeps many rules that start with one large hidden rule from costing quadratic time.
const openingEffort = 1000

var whiteSpace = charset.Of(" \t\r\n\f\v")

// add notes what t can start with, and reports whether it can be skipped.
func (o *opening) add(t term) (optional bool) {
	if o.inside > 0 {
		if o.effort--; o.effort < 0 {
			o.other = true
			return false
		}
	}
	switch t.form {
	case literal, foldedLiteral:
		o.space = o.space || t.text == " " || t.text == "\t"
		o.class = o.class || t.text == `"` || t.text == "'"
		o.other = o.other || strings.ContainsFunc(t.text, unicode.IsLetter)
		return t.text == ""
	case class, anyChar:
		chars, err := charset.Parse(t.text)
		blank := err == nil && chars.Has(' ') && chars.Minus(whiteSpace).IsEmpty()
		o.space, o.class = o.space || blank, o.class || !blank
	case reference:
		if body, defined := o.bodies[t.text]; defined && t.text[0] == '_' && !o.seen[t.text] {
			o.seen[t.text] = true
			o.inside++
			optional = o.add(body)
			o.inside--
			return optional
		}
		o.other = true
	case operator:
		return t.text == "!" || t.text == "&" || o.add(t.parts[0]) || t.text != "+"
	case sequence:
		for _, part := range t.parts {
			if !o.add(part) {
				return false
			}
		}
		return true
	case choice:
		for _, part := range t.parts {
			if optional = o.add(part) || optional; o.inside > 0 && o.effort < 0 {
				break
			}
		}
	default:
		o.other = true
	}
	return optional
}
