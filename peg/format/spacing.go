package format

import (
	"slices"
	"strings"
)

// This file decides what lies between two tokens on one line.

// Styles differ about a blank between these and a bracket.
var calledKeywords = strings.Fields("this super function func fn sizeof typeof")

// space gives each gap between two tokens its spacing, unless a wish has.
func (d *document) space() {
	if len(d.tokens) > 0 {
		d.tokens[0].isPrefix = d.tokens[0].kind == symbol && slices.Contains(prefixSymbols, d.textOf(0))
	}
	var isIndex []bool // for each open bracket
	for i := 1; i < len(d.tokens); i++ {
		g := &d.gaps[i]
		if kind := d.tokens[i-1].kind; kind == opener {
			isIndex = append(isIndex, d.textOf(i-1) == "[" && i > 1 && d.goesOn(&d.gaps[i-1]))
		} else if kind == closer && len(isIndex) > 0 {
			isIndex = isIndex[:len(isIndex)-1]
		}
		d.findRole(g, i)
		switch isEmptyBracket := g.within.kind == bracket && len(g.within.kids) == 2; {
		case isEmptyBracket, isWhite(d.text[g.Start-1]), isWhite(d.text[g.End]):
			g.spacing = noBlank
		case g.spacing != undecided:
		case len(isIndex) > 0 && isIndex[len(isIndex)-1] && d.textOf(i-1) == ":" && d.tokens[i].kind != closer:
			g.spacing = blankIfWritten // It may be a slice, as in a[1:2].
		default:
			g.spacing = d.spacingAt(g, i)
		}
		if g.spacing == noBlank && d.wouldMerge(d.textOf(i-1), d.textOf(i)) {
			g.spacing = blankIfWritten
		}
	}
}

// wouldMerge knows the usual ways for two tokens to become one. The search finds any other, at the cost of some parses.
func (d *document) wouldMerge(left, right string) bool {
	return endsInWord(left) && beginsWithWord(right) || slices.ContainsFunc(d.commentMarks, func(mark string) bool {
		return len(mark) > len(left) && strings.HasPrefix(mark, left) && strings.HasPrefix(right, mark[len(left):])
	})
}

func isWhite(b byte) bool { return strings.IndexByte(whiteSpace, b) >= 0 }

func (d *document) spacingAt(g *gap, i int) spacing {
	left, right := &d.tokens[i-1], &d.tokens[i]
	switch text := d.textOf(i); {
	case left.kind == opener, right.kind == closer, right.kind == separator:
		return noBlank
	case d.isSelector(g, text):
		return blankIfWritten
	case right.isMember, right.isSuffix:
		return d.unlessAfterItems(g)
	case left.isMember:
		return d.afterMember(g, i)
	case left.kind == separator:
		return oneBlank
	case text == ":" && !d.isTernary(g) && (!right.isPrefix || left.kind != symbol || d.textOf(i-1) == ":"):
		return noBlank
	case g.within.kind == expression && g.left.fixity == prefix:
		if d.is(g.left, symbol) {
			return noBlank
		}
		return oneBlank // as after not, or a cast
	case d.followsPrefix(g, i):
		return d.afterPrefix(g, i)
	case right.kind == opener && text == "<" && left.kind == keyword && d.startOf(g.right).only(startsSymbol):
		return noBlank // map<a, b>
	case text == "(" && left.kind == keyword && slices.Contains(calledKeywords, d.textOf(i-1)) && !d.goesOn(g):
		return blankIfWritten
	case right.kind == opener && d.goesOn(g):
		return d.beforeArguments(g, i)
	case text == "." && g.within.kind == sequence && g.within.last == i:
		return noBlank // a full stop
	case text == "." || d.textOf(i-1) == "." && g.left.kind != sequence:
		return blankIfWritten
	default:
		return oneBlank
	}
}

// unlessAfterItems leaves the dot of (a b . c) alone, which belongs to no one item.
func (d *document) unlessAfterItems(g *gap) spacing {
	if g.left.kind == repetition && !g.left.isSuffixes && !g.left.isOperand {
		return blankIfWritten
	}
	return noBlank
}

func (d *document) afterMember(g *gap, i int) spacing {
	switch {
	case g.within.kind == repetition || g.within.kind == list || g.left.kind == sequence:
		return oneBlank // It was a full stop.
	case d.isKeyword(g.right) || d.gaps[i-1].spacing != noBlank:
		return blankIfWritten
	default:
		return noBlank
	}
}

// isTernary reports whether the colon after a gap is that of a ? b : c.
func (d *document) isTernary(g *gap) bool {
	before := g.left.first - 1
	return g.within.kind == sequence && before >= g.within.first && d.textOf(before) == "?"
}

// followsPrefix reports whether a gap lies between a symbol such as - and its operand, outside a table of operators.
func (d *document) followsPrefix(g *gap, i int) bool {
	left := &d.tokens[i-1]
	if !left.isPrefix {
		return false
	}
	switch {
	case g.within.kind == repetition:
		return d.is(g.left, symbol) && d.startOf(g.left).only(startsPunctuation)
	case g.within.kind != sequence || g.left.kind != single && g.left.kind != repetition:
		return false
	case slices.Contains(sigils, d.textOf(i-1)):
		return true
	case d.startOf(g.right).only(startsKeyword) && d.textOf(i-1) != "!":
		return false // select * from
	case g.right.kind == repetition && !g.right.isSuffixes && len(g.within.kids) == 2:
		return false // (+ a b)
	default:
		return d.startOf(g.left).isOptional() || g.left.first == g.within.first && (len(g.within.kids) == 2 || d.textOf(i-1) != ":") ||
			i > 1 && d.tokens[i-2].kind == separator
	}
}

// afterPrefix leaves the blank of a line such as "- item" or "# title" as it is.
func (d *document) afterPrefix(g *gap, i int) spacing {
	before := &d.gaps[i-1]
	startsLine := before.signals.has(aligns) || before.signals.has(opensHanging) || before.isPinned
	mayBeOperator := len(g.within.kids) > 2 && i > 1 && d.textOf(i-2) == "(" && !d.startOf(g.left).isOptional()                       // as in (+ a b)
	mayBeOperator = mayBeOperator || d.textOf(i-1) == "&" && i > 1 && d.tokens[i-2].kind == keyword && d.startOf(g.left).isOptional() // implements & A
	if (startsLine || i == 1 && d.hasLayout || mayBeOperator) && !slices.Contains(sigils, d.textOf(i-1)) || g.signals.has(opensHanging) {
		return blankIfWritten
	}
	return noBlank
}

// beforeArguments is for a bracket that goes on with an operand.
func (d *document) beforeArguments(g *gap, i int) spacing {
	text, before := d.textOf(i), d.textOf(i-1)
	inside := d.gaps[i+1].right
	switch isName := beginsWithWord(before) && !strings.ContainsAny(before[:1], "0123456789"); {
	case strings.Contains(text, "{") || g.right.fixity == infix:
		return oneBlank
	case g.within.kind == expression:
		return noBlank
	case !isName && d.tokens[i-1].kind != closer, before == "}":
		return blankIfWritten
	case g.within.kind == sequence && bare(g.within.kids[0].slot, 0).Fold:
		return blankIfWritten // In SQL, the list of insert into t (a) is no call.
	case text == "[" && !g.right.isSuffixes && !g.within.isSuffixes && inside != nil && (inside.kind == list || inside.kind == repetition):
		return blankIfWritten // It may be an index, or a list of options.
	default:
		return noBlank
	}
}

// isSelector reports whether a gap lies between items like those of ul li.open:hover, where a blank may mean more than the grammar says.
func (d *document) isSelector(g *gap, text string) bool {
	const both = startsDot | startsWord
	return g.within.kind == repetition && d.startOf(g.right)&both == both && strings.ContainsAny(text[:1], ".:#[")
}
