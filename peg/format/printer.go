package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

const (
	defaultIndent = 2
	tabWidth      = 8 // as a layout measures it

	// deepestIndent, in levels, keeps the output linear in the input. Only a layout goes beyond it.
	deepestIndent = 1000
)

// printer goes over a document once, and notes the changes that give it its style.
type printer struct {
	*document
	style   *pegmodel.Style
	unit    int      // the columns of a level
	lineEnd string   // for new line breaks
	lines   peg.Span // the only ones that may change
	allowed func(change) bool

	changes    []guard.Change
	placed     []placed
	column     int // in the new text
	lineIndent int
	scopes     []scope
	prefixes   []linePrefix
	nextEvent  int
	blockEnds  map[int]int
	runs       []run
}

// change is a kind of change to white space. If one is found to alter the meaning of a text, all of its kind are left out.
type change struct {
	from, to width
	// These are set only if the two widths differ.
	slot          *graph.Node
	before, after string
}

type width uint8

const (
	empty width = iota
	blanks
	broken
)

func widthOf(space string) width {
	switch {
	case space == "":
		return empty
	case strings.ContainsAny(space, lineEnds):
		return broken
	default:
		return blanks
	}
}

// printed returns a printer that has gone over a document.
func printed(d *document, style *pegmodel.Style, lines peg.Span, allowed func(change) bool) *printer {
	p := &printer{
		document: d, style: style, unit: cmp.Or(style.Indent, defaultIndent), lineEnd: lineEndOf(d.text), lines: lines, allowed: allowed,
		placed: make([]placed, len(d.tokens)), scopes: []scope{{kind: opensBlock}}, blockEnds: d.findBlockEnds(),
	}
	if style.Tabs {
		p.unit = tabWidth
	}
	for i := range d.tokens {
		p.printToken(i, p.printGap(i))
	}
	p.printGap(len(d.tokens))
	return p
}

func (p *printer) mayChange(offset int) bool { return p.lines.Start <= offset && offset <= p.lines.End }

func (p *printer) printToken(i int, at placed) {
	t, text := &p.tokens[i], p.textOf(i)
	at.column = p.column
	if p.settleScopes(t) {
		at.startsLine, at.indent, p.lineIndent = true, p.column, p.column
	}
	p.placed[i] = at
	p.setBases(&p.gaps[i], at.startsLine)
	if t.isRaw {
		if shifted := p.rawText(t); shifted != text {
			p.changes = append(p.changes, guard.Change{Span: t.Span, Text: shifted, Code: true})
		}
	}
	p.advance(text)
}

// advance moves the column past some text, and reports whether that has a line break.
func (p *printer) advance(text string) bool {
	p.column = columnAfter(p.column, text)
	return strings.ContainsAny(text, lineEnds)
}

// indentation returns the white space from one column up to another.
func (p *printer) indentation(from, to int) string {
	if p.style.Tabs && from == 0 {
		return strings.Repeat("\t", to/tabWidth) + strings.Repeat(" ", to%tabWidth)
	}
	return strings.Repeat(" ", max(to-from, 0))
}

// gapPlan is how the lines of one gap are indented.
type gapPlan struct {
	index      int
	indent     int // of the next token
	ended      []scope
	prefixes   []linePrefix // as they are at the start of the gap
	takesBreak bool
	// remarkColumn is that of a comment after the token before the gap, while the lines below go on with it. Otherwise it is 0.
	remarkColumn int
	breakAt      int // the run that gets the line breaks which the gap must have
}

// printGap returns the place of the token after the gap.
func (p *printer) printGap(i int) (at placed) {
	g := &p.gaps[i]
	plan := gapPlan{index: i, prefixes: p.prefixes[:len(p.prefixes):len(p.prefixes)]}
	if p.nextEvent < len(p.events) && p.events[p.nextEvent].gap == i {
		plan.prefixes = append([]linePrefix(nil), p.prefixes...)
	}
	isSuspended := p.scope().kind == opensBrackets || p.scope().kind == opensFolded
	level, ended := p.passEvents(i)
	inner := p.scope()
	isSuspended = isSuspended || inner.kind == opensBrackets || inner.kind == opensFolded
	plan.ended = ended
	plan.takesBreak = (g.takesBreak || g.takesSoftBreak && isSuspended) && !g.signals.has(sameLine) && len(plan.prefixes) == 0

	if g.within != nil {
		at = p.placeAt(g)
	}
	plan.indent = min(p.wished(i, at), inner.is+deepestIndent*p.unit)
	wasInBrackets := len(ended) > 0 && ended[len(ended)-1].kind == opensBrackets
	switch {
	case level >= 0:
		at.indent, plan.indent = level, level
	case !g.takesIndent:
		plan.indent = 0
	case p.hasLayout && g.within != nil && !g.signals.has(endsLine) && !g.takesBreak && inner.kind != opensBrackets && !wasInBrackets:
		plan.indent = max(plan.indent, inner.is+p.unit) // A line that goes on has to be deeper than its block.
	}

	p.runs = p.runsOf(i, plan.prefixes, p.runs[:0])
	plan.breakAt = p.runForBreaks(g)
	for j, r := range p.runs {
		space := p.restricted(r, p.spaceFor(&plan, j))
		p.replace(r.Span, space, g.isPinned)
		if at.startsLine = p.advance(space) || p.startsLine(&plan, j); at.startsLine {
			p.lineIndent = p.column
		}
		if j == 0 && r.leadsComment && !at.startsLine {
			plan.remarkColumn = p.column
		}
		if j+1 < len(p.runs) {
			p.printTrivia(r, peg.Span{Start: r.End, End: p.runs[j+1].Start}, space)
		}
	}
	if at.startsLine && p.column != plan.indent {
		at.indent = p.column // The line has stayed as it was, and others line up with that.
	}
	return at
}

// replace notes a change of white space. Where line breaks are tokens, it goes around them.
func (p *printer) replace(span peg.Span, space string, isPinned bool) {
	for isPinned {
		was, is := strings.IndexAny(p.text[span.Start:span.End], lineEnds), strings.IndexAny(space, lineEnds)
		if was < 0 || is < 0 {
			break
		}
		p.replace(peg.Span{Start: span.Start, End: span.Start + was}, space[:is], false)
		span.Start, space = span.Start+was+1, space[is+1:]
	}
	if p.text[span.Start:span.End] != space {
		if len(p.changes) == cap(p.changes) {
			p.changes = slices.Grow(p.changes, len(p.changes)) // append would add only a quarter
		}
		p.changes = append(p.changes, guard.Change{Span: span, Text: space})
	}
}

// startsLine reports whether nothing but a margin comes before a run on its line.
func (p *printer) startsLine(plan *gapPlan, run int) bool {
	if run > 0 {
		return p.runs[run-1].margin > 0
	}
	inner := len(plan.prefixes) - 1
	return plan.index == 0 || inner >= 0 && p.gaps[plan.index].signals.has(aligns) && p.textOf(plan.index-1) == plan.prefixes[inner].marker
}

// runForBreaks returns the first run of a gap that has a line break. If none has, comments go with the next item.
func (p *printer) runForBreaks(g *gap) int {
	for j, r := range p.runs {
		if widthOf(p.text[r.Start:r.End]) == broken {
			return j
		}
	}
	if g.endsGroup {
		return len(p.runs) - 1
	}
	for j := 0; j+1 < len(p.runs); j++ {
		if p.isSeparatorAfter(j) {
			return j + 1
		}
	}
	return 0
}

// isSeparatorAfter reports whether a run is followed by a comma that is trivia, as in GraphQL.
func (p *printer) isSeparatorAfter(run int) bool {
	return run+1 < len(p.runs) && strings.Trim(p.text[p.runs[run].End:p.runs[run+1].Start], ",; ") == ""
}

// restricted returns what may be had of the new space for a run, given the range of lines.
func (p *printer) restricted(r run, space string) string {
	old := p.text[r.Start:r.End]
	startsIn, endsIn := p.mayChange(r.Start), p.mayChange(r.End)
	switch {
	case startsIn && endsIn:
		return space
	case widthOf(old) != broken || widthOf(space) != broken || !startsIn && !endsIn:
		return old
	case startsIn:
		return old[strings.IndexAny(old, lineEnds):]
	default:
		return old[:strings.LastIndexAny(old, lineEnds)+1] + space[strings.LastIndexAny(space, lineEnds)+1:]
	}
}
