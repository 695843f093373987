package edit

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
)

// rewriting makes the pieces for one list that has items.
type rewriting struct {
	*plan
	*row
	// outer is the separator at the end of the list that has no item beyond it: a trailing comma. It may be "".
	outer       string
	done, total int // items of the result
}

func (p *plan) rewrite(edits *listEdits) {
	w := rewriting{plan: p, row: p.rowOf(edits.List)}
	w.total = len(w.items) - len(edits.deleted)
	for _, item := range edits.Items {
		w.total += len(edits.before[item.Index]) + len(edits.after[item.Index])
	}
	w.outer = p.Slice(w.cells[w.items[w.outermost(len(w.items))]].separator)

	survivor, number := 0, -1
	for i := 1; i < len(w.cells); i++ {
		c := w.cells[i]
		var before, after []string
		isDeleted := false
		if c.item != nil {
			number++
			before, after = edits.before[c.item.Index], edits.after[c.item.Index]
			_, isDeleted = edits.deleted[c.item.Index]
		}
		if isDeleted && len(before)+len(after) == 0 {
			continue
		}
		if survivor < i-1 {
			w.closeUp(survivor, i)
		}
		survivor = i
		switch {
		case isDeleted:
			p.cut(c.Span)
			w.cells[i].commented = false
			for k, text := range slices.Concat(before, after) {
				w.insert(number, c.End, text, k > 0, false)
			}
		case c.item != nil:
			for _, text := range before {
				w.insert(number, c.Start, text, false, true)
			}
			w.keep(number)
			for _, text := range after {
				w.insert(number, c.End, text, true, false)
			}
		}
	}
}

// outermost returns which of so many items has no neighbour on the side of its separator.
func (w *rewriting) outermost(count int) int {
	if w.leading {
		return 0
	}
	return count - 1
}

// keep mends the separator of an item that has become the outermost, or has ceased to be.
func (w *rewriting) keep(number int) {
	c := w.cells[w.items[number]]
	was, is := number == w.outermost(len(w.items)), w.done == w.outermost(w.total)
	w.done++
	switch {
	case is && !was && w.outer == "":
		w.cut(c.separator)
	case was == is || !isEmpty(c.separator):
	case is:
		w.addSeparator(c, w.outer)
	default:
		w.addSeparator(c, w.styleAt(w.row, number).separator)
	}
}

func (w *rewriting) addSeparator(c cell, separator string) {
	if w.leading {
		w.put(point(c.item.Start), separator, w.Owner, rankBefore(w.List))
	} else {
		w.put(point(c.item.End), separator, w.Owner, rankAfter(w.List))
	}
}

// insert adds a cell in the style of the item with a number.
func (w *rewriting) insert(number, at int, text string, jointBefore, jointAfter bool) {
	st, rank := w.styleAt(w.row, number), rankAfter(w.List)
	if w.done == w.outermost(w.total) {
		st.separator = w.outer
	}
	w.done++
	before, after := "", st.separator
	if w.leading {
		before, after = after, before
	}
	if jointBefore {
		before = st.joint + before
	}
	if jointAfter {
		after, rank = after+st.joint, rankBefore(w.List)
	}
	anchor := w.cells[w.items[number]].item.Start
	if !st.alone && strings.ContainsAny(text, lineEnds) {
		st.margin = w.marginOf(at)
	}
	w.putItem(w.List, at, anchor, rank, st, before, text, after)
}

func (p *plan) putItem(list *lists.List, at, anchor, rank int, st style, before, text, after string) {
	t := &newText{text: withoutFinalLineEnd(text), at: anchor, margin: st.margin, lineEnd: st.lineEnd, list: list, alone: st.alone}
	t.mayHaveComments = st.alone && (list.Separators == nil || list.Lines)
	// A blank line may be asked for by a line end at the start. It gets no margin.
	if strings.IndexAny(text, lineEnds) == 0 {
		before = strings.TrimRight(before, blanks)
	}
	p.put(point(at), before, list.Owner, rank)
	p.pieces = append(p.pieces, piece{Span: point(at), text: t, in: list.Owner, rank: rank})
	p.put(point(at), after, list.Owner, rank)
}

// closeUp removes the cells between two, and all but one of the stretches of white space around them.
func (w *rewriting) closeUp(left, right int) {
	joint := func(i int) peg.Span { return span(w.cells[i].End, w.cells[i+1].Start) }
	firstJoint, lastJoint := joint(left), joint(right-1)
	widest := lastJoint
	for i, most := right-2, w.breaksIn(lastJoint); i >= left; i-- {
		if breaks := w.breaksIn(joint(i)); breaks > most {
			widest, most = joint(i), breaks
		}
	}
	var kept peg.Span
	atEnd := lastJoint.End == len(w.Text)
	switch before, after := w.done > 0, w.done < w.total; {
	case before && after:
		kept = widest
	case after, !before && right < w.items[len(w.items)-1], firstJoint.Start == w.start():
		kept = firstJoint
	case w.breaksIn(lastJoint) == 0 && w.cells[left].commented && w.breaksIn(firstJoint) > 0 && !atEnd:
		kept = firstJoint // The line of a comment has to end.
	case before, atEnd, startsWithCloser(w.Text[lastJoint.End:]):
		kept = lastJoint
	case isEmpty(firstJoint) && endsWithOpener(w.Text[:firstJoint.Start]) && w.breaksIn(lastJoint) == 0:
		kept = firstJoint
	default:
		kept = widest
	}
	if isEmpty(kept) && w.cells[right].item == nil && w.cells[right].commented {
		kept = lastJoint // A comment does not move up against a bracket.
	}
	w.cut(span(firstJoint.Start, kept.Start))
	// What follows keeps its own indentation.
	if kept != lastJoint && w.breaksIn(kept) > 0 && w.breaksIn(lastJoint) > 0 {
		w.cut(span(w.lineStart(kept.End), w.lineStart(lastJoint.End)))
	} else {
		w.cut(span(kept.End, lastJoint.End))
	}
}
