package format

import (
	"strings"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// This file decides how far a line is indented where no layout does. Each answer counts from an earlier line.

// placed is what the printer knows of a token that it has written.
type placed struct {
	column     int
	indent     int // that which it has, or would have had at the start of a line
	outer      int // the base of the construct that it is a part or an item of
	startsLine bool
	continues  bool // it goes on with an unfinished line, if it starts one
}

// placeAt returns where the token after a gap goes if it starts a line.
func (p *printer) placeAt(g *gap) placed {
	within := g.within
	level := placed{indent: within.base, outer: within.base}
	switch {
	case within.kind == bracket && g.right.last == within.last:
		return level
	case g.group != nil:
		before := g.group.lastItem
		g.group.lastItem = g.right.first
		if g.startsGroup {
			return placed{indent: g.group.base + p.unit, outer: g.group.base}
		}
		return p.like(before)
	case within.kind == list, within.kind == repetition:
		return p.like(within.first)
	case within.kind == sequence:
		return p.placeInSequence(g)
	case g.right.fixity != postfix && (p.placed[within.first].startsLine && p.placed[within.first].continues || p.fillsBrackets(within, "(")):
		return p.like(within.first) // Its first operand is indented already.
	case p.tokens[g.right.first].kind == keyword && p.fillsBrackets(within, ""):
		return p.like(within.first) // the else of [a⏎ if b⏎ else c]
	default:
		return p.further(within)
	}
}

// like returns the place of a token that lines up with an earlier one.
func (p *printer) like(token int) placed {
	return placed{indent: p.placed[token].indent, outer: p.placed[token].outer}
}

func (p *printer) further(within *part) placed {
	return placed{indent: within.base + p.unit, outer: within.base, continues: true}
}

// fillsBrackets reports whether a part is all that is in a pair of brackets, and starts a line. An empty text is any opener.
func (p *printer) fillsBrackets(inner *part, text string) bool {
	around := p.gaps[inner.first].within
	return around != nil && around.kind == bracket && around.last == inner.last+1 && p.placed[inner.first].startsLine &&
		(text == "" || p.textOf(around.first) == text)
}

func (p *printer) placeInSequence(g *gap) placed {
	within, left, right := g.within, g.left, g.right
	level, before := placed{indent: within.base, outer: within.base}, &p.tokens[left.last]
	isOperator := before.kind == symbol && !before.isSuffix
	leftIsBlock := left.kind == repetition && !left.isSuffixes && !left.isOperand || left.first > within.first && p.isBlock(left)
	isOptional := right.kind == repetition || p.startOf(right).isOptional()
	switch {
	case within.isOperand && left.first == within.first:
		return p.like(within.first) // after the + of ('+' term), as before it
	case p.textOf(within.first) == "?" && (p.textOf(right.first) == ":" || isOperator):
		return p.like(within.first) // the branches of a ? b : c
	case p.textOf(right.first) == "{" && !isOperator:
		return level // a brace on a line of its own
	case p.isOnlyPreamble(g) && !isOperator:
		return p.like(within.first) // a definition below its annotations
	case p.isKeyword(right) && within.isClosed, strings.HasPrefix(p.textOf(right.first), "</"),
		leftIsBlock && p.is(right, symbol) && right.last == within.last:
		return level // end, and other closers that are no brackets
	case p.isClause(right) && p.followsBlock(left) && !p.isClause(left) && p.tokens[within.first].kind != word:
		return level // elseif and else
	case p.tokens[right.first].kind == keyword && !isOperator && !within.isClosed && p.startOf(right)&startsWord == 0 && p.fillsBrackets(within, ""):
		return p.like(within.first) // a clause of a comprehension or a subquery
	case leftIsBlock && isOptional && (within.isClosed || right.kind == repetition || p.endsStatement(g) || !p.startOf(right).only(startsKeyword)):
		return p.like(left.first) // the methods of field* method*
	case p.isBlock(right) && !p.is(left, separator) || right.kind == repetition:
		return p.placeBlock(g)
	case p.is(left, separator) && p.textOf(left.first) == ",":
		return p.like(p.gaps[left.first].leftOr(left).first) // the next item, where the grammar has no list
	case p.startOf(right).only(startsKeyword):
		return p.placeClause(g)
	case p.endsStatement(g) && !within.isClosed:
		return level
	case p.endsStatement(g) && left.kind != single && left.first > within.first:
		return p.like(left.first) // the next of some statements in a fixed order
	default:
		return p.further(within)
	}
}

// leftOr returns the part before a gap, or another if the gap starts the text.
func (g *gap) leftOr(other *part) *part {
	if g.left == nil {
		return other
	}
	return g.left
}

// isOnlyPreamble reports whether all that a sequence has before a gap could have been left out, as annotations can.
func (p *printer) isOnlyPreamble(g *gap) bool {
	for _, kid := range g.within.kids {
		if kid == g.right {
			break
		}
		if kid.kind != repetition && !p.startOf(kid).isOptional() {
			return false
		}
	}
	return true
}

// endsStatement reports whether a gap follows something finished.
func (p *printer) endsStatement(g *gap) bool {
	before := p.textOf(g.left.last)
	return before == ";" || before == "}" || (g.isPinned || g.signals.has(endsLine)) && p.tokens[g.left.last].kind != symbol
}

// placeBlock is for the first of some items that follow a header. They are deeper, unless they are
// the declarations of a file, or the entries of a [section].
func (p *printer) placeBlock(g *gap) placed {
	within := g.within
	level, isFile := placed{indent: within.base, outer: within.base}, within == p.root
	switch {
	case g.right.isSuffixes || g.right.isOperand && !p.endsStatement(g):
		return p.further(within)
	case within.isClosed:
	case p.textOf(within.first) == "[":
		return level
	case isFile && (g.left.kind != single || g.left.first > within.first && p.tokens[g.left.last].kind != symbol):
		return level
	case p.endsStatement(g) && (isFile || p.textOf(g.left.last) == "}" || p.tokens[within.first].kind != keyword):
		return level
	}
	return placed{indent: within.base + p.unit, outer: within.base}
}

// placeClause is for what can only start with a keyword, as the from of a select does.
func (p *printer) placeClause(g *gap) placed {
	within := g.within
	switch {
	case p.endsStatement(g) || within.isClosed:
		return placed{indent: within.base, outer: within.base}
	case !p.startOf(within.kids[0]).only(startsKeyword) && !p.startOf(within.kids[0]).isOptional():
		return p.further(within)
	case p.textOf(within.last) == "}" || p.gaps[g.right.last+1].signals.has(opensBlock):
		return p.further(within) // It is still the header, as in class A extends B {}.
	default:
		return p.like(within.first)
	}
}

// wished returns the indentation that a token gets, which a wish may have changed.
func (p *printer) wished(gap int, at placed) int {
	switch g, aligned := &p.gaps[gap], p.alignmentOf(gap); {
	case aligned.besides > 0:
		return max(p.placed[aligned.besides-1].column+aligned.offset, 0)
	case p.aligned != nil:
		return aligned.offset
	case !g.hasWish:
		return at.indent
	case g.wish == pegmodel.Deeper:
		return at.indent + p.unit
	default:
		return at.outer
	}
}

// setBases gives a base to each part that starts after a gap. One that starts in the middle of a line of a sequence
// shares the base of that, so the body of if (a &&⏎ b) { counts from the if.
func (p *printer) setBases(g *gap, startsLine bool) {
	outermost, base := g.right, p.lineIndent
	if outermost == nil {
		outermost = p.root
	} else if !startsLine && (g.within.kind == sequence || g.within.kind == bracket) {
		base = g.within.base
	}
	for inner := outermost; ; inner = inner.kids[0] {
		if inner.kind == bracket && p.textOf(inner.first) != "{" {
			base = p.lineIndent
		}
		inner.base = base
		if inner.kind == single {
			return
		}
	}
}
