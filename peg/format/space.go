package format

import (
	"cmp"
	"strings"
	"unicode/utf8"
)

// This file decides the new text of each run of white space.

func (p *printer) spaceFor(plan *gapPlan, run int) string {
	g, r := &p.gaps[plan.index], p.runs[run]
	old := p.text[r.Start:r.End]
	if g.isFixed {
		return old
	}
	breaks, count := p.breaksFor(plan, run, old), 0
	from, to := widthOf(old), broken
	switch {
	case breaks > 0:
	case p.startsLine(plan, run):
		return p.ifAllowed(broken, old, p.indentFor(plan, run, p.column))
	default:
		count = p.blanksFor(plan, run, old)
		to = width(min(count, 1))
	}
	if from != to && !p.allowed(p.changeAt(plan, run, from, to)) {
		to, breaks, count = from, min(countBreaks(old), 2), 1
	}
	space := ""
	switch {
	case to == broken && g.isPinned:
		space = strings.Map(keepLineEnds, old) + p.indentFor(plan, run, 0)
	case to == broken:
		space = strings.Repeat(p.lineEnd, breaks) + p.indentFor(plan, run, 0)
	case to == blanks && g.isKept && from == blanks:
		return old
	case to == blanks:
		space = strings.Repeat(" ", count)
	}
	if from != to {
		return space
	}
	return p.ifAllowed(to, old, space)
}

func keepLineEnds(r rune) rune {
	if r == '\r' || r == '\n' {
		return r
	}
	return -1
}

func (p *printer) ifAllowed(w width, old, space string) string {
	if space != old && p.allowed(change{from: w, to: w}) {
		return space
	}
	return old
}

func (p *printer) changeAt(plan *gapPlan, run int, from, to width) change {
	c := change{from: from, to: to, before: "trivia", after: "trivia"}
	if right := p.gaps[plan.index].right; right != nil {
		c.slot = right.slot
	}
	if run == 0 && plan.index > 0 {
		c.before = p.classOf(plan.index - 1)
	}
	if run == len(p.runs)-1 && plan.index < len(p.tokens) {
		c.after = p.classOf(plan.index)
	}
	return c
}

// classOf returns a text that is the same for tokens which merge with their neighbours in the same way.
func (p *printer) classOf(token int) string {
	text := p.textOf(token)
	switch kind := p.tokens[token].kind; {
	case kind != word && kind != quoted:
		return text
	case '0' <= text[0] && text[0] <= '9':
		return "0"
	case beginsWithWord(text):
		return "a"
	default:
		_, size := utf8.DecodeRuneInString(text)
		return text[:size]
	}
}

// breaksFor returns how many line breaks a run is to have.
func (p *printer) breaksFor(plan *gapPlan, run int, old string) int {
	g, breaks := &p.gaps[plan.index], countBreaks(old)
	isFirst, isLast, endsText := run == 0, run == len(p.runs)-1, plan.index == len(p.tokens)
	isRequired := g.signals.has(endsLine) || g.signals.has(aligns)
	switch {
	case g.isPinned:
		return breaks
	case plan.index == 0 && isFirst:
		return 0
	case endsText && isLast && p.startsLine(plan, run) && breaks == 0 && run == 0:
		return 0
	case endsText && isLast:
		if breaks > 0 || g.takesBreak || p.hasLayout {
			return 1
		}
		return 0
	case g.isKept:
		return min(breaks, 2)
	case g.joins && isFirst && isLast && !isRequired && g.takesBlank:
		return 0
	}
	if run == plan.breakAt && !endsText && plan.index > 0 && (plan.takesBreak || isRequired && breaks > 0 && len(plan.prefixes) == 0) {
		breaks = max(breaks, int(g.breaks))
	}
	if (g.startsGroup || g.signals.has(opensBlock)) && run == plan.breakAt || g.endsGroup && isLast {
		return min(breaks, 1)
	}
	return min(breaks, 2)
}

// blanksFor returns how many blanks a run within a line is to have.
func (p *printer) blanksFor(plan *gapPlan, run int, old string) int {
	g, i := &p.gaps[plan.index], plan.index
	isFirst, isLast := run == 0, run == len(p.runs)-1
	asWritten := min(len(old), 1)
	switch {
	case g.isKept, !g.takesBlank && (isLast || !g.signals.has(endsLine)):
		return asWritten
	case isLast && (i == len(p.tokens) || isWhite(p.text[p.tokens[i].Start])):
		return 0
	case isFirst && isLast && g.spacing == blankIfWritten:
		return asWritten
	case isFirst && isLast && g.spacing == noBlank:
		return 0
	case isFirst && isLast:
		return 1 + p.alignmentOf(i).padding
	case p.isSeparatorAfter(run):
		return 0
	case !isLast && p.endsLineAfter(plan, run):
		if p.runs[run].leadsComment {
			return cmp.Or(p.style.CommentBlanks, 1) + p.alignmentOf(i).commentPadding
		}
		return 1
	case isFirst && p.tokens[i-1].kind == opener,
		isLast && (p.tokens[i].kind == closer || p.tokens[i].kind == separator):
		return 0
	default:
		return 1
	}
}

// endsLineAfter reports whether what follows a run is the last on its line.
func (p *printer) endsLineAfter(plan *gapPlan, run int) bool {
	next := p.runs[run+1]
	return next.End == len(p.text) || p.breaksFor(plan, run+1, p.text[next.Start:next.End]) > 0
}

// indentFor returns the white space at the start of the line that a run ends in, from a column on.
func (p *printer) indentFor(plan *gapPlan, run, column int) string {
	g, r := &p.gaps[plan.index], p.runs[run]
	isLast := run == len(p.runs)-1
	switch {
	case r.End == len(p.text), isLast && isWhite(p.text[r.End]):
		return ""
	case p.hasWater:
		// The lines in water are not ours, and those of islands have to fit among them.
		old := p.text[r.Start:r.End]
		return old[strings.LastIndexAny(old, lineEnds)+1:]
	case r.margin > 0:
		return p.indentation(column, plan.prefixes[r.margin-1].column)
	case isLast || !p.endsLineAfter(plan, run) || !g.takesIndent && len(plan.ended) == 0 && plan.remarkColumn == 0:
		return p.indentation(column, plan.indent)
	}
	return p.indentation(column, p.commentIndent(plan, run))
}
