package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file tells a processing instruction from the "<?php" in a sentence, which would swallow all up to some later "?>".

func (sc *Scanner) looseInstruction(i int, t *Token) (ok bool) {
	// No well-formed document has words outside its root, so its end is not worth a wait.
	inProse := sc.MayBeQuoted(i) && !sc.Place.InRoot()
	if inProse {
		sc.Broken = true
		sc.Glance(func() { ok = sc.instruction(i, t) })
	} else {
		ok = sc.instruction(i, t)
	}
	if !ok || t.Kind != Instruction || !holdsTag(t.Text) {
		return ok
	}
	hasRecord, isUnbalanced := sc.tagsBetween(i+len("<?"), t.End)
	hasAnother := strings.Contains(t.Text, "<?")
	switch {
	case !isUnbalanced && (!hasRecord || !hasAnother && !sc.MayBeQuoted(i)):
	case sc.Broken || !sc.Vouched && !sc.isWellFormedAround(i, t.End):
		sc.Broken, sc.faults = true, sc.faults[:0]
		sc.note(fault.MentionedPI, i, t.Name)
		*t = Token{Kind: Text, Text: "<?" + t.Name, Start: i, End: i + len("<?") + len(t.Name)}
	default:
		sc.Vouched = true
		if hasAnother {
			sc.note(fault.SuspectPI, i, t.Name)
		}
	}
	return true
}

func holdsTag(text string) bool { return strings.Contains(text, "<") }

// tagsBetween reports whether a record starts between two positions, and whether a record or an element
// around them has only one of its tags there.
func (sc *Scanner) tagsBetween(start, end int) (hasRecord, isUnbalanced bool) {
	inner, started := Scanner{Window: syntax.Window{Src: sc.Src[:end]}}, map[string]int{}
	for at := inner.find("<", start, end); at >= 0; at = inner.find("<", at+1, end) {
		if name, _ := inner.EndTagName(at); name != "" {
			isUnbalanced = isUnbalanced || started[name] == 0 && sc.Place.IsOpen(name)
			started[name] = max(started[name]-1, 0)
		} else if name = inner.NameAt(at); name != "" {
			hasRecord = hasRecord || sc.Place.IsRecord(name)
			if !inner.IsEmptyTag(at + 1) {
				started[name]++
			}
		}
	}
	for name, count := range started {
		isUnbalanced = isUnbalanced || count > 0 && sc.Place.IsRecord(name)
	}
	return hasRecord, isUnbalanced
}
