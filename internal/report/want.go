// Package report words the messages about a failed parse, and makes input safe to show.
package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Want is one reason for a failure.
type Want struct {
	context.Failure
	Placed  bool   // Offset is set; otherwise the place is that of the miss
	Keyword string // the word that was expected, if it could have been mistyped
	Vague   bool   // white space, or any character: worth saying only if nothing else was expected
}

// Miss is a Want, with the component that wanted it.
type Miss struct {
	*Want
	Component string
}

// WithoutRepeats drops, in place, the misses without which a message is the same.
func WithoutRepeats(misses []Miss) []Miss {
	// Of causes and of notes, only the first is shown.
	type likeness struct {
		expected, found, component   string
		offset                       int
		placed, vague, caused, noted bool
		isFallback                   bool
	}
	if len(misses) < 2 {
		return misses
	}
	seen := make(map[likeness]bool, min(len(misses), 8))
	return slices.DeleteFunc(misses, func(m Miss) bool {
		_, isFallback := m.Cause.(Fallback) //nolint:errorlint // it is never wrapped
		like := likeness{m.Expected, m.Found, m.Component, m.Offset, m.Placed, m.Vague, m.Cause != nil, m.Note != "", isFallback}
		repeats := seen[like]
		seen[like] = true
		return repeats
	})
}

// WantEnd is the want of the end of the input.
var WantEnd = &Want{Failure: context.Failure{Expected: endOfInput}}

const endOfInput = "end of input"

// EndOfLine is how a line break is called, whether it is found or wanted.
const EndOfLine = "end of line"

var whiteSpace, lineBreaks = charset.Of(" \t\r\n\f\v"), charset.Of("\r\n")

// WantOf describes what a terminal, a label or a negative lookahead expects.
func WantOf(n *graph.Node) *Want {
	want := new(Want)
	switch n.Kind {
	case graph.Literal:
		want.Expected = Quote(n.Text)
		want.Vague = strings.Trim(n.Text, " \t") == ""
		if n.Text == "\n" || n.Text == "\r\n" {
			want.Expected = EndOfLine
		}
		if len(n.Text) >= shortestKeyword && wordAt(n.Text) == n.Text {
			want.Keyword = n.Text
		}
	case graph.Char:
		want.Expected = Escape(n.Text)
		if n.Class.Has('\n') && n.Class.Minus(lineBreaks).IsEmpty() {
			want.Expected = EndOfLine
		}
		want.Vague = n.Class == charset.Any || n.Class.Has(' ') && n.Class.Minus(whiteSpace).IsEmpty()
	case graph.End:
		return WantEnd
	case graph.Not:
		if kid := n.Kids[0].Unwrapped(); kid.Kind == graph.Char && kid.Class.Not().IsEmpty() {
			return WantEnd
		} else if kid.Hints.SeesGap {
			want.Expected = insteadOf[kid.Name]
		}
	default:
		want.Expected = n.Name
	}
	return want
}

// insteadOf is what the negation of each test of a gap wants.
var insteadOf = map[string]string{"TOUCHING": "a space", "SAME_LINE": "a line break"}

// Account is what an explaining pass found at the furthest place that it reached.
type Account struct {
	Offset   int
	TokenEnd int // where the trivia before Offset starts
	Misses   []Miss
	Typo     Typo
}

// Verdict is an account boiled down to one message.
type Verdict struct {
	context.Failure // apart from Expected
	Wanted          []string
	Component       string
}

// Verdict prefers the first cause. Without one, it lists the expectations that point furthest.
func (a Account) Verdict() Verdict {
	var fallback *Miss
	for _, m := range a.Misses {
		switch m.Cause.(type) { //nolint:errorlint // these are never wrapped
		case nil:
		case Fallback:
			fallback = cmp.Or(fallback, &m)
		case Reserved:
			// After an open bracket, the keyword is likely to be right, and the closer to be missing.
			if v := a.expectations(); v.Note != "" && v.Offset == m.Offset {
				v.Cause, v.Component = fmt.Errorf("%w; want %s", m.Cause, List(v.Wanted)), m.Component
				return v
			}
			return Verdict{Failure: m.Failure, Component: m.Component}
		default:
			return Verdict{Failure: m.Failure, Component: m.Component}
		}
	}
	v := a.expectations()
	if len(v.Wanted) == 0 && fallback != nil {
		return Verdict{Failure: fallback.Failure, Component: fallback.Component}
	}
	return v
}

func (a Account) expectations() (v Verdict) {
	offsetOf := func(m Miss) int {
		if m.Placed {
			return m.Offset
		}
		return a.Offset
	}
	if len(a.Misses) == 0 {
		v.Offset = a.Offset
	}
	for _, m := range a.Misses {
		v.Offset = max(v.Offset, offsetOf(m))
	}
	misses := slices.DeleteFunc(slices.Clone(a.Misses), func(m Miss) bool { return offsetOf(m) != v.Offset })
	onlyVague := !slices.ContainsFunc(misses, func(m Miss) bool { return !m.Vague && m.Expected != "" })
	listed := map[string]bool{}
	for _, m := range misses {
		if m.Expected != "" && m.Vague == onlyVague && !listed[m.Expected] {
			listed[m.Expected], v.Wanted = true, append(v.Wanted, m.Expected)
		}
		if v.Note == "" {
			v.Note, v.NoteOffset = m.Note, m.NoteOffset
		}
		v.Found, v.Component = cmp.Or(v.Found, m.Found), cmp.Or(v.Component, m.Component)
	}
	return v
}

// mostOperatorWords tells the words that go on with an expression from those that start a statement.
const mostOperatorWords = 4

// WantsTerminator reports whether a semicolon is wanted to end something, and not as an empty statement.
func WantsTerminator(wanted []string) bool {
	words := 0
	for _, text := range wanted {
		if len(text) > 2 && text[0] == '"' && wordAt(text[1:]) != "" {
			words++
		}
	}
	return words <= mostOperatorWords && slices.Contains(wanted, `";"`)
}

// maxListed keeps a message to a line or two.
const maxListed = 12

// List joins alternatives as "a, b or c".
func List(items []string) string {
	if len(items) > maxListed {
		items = append(items[:maxListed-1:maxListed-1], strconv.Itoa(len(items)-maxListed+1)+" others")
	}
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " or " + items[last]
}
