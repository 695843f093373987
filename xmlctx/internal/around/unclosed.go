package around

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the open elements that have lost their end tags, and so are no ancestors of what follows.

// fate is what looking ahead has shown of an open element.
type fate uint8

const (
	notSought  fate = iota
	closed          // it has its end tag
	unclosed        // an element around it ends first
	cutOff          // the input ends first
	suspect         // no end is in sight, but damage is, or a leaf with its name
	piledUp         // no end is in sight, nor are those of many more with its name
	outOfSight      // no end is in sight
)

const (
	// sight is how far to look for an end tag.
	sight = 256 << 10
	// shortSight is for an element whose name has been that of unclosed ones, as it may be a million times.
	shortSight = 1 << 10
	// All looking ahead may add up to spareSight, and sightPerByte times the input, which keeps the time linear.
	spareSight, sightPerByte = 64 * sight, 8
)

// endUnclosed ends the elements that a new one does not belong in.
func (t *Tracker) endUnclosed(name string, indent int32) {
	for !t.Strict && len(t.open) > 1 && (t.topIsLeaf() || t.topEndsBefore(name, indent)) {
		t.end()
	}
	if top := t.top(); top != nil {
		top.hasChildren = true
	}
}

func (t *Tracker) topIsLeaf() bool {
	top := t.top()
	if top.hasChildren {
		return false
	}
	hinted := t.HasNoChildren(top.Name) || t.unclosedLeaves.has(top.Name) && (top.hasText || !t.unclosedLeaves.hasAll())
	switch {
	case top.hasText && t.SGML:
		return true
	case !top.hasText && !t.SGML && !hinted:
		return false
	}
	found := t.fateOfTop()
	isLeaf := found == unclosed || found != closed && (hinted || top.hasText && (found != outOfSight || t.IsBroken()))
	if isLeaf && top.hasText {
		t.unclosedLeaves.add(top.Name)
	} else if !isLeaf && top.hasText {
		t.keepInDoubt()
	}
	return isLeaf
}

// topEndsBefore is for a group, which ends before a namesake, or before what is not indented further.
func (t *Tracker) topEndsBefore(name string, indent int32) bool {
	top, parent := t.top(), t.open[len(t.open)-2]
	namesake, dedented := name == top.Name, 0 <= indent && indent <= top.indent && max(parent.indent, 0) < top.indent
	if !namesake && !dedented {
		return false
	}
	found := t.fateOfTop()
	if namesake && found == piledUp {
		t.neverClosed.add(name)
		if !top.hasChildren {
			t.unclosedLeaves.add(name)
		}
	}
	if namesake && found == closed {
		t.nesting.add(name)
	}
	// Where the input is cut off the mender sees it all, and takes a namesake for a sibling unless there is evidence.
	nests := t.nesting.has(name) || t.Nests(name) || parent.Name == name || 0 <= top.indent && top.indent < indent
	ends := found == unclosed || found != closed &&
		(namesake && (t.neverClosed.has(name) || found == cutOff && !nests) || dedented && (namesake || found == cutOff || t.IsBroken()))
	if !ends {
		t.keepInDoubt()
	}
	return ends
}

func (t *Tracker) fateOfTop() fate {
	top := t.top()
	size := sight
	if top.hasText && t.unclosedLeaves.has(top.Name) || t.neverClosed.has(top.Name) {
		size = shortSight
	}
	for _, fetch := range [...]bool{false, true} {
		if top.fate != notSought {
			break
		}
		if t.lookedAhead > spareSight+sightPerByte*int64(t.offset) {
			return outOfSight
		}
		text, ends := t.ahead(size, fetch)
		found, read := t.seekEnd(text, ends)
		t.lookedAhead += int64(read)
		if fetch {
			t.lookedAhead += int64(len(text) - read)
		}
		switch {
		case found == closed || found == unclosed:
			top.fate = found
		case ends:
			top.fate = cutOff
		case fetch || len(text) == size:
			top.fate = found
		}
	}
	return top.fate
}

// seekEnd finds the first end tag in a text that belongs to an open element, and says how much it has read.
func (t *Tracker) seekEnd(text string, ends bool) (found fate, read int) {
	sc, own, outer := scan.Scanner{Window: syntax.Window{Src: text}}, t.top().Name, t.open[max(len(t.open)-reach, 0):len(t.open)-1]
	found = outOfSight
	started, lastStarted := map[string]int{}, ""
	for at, name, end := sc.NextTag(0, len(text)); name != ""; at, name, end = sc.NextTag(end, len(text)) {
		if sc.Starved && !ends {
			break // the tag may be in a comment or a section that goes on
		}
		switch {
		case text[at+1] != '/':
			lastStarted = ""
			if !sc.IsEmptyTag(end) {
				started[name]++
				lastStarted = name
			}
			continue
		case started[name] > 0:
			started[name]--
			if lastStarted != "" && (name == own || name != lastStarted) {
				found = suspect
			}
		case name == own:
			return closed, end
		case slices.ContainsFunc(outer, func(f *frame) bool { return f.Name == name }):
			return unclosed, end
		}
		lastStarted = ""
	}
	if started[own] > reach {
		found = piledUp
	}
	return found, len(text)
}
