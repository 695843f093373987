package edit

import (
	"strings"

	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// style is how a new item is set beside its neighbours.
type style struct {
	separator string // with the blanks on the side of its item
	joint     string // the white space between two cells
	margin    string // of its later lines
	lineEnd   string
	alone     bool
}

// styleAt returns the style of the items around one, which is given by its index in r.items.
func (s *source) styleAt(r *row, i int) style {
	own := r.cells[r.items[i]]
	st := s.usualStyle(r.List)
	st.alone, st.lineEnd = own.alone, s.lineEndAt(own.item.Start)
	// The model is the nearest item that has a neighbour on the side of its separator.
	model, neighbour := min(i, len(r.items)-2), 1
	if r.leading {
		model, neighbour = min(max(i, 1), len(r.items)-1), -1
	}
	modelCell := r.cells[r.items[max(model, 0)]]
	switch {
	case len(r.items) > 1 || !isEmpty(modelCell.separator):
		st.separator = s.Slice(modelCell.separator)
	case own.alone && r.Optional:
		st.separator = ""
	}
	if own.alone {
		st.joint, st.margin = s.linesAt(r, i, model)
		return st
	}
	if r.leading && len(r.items) == 1 {
		model, neighbour = 0, -1
	}
	for _, k := range []int{model, model - 1, model + 1} {
		if k < 0 || k >= len(r.items) || k+neighbour >= len(r.items) || k+neighbour < 0 && len(r.items) > 1 {
			continue
		}
		left := r.items[k] + min(neighbour, 0)
		if joint := span(r.cells[left].End, r.cells[left+1].Start); s.breaksIn(joint) == 0 && r.cells[left+1].item != nil {
			st.joint = s.Slice(joint)
			if len(r.items) > 1 {
				st.separator = s.Slice(r.cells[r.items[k]].separator)
			}
			break
		}
	}
	return st
}

// linesAt returns the joint and the margin of an item that has lines of its own.
func (s *source) linesAt(r *row, i, model int) (joint, margin string) {
	start := func(i int) int {
		c := r.cells[r.items[i]]
		if r.leading && !isEmpty(c.separator) {
			return c.separator.Start
		}
		return c.item.Start
	}
	at := start(i)
	if r.leading {
		at = start(model)
	} else if !s.startsLine(at) && i+1 < len(r.items) && s.startsLine(start(i+1)) {
		at = start(i + 1)
	}
	margin = s.marginTo(at)
	lineEnd := s.lineEndAt(at)
	return strings.Repeat(lineEnd+strings.TrimRight(margin, blanks), s.blankLinesAt(r, i)) + lineEnd + margin, margin
}

// blankLinesAt returns how many blank lines the items around one all have between them.
// One such gap beside a short item only sets groups apart, and counts for nothing.
func (s *source) blankLinesAt(r *row, i int) int {
	from := max(min(i, len(r.items)-2), 1)
	fewest, gaps := 0, 0
	for k := from; k < min(from+2, len(r.items)); k++ {
		count := max(s.breaksIn(span(r.cells[r.items[k]-1].End, r.cells[r.items[k]].Start))-1, 0)
		if gaps++; gaps == 1 || count < fewest {
			fewest = count
		}
	}
	if item := r.cells[r.items[i]].item; gaps == 1 && s.lineOf(item.Start) == s.lineOf(item.End) {
		return 0
	}
	return fewest
}

// usualStyle returns the style of a list that shows none itself: that of the first list with its separator, or else what is common.
func (s *source) usualStyle(list *lists.List) style {
	separator := list.Separator()
	if separator == "" || list.Space == "" {
		return style{separator: separator, joint: list.Space}
	}
	if s.usual == nil {
		s.findUsualStyles()
	}
	if st, seen := s.usual[separator]; seen {
		return st
	}
	switch separator {
	case ",", ";":
		return style{separator: separator, joint: list.Space}
	case ".", "/", "::":
		return style{separator: separator}
	default:
		return style{separator: " " + separator, joint: list.Space}
	}
}

func (s *source) findUsualStyles() {
	s.usual = map[string]style{}
	for _, list := range s.Lists {
		if _, seen := s.usual[list.Separator()]; seen || len(list.Items) < 2 || list.Separator() == "" || list.Space == "" {
			continue
		}
		gap := s.Slice(span(list.Items[0].End, list.Items[1].Start))
		if strings.Trim(gap, " ") == list.Separator() {
			separator := strings.TrimRight(gap, " ")
			s.usual[list.Separator()] = style{separator: separator, joint: gap[len(separator):]}
		}
	}
}
