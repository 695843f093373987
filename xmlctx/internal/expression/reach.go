package expression

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file warns of a step that would find more in a whole document than it does in a stream.

type problem uint8

const (
	otherRecords problem = iota
	notYetRead
	thinnedOut
	partialText
	noNumber
	longNumber
	unlikeDates
	problemCount
)

// warn puts a name in place of the "$" in a message.
func (e *Expression) warn(p problem, message, name string) {
	if !e.said[p] && e.Warn != nil {
		e.said[p] = true
		e.Warn(strings.Replace(message, "$", syntax.Clip(name), 1))
	}
}

// checkThinned warns if an entry between two has lost children to the limit on memory.
func (e *Expression) checkThinned(start, end int32) {
	if thinned := from(e.doc.thinned, start); len(thinned) > 0 && thinned[0] < end {
		e.warn(thinnedOut, "sees only the first and the latest of what <$> holds outside records, which is too much to keep", e.doc.nameAt(thinned[0]))
	}
}

// Wants and Missed are for the elements that come after a record, where the step has looked.
func (s *step) Wants(name string) bool { return s.takesName(name) }

func (s *step) Missed(name string) {
	s.hidden = true
	s.owner.warn(notYetRead, "could not see <$> after the record; a stream has only what came before", name)
}

// checkReach is due when a step starts.
func (s *step) checkReach() {
	d, at := s.doc, s.context.at
	switch s.axis {
	case child:
		if s.context.part <= 0 {
			s.checkChildren(at, true)
			s.watch(at, false)
		}
	case precedingSibling, followingSibling:
		s.checkChildren(d.entries[at].parent, s.axis == precedingSibling)
	case descendant, descendantOrSelf:
		s.owner.checkThinned(at, at+1)
		if s.context.part <= 0 && s.watch(max(at, 1), true) && len(s.run) > 0 && d.inRecord(s.run[len(s.run)-1]) {
			s.owner.warn(otherRecords, `sees one record at a time, and not the whole document; ".//" searches the record alone`, "")
		}
	case preceding:
		for _, open := range slices.Backward(d.spine) {
			if open.at < at && !d.kept[open.at].Passed.IsEmpty() {
				s.owner.warn(otherRecords, "does not see the earlier records in <$>, which a stream has dropped", d.nameAt(open.at))
			}
		}
	default:
	}
}

// checkEnd is due when a step has given all that it can, and more is wanted.
func (s *step) checkEnd() {
	switch {
	case s.context.at <= 0:
	case s.axis == followingSibling && s.context.part <= 0:
		s.watch(s.doc.entries[s.context.at].parent, false)
	case s.axis == following && len(s.doc.spine) > 1:
		s.owner.warn(notYetRead, "sees nothing after the record, which a stream has not read", "")
	}
}

func (s *step) checkChildren(parent int32, looksBack bool) {
	if parent < 0 || s.doc.inRecord(parent) {
		return
	}
	kept := s.doc.kept[parent]
	if kept.Thinned.Any(s.takesName) {
		s.hidden = true
		s.owner.checkThinned(parent, parent+1)
	}
	if looksBack && kept.Passed.Any(s.takesName) {
		s.hidden = true
		s.owner.warn(otherRecords, "does not see the earlier records in <$> or what held them, which a stream has dropped", kept.Name)
	}
}

// watch asks to be told of what comes later in an element, and reports whether that is open.
func (s *step) watch(at int32, deep bool) bool {
	open := s.doc.openAt(at)
	if open != nil {
		open.Watch(s, deep)
	}
	return open != nil
}
