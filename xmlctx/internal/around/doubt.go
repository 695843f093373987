package around

import (
	"strconv"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file counts the records whose ancestors may be wrong, which is known only after they have gone by.

// Doubt is a fault that many elements share, at the place of the first.
type Doubt struct {
	Position peg.Position
	fault.Fault
}

type tally struct {
	count    int
	position peg.Position
	subject  string
}

func (t tally) appendTo(doubts []Doubt, kind *fault.Kind) []Doubt {
	if t.count == 0 {
		return doubts
	}
	return append(doubts, Doubt{t.position, kind.At(t.position.Offset, t.subject, strconv.Itoa(t.count))})
}

func (t *tally) add(other tally) {
	if t.count == 0 {
		*t = other
	} else {
		t.count += other.count
	}
}

func positionOf(element tree.Node) peg.Position {
	return element.Setting().Source.Locate(element.Offset())
}

// LeaveOut counts an element that has the name of a record, but is at another path.
func (t *Tracker) LeaveOut(element tree.Node, parent *Ancestor) {
	if t.leftOut.count++; t.leftOut.count == 1 {
		t.leftOut.position, t.leftOut.subject = positionOf(element), PathOf(element.Name(), parent)
	}
}

// NoteDamage says that the structure of the document is a guess.
func (t *Tracker) NoteDamage() { t.damaged = true }

// keepInDoubt leaves the innermost element open, though its end tag is not in sight and it may have ended.
func (t *Tracker) keepInDoubt() {
	if top := t.top(); top.fate != closed && top.fate != cutOff && top.doubted == nil {
		top.doubted = &tally{subject: top.Name}
		t.doubted = append(t.doubted, top.doubted)
	}
}

func (t *Tracker) countInDoubt(record tree.Node) {
	if len(t.doubted) > 0 {
		innermost := t.doubted[len(t.doubted)-1]
		if innermost.count++; innermost.count == 1 {
			innermost.position = positionOf(record)
		}
	}
}

// settleDoubt is for the innermost element, as it ends.
func (t *Tracker) settleDoubt(hasEndTag bool) {
	own := t.top().doubted
	if own == nil {
		return
	}
	switch t.doubted, t.top().doubted = t.doubted[:len(t.doubted)-1], nil; {
	case !hasEndTag:
		t.misplaced.add(*own)
	case len(t.doubted) > 0:
		outer := t.doubted[len(t.doubted)-1]
		own.subject = outer.subject
		outer.add(*own)
	}
}

// Doubts is due once the input has ended, and all its damage has been noted.
func (t *Tracker) Doubts() (doubts []Doubt) {
	t.closeFrom(0)
	if t.damaged {
		doubts = t.leftOut.appendTo(doubts, fault.OtherPath)
	}
	if t.Content {
		doubts = t.misplaced.appendTo(doubts, fault.LateUnclosed)
	}
	return doubts
}
