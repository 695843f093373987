package format

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// This file follows the blocks of a layout, whose indentation the grammar prescribes.

// scope is an open block, or a part of one in which fewer line breaks count.
type scope struct {
	kind     signal // that which opened it
	was, is  int    // its level in the old text and in the new
	isUnsure bool   // its level is the column of the next token
}

// linePrefix is the prefix of an open block.
type linePrefix struct {
	marker, padding string
	column          int
}

func (p *printer) scope() *scope { return &p.scopes[len(p.scopes)-1] }

// passEvents opens and closes the scopes in a gap. It returns the level that the next token has to be at, or -1,
// and the blocks that have ended, from the innermost on.
func (p *printer) passEvents(gap int) (level int, ended []scope) {
	level = -1
	for ; p.nextEvent < len(p.events) && p.events[p.nextEvent].gap == gap; p.nextEvent++ {
		e, outer := p.events[p.nextEvent], *p.scope()
		switch e.signal {
		case aligns:
			level = outer.is
		case opensBlock:
			p.scopes = append(p.scopes, p.newBlock(gap, outer))
		case closesBlock, closesScope:
			// A grammar may use INDENT and DEDENT in any way.
			if len(p.scopes) > 1 {
				p.scopes, ended = p.scopes[:len(p.scopes)-1], append(ended, outer)
			}
			if outer.kind == opensPrefixed {
				p.prefixes = p.prefixes[:len(p.prefixes)-1]
			}
		case opensPrefixed:
			marker := strings.TrimRight(e.prefix, whiteSpace)
			p.prefixes = append(p.prefixes, linePrefix{marker: marker, padding: e.prefix[len(marker):]})
			fallthrough
		default:
			p.scopes = append(p.scopes, scope{e.signal, outer.was, outer.is, e.signal == opensHanging || e.signal == opensPrefixed})
		}
	}
	return level, ended
}

func (p *printer) newBlock(gap int, outer scope) scope {
	block := scope{kind: opensBlock, was: p.oldColumn(p.gaps[gap].End), is: outer.is + p.unit}
	// The lines of a block have to stay level, so one that is partly outside the range does not move.
	if !p.mayChange(p.gaps[gap].End) || !p.mayChange(p.blockEnds[p.nextEvent]) || !p.allowed(change{from: broken, to: broken}) {
		block.is = block.was
	}
	return block
}

// findBlockEnds returns the end of the last token of each block, by the index of the event that opens it.
func (d *document) findBlockEnds() map[int]int {
	ends := map[int]int{}
	var open []int
	for i, e := range d.events {
		if e.signal == opensBlock || e.signal == opensPrefixed {
			open, ends[i] = append(open, i), len(d.text)
		} else if e.signal == closesBlock && len(open) > 0 {
			ends[open[len(open)-1]], open = d.gaps[e.gap].Start, open[:len(open)-1]
		}
	}
	return ends
}

// settleScopes gives their level to the scopes that start at a token, and reports whether one hangs there.
func (p *printer) settleScopes(t *token) (hangs bool) {
	for i := len(p.scopes) - 1; i > 0 && (p.scopes[i].isUnsure || p.scopes[i].kind == opensFolded || p.scopes[i].kind == opensBrackets); i-- {
		if !p.scopes[i].isUnsure {
			if i < len(p.scopes)-mostScopesAtOnce {
				break
			}
			continue
		}
		width := 0
		if p.scopes[i].kind == opensPrefixed {
			inner := &p.prefixes[len(p.prefixes)-1]
			inner.column, width = p.column, utf8.RuneCountInString(inner.marker+inner.padding)
		} else {
			hangs = true
		}
		p.scopes[i].was, p.scopes[i].is, p.scopes[i].isUnsure = p.oldColumn(t.Start)+width, p.column+width, false
		for j := i + 1; j < len(p.scopes); j++ {
			if kind := p.scopes[j].kind; kind == opensFolded || kind == opensBrackets {
				p.scopes[j].was, p.scopes[j].is = p.scopes[i].was, p.scopes[i].is
			}
		}
	}
	return hangs
}

// mostScopesAtOnce bounds the search for the scopes that a gap has opened, since brackets may nest without limit.
const mostScopesAtOnce = 8

// commentLevel returns the level of a comment on a line of its own, after which some blocks end.
// It stays in the innermost of those that it was deep enough for.
func (p *printer) commentLevel(column int, ended []scope) (level int, rest []scope) {
	i := slices.IndexFunc(ended, func(s scope) bool { return s.kind != opensFolded && s.kind != opensBrackets && s.was <= column })
	if i < 0 {
		return -1, nil
	}
	return ended[i].is, ended[i:]
}
