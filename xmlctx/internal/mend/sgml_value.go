package mend

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the tags that are words in the value of an SGML leaf: "<NAME>PAY <ACME> LTD".

// afterTagsInValue returns the item after the last such tag, or else after the unclosed start tag.
func (m *Mender) afterTagsInValue(start int) int {
	next := start + 1
	for m.SGML && next+1 < len(m.items) && m.items[next].Class == Text && m.standsInValue(start, next+1) {
		next += 2
	}
	return next
}

// standsInValue is for a tag that follows text. Its name must be no field elsewhere.
func (m *Mender) standsInValue(start, i int) bool {
	leaf, tag := &m.items[start], &m.items[i]
	if tag.Class != Start || tag.partner >= 0 || tag.Fixed || tag.Indent >= 0 || m.Shape.HasMet(tag.Name) || m.isHintedLeaf(tag.Name) || m.Empty.Has(tag.Name) {
		return false
	}
	before, isHinted, hasOwnLine := m.items[i-1].Piece.Text, m.isHintedLeaf(leaf.Name), leaf.Indent >= 0
	if isHinted && hasOwnLine && !strings.Contains(before, "\n") && m.endsLine(i) {
		return true
	}
	if strings.LastIndexAny(before, " (\"'") != len(before)-1 || i+1 == len(m.items) || m.items[i+1].Piece == nil {
		return false
	}
	// Where a space follows the tags of fields too, one after this tag shows nothing.
	after := m.items[i+1].Piece.Text
	if after == "" || !isHinted && strings.HasPrefix(m.items[start+1].Piece.Text, " ") {
		return false
	}
	return scan.FollowsWord(after[0]) || hasOwnLine && syntax.IsSpace(after[0])
}

// endsLine reports whether an item is the last tag on its line.
func (m *Mender) endsLine(i int) bool {
	for i++; i < len(m.items); i++ {
		if isTag(m.items[i]) {
			return m.items[i].Indent >= 0
		}
	}
	return false
}
