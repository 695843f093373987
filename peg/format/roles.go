package format

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// This file tells what a symbol does from where it stands, since many grammars have no table of operators to say so.

var (
	// These may stand before or after an operand.
	prefixSymbols = strings.Fields("- + ! ~ * ** & && ++ -- # ^ ... .. ? % ' ` , ,@ : :: . @ $ \\")
	suffixSymbols = strings.Fields("! !! ? * ** + ++ -- % ... ' & ^")
	// A sigil is a prefix even after an operand.
	sigils = strings.Fields("@ $ \\")
	// These always join an operand to its member. The others do so where a dot could stand in their place.
	memberSymbols      = strings.Fields(". :: ?. &.")
	otherMemberSymbols = strings.Fields("-> : # ! !.")
)

// endsOperand reports whether a part can be the operand of what follows.
func (d *document) endsOperand(p *part) bool {
	switch last := &d.tokens[p.last]; last.kind {
	case keyword:
		return !d.isKeyword(p) || bare(p.slot, 0).Kind == graph.Rule && bare(p.slot, rulesLookedInto).Kind == graph.Choice
	case symbol:
		return last.isSuffix
	default:
		return last.kind != separator && last.kind != opener
	}
}

// goesOn reports whether the right side of a gap goes on with the operand on its left. It does if nothing
// that may stand there is an operand itself: the bracket of f(x), and not that of print (x).
func (d *document) goesOn(g *gap) bool {
	switch g.within.kind {
	case expression:
		return g.right.fixity == postfix || g.right.fixity == infix
	case repetition:
		return g.within.isSuffixes
	case sequence:
		s := d.startOf(g.right)
		isOperator := s&startsSymbol != 0 && d.tokens[g.right.first].kind == symbol && !d.isBlock(g.right) // which may also be a word
		return d.endsOperand(g.left) && (s.only(startsPunctuation|startsQuoted) || isOperator && s&startsWord == 0)
	default:
		return false
	}
}

// findRole finds out what the parts after a gap do, and its token if that is a symbol.
func (d *document) findRole(g *gap, i int) {
	t, text, goesOn := &d.tokens[i], d.textOf(i), d.goesOn(g)
	for first := g.right; goesOn && (first.kind == repetition || first.kind == sequence); first = first.kids[0] {
		first.isSuffixes = first.kind == repetition
	}
	switch {
	case g.right.kind == sequence && g.right.kids[0].kind == single:
		g.right.isOperand = t.kind == symbol && goesOn || g.within.kind == repetition && g.within.isOperand
	case g.right.kind == repetition && g.within.kind == sequence && d.endsOperand(g.left) && !d.isBlock(g.right):
		g.right.isOperand, g.right.kids[0].isOperand = true, true
	}
	isRound, leads := g.within.kind == repetition || g.right.kind == repetition, d.gaps[i+1].isAfterLeader(i)
	switch {
	case t.kind != symbol:
	case !goesOn:
		t.isPrefix = slices.Contains(prefixSymbols, text)
	case slices.Contains(memberSymbols, text), text == ":" && d.isMethodCall(g.right):
		t.isMember = true
	case g.within.kind == expression && g.right.fixity == postfix:
		t.isSuffix = g.right.kind == single
		t.isMember = leads && slices.Contains(otherMemberSymbols, text) && beginsWithWord(d.textOf(i+1))
	case g.within.kind == expression:
	case isRound && leads && slices.Contains(otherMemberSymbols, text) && d.startOf(g.right)&startsDot != 0:
		t.isMember = true
	case slices.Contains(sigils, text), leads && (text == "!" || text == "#"):
		t.isPrefix = true
	case slices.Contains(suffixSymbols, text):
		endsParent := g.right.last == i && (isRound || g.within.last == i || d.startOf(g.right).isOptional())
		t.isSuffix = endsParent || g.right.kind == repetition && g.right.kids[0].kind == single
	}
}

// isMethodCall reports whether a part is like (':' name)? arguments, or the first half of that.
func (d *document) isMethodCall(p *part) bool {
	if p.kind != sequence || len(p.kids) != 2 {
		return false
	}
	if p.last == p.first+1 {
		return d.startOf(p).isOptional() && p.last+1 < len(d.tokens) && d.textOf(p.last+1) == "(" && d.gaps[p.last+1].within == d.gaps[p.first].within
	}
	return p.kids[0].last == p.first+1 && !d.startOf(p.kids[1]).isOptional() && d.startOf(p.kids[1]).only(startsSymbol|startsQuoted) && p.kids[1].kind != sequence
}

// isAfterLeader reports whether the gap follows a token that starts a sequence.
func (g *gap) isAfterLeader(token int) bool {
	return g.within != nil && g.within.kind == sequence && g.within.first == token
}
