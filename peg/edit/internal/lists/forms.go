package lists

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Form is what a grammar says about the lists that one repetition makes.
type Form struct {
	ID int // of the repetition

	Separators []string // the punctuation between items, the usual one first
	Before     bool     // a round starts with its separator, as in (',' x)*
	Terminated bool     // every item is followed by one, as in (x ';')*
	Optional   bool     // items may do without, as in (x ','?)*

	Repeats    bool // it is not just an option, such as (':' type)?
	MayBeEmpty bool
	Lines      bool   // each item has a line of its own
	MayBreak   bool   // it may have one
	InWater    bool   // its items are the islands of a sea, each of which counts as a list of its own
	Space      string // what may follow a separator, or stand between items that have none

	content []int // the shapes of the parts of a round, without its separator
	core    int   // the shape of the one part of a round that is not punctuation, or 0
}

// Separator returns the usual separator, if there is any.
func (f *Form) Separator() string {
	if len(f.Separators) == 0 {
		return ""
	}
	return f.Separators[0]
}

// part is an element of a sequence, once the sequences inside that have been opened.
type part struct {
	node     *graph.Node
	labelled bool
}

// partsOf returns the parts of n that take code, and the others.
func (g *grammar) partsOf(n *graph.Node) (parts []part, silent []*graph.Node) {
	for pending := []*graph.Node{n}; len(pending) > 0; {
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case g.silent(next):
			silent = append(silent, next)
		case next.Field != "" || next.Kind == graph.Lexeme || next.Kind == graph.NoLeadingWater:
			parts = append(parts, part{core(next), next.Field != ""})
		case wraps(next):
			pending = append(pending, next.Kids[0])
		case next.Kind == graph.Seq && !next.List:
			for _, kid := range slices.Backward(next.Kids) {
				pending = append(pending, kid)
			}
		default:
			parts = append(parts, part{node: next})
		}
	}
	return parts, silent
}

// punctuation is an expression that takes one of a few fixed texts.
type punctuation struct {
	texts             []string
	mayLack, optional bool // it can take nothing: under some condition; under none
}

// deepestRule bounds the search through rules, which may be recursive.
const deepestRule = 8

const asciiMarks = "," + ";!\"#$%&'()*+-./:<=>?@[\\]^`{|}~"

func (g *grammar) punctuationOf(p part, depth int) (marks punctuation, ok bool) {
	n := p.node
	switch {
	case p.labelled || makesNode(n) || depth > deepestRule:
		return marks, false
	case n.Kind == graph.Literal:
		return punctuation{texts: []string{strings.Trim(n.Text, whiteSpace)}}, true
	case n.Kind == graph.Char && n.Class.Minus(charset.Of(asciiMarks+whiteSpace)).IsEmpty():
		for _, mark := range asciiMarks {
			if n.Class.Has(mark) {
				marks.texts = append(marks.texts, string(mark))
			}
		}
		return marks, true
	case n.Kind == graph.Repeat:
		marks.mayLack, marks.optional = n.Min == 0, n.Min == 0
	case n.Kind == graph.Seq:
		if parts, _ := g.partsOf(n); len(parts) == 1 && !n.List {
			return g.punctuationOf(parts[0], depth)
		}
		return marks, false
	case n.Kind != graph.Choice && n.Kind != graph.Rule:
		return marks, false
	}
	for _, option := range n.Kids {
		parts, _ := g.partsOf(option)
		if len(parts) == 0 {
			marks.mayLack, marks.optional = true, marks.optional || core(option).Kind != graph.And
			continue
		}
		own, ok := g.punctuationOf(parts[0], depth+1)
		if !ok || len(parts) > 1 {
			return marks, false
		}
		marks = punctuation{append(marks.texts, own.texts...), marks.mayLack || own.mayLack, marks.optional || own.optional}
	}
	return marks, true
}

// formOf returns the form of a repetition. If it is the rounds of a list with separators, list is that.
func (g *grammar) formOf(repeat, list *graph.Node) *Form {
	round := repeat.Kids[0]
	f := &Form{ID: repeat.ID, Repeats: repeat.Max > 1, MayBeEmpty: repeat.Min == 0 && list == nil, Lines: g.needsLine(round), MayBreak: g.takesBreak(round)}
	parts, silent := g.partsOf(round)
	if list != nil {
		f.Before = true
		between, _ := g.partsOf(round.Kids[0])
		if len(between) > 0 {
			marks, _ := g.punctuationOf(between[0], 0)
			f.Separators, f.Optional = marks.texts, marks.optional
		}
		f.core = g.mark(list.Kids[0])
		f.content, f.Space = []int{f.core}, g.spaceIn(f, round, round.Kids[:1])
		return f
	}
	// The round may be written as a rule of its own.
	for range deepestRule {
		if len(parts) != 1 || parts[0].labelled || parts[0].node.Kind != graph.Rule || !parts[0].node.Hidden() {
			break
		}
		inner, more := g.partsOf(parts[0].node.Kids[0])
		parts, silent = inner, append(silent, more...)
	}
	if land := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return p.node.Kind == graph.Water }); len(land) == 1 && len(parts) > 1 {
		f.InWater, f.MayBreak, f.Space, f.core = true, true, " ", g.mark(land[0].node)
		return f
	}
	content := slices.DeleteFunc(slices.Clone(parts), func(p part) bool { _, isMark := g.punctuationOf(p, 0); return isMark })
	if len(content) == 1 {
		f.core = g.mark(content[0].node)
	}
	if f.Repeats && len(content) > 0 {
		silent = append(silent, g.findSeparator(f, parts)...)
	}
	f.Space = g.spaceIn(f, round, silent)
	return f
}

// findSeparator looks for one at either end of a round, and returns its expression.
func (g *grammar) findSeparator(f *Form, parts []part) []*graph.Node {
	last := len(parts) - 1
	separator, rest := parts[last], parts[:last]
	marks, found := g.punctuationOf(separator, 0)
	// In (name '=' value ';')* the semicolon is just the end of the item.
	if !found || !marks.mayLack && len(rest) > 1 {
		separator, rest = parts[0], parts[1:]
		if marks, found = g.punctuationOf(separator, 0); !found {
			return nil
		}
		f.Before = true
	}
	f.Separators, f.Optional, f.Terminated = marks.texts, marks.optional, !f.Before && !marks.mayLack
	for _, p := range rest {
		f.content = append(f.content, g.mark(p.node))
	}
	return []*graph.Node{separator.node}
}

// spaceIn returns the white space that some parts around an item allow.
func (g *grammar) spaceIn(f *Form, round *graph.Node, around []*graph.Node) string {
	for _, n := range around {
		if n = core(n); n.Kind == graph.Literal && strings.ContainsAny(n.Text, " \t") {
			return n.Text[len(strings.TrimRight(n.Text, " \t")):]
		}
	}
	if g.takesSpace.any(around) || f.Separators == nil && g.takesSpace(round) {
		return " "
	}
	return ""
}

// listAtStart returns the form of the list that n starts with, for when n is optional and absent: "(x ++ ',' ','?)?".
// If head is given, it looks for the rounds that follow a first item of those shapes.
func (g *grammar) listAtStart(n *graph.Node, head []int, depth int) *Form {
	parts, _ := g.partsOf(n)
	if len(parts) == 0 || depth > deepestRule {
		return nil
	}
	first := parts[0].node
	if first.List && head == nil {
		first = first.Kids[1]
	}
	if f := g.forms[first.ID]; f != nil && f.Repeats && (head == nil || f.Before && slices.Equal(f.content, head)) {
		return f
	}
	var before []int
	for i := 1; i < len(parts) && head == nil; i++ {
		before = append(before, g.shapes.of(parts[i-1].node))
		if f := g.listAtStart(parts[i].node, before, depth+1); f != nil {
			return f
		}
	}
	inner := first.Kids
	switch {
	case first.Kind == graph.Seq && !first.List:
		inner = []*graph.Node{first}
	case first.Kind == graph.Choice, first.Kind == graph.Repeat:
	// Only a rule that is all of the option is opened, or a list of terms would be found in every expression.
	case first.Kind != graph.Rule || depth > 0 && !first.Hidden():
		return nil
	}
	for _, kid := range inner {
		if f := g.listAtStart(kid, head, depth+1); f != nil {
			return f
		}
	}
	return nil
}
