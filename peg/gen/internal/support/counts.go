//nolint:unused // Generated code is the caller.
package support

import "strconv"

// Whatever reads a count leaves it in p.lastCount, for the step that comes next.

func (p *parser) isCount(text string) bool {
	p.lastCount, p.misread = readCount(text)
	p.misreadAt = 0
	return p.misread == nil
}

func (p *parser) peekCount() bool {
	return p.props[stackProperty] != 0 && p.isCount(topOf(&p.texts, p.props[stackProperty]))
}

func (p *parser) popCount() bool { return p.peekCount() && p.discard(0) == 0 }

func (p *parser) whyNoCount(ifEmpty string, pos int) {
	if p.props[stackProperty] == 0 {
		p.refuseAtLast(pos, ifEmpty)
	} else {
		p.whyMisread(pos, pos)
	}
}

func (p *parser) whyNegative(start, end int) {
	p.refuseMatch(start, end, "the count "+strconv.Itoa(p.lastCount)+" is negative")
}

func (p *parser) startRounds() bool {
	p.props[roundsProperty] = int32(p.lastCount)
	return p.lastCount >= 0
}

func (p *parser) nextRound() bool {
	if p.props[roundsProperty] == 0 {
		return false
	}
	p.props[roundsProperty]--
	return true
}

func (p *parser) passBytes(pos int) int {
	if p.lastCount < 0 || p.lastCount > len(p.in)-pos {
		p.countedFrom = pos
		return failed
	}
	return pos + p.lastCount
}

func (p *parser) whyNoBytes(start int) {
	switch missing := p.lastCount - (len(p.in) - p.countedFrom); {
	case p.lastCount < 0:
		p.whyNegative(start, p.countedFrom)
	case missing == 1:
		p.want(len(p.in), "1 more byte")
	default:
		p.want(len(p.in), strconv.Itoa(missing)+" more bytes")
	}
}

// deeperBy stays within a range that no line reaches, so that nested blocks cannot overflow an int.
func deeperBy(columns, depth int) int {
	const farthest = 1<<30 - 1
	return min(max(columns+min(max(depth, -farthest), farthest), -farthest), farthest)
}

func (p *parser) openStatedBlock() {
	inner := p.innerScope()
	p.openScope(level{deeperBy(inner.columns, p.lastCount), deeperBy(inner.characters, p.lastCount)}, hangingBlock)
}

// passSpaces matches the start of a line, up to so many columns beyond the current block.
func (p *parser) passSpaces(beyond, pos int) int {
	if p.props[prefixesProperty] != 0 || pos > 0 && p.in[pos-1] != '\n' {
		if end, lacks := p.spacesFrom(beyond, pos); lacks == 0 {
			return end
		}
		return failed
	}
	for missing := deeperBy(p.innerScope().columns, beyond); missing > 0; missing-- {
		if uint(pos) >= uint(len(p.in)) || p.in[pos] != ' ' {
			return failed
		}
		pos++
	}
	return pos
}

// spacesFrom is passSpaces for any position. It returns how far it gets, and the column that it does not
// reach, counted from 1. That is 0 if it matches, and negative if no line starts here.
func (p *parser) spacesFrom(beyond, pos int) (end, lacks int) {
	if !p.atLineStart(pos) && (p.props[prefixesProperty] == 0 || p.innerPrefix().opened != pos) {
		return pos, -1
	}
	column := deeperBy(p.innerScope().columns, beyond)
	end, base, whole := p.skipMargin(pos)
	for missing := column - base.columns; whole && missing > 0; missing-- {
		if whole = end < len(p.in) && p.in[end] == ' '; whole {
			end++
		}
	}
	if whole {
		return end, 0
	}
	return end, max(column, base.columns) + 1
}

func (p *parser) whyNoSpaces(beyond, start int) {
	if end, lacks := p.spacesFrom(beyond, start); lacks > 0 {
		p.report(start, miss{offset: end, text: "indentation to column " + strconv.Itoa(lacks)})
	} else {
		p.want(start, "start of a line")
	}
}
