package mend

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file gives a value that has lost its start tag the name in its end tag: "<key>q</key>rain</value>".

// endOfLostValue returns the end tag of such a value, if one starts at an item in a parent, or else 0.
func (m *Mender) endOfLostValue(parent, i int) (end int) {
	previous := i - 1
	for m.items[i].Class == Text && m.items[previous].Class == Ignored {
		previous--
	}
	before, owner := &m.items[previous], m.items[parent].Name
	isFirst := previous == parent
	if m.items[i].Class != Text || !isFirst && before.Class != Whole && (before.Class != End || before.partner < 0) {
		return 0
	}
	for end = i; end < len(m.items) && !isTag(m.items[end]); {
		end++
	}
	if end == len(m.items) || m.items[end].Class != End || m.items[end].partner >= 0 || !m.setting.Record || m.isHintedLeaf(owner) {
		return 0
	}
	tag, kind, text := &m.items[end], m.Shape.kinds[owner], m.items[i].Piece.Text
	var isValue bool
	switch isChild := kind.find(tag.Name, 0) >= 0; {
	case tag.Name == owner || tag.Name == "" || isChild && !m.Shape.kinds[tag.Name].isLeaf():
	case isFirst: // the parent's own text may come before it, and only a line break can part the two
		isValue = isChild && m.items[parent].partner >= 0 && (!kind.text || end == i+1 && ownTextSize(text) > 0)
	case isChild:
		isValue = true
	default:
		next := m.after(end)
		inSentence := goesOnSentence(text) || next < len(m.items) && m.items[next].Class == Text
		isValue = !inSentence && !kind.isLeaf() && likenessOf(tag) != surelyHTML && likenessOf(before) != surelyHTML
	}
	return end * count(isValue)
}

// goesOnSentence reports whether a text starts with a space, or with punctuation and a space, unlike "./path".
func goesOnSentence(text string) bool {
	rest := strings.TrimLeft(text, `.,;:?!)'"`)
	return rest == "" || rest[0] == ' '
}

// ownTextSize returns the size of all but the last line of a text, or 0 if that is blank.
func ownTextSize(text string) int {
	size := max(strings.LastIndexByte(strings.TrimRight(text, scan.Space), '\n'), 0)
	return size * count(!scan.IsBlank(text[:size]))
}

// restoreValues makes one element of each such value, in the place of its end tag.
func (m *Mender) restoreValues() {
	for parent := range m.items {
		it := &m.items[parent]
		if it.Class != Start || it.content != asMarkup || it.partner < 0 && parent > 0 {
			continue
		}
		for i := parent + 1; i < len(m.items) && i != int(it.partner); i = max(i, int(m.items[i].partner)) + 1 {
			if end := m.endOfLostValue(parent, i); end > 0 {
				m.restoreValue(m.items[i:end+1], m.firstIn(parent) == i && m.Shape.kinds[it.Name].text)
			}
		}
	}
}

func (m *Mender) restoreValue(items []Item, hasOwnText bool) {
	var value stringBuilder
	first, tag := items[0].Piece, items[len(items)-1].Piece
	own, offset := "", first.Offset
	if hasOwnText {
		own, first.Text = first.Text[:ownTextSize(first.Text)], first.Text[ownTextSize(first.Text):]
	}
	if scan.IsLineOfItsOwn(first.Text) { // the line break and the indentation were before the start tag
		first.Text = strings.TrimLeft(first.Text, scan.Space)
	}
	for i, it := range items[:len(items)-1] {
		if pc := it.Piece; pc.Kind == scan.Text || pc.Kind == scan.CDATA {
			value.Text(pc.Text)
		}
		value.keep(it.Piece.Faults)
		*it.Piece = piece.Piece{Kind: scan.Debris, Indent: -1, Offset: it.Piece.Offset, Source: it.Piece.Source, Defs: it.Piece.Defs}
		items[i] = Item{Piece: it.Piece, partner: -1}
	}
	if own != "" {
		first.Kind, first.Text, items[0].Class = scan.Text, own, Text
	}
	tag.Fail(fault.LostValueStart, tag.Name)
	tag.Kind, tag.Offset, tag.Indent, tag.Text, tag.Written = scan.Element, offset, -1, value.String(), ""
	tag.Faults = append(value.faults, tag.Faults...)
	items[len(items)-1] = Item{Piece: tag, Name: tag.Name, Indent: -1, Class: Whole, partner: -1}
}
