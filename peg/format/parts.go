package format

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// This file gives the parts one form, however a grammar spells its sequences, lists and brackets.

// reduce joins the parts that were made inside a frame.
func (r *reader) reduce(f *frame) {
	kids, isEdge := r.made[f.made:], f.kind == edgeEntry
	headsList := isEdge && r.headsList(f.edge.parent, f.edge.index)
	var p *part
	switch {
	case f.shape != nil && f.shape.Kind == graph.Repeat && f.shape.Max > 1:
		p = r.join(repetition, kids)
		p.isTail = isEdge && r.headsList(f.edge.parent, f.edge.index-1) ||
			!slices.ContainsFunc(kids, func(round *part) bool { return round.kind == single || r.tokens[round.first].kind != separator })
	case len(kids) == 1:
		p = kids[0]
	case f.shape != nil && f.shape.Kind == graph.Operators:
		p = r.join(expression, kids)
	case isEdge && f.edge.parent.Kind == graph.Seq && !headsList && (f.shape == nil || f.shape.Kind == graph.Seq && !f.shape.List):
		return // A sequence in a sequence is spliced into it.
	default:
		p = r.sequence(r.withBrackets(r.withLists(kids)))
	}
	p.slot, p.fixity = f.slot, operand
	if isEdge && f.edge.parent.Kind == graph.Operators && f.edge.index > 0 {
		p.fixity = fixityOf(f.edge.parent.RowOf(f.edge.index).Fixity)
	}
	if headsList {
		p = r.join(list, []*part{p})
	}
	r.made = append(r.made[:f.made], p)
}

func fixityOf(f graph.Fixity) fixity {
	switch f {
	case graph.Prefix:
		return prefix
	case graph.Postfix:
		return postfix
	default:
		return infix
	}
}

// join makes a part of some kids. Until an edge gives it a slot, it has that of the first.
func (r *reader) join(kind partKind, kids []*part) *part {
	p := r.newPart(part{kind: kind, first: kids[0].first, last: kids[len(kids)-1].last, slot: kids[0].slot, kids: slices.Clone(kids)})
	for i, kid := range kids {
		if i > 0 {
			g := &r.gaps[kid.first]
			g.within, g.left, g.right = p, kids[i-1], kid
		}
	}
	return p
}

func (r *reader) sequence(kids []*part) *part {
	if len(kids) == 1 {
		return kids[0]
	}
	return r.join(sequence, kids)
}

// withLists makes one list of each item that is followed by rounds such as (',' item)*.
func (r *reader) withLists(kids []*part) []*part {
	joined := kids[:0]
	for _, kid := range kids {
		if !kid.isTail || len(joined) == 0 {
			joined = append(joined, kid)
			continue
		}
		head := joined[len(joined)-1]
		if head.kind == list && len(head.kids) == 1 {
			head = head.kids[0]
		}
		items := []*part{head}
		for _, round := range kid.kids {
			if round.kind == sequence && r.is(round.kids[0], separator) {
				items = append(items, round.kids[0], r.sequence(round.kids[1:]))
			} else {
				items = append(items, round)
			}
		}
		joined[len(joined)-1] = r.join(list, items)
	}
	return joined
}

// withBrackets makes one part of each pair of brackets among some kids, and what is between them.
func (r *reader) withBrackets(kids []*part) []*part {
	joined := kids[:0]
	var open []int // indexes in joined
	for _, kid := range kids {
		if kid.kind != single {
			joined = append(joined, kid)
			continue
		}
		// A < that is never closed is a comparison, and is passed over.
		text, inner := r.textOf(kid.first), len(open)-1
		for inner >= 0 && strings.ContainsAny(text, ")]}") && !closes(text, r.textOf(joined[open[inner]].first)) && r.textOf(joined[open[inner]].first) == "<" {
			open, inner = open[:inner], inner-1
		}
		if inner >= 0 && r.tokens[kid.first].kind != quoted && closes(text, r.textOf(joined[open[inner]].first)) {
			at := open[inner]
			joined, open = append(joined[:at], r.bracket(joined[at], joined[at+1:], kid)), open[:inner]
			continue
		}
		if r.tokens[kid.first].kind != quoted && closerOf(text) != 0 {
			open = append(open, len(joined))
		}
		joined = append(joined, kid)
	}
	return joined
}

func (r *reader) bracket(first *part, inside []*part, last *part) *part {
	r.tokens[first.first].kind, r.tokens[last.first].kind = opener, closer
	if len(inside) == 0 {
		return r.join(bracket, []*part{first, last})
	}
	return r.join(bracket, []*part{first, r.sequence(inside), last})
}

// closerOf returns the bracket that would close a token such as (, #[, {| or url(, or else 0.
func closerOf(text string) byte {
	if isMarks := !strings.ContainsFunc(text, isWordPart); !isMarks {
		text = text[len(text)-1:]
	}
	i := strings.IndexAny(text, "([{<")
	if i < 0 || strings.ContainsAny(text[i:], ")]}>") || text[i] == '<' && strings.ContainsAny(text, "=-") {
		return 0
	}
	return ")]}>"[strings.IndexByte("([{<", text[i])]
}

func closes(text, open string) bool {
	wanted := closerOf(open)
	if strings.ContainsFunc(text, isWordPart) || strings.ContainsAny(text, "([{<") || wanted == '>' && strings.ContainsAny(text, "=-") {
		return false
	}
	return strings.IndexByte(text, wanted) >= 0
}
