// Package lists finds in a parsed text what its tree leaves out, and an edit needs: the lists, their
// items, and what is code and what is not. An item need not have a node, and a list may be empty.
package lists

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/observe"
	"github.com/atoll-peg/atoll/peg"
)

// Found is the lists of a text.
type Found struct {
	Spacing
	Lists []*List // in the order in which they end
	Items []*Item // by their starts, outer ones first
}

// List is one match of a repetition, with the item before it in "x (',' x)*".
type List struct {
	*Form
	Items    []*Item
	Span     peg.Span  // from the first item to the last, or the place of an empty list
	Owner    *peg.Node // the nearest rule around it
	Prefixed bool      // the first item has a separator before it too
	Order    int       // an outer list has a higher one than those in it
}

// Item is the code of an item, without its separator.
type Item struct {
	peg.Span
	Core    peg.Span // without its punctuation, if just one part of it is none: the type in (':' type)?
	List    *List
	Index   int
	Parent  *Item // the nearest item around it
	InBlock *Item // itself or the nearest around it that must have a line of its own
}

// Find parses the text of a tree again, with the grammar and the options that made it.
func Find(parser graph.Untyped, root *peg.Node, options []peg.Option) (*Found, error) {
	var g *grammar
	program := observe.ProgramOf(parser)
	program.With([]lower.Mode{mode{}}, func(l *lower.Lowerer) { g = grammarOf(l.Graph) })
	r := reader{grammar: g, last: map[int]peg.Span{}}
	err := observe.Parse(parser, root.Text, options, mode{}, func(log *matchlog.Log) {
		r.Spacing = g.spacingIn(log, root.Text, program.Nodes)
		r.read(log, root)
	})
	if err != nil {
		return nil, err
	}
	r.nest()
	return &r.Found, nil
}

// reader makes lists of the entries of a log.
type reader struct {
	Found
	*grammar
	open  []frame
	rules []*peg.Node // those of the tree that are still to come
	// parts has the finished parts that are directly in each open entry, and last the latest of each shape at any depth.
	parts []matchedPart
	last  map[int]peg.Span
	// unended is a list such as (x ',')*, which the x that may follow is a part of.
	unended *List
}

type frame struct {
	owner   *peg.Node
	parts   int   // how many there were at its start
	list    *List // of a run
	follows *List // of a part: the unended list just before it
}

type matchedPart struct {
	peg.Span
	shape int
}

func (r *reader) read(log *matchlog.Log, root *peg.Node) {
	// The log has the rules of the tree in the same order, but may lack the root.
	inTrivia, logged := 0, 0
	outsideTrivia := func(visit func(e *matchlog.Entry, entering bool)) {
		walk(log, func(e *matchlog.Entry, entering bool) {
			if e.Tags == aTrivia {
				inTrivia += step(entering)
			} else if inTrivia == 0 && e.Tags < aToken {
				visit(e, entering)
			}
		})
	}
	outsideTrivia(func(e *matchlog.Entry, entering bool) {
		if entering && e.Tags == aRule {
			logged++
		}
	})
	for n, entering := range root.Walk() {
		if n.Kind == peg.TriviaNode {
			inTrivia += step(entering)
		} else if entering && inTrivia == 0 && n.Kind == peg.RuleNode {
			r.rules = append(r.rules, n)
		}
	}
	r.rules, r.open = r.rules[max(len(r.rules)-logged, 0):], []frame{{owner: root}}
	outsideTrivia(func(e *matchlog.Entry, entering bool) {
		if entering {
			r.enter(e)
		} else {
			r.leave(e)
		}
	})
}

func step(entering bool) int {
	if entering {
		return 1
	}
	return -1
}

func (r *reader) enter(e *matchlog.Entry) {
	outer := r.open[len(r.open)-1]
	f := frame{owner: outer.owner, parts: len(r.parts)}
	switch e.Tags {
	case aRule:
		if len(r.rules) > 0 {
			f.owner, r.rules = r.rules[0], r.rules[1:]
		}
	case aPart:
		if list := r.unended; list != nil && list.Owner == f.owner && list.core == r.shapeOf[e.Ref] {
			f.follows, r.unended = list, nil
		}
	case aRun:
		form := r.forms[e.Ref]
		if empty := r.whenEmpty[e.Ref]; empty != nil && r.CodeAfter(e.Start()) >= e.End() {
			f.list = &List{Form: empty, Owner: f.owner}
		} else if form != nil {
			f.list = &List{Form: form, Owner: f.owner}
			r.findHead(f.list, e.Start(), r.parts[outer.parts:])
		}
	}
	r.open = append(r.open, f)
}

func (r *reader) leave(e *matchlog.Entry) {
	f := r.open[len(r.open)-1]
	r.open, r.parts = r.open[:len(r.open)-1], r.parts[:f.parts]
	span := r.Trim(peg.Span{Start: e.Start(), End: e.End()})
	switch e.Tags {
	case aPart:
		shape := r.shapeOf[e.Ref]
		r.parts, r.last[shape] = append(r.parts, matchedPart{span, shape}), span
		if list := f.follows; list != nil && r.CodeAfter(e.Start()) == r.CodeAfter(list.Span.End) {
			unterminated := *list.Form
			unterminated.Terminated = false
			list.Form, list.Order = &unterminated, 2*len(r.Lists)+1
			list.add(span, span)
		}
	case aRound:
		if list := r.open[len(r.open)-1].list; list != nil && list.ID == int(e.Ref) && (span.Start < span.End || list.Before) {
			r.addRound(list, span)
		}
	case aRun:
		if list := f.list; list != nil && !list.InWater && (list.Repeats || len(list.Items) > 0) {
			r.Lists = append(r.Lists, list)
			list.Span, list.Order = span, 2*len(r.Lists)
			if list.Terminated {
				r.unended = list
			}
		}
	}
}

func (l *List) add(span, core peg.Span) {
	l.Items = append(l.Items, &Item{Span: span, Core: core, List: l, Index: len(l.Items)})
}

// findHead gives a list that starts with a separator the item before that. Without one, it is a list of prefixed items.
func (r *reader) findHead(list *List, at int, before []matchedPart) {
	if !list.Before {
		return
	}
	if len(before) < len(list.content) {
		before = r.partsInOption()
	}
	head, rest, found := r.itemEnding(list, at, before)
	if !found {
		if len(list.content) == 1 {
			list.Prefixed = true
		} else {
			whole := *list.Form
			whole.Separators, whole.Before = nil, false
			list.Form = &whole
		}
		return
	}
	// Some grammars read the first item apart, to see whether there is a list at all: x (',' x ** ',')?.
	if separator := list.SeparatorBefore(r.Text[:r.CodeBefore(head.Start)]); separator > 0 {
		if len(rest) == 0 {
			rest = r.partsInOption()
		}
		if first, _, found := r.itemEnding(list, r.CodeBefore(head.Start)-separator, rest); found {
			list.add(first, first)
		}
	}
	list.add(head, head)
}

// partsInOption returns the parts before the options that are open, for a list that has its first item outside one.
func (r *reader) partsInOption() []matchedPart {
	for i := len(r.open) - 1; i > 0 && i > len(r.open)-deepestRule; i-- {
		if inner, outer := r.open[i], r.open[i-1]; inner.owner != outer.owner || inner.list != nil && inner.list.Repeats {
			break
		} else if inner.parts > outer.parts {
			return r.parts[outer.parts:inner.parts]
		}
	}
	return nil
}

// itemEnding returns the item that the last of some parts make, if it ends at an offset, and the parts before it.
func (r *reader) itemEnding(list *List, end int, parts []matchedPart) (item peg.Span, before []matchedPart, found bool) {
	for len(parts) > 0 && parts[len(parts)-1].End > end {
		parts = parts[:len(parts)-1]
	}
	first := len(parts) - len(list.content)
	if first < 0 || !slices.EqualFunc(parts[first:], list.content, func(p matchedPart, shape int) bool { return p.shape == shape }) ||
		r.CodeBefore(parts[len(parts)-1].End) != r.CodeBefore(end) {
		return item, nil, false
	}
	return r.Trim(peg.Span{Start: parts[first].Start, End: parts[len(parts)-1].End}), parts[:first], true
}

func (r *reader) addRound(list *List, span peg.Span) {
	core, hasCore := r.last[list.core]
	hasCore = hasCore && core.Start >= span.Start && r.CodeBefore(core.End) <= span.End
	switch {
	case list.InWater:
		if hasCore {
			r.Lists = append(r.Lists, &List{Form: list.Form, Owner: list.Owner, Order: 2 * (len(r.Lists) + 1)})
			r.Lists[len(r.Lists)-1].add(core, core)
		}
		return
	case hasCore && len(list.content) == 1:
		span = core
	case list.Before:
		span = r.Trim(peg.Span{Start: span.Start + list.SeparatorAt(r.Slice(span)), End: span.End})
	default:
		span = r.Trim(peg.Span{Start: span.Start, End: span.End - list.SeparatorBefore(r.Slice(span))})
	}
	if !hasCore {
		core = span
	}
	list.add(span, core)
}

// SeparatorAt returns the length of the separator that a text starts with, or 0. It finds no "|" in "||", and no "or" in "order".
func (f *Form) SeparatorAt(text string) (length int) {
	for _, s := range f.Separators {
		if n := len(s); n <= len(text) && strings.EqualFold(text[:n], s) && (n == len(text) || !merges(text[n-1], text[n])) {
			length = max(length, n)
		}
	}
	return length
}

// SeparatorBefore is SeparatorAt for the end of a text.
func (f *Form) SeparatorBefore(text string) (length int) {
	for _, s := range f.Separators {
		if at := len(text) - len(s); at >= 0 && strings.EqualFold(text[at:], s) && (at == 0 || !merges(text[at-1], text[at])) {
			length = max(length, len(s))
		}
	}
	return length
}

func merges(a, b byte) bool {
	inWord := func(c byte) bool { return c > ' ' && strings.IndexByte(asciiMarks, c) < 0 }
	return a == b && a != ',' && a != ';' || inWord(a) && inWord(b)
}

// nest sorts the items, and gives each its parent.
func (r *reader) nest() {
	for _, list := range r.Lists {
		if last := len(list.Items) - 1; last >= 0 {
			list.Span, r.Items = peg.Span{Start: list.Items[0].Start, End: list.Items[last].End}, append(r.Items, list.Items...)
		}
	}
	slices.SortFunc(r.Items, func(a, b *Item) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End), cmp.Compare(b.List.Order, a.List.Order))
	})
	var outer *Item
	for _, item := range r.Items {
		for outer != nil && (outer.End < item.End || outer.List == item.List) {
			outer = outer.Parent
		}
		if item.List.Lines && item.List.Repeats {
			item.InBlock = item
		} else if outer != nil {
			item.InBlock = outer.InBlock
		}
		item.Parent, outer = outer, item
	}
}
