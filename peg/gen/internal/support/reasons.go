//nolint:unused // Generated code is the caller.
package support

import (
	"slices"
	"strconv"
	"strings"
)

// The functions here say why one of the others has just failed.

func (p *parser) whyNotOnTop(ifEmpty string, pos int) {
	if stack := p.props[stackProperty]; stack != 0 {
		p.want(pos, quoted(topOf(&p.texts, stack)))
	} else {
		p.refuseAtLast(pos, ifEmpty)
	}
}

func (p *parser) whyNoTag(name string, pos int) {
	if tag := p.readTag(pos); tag.want != "" && tag.end > pos+len("<") {
		name, pos = tag.want, tag.end
	}
	p.want(pos, name)
}

func (p *parser) whyNoEndTag(pos int) {
	m, reach := miss{offset: pos}, pos
	if name := p.accept("</", pos); name >= 0 {
		if end := p.xmlNameEnd(name); end > name && p.accept(">", p.skipXMLSpace(end)) >= 0 {
			m.found = "</" + clipped(p.in[name:end], 60) + ">"
		}
	}
	if open := p.props[tagsProperty]; open != 0 {
		m.text = "</" + clipped(topOf(&p.texts, open), 60) + ">"
		if m.found != "" {
			reach += len("</") // Of all that could be here, only an end tag gets this far.
		}
	}
	p.report(reach, m)
}

// whyNoStop notes what the items of the boundary expected where water gave out.
func (p *parser) whyNoStop() {
	pos := p.gaveOutAt
	p.want(pos, "")
	for b := p.boundaryAt(p.bound); b != nil; b = p.inherited(b) {
		if b == p.boundaries.all[0] {
			p.want(pos, endOfInput)
		}
		for _, s := range b.stops {
			p.aside(s.explainer, b.parent, pos, false)
		}
	}
}

// closeChained ends the frame of an operator that was tried after one that does not chain.
func (p *parser) closeChained(outer frame, start, end int) {
	p.clearFrame()
	if end > start {
		symbol, _, _ := strings.Cut(p.in[start:end], " ")
		p.refuse(start, quoted(strings.TrimSpace(symbol))+" does not chain with the operator before it; use brackets")
	}
	p.closeFrame(outer)
}

func (p *parser) whyNoPrefix(marker, padding string, start int) {
	if _, isNew := p.prefixAt(marker, padding, start); !isNew {
		p.want(start, "")
		return
	}
	cause := errTooDeep.Error() + ": a line prefix must end within " + strconv.Itoa(farthestLookBack) + " columns"
	p.report(start+len(marker), miss{offset: start, text: cause, isCause: true})
}

// reportLine points to the first character of the line ahead. It counts as being at the start of that
// line, so that it gives way to any parser which took the indentation.
func (p *parser) reportLine(text string, isCause bool) {
	m := miss{offset: p.ahead.content, text: text, isCause: isCause}
	if _, isAmbiguous := p.ahead.against(p.innerScope().level); isAmbiguous {
		m.text, m.isCause = "tabs and spaces are mixed, so this indentation depends on the width of a tab", true
		if p.ahead.tab > 0 {
			m.offset = p.ahead.tab - 1
		}
	}
	p.report(p.ahead.start, m)
}

func (p *parser) whyNotIndented() {
	text := "an indented block"
	if inner := p.innerPrefix(); inner.marker != "" && p.ahead.absent {
		text += " behind " + strconv.Quote(inner.marker+inner.padding)
	}
	p.reportLine(text, false)
}

// whyMisaligned says what is wrong with the depth of the line ahead. Closing a block is not wrong.
func (p *parser) whyMisaligned() {
	inner, fault := p.innerScope(), ""
	switch sign, isAmbiguous := p.ahead.against(inner.level); {
	case sign > 0:
		fault = "unexpected indent"
	case sign < 0 && !p.ahead.absent && !isAmbiguous:
		var goesOn bool
		if goesOn, fault = p.fitOutside(); goesOn && inner.kind == hangingBlock {
			// Tokens will skip to this line. If they cannot read it, it may have been meant as an item.
			p.want(p.ahead.content, "indentation to column "+strconv.Itoa(inner.columns+1))
		}
	}
	p.reportLine(fault, fault != "")
}

// isBetweenLevels reports whether the line ahead lies between the current block and the one around it.
func (p *parser) isBetweenLevels() bool {
	inner := p.props[scopesProperty]
	if inner == 0 || p.ahead.absent {
		return false
	}
	return topOf(&p.scopes, p.scopes.cells[inner].below).columns < p.ahead.columns && p.ahead.columns < p.innerScope().columns
}

// fitOutside looks for the place of a line that is shallower than the current block. The line is level
// with an open block, or goes on with a fold or with brackets, or else is at fault.
func (p *parser) fitOutside() (goesOn bool, fault string) {
	const mostSearched = 32 // A block that is further from the line leaves the message to one that is nearer.
	var columns []int
	first, passed, own := 0, false, p.ahead.columns
	for stack := p.props[scopesProperty]; stack != 0; stack = p.scopes.cells[stack].below {
		open := topOf(&p.scopes, stack)
		goesOn = goesOn || open.kind == bracketed
		switch {
		case open.columns == own:
			return goesOn, ""
		case open.columns < own && open.kind == folded:
			return true, ""
		case len(columns) == mostSearched && !passed:
			return goesOn, ""
		case len(columns) == mostSearched:
			return goesOn, mismatch(own, "…, ", columns)
		}
		columns, passed = append(columns, open.columns), passed || open.columns < own
		if open.kind == prefixedBlock {
			first = open.columns
			break
		}
	}
	if own == first {
		return goesOn, ""
	}
	return goesOn, mismatch(own, "", append(columns, first))
}

// mismatch takes the columns of the open blocks from the innermost on.
func mismatch(own int, omitted string, columns []int) string {
	var shown []string
	slices.Reverse(columns)
	for _, column := range columns {
		// A block whose level is stated may be left of the first column, or repeat an outer one.
		if text := strconv.Itoa(column + 1); column >= 0 && !slices.Contains(shown, text) {
			shown = append(shown, text)
		}
	}
	return "this indentation matches no outer level: the line starts at column " + strconv.Itoa(own+1) +
		", and the open blocks at " + omitted + strings.Join(shown, ", ")
}

// closeIsland ends the frame of an island. Behind a fence, how that would have gone is beside the point.
func (p *parser) closeIsland(outer frame, isFenced bool, start int) {
	if isFenced {
		p.clearFrame()
		p.want(start, "")
	}
	p.closeFrame(outer)
}
