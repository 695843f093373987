package format

import (
	"slices"
	"strings"
)

// This file finds the brackets and blocks that have a line break directly in them, and gives each of their items a line.

func (d *document) spread() {
	for p := range d.parts {
		switch p.kind {
		case bracket:
			d.spreadBracket(p)
		case sequence:
			p.isClosed = slices.ContainsFunc(p.kids[1:], func(kid *part) bool { return d.closesSequence(p, kid) })
			if p.isClosed {
				d.spreadBlocks(p)
			}
		default:
		}
	}
}

// closesSequence reports whether a kid is a keyword such as end, fi or until.
func (d *document) closesSequence(p, kid *part) bool {
	if !d.isKeyword(kid) || d.startOf(kid).isOptional() {
		return false
	}
	text := strings.ToLower(d.textOf(kid.first))
	isLast := kid.last == p.last || kid.last == p.last-1 && !beginsWithWord(d.textOf(p.last))
	return isLast || strings.HasPrefix(text, "end") || text == "until"
}

func (d *document) spreadBracket(p *part) {
	gaps := []int{p.first + 1, p.last}
	if len(p.kids) == 3 {
		gaps = d.appendItemGaps(gaps, p.kids[1])
	}
	for _, i := range gaps {
		d.gaps[i].group = p
	}
	d.spreadAt(gaps)
}

// spreadBlocks is for the blocks of a construct such as if … else … end.
func (d *document) spreadBlocks(closed *part) {
	for waiting := []*part{closed}; len(waiting) > 0; {
		p := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		for i, kid := range p.kids {
			switch {
			case i == 0 && p.kind == sequence:
			case d.isClause(kid) && (p.kind == repetition || d.followsBlock(p.kids[i-1])):
				waiting = append(waiting, kid)
			case p.kind == sequence && d.isBlock(kid) && d.standsBetweenKeywords(kid):
				d.spreadAt(d.appendItemGaps([]int{kid.first, kid.last + 1}, kid))
			}
		}
	}
}

// followsBlock reports whether what comes after a part is past the header of its construct.
func (d *document) followsBlock(before *part) bool {
	return d.isKeyword(before) || d.isBlock(before)
}

// standsBetweenKeywords tells a body from other repetitions, such as the parameters before it.
func (d *document) standsBetweenKeywords(block *part) bool {
	if block.last+1 == len(d.tokens) {
		return false
	}
	next := d.gaps[block.last+1].right
	if !d.isKeyword(next) && !d.isClause(next) {
		return false
	}
	kind := d.tokens[block.first-1].kind
	return kind == keyword || kind == closer || d.hasBreak(block.first)
}

// spreadAt takes the gaps at the two ends of a group, and then those between its items.
func (d *document) spreadAt(gaps []int) {
	isBroken := false
	for _, i := range gaps {
		g := &d.gaps[i]
		isBroken = isBroken || g.breaks > 0 && gaps[0] != gaps[1] || !g.joins && (d.hasBreak(i) || d.leadsSeparator(i-1) && d.hasBreak(i-1))
	}
	first, last := &d.gaps[gaps[0]], &d.gaps[gaps[1]]
	first.startsGroup, last.endsGroup = true, true
	switch {
	case first == last:
		first.breaks = 0
	case isBroken && !first.joins && !first.isKept && !d.hasWater:
		for _, i := range gaps {
			if g := &d.gaps[i]; !g.joins {
				g.breaks = max(g.breaks, 1)
			}
			if d.leadsSeparator(i-1) && d.gaps[i-1].breaks == 0 {
				d.gaps[i-1].joins = true
			}
		}
	}
}

// leadsSeparator reports whether a gap lies between an item and its separator.
func (d *document) leadsSeparator(gap int) bool {
	return gap > 0 && d.tokens[gap].kind == separator && d.tokens[gap-1].kind != opener && d.tokens[gap-1].kind != separator
}

// appendItemGaps appends the gaps between the items of the content of a group.
func (d *document) appendItemGaps(gaps []int, content *part) []int {
	mark := "" // The first separator decides, so the commas in a; b, c; are not the group's.
	for waiting := []*part{content}; len(waiting) > 0; {
		p := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		isBlock := p.kind == sequence && mark == "" && d.isOnlyLoops(p)
		for i, kid := range p.kids {
			if p.kind == expression || p.kind == bracket {
				break
			}
			isFirst, isLast := i == 0 || d.is(p.kids[i-1], separator), i == len(p.kids)-1 || d.tokens[kid.last+1].kind == separator
			switch {
			case d.is(kid, separator) && p.kind != repetition:
				if mark == "" || p.kind == list && p == content {
					mark = d.textOf(kid.first)
				}
				if d.textOf(kid.first) == mark && kid.last < content.last && d.tokens[kid.last+1].kind != separator {
					gaps = append(gaps, kid.last+1)
				}
			case p.kind != sequence || isBlock:
				if !isFirst && kid.kind != single && d.tokens[kid.first].kind == separator {
					gaps = append(gaps, kid.first+1)
				} else if !isFirst && !d.is(kid, separator) && (p.kind != repetition || mark == "") {
					gaps = append(gaps, kid.first)
				}
				if isBlock && kid.kind == repetition {
					waiting = append(waiting, kid)
				}
			case isFirst && isLast && kid.kind != repetition, d.tokens[kid.first].kind == separator && isLast:
				waiting = append(waiting, kid)
			}
		}
	}
	return gaps
}

// isOnlyLoops reports whether a sequence is like field* method*, or statement* return?.
func (d *document) isOnlyLoops(p *part) bool {
	return p.kids[0].kind == repetition && !slices.ContainsFunc(p.kids[1:], func(kid *part) bool {
		return kid.kind != repetition && !d.startOf(kid).isOptional() || d.is(kid, separator)
	})
}
