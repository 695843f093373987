package format

import (
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// commentIndent returns the indentation of a comment on a line of its own, which follows a run.
// It goes with the next token, unless it goes on with the comment above or is the last in its block.
func (p *printer) commentIndent(plan *gapPlan, run int) int {
	g, r := &p.gaps[plan.index], p.runs[run]
	column, endsBlock := p.oldColumn(r.End), plan.index < len(p.tokens) && p.endsBlock(g)
	isDeeperThanNext := g.End == len(p.text) || column > p.oldColumn(g.End)
	if plan.remarkColumn > plan.indent && countBreaks(p.text[r.Start:r.End]) == 1 && !endsBlock && isDeeperThanNext && column > p.oldIndent(g.Start) {
		return plan.remarkColumn
	}
	plan.remarkColumn = 0
	var level int
	switch level, plan.ended = p.commentLevel(column, plan.ended); {
	case level > plan.indent:
		return level
	case endsBlock && (p.tokens[plan.index].kind == closer || g.within.isClosed && g.right.kind == single || isDeeperThanNext):
		return plan.indent + p.unit
	default:
		return plan.indent
	}
}

// endsBlock reports whether a gap comes before a closing bracket, or before a keyword that ends a block.
func (p *printer) endsBlock(g *gap) bool {
	if g.endsGroup || g.within == nil {
		return g.endsGroup
	}
	return g.within.isClosed && (p.isKeyword(g.right) || p.isClause(g.right))
}

// oldIndent returns the indentation of the line that an offset of the old text is in. It reads all of that line.
func (d *document) oldIndent(offset int) int {
	line := d.text[strings.LastIndexAny(d.text[:offset], lineEnds)+1 : offset]
	return columnAfter(0, indentationOf(line))
}

func indentationOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t"))] }

// printTrivia passes the visible trivia after a run, which has become space. If the style asks for that,
// a comment that starts a line takes its further lines with it.
func (p *printer) printTrivia(before run, trivia peg.Span, space string) {
	text, old := p.text[trivia.Start:trivia.End], p.text[before.Start:before.End]
	p.advance(text)
	startsLine := before.Start == 0 || widthOf(old) == broken && widthOf(space) == broken
	if !p.style.MovesComments || !before.leadsComment || !startsLine || !p.mayChange(trivia.End) {
		return
	}
	was, is := old[strings.LastIndexAny(old, lineEnds)+1:], space[strings.LastIndexAny(space, lineEnds)+1:]
	lines := strings.SplitAfter(text, "\n")
	for i := 1; i < len(lines); i++ {
		if strings.Trim(lines[i], whiteSpace) == "" {
			continue
		}
		rest, isDeepEnough := strings.CutPrefix(lines[i], was)
		if !isDeepEnough {
			return
		}
		lines[i] = is + rest
	}
	if moved := strings.Join(lines, ""); moved != text {
		p.changes = append(p.changes, guard.Change{Span: trivia, Text: moved, Code: true})
		p.advance(moved)
	}
}
