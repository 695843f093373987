//nolint:unused // Generated code is the caller.
package support

// linePrefix is the prefix of an open block. The prefixes of all the open blocks, with the indentation
// before each, are the margin of a line. Levels count as if no padding were left out.
type linePrefix struct {
	marker, padding string
	before, behind  level
	opened          int // the position after the first marker
}

func (p *parser) innerPrefix() linePrefix { return topOf(&p.prefixes, p.props[prefixesProperty]) }

// prefixAt returns the prefix whose first marker starts at a position, unless that is one of a block which is open.
func (p *parser) prefixAt(marker, padding string, start int) (prefix linePrefix, isNew bool) {
	before, inMargin := p.column(start)
	return linePrefix{marker, padding, before, before.afterAll(marker).afterAll(padding), start + len(marker)}, !inMargin
}

func (p *parser) openPrefix(marker, padding string, start int) bool {
	prefix, isNew := p.prefixAt(marker, padding, start)
	if !isNew || prefix.behind.characters > farthestLookBack {
		return false
	}
	p.props[prefixesProperty] = pushed(&p.prefixes, p.props[prefixesProperty], prefix)
	p.openScope(prefix.behind, prefixedBlock)
	return true
}

func (p *parser) closePrefix() bool {
	if p.props[prefixesProperty] == 0 {
		return false
	}
	p.props[prefixesProperty] = p.prefixes.cells[p.props[prefixesProperty]].below
	return true
}

// skipMargin moves from the start of a line past its margin, and returns the level there.
// If the line lacks a prefix, it stops where that should be.
func (p *parser) skipMargin(pos int) (end int, base level, whole bool) {
	if p.props[prefixesProperty] == 0 {
		return pos, level{}, true
	}
	switch inner := p.innerPrefix(); pos {
	case inner.opened:
		return p.skipPadding(inner.padding, pos), inner.behind, true
	case len(p.in):
		return pos, inner.behind, true
	default:
		end, _, whole = p.skipPrefixes(p.props[prefixesProperty], pos)
		return end, inner.behind, whole
	}
}

func (p *parser) skipPrefixes(stack int32, pos int) (end int, base level, whole bool) {
	if stack == 0 {
		return pos, level{}, true
	}
	prefix := &p.prefixes.cells[stack]
	if pos, base, whole = p.skipPrefixes(prefix.below, pos); !whole {
		return pos, base, false
	}
	gap := p.measureBlanks(pos, base)
	if end = p.accept(prefix.value.marker, gap.content); end < 0 || !gap.isAt(prefix.value.before) {
		return gap.content, base, false
	}
	return p.skipPadding(prefix.value.padding, end), prefix.value.behind, true
}

func (p *parser) skipPadding(padding string, pos int) int {
	return pos + len(commonPrefix(padding, p.in[pos:]))
}

func (p *parser) passMargin(pos int) int {
	if p.props[prefixesProperty] == 0 {
		return pos
	}
	end, _, whole := p.skipMargin(pos)
	if !whole {
		return failed
	}
	return end
}

func commonPrefix(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}
