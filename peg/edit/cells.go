package edit

import (
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// row is a list as it is written: cells, with only white space between them.
type row struct {
	*lists.List
	// cells starts and ends with an empty one, at the code around the list.
	cells []cell
	items []int // the index of each item's cell
	// leading says that a separator belongs to the item after it, as with commas at the starts of lines.
	leading bool
	// headed says that the first separator follows an item of another kind, as in: module (',' symbol)*.
	headed bool
}

// cell is an item with its separator and its comments, or a comment that belongs to no item.
type cell struct {
	peg.Span
	item      *lists.Item
	separator peg.Span // with the blanks on the side of its item; empty if there is none
	alone     bool     // the item has lines of its own
	commented bool     // the cell ends with a comment
}

// separatorsOf returns the separator before each item, and the one after the last. One that is missing is empty.
func (s *source) separatorsOf(list *lists.List) []peg.Span {
	items := list.Items
	found := make([]peg.Span, len(items)+1)
	hasSkipped := false
	for i := 1; i < len(items); i++ {
		gap := span(items[i-1].End, items[i].Start)
		if found[i] = s.Trim(gap); isEmpty(found[i]) {
			found[i] = s.skippedComma(gap)
			hasSkipped = hasSkipped || !isEmpty(found[i])
		}
	}
	end := s.CodeBefore(list.Span.Start)
	if lead := span(end-list.SeparatorBefore(s.Text[:end]), end); !isEmpty(lead) && (list.Prefixed || s.startsLine(lead.Start) && !s.endsLine(end)) {
		found[0] = lead
	}
	next := s.CodeAfter(list.Span.End)
	found[len(items)] = span(next, next+list.SeparatorAt(s.Text[next:]))
	if isEmpty(found[len(items)]) && list.Repeats && (hasSkipped || endsWithOpener(s.Text[:end])) {
		found[len(items)] = s.skippedComma(span(list.Span.End, next))
	}
	return found
}

// skippedComma finds a separator that the grammar calls trivia, as GraphQL's does.
func (s *source) skippedComma(gap peg.Span) peg.Span {
	comments := s.Comments.In(gap)
	for at := gap.Start; at < gap.End; at++ {
		if len(comments) > 0 && at >= comments[0].Start {
			at, comments = comments[0].End-1, comments[1:]
		} else if s.Text[at] == ',' || s.Text[at] == ';' {
			return span(at, at+1)
		}
	}
	return point(gap.Start)
}

func (s *source) rowOf(list *lists.List) *row {
	r := &row{List: list}
	bodies := s.bodiesOf(r)
	last := len(bodies) - 1
	gaps := make([]peg.Span, len(bodies)+1) // before each body, and after the last
	for i := range bodies {
		gaps[i].End, gaps[i+1].Start = bodies[i].Start, bodies[i].End
	}
	gaps[0].Start, gaps[last+1].End = max(s.CodeBefore(bodies[0].Start), s.start()), s.CodeAfter(bodies[last].End)
	for i := range bodies {
		bodies[i].alone = s.isAlone(r, bodies, i)
	}

	r.cells = []cell{{Span: point(gaps[0].Start)}}
	for i, gap := range gaps {
		comments := s.Comments.In(gap)
		if i <= last {
			comments = s.attachAbove(r, &bodies[i], comments)
		}
		if i > 0 {
			comments = s.attachBeside(&r.cells[len(r.cells)-1], comments, gap, i > last)
		}
		for _, comment := range comments {
			r.cells = append(r.cells, cell{Span: comment, commented: true})
		}
		if i <= last {
			r.items, r.cells = append(r.items, len(r.cells)), append(r.cells, bodies[i])
		}
	}
	r.cells = append(r.cells, cell{Span: point(gaps[last+1].End)})
	return r
}

// bodiesOf returns the cells of the items, so far without their comments.
func (s *source) bodiesOf(r *row) []cell {
	items, separators := r.Items, s.separatorsOf(r.List)
	if lead := separators[0]; !isEmpty(lead) {
		r.headed = s.isHeaded(r.List, lead.Start)
		r.leading = !r.headed
	}
	for _, separator := range separators[1:len(items)] {
		r.leading = r.leading || !isEmpty(separator) && s.startsLine(separator.Start) && !s.endsLine(separator.End)
	}
	var bodies []cell
	if r.headed {
		head := point(s.CodeBefore(separators[0].Start))
		items, separators = append([]*lists.Item{{Span: head, Index: headIndex}}, items...), append([]peg.Span{{}}, separators...)
	}
	for i, item := range items {
		c := cell{Span: item.Span, item: item}
		if own := separators[i]; r.leading && !isEmpty(own) {
			c.Start = own.Start
			c.separator = span(own.Start, item.Start-len(strings.TrimLeft(s.Text[own.End:item.Start], s.White)))
		} else if own := separators[i+1]; !r.leading && !isEmpty(own) {
			c.End = own.End
			c.separator = span(item.End+len(strings.TrimRight(s.Text[item.End:own.Start], s.White)), own.End)
		}
		bodies = append(bodies, c)
	}
	return bodies
}

// headIndex is the index of the item that a headed row starts with. No edit names it.
const headIndex = -2

func (s *source) isHeaded(list *lists.List, separator int) bool {
	return list.Prefixed && (list.Separator() == "," || list.Separator() == ";") && !s.startsLine(separator)
}

func (s *source) isAlone(r *row, bodies []cell, i int) bool {
	c, last := bodies[i], len(bodies)-1
	starts, ends := s.startsLine(c.Start), s.endsLine(c.End)
	if comments := s.Comments.In(span(s.CodeBefore(c.Start), c.Start)); len(comments) > 0 && !starts {
		starts = s.lineOf(s.CodeBefore(c.Start)) < s.lineOf(c.Start)
	}
	switch {
	case r.Lines:
		return true
	case i == 0 && last > 0:
		return s.breaksIn(span(c.End, bodies[1].Start)) > 0
	case last > 0:
		return s.breaksIn(span(bodies[i-1].End, c.Start)) > 0 && (ends || i == last)
	default:
		// The statement "x" is a list of one expression, to which "y" is added as "x, y".
		hasSeparator := !isEmpty(c.separator)
		return starts && ends && (r.MayBreak && (r.Separators == nil || r.Optional || hasSeparator) || endsWithOpener(s.Text[:s.CodeBefore(c.Start)]))
	}
}

// attachAbove gives a cell the comments just before it on its line, and those on the lines directly above. It returns the others.
func (s *source) attachAbove(r *row, c *cell, comments lists.Spans) lists.Spans {
	// What is above the first annotation of a method is about the method.
	for outer := c.item.Parent; outer != nil && outer.Start == c.Start; outer = outer.Parent {
		if outer.List.Repeats && outer.End > s.CodeAfter(r.Span.End) {
			return comments
		}
	}
	for column := s.column(c.Start); len(comments) > 0; comments = comments[:len(comments)-1] {
		comment := comments[len(comments)-1]
		breaks := s.breaksIn(span(comment.End, c.Start))
		isAbove := breaks == 1 && c.alone && s.startsLine(comment.Start) && s.column(comment.Start) <= column
		if breaks > 0 && !isAbove || comment.Start == s.start() && strings.HasPrefix(s.Slice(comment), "#!") {
			break
		}
		c.Start = comment.Start
	}
	return comments
}

// attachBeside gives a cell the comments after it on its line, and those below it that are indented further. It returns the others.
func (s *source) attachBeside(c *cell, comments lists.Spans, gap peg.Span, isLast bool) lists.Spans {
	beforeCloser := isLast && s.breaksIn(gap) == 0 && startsWithCloser(s.Text[gap.End:])
	for column := s.column(c.Start); len(comments) > 0 && (c.alone || beforeCloser); comments = comments[1:] {
		if s.breaksIn(span(c.End, comments[0].Start)) > 0 && s.column(comments[0].Start) <= max(column, s.column(gap.End)) {
			break
		}
		c.End, c.commented = comments[0].End, true
	}
	// Blanks at the end of a line stay on it.
	if rest := strings.TrimLeft(s.Text[c.End:gap.End], blanks); c.alone && rest != "" && strings.ContainsAny(rest[:1], lineEnds) {
		c.End = gap.End - len(rest)
	}
	return comments
}
