package edit

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// fill makes the pieces for an empty list, which has no neighbours to follow.
func (p *plan) fill(list *lists.List, texts []string) {
	gap := span(max(p.CodeBefore(list.Span.Start), p.start()), p.CodeAfter(list.Span.Start))
	owner := p.codeAround(list)
	inBrackets := endsWithOpener(p.Text[:gap.Start]) && startsWithCloser(p.Text[gap.End:])
	isInside := inBrackets || owner.Start < gap.Start && gap.End < owner.End && !list.Lines
	hasLines := slices.ContainsFunc(texts, func(text string) bool { return strings.ContainsAny(withoutFinalLineEnd(text), lineEnds) })
	afterComments := gap.Start
	if comments := p.Comments.In(gap); len(comments) > 0 {
		afterComments = comments[len(comments)-1].End
	}

	st := p.usualStyle(list)
	st.lineEnd, st.margin = p.lineEndAt(gap.Start), p.indentation(gap.Start)
	holdsStatements := strings.HasSuffix(p.Text[:gap.Start], "{") && list.MayBreak && (list.Separators == nil || list.Terminated)
	st.alone = list.Lines || isInside && p.breaksIn(gap) > 0 || inBrackets && (hasLines || holdsStatements)
	at, opening, closing := gap.Start, "", ""
	switch {
	case gap.Start == p.start() && gap.End == len(p.Text): // the file has no code
		st.alone, at = st.alone || list.Separators == nil && list.MayBreak, gap.End
		if p.column(at) > 0 {
			opening = st.lineEnd
		}
		if st.alone {
			closing = st.lineEnd
		}
	case gap.Start == p.start() || gap.End == owner.Start: // the list comes first, as modifiers do
		at, closing, st.margin = gap.End, list.Space, p.indentation(gap.End)
		if st.alone {
			closing = st.lineEnd + st.margin
		}
	case st.alone && isInside:
		if at = afterComments; p.breaksIn(span(at, gap.End)) == 0 {
			closing = st.lineEnd + st.margin
			p.cut(span(at, gap.End))
		}
		st.margin += p.unit()
		opening = st.lineEnd + st.margin
	case st.alone:
		line, _, _ := cutLine(p.Slice(gap))
		at, opening = gap.Start+len(line), st.lineEnd+st.margin
	case inBrackets && afterComments == gap.Start:
		opening = p.Slice(gap)
	case !inBrackets:
		opening = list.Space
	}
	if st.alone {
		st.joint = st.lineEnd + st.margin
	}
	if list.Prefixed && p.isHeaded(list, at) {
		opening = st.separator + st.joint
	}
	for i, text := range texts {
		before, after, isLast := st.joint, "", i == len(texts)-1
		if i == 0 {
			before = opening
		}
		switch {
		case list.Prefixed && !p.isHeaded(list, at):
			before += strings.TrimLeft(st.separator, blanks)
			if st.alone {
				before += list.Space
			}
		case list.Terminated, !isLast && (!list.Optional || !st.alone):
			after = st.separator
		}
		if isLast {
			after += closing
		}
		p.putItem(list, at, at, rankAfter(list), st, before, text, after)
	}
}
