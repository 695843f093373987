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
	problemCount
)

// warn puts a name in place of the "$" in a message.
func (e *Expression) warn(p problem, message, name string) {
	if !e.said[p] && e.Warn != nil {
		e.said[p] = true
		e.Warn(strings.Replace(message, "$", syntax.Clip(name), 1))
	}
}

func (e *Expression) warnThinned(p *place) {
	e.warn(thinnedOut, "sees only the first and the latest of what <$> holds outside records, which is too much to keep", p.name())
}

// Wants and Missed are for the elements that come after a record, where the step has looked.
func (s *step) Wants(name string) bool { return s.takesName(name) }

func (s *step) Missed(name string) {
	s.hidden = true
	s.owner.warn(notYetRead, "could not see <$> after the record; a stream has only what came before", name)
}

func (s *step) checkReach(context *place, found []place) {
	if !s.owner.leavesRecord {
		return
	}
	switch s.axis {
	case "child":
		s.checkChildren(context, true, true)
	case "preceding-sibling":
		s.checkChildren(context.parent, true, false)
	case "following-sibling":
		s.checkChildren(context.parent, false, len(found) < s.enough)
	case "descendant", "descendant-or-self":
		s.checkDescendants(context, found)
	case "preceding", "following":
		for p := context.parent; p != nil; p = p.parent {
			switch {
			case !p.isOpen():
			case s.axis == "following" && len(found) < s.enough:
				s.owner.warn(notYetRead, "sees nothing after the record, which a stream has not read", "")
			case !p.node.Thinned.IsEmpty():
				s.owner.warnThinned(p)
			case s.axis == "preceding" && !p.node.Passed.IsEmpty():
				s.owner.warn(otherRecords, "does not see the earlier records in <$>, which a stream has dropped", p.name())
			}
		}
	}
}

func (s *step) checkChildren(parent *place, earlier, later bool) {
	if parent == nil {
		return
	}
	if parent.node.Thinned.Any(s.takesName) {
		s.hidden = true
		s.owner.warnThinned(parent)
	}
	if earlier && parent.node.Passed.Any(s.takesName) {
		s.hidden = true
		s.owner.warn(otherRecords, "does not see the earlier records in <$> or what held them, which a stream has dropped", parent.name())
	}
	if later && parent.isOpen() {
		parent.ancestor.Watch(s, false)
	}
}

func (s *step) checkDescendants(context *place, found []place) {
	if context.parent == nil {
		context = context.down
	}
	if context == nil || !context.isOpen() {
		return
	}
	context.ancestor.Watch(s, true)
	if slices.ContainsFunc(found, func(p place) bool { return p.node.Tree().Exists() }) {
		s.owner.warn(otherRecords, `sees one record at a time, and not the whole document; ".//" searches the record alone`, "")
	}
}
