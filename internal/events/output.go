package events

import (
	"slices"
	"sync"

	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/tree"
)

type flags uint8

const (
	closes       flags = 1 << iota
	trims              // the node ends before its trailing trivia
	isTrivia           // it is white space or a comment
	needsContent       // there is no node if it would have neither text nor nodes
)

func (r Record) closing() Record {
	r.flags |= closes
	return r
}

// none is in place of an index or a position.
const none = -1

// output is the records that have not been given yet.
//
// A node that trims ends before the trivia at its end: in `a = 1  # one`, the end of the number comes
// before the blanks, though the parse comes to it after them. So trivia is held, with all that follows,
// until other text shows that it is at the end of nothing.
type output struct {
	records []Record
	open    int // how many nodes are, as the machine sees it

	held       int // the index of the first trivia since the last other text, or none. See isHolding
	heldIn     int // how many nodes are open around that
	openTrivia int // how many of the held trivia are open
	outermost  int // the index of the outermost of those
	triviaEnd  int // the position at which the last trivia has ended

	// The nodes from earlyFrom up to earlyTo, counted from the root, have had their ends recorded at a pause. Without any, both are 0.
	earlyFrom, earlyTo int

	moved []Record
	found []matchlog.Found
}

// spareRecords spares a stream the growing of its list, which would take a third of the time of a short one.
var spareRecords sync.Pool

const mostSpareRecords = 1 << 18

func (o *output) borrow() (giveBack func()) {
	spare, pooled := spareRecords.Get().(*[]Record)
	if !pooled {
		spare = new([]Record)
	}
	o.records = (*spare)[:0]
	return func() {
		if cap(o.records) <= mostSpareRecords {
			*spare = o.records
			spareRecords.Put(spare)
		}
	}
}

// isHolding reports whether held is of any meaning, once the machine has come to pos.
func (o *output) isHolding(pos int) bool {
	return o.held != none && (o.openTrivia > 0 || pos == o.triviaEnd)
}

func (o *output) release() { o.held, o.openTrivia = none, 0 }

func (o *output) start(r Record, pos int) {
	r.Pos = pos
	o.records = append(o.records, r)
	o.open++
}

// addAll adds some records that need nothing else done.
func (o *output) addAll(records []Record, pos int) {
	for _, r := range records {
		o.records = append(o.records, Record{pos, r.Number, r.flags})
	}
}

// beforeTrivia comes before the start of a trivia.
func (o *output) beforeTrivia(pos int) {
	if !o.isHolding(pos) {
		o.held, o.heldIn = len(o.records), o.open
	}
	if o.openTrivia == 0 {
		o.outermost = len(o.records)
	}
	o.openTrivia++
}

// trivia adds some that has text and no nodes.
func (o *output) trivia(r Record, pos, end int) {
	if !o.isHolding(pos) {
		o.held, o.heldIn = len(o.records), o.open
	}
	o.records = append(o.records, Record{pos, r.Number, r.flags}, Record{end, r.Number, r.flags | closes})
	o.triviaEnd = end
}

// endAfterText is end for a node that is neither empty nor just after trivia.
func (o *output) endAfterText(r Record, pos int) {
	r.Pos = pos
	o.records = append(o.records, r)
	o.open--
}

// endAll ends some nodes just after trivia. Mostly that is one stretch of blanks, and they all end before it.
func (o *output) endAll(records []Record, pos int) {
	last := len(o.records) - 1
	isSimple := o.held == last-1 && o.held != none && o.records[last].Closes() && o.earlyTo == 0 && o.heldIn == o.open
	if !isSimple || slices.ContainsFunc(records, func(r Record) bool { return r.flags&trims == 0 }) {
		for _, r := range records {
			o.end(r, pos)
		}
		return
	}
	start, end := o.records[last-1], o.records[last]
	o.records = o.records[:last-1]
	o.addAll(records, start.Pos)
	o.held, o.open, o.heldIn = len(o.records), o.open-len(records), o.open-len(records)
	o.records = append(o.records, start, end)
}

func (o *output) end(r Record, pos int) {
	if o.open == o.earlyTo {
		o.open, o.earlyTo = o.open-1, o.earlyTo-1
		if o.earlyTo < o.earlyFrom {
			o.earlyFrom, o.earlyTo = 0, 0
		}
		return
	}
	last, holding := len(o.records)-1, o.isHolding(pos)
	switch {
	case r.flags&needsContent != 0 && last >= 0 && !o.records[last].Closes() && o.records[last].Pos == pos:
		o.records = o.records[:last]
		if o.held == last {
			o.release()
		}
	case r.flags&trims != 0 && holding:
		o.endBeforeTrivia(r, len(o.records), pos)
		o.heldIn = min(o.heldIn, o.open-1)
	default:
		r.Pos = pos
		o.records = append(o.records, r)
		if o.open == o.heldIn || r.flags&isTrivia != 0 && o.openTrivia == 0 {
			o.release() // The trivia has stayed inside this node.
		}
	}
	o.open--
	if r.flags&isTrivia != 0 {
		o.openTrivia, o.triviaEnd = max(o.openTrivia-1, 0), pos
	}
}

// endBeforeTrivia records the end of a node whose records reach up to an index, and its text up to pos.
// The empty nodes among the trivia at its end stay inside it.
func (o *output) endBeforeTrivia(r Record, upTo, pos int) {
	from := upTo
	for {
		start := o.startOfTail(from-1, pos)
		if start == none {
			break
		}
		from, pos = start, o.records[start].Pos
	}
	o.moved, r.Pos = o.moved[:0], pos
	kept, inside, moves := from, 0, false
	for _, each := range o.records[from:upTo] {
		if inside == 0 {
			moves = each.flags&isTrivia != 0
		}
		if each.Closes() {
			inside--
		} else {
			inside++
		}
		if moves {
			o.moved = append(o.moved, each)
		} else {
			each.Pos = pos
			o.records[kept], kept = each, kept+1
		}
	}
	copy(o.records[kept:], o.moved)
	o.records = slices.Insert(o.records, kept, r)
	if from == o.held {
		o.held = kept + 1
	}
	if o.outermost >= upTo {
		o.outermost++
	}
}

// endEarly records the end of the node that is so many from the root, while the trivia at its end is still open.
func (o *output) endEarly(r Record, open int) {
	o.endBeforeTrivia(r, o.outermost, o.records[o.outermost].Pos)
	o.heldIn, o.earlyFrom, o.earlyTo = min(o.heldIn, open-1), open, max(o.earlyTo, open)
}

// hasEnded reports whether endEarly has been called for the node that is so many from the root.
func (o *output) hasEnded(open int) bool { return open > 0 && o.earlyFrom <= open && open <= o.earlyTo }

// startOfTail returns the index of the start of a held node that is trivia or empty, and whose end is at an index and at pos. Otherwise it returns none.
func (o *output) startOfTail(last, pos int) int {
	if last < o.held || !o.records[last].Closes() || o.records[last].Pos != pos {
		return none
	}
	mayHaveText, inside := o.records[last].flags&isTrivia != 0, 0
	for i := last; i >= o.held && (mayHaveText || o.records[i].Pos == pos); i-- {
		if o.records[i].Closes() {
			inside++
			continue
		}
		inside--
		if inside == 0 {
			return i
		}
	}
	return none
}

// ready returns how many records can be given once the machine has come to pos, and the text up to where.
func (o *output) ready(pos int) (count, upTo int) {
	count, upTo = len(o.records), pos
	if o.isHolding(pos) {
		count, upTo = o.held, o.records[o.held].Pos
	}
	for count > 0 && o.records[count-1].flags&(needsContent|closes) == needsContent && o.records[count-1].Pos == upTo {
		count--
	}
	return count, upTo
}

// drop removes what ready has allowed.
func (o *output) drop(count, pos int) {
	if o.isHolding(pos) {
		o.held, o.outermost = o.held-count, o.outermost-count
	} else {
		o.release()
	}
	if count > 0 {
		o.records = o.records[:copy(o.records, o.records[count:])]
	}
}

// shift follows a window that has lost so many bytes.
func (o *output) shift(count int) {
	for i := range o.records {
		o.records[i].Pos -= count
	}
	o.triviaEnd = max(o.triviaEnd-count, none)
}

// copyLog adds the nodes that a closure has left in the log, and empties that.
func (o *output) copyLog(log *matchlog.Log) {
	whole := log.Whole(0, 0, 0)
	o.copyNodes(log, log.Children(o.found[:0], &whole))
}

// entered is the tag of an entry that is still waiting for its end.
const entered = 1

// copyNodes is copyLog for some nodes in the log, which are last first.
func (o *output) copyNodes(log *matchlog.Log, waiting []matchlog.Found) {
	for len(waiting) > 0 {
		e := &waiting[len(waiting)-1]
		r := Record{Number: e.Ref}
		if e.Is(matchlog.Trivia) {
			r.flags = isTrivia
		}
		if e.Tags != entered {
			if r.flags != 0 {
				o.beforeTrivia(e.Start())
			}
			o.start(r, e.Start())
			if e.Inside > 0 {
				e.Tags = entered
				parent := *e
				waiting = tree.Children(log, waiting, &parent)
				continue
			}
		}
		if r.flags != 0 || e.End() == o.triviaEnd {
			o.end(r.closing(), e.End())
		} else {
			o.endAfterText(r.closing(), e.End())
		}
		waiting = waiting[:len(waiting)-1]
	}
	o.found = waiting
	log.Truncate(0)
}
