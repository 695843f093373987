package mend

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file finds an end tag that a value only quotes: "<body>End it with </body> and a newline.</body>".

// quoteReach is how many items may lie between the quoted end tag and the real one.
const quoteReach = 256

func (m *Mender) reopenQuotedEnds() {
	var spare map[string]int
	for i := 0; i+2 < len(m.items); i++ {
		it, next := &m.items[i], &m.items[i+1]
		if it.Class != Whole && it.Class != End || next.Class != Text || it.Fixed || next.Piece.Kind != scan.Text || !m.closesAgain(i) {
			continue
		}
		if !m.followsWords(i) && m.items[i+2].Class == End && scan.IsLineOfItsOwn(next.Piece.Text) {
			continue // the next value has lost its start tag
		}
		if spare == nil {
			spare = m.spareEnds()
		}
		spare[it.Name]--
		switch pc := it.Piece; {
		case spare[it.Name] < 0: // the later end tag is that of an element around this one
		case it.Class == End && i > 0 && (m.items[i-1].Class == Text || m.followsWords(i)):
			var text stringBuilder
			text.addText(pc)
			pc.Kind, pc.Text, pc.Faults, it.Class = scan.Text, text.String(), text.faults, Text
			pc.Fail(fault.QuotedEnd, pc.Name)
		case it.Class == Whole && pc.IsWhole():
			reopen(it, m.items[i+1:i+2])
		}
	}
}

// closesAgain reports whether the next tag with the name of the item at i is an end tag that can end a value.
func (m *Mender) closesAgain(i int) bool {
	name := m.items[i].Name
	for j := i + 2; j < min(i+quoteReach, len(m.items)); j++ {
		if it := &m.items[j]; isTag(*it) && (it.Name == name || it.Fixed) {
			return it.Class == End && (m.items[j-1].Class == Text || m.followsWords(i))
		}
	}
	return false
}

// followsWords reports whether the end tag that an item is, or ends with, comes after a space or a quote on its line.
func (m *Mender) followsWords(i int) bool {
	before := m.items[i].Piece.Written
	if m.items[i].Class == Whole {
		before = before[:max(strings.LastIndexByte(before, '<'), 0)]
	} else if i > 0 && m.items[i-1].Piece != nil {
		before = m.items[i-1].Piece.Text
	}
	return before != "" && scan.Indent(before) < 0 && strings.IndexByte(" `'\"", before[len(before)-1]) >= 0
}

// spareEnds counts how many more end tags there are of each name than start tags.
func (m *Mender) spareEnds() map[string]int {
	spare := map[string]int{}
	for i := range m.items {
		if it := &m.items[i]; it.Class == Start || it.Class == End {
			spare[it.Name] += count(it.Class == End) - count(it.Class == Start)
		}
	}
	return spare
}

// reopen leaves only the start tag of an intact element. The rest of it goes before the text that follows.
func reopen(it *Item, next []Item) {
	parts, following := it.Piece.Unpack(nil), next[0].Piece
	if len(parts) < 3 || parts[len(parts)-2].IsBlank() {
		return
	}
	var text stringBuilder
	for i := range parts[1:] {
		text.addText(&parts[1+i])
	}
	text.keep([]fault.Fault{fault.QuotedEnd.At(parts[len(parts)-1].Offset, it.Name)})
	text.addWords(following)
	following.Text, following.Faults, following.Offset = text.String(), text.faults, parts[1].Offset
	if following.Written != "" {
		following.Written = it.Piece.Written[len(parts[0].Written):] + following.Written
	}
	following.Source, *it.Piece = sourceOf(it.Piece, next), parts[0]
	*it = ItemFor(it.Piece)
}
