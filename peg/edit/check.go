package edit

import (
	"errors"
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// attempt is the input with the pieces in it, and how that is read.
type attempt struct {
	*guard.Rewrite
	ends    [][]int // by piece, where the line ends of its text are in it
	root    *peg.Node
	found   *lists.Found // nil if the output has a mistake
	output  string
	refusal *guard.Refusal
}

type reader = func(string) (*peg.Node, *lists.Found, error)

// carryOut returns the output, if it is what was meant.
//
// Only a parse can tell which lines of a new text are in a string. So all are indented at first, and those
// that turn out to be in one are put back. If that first try fails, as for a here-document, none is indented at first.
func (p *plan) carryOut(read reader) (string, *guard.Refusal) {
	a := p.try(read, false)
	probe := a
	if a.found == nil && p.indentsAny() {
		probe = p.try(read, true)
	}
	if probe.found != nil && (p.findStrings(probe) || probe != a) {
		if a = p.try(read, false); a.refusal == nil && p.findStrings(a) {
			a.refusal = p.unsteadyText(a)
		}
	}
	if a.refusal == nil {
		a.refusal = p.checkTexts(a)
	}
	if a.refusal != nil {
		return "", p.withCulprit(a)
	}
	return a.output, nil
}

// withCulprit names the text that a mistake is in, or just after.
func (p *plan) withCulprit(a *attempt) *guard.Refusal {
	mistake, isMistake := errors.AsType[*peg.Error](a.refusal.Cause)
	for i := len(p.pieces) - 1; i >= 0 && isMistake; i-- {
		if t := p.pieces[i].text; t != nil && a.New[i].Start <= mistake.Position.Offset {
			if a.refusal.Offset <= p.CodeAfter(a.Old[i].End) {
				a.refusal.Reason = "with " + guard.Quote(t.text) + " here, " + a.refusal.Reason
			}
			break
		}
	}
	return a.refusal
}

func (p *plan) try(read reader, allVerbatim bool) *attempt {
	a := &attempt{ends: make([][]int, len(p.pieces))}
	changes := make([]guard.Change, len(p.pieces))
	for i, piece := range p.pieces {
		changes[i] = guard.Change{Span: piece.Span, Text: piece.filler, Code: true, In: piece.in}
		if piece.text != nil {
			changes[i].Text, a.ends[i] = piece.text.placed(allVerbatim)
		}
	}
	a.Rewrite = guard.NewRewrite(changes)
	a.output, a.refusal = a.Check(p.reading(p.root, p.Found), func(text string) (reading guard.Reading, err error) {
		if a.root, a.found, err = read(text); err != nil {
			return reading, err
		}
		return p.reading(a.root, a.found), nil
	})
	return a
}

// reading leaves out the labels of the rules whose lists are edited. In "head:x (',' tail:x)*" they follow from an item's place.
// It also leaves out water, which joins where an island is deleted.
func (p *plan) reading(root *peg.Node, found *lists.Found) guard.Reading {
	owners, ignored := map[string]bool{}, map[*peg.Node]bool{}
	for _, edits := range p.inOrder {
		owners[edits.Owner.Name] = true
	}
	for n := range root.All() {
		if n.Kind == peg.RuleNode && owners[n.Name] || n.Kind == peg.LabelNode && ignored[n] {
			for _, child := range n.Children {
				if child.Kind == peg.LabelNode {
					ignored[child] = true
				}
			}
		}
	}
	return guard.Reading{Root: root, Trivia: found.Trivia, Comments: found.Comments, Ignores: func(n *peg.Node) bool { return ignored[n] || n.Kind == peg.WaterNode }}
}

func (p *plan) indentsAny() bool {
	for _, piece := range p.pieces {
		if piece.text != nil && piece.text.isIndented() {
			return true
		}
	}
	return false
}

func (t *newText) isIndented() bool {
	placed, _ := t.placed(false)
	return placed != t.text
}

// findStrings notes the line ends that an attempt has in strings. It reports whether that changes any text.
func (p *plan) findStrings(a *attempt) (changed bool) {
	for i, piece := range p.pieces {
		if len(a.ends[i]) == 0 {
			continue
		}
		piece.text.verbatim = map[int]bool{}
		for number, end := range a.ends[i] {
			_, isIndentable := a.found.Indentable.At(a.New[i].Start + end)
			_, isTrivia := a.found.Trivia.At(a.New[i].Start + end)
			piece.text.verbatim[number] = !isIndentable && (!isTrivia || piece.text.margin != "")
		}
		placed, _ := piece.text.placed(false)
		changed = changed || placed != a.Changes[i].Text
	}
	return changed
}

func (p *plan) unsteadyText(a *attempt) *guard.Refusal {
	for i, piece := range p.pieces {
		if piece.text == nil {
			continue
		}
		if placed, _ := piece.text.placed(false); placed != a.Changes[i].Text {
			return refuse(piece.text.at, "%s cannot be indented without changing how it is read", guard.Quote(piece.text.text))
		}
	}
	return nil
}

// checkTexts makes sure that each new text is one thing. The guard has seen to what is around them.
func (p *plan) checkTexts(a *attempt) *guard.Refusal {
	var texts []*newText
	var fillings []filling
	for i, piece := range p.pieces {
		t := piece.text
		if t == nil {
			continue
		}
		code := a.found.Trim(a.New[i])
		for _, comment := range a.found.Comments.In(a.New[i]) {
			isAbove := t.alone && comment.End <= code.Start && strings.ContainsAny(a.found.Slice(span(comment.End, code.Start)), lineEnds)
			if !t.mayHaveComments && !isAbove && !contains(code, comment) {
				return refuse(t.at, "%s in %s would be read as a comment", guard.Quote(a.found.Slice(comment)), guard.Quote(t.text))
			}
		}
		if t.list != nil && !isOneItem(a.found, code, t) {
			return refuse(t.at, "%s would not be one item of the list", guard.Quote(t.text))
		}
		if t.replaces != nil && t.replaces != p.root && !isEmpty(code) {
			texts, fillings = append(texts, t), append(fillings, filling{Span: code})
		}
	}
	findFillings(a.root, a.found, fillings)
	for i, f := range fillings {
		if f.parts > 1 && p.sharedWrappers(texts[i].replaces, f.wrappers) == len(f.wrappers) {
			return refuse(texts[i].at, "%s would be several nodes, in place of one %s", guard.Quote(texts[i].text), guard.Name(texts[i].replaces))
		}
	}
	return nil
}

func isOneItem(found *lists.Found, code peg.Span, t *newText) (isItem bool) {
	// The one item of a list may be replaced by something that makes it no list: a name, which could be "a.b", by a number.
	isItem = t.replaces != nil && len(t.list.Items) == 1 && !t.list.InWater && !isEmpty(code)
	from := sort.Search(len(found.Items), func(i int) bool { return found.Items[i].Start >= code.Start })
	for _, item := range found.Items[from:] {
		if item.Start > code.Start {
			break
		}
		if item.List.ID == t.list.ID && item.End <= code.End {
			return item.End == code.End
		}
		isItem = isItem || item.End == code.End && item.List.Repeats && item.List.Separator() == t.list.Separator()
	}
	return isItem
}

// filling is the nodes that the code of a replacement has become.
type filling struct {
	peg.Span
	wrappers []*peg.Node // those that are all of it, from the outermost on
	parts    int         // how many there are directly below those
}

func findFillings(root *peg.Node, found *lists.Found, fillings []filling) {
	var part *peg.Node // the one that the walk is in
	for n, entering := range root.Walk() {
		if !entering || part != nil {
			if n == part {
				part = nil
			}
			continue
		}
		code := found.Trim(n.Span)
		for len(fillings) > 0 && !isEmpty(code) && fillings[0].End <= code.Start {
			fillings = fillings[1:]
		}
		switch {
		case len(fillings) == 0:
			return
		case isEmpty(code) || !contains(fillings[0].Span, code):
		case code == fillings[0].Span:
			fillings[0].wrappers = append(fillings[0].wrappers, n)
		default:
			part = n
			fillings[0].parts++
		}
	}
}

// sharedWrappers counts the wrappers that were around the old node already, as the arguments of a call are around its only one.
func (p *plan) sharedWrappers(old *peg.Node, wrappers []*peg.Node) (count int) {
	var around []*peg.Node
	for n := p.parent(old); n != nil && p.extent(n) == p.extent(old); n = p.parent(n) {
		around = append(around, n)
	}
	for count < min(len(around), len(wrappers)) && around[len(around)-1-count].Name == wrappers[count].Name {
		count++
	}
	return count
}
