package mend

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file makes one piece of text of the content that has been found to be that.

func (m *Mender) collapseContent() {
	for i := 0; i < len(m.items); i++ {
		it := &m.items[i]
		if it.Class != Start || it.content == asMarkup {
			continue
		}
		end := int(it.partner)
		if end < 0 {
			end = m.endOfHTML(m.afterTagsInValue(i), m.HTML.Has(it.Name) || m.Text.Has(it.Name))
		}
		if content := m.items[i+1 : end]; slices.ContainsFunc(content, isTag) {
			m.collapse(it, content)
		}
		i = end - 1
	}
}

func isTag(it Item) bool { return it.Class != Text && it.Class != Ignored }

// endOfHTML returns the first item from i on that is neither text nor HTML. Unless a string has
// been asked for, that is only HTML in running text.
func (m *Mender) endOfHTML(i int, asked bool) int {
	for ; i < len(m.items); i = max(i, int(m.items[i].partner)) + 1 {
		it := &m.items[i]
		if isTag(*it) && (!asked && !isVoid(it) && !m.isInlineHTML(i) || it.Fixed || it.Class == Reset || it.signs&fixedItem != 0 || likenessOf(it) == notHTML || it.Class == End && it.partner >= 0) {
			break
		}
	}
	return i
}

// collapse puts all the content into its first piece, and empties the others.
func (m *Mender) collapse(owner *Item, content []Item) {
	var text stringBuilder
	for i := range content {
		it := &content[i]
		isLoose := (it.Class == Start || it.Class == End) && it.partner < 0
		switch {
		case owner.content == asHTML:
			text.addHTML(it.Piece)
		case owner.content == asWords && !isLoose:
			text.addWords(it.Piece)
		default:
			text.addText(it.Piece)
		}
		if isLoose && owner.content != asHTML && len(text.faults) <= fault.MaxListed {
			tag := "<" + "/"[:count(it.Class == End)] + syntax.Clip(it.Name) + ">"
			text.faults = append(text.faults, fault.TagInText.At(it.Piece.Offset, owner.Name, tag))
		}
	}
	// Something must say so, unless the user has asked for a string.
	if isAsked := m.HTML.Has(owner.Name) || m.Text.Has(owner.Name); !isAsked && owner.content == asHTML {
		text.faults = append(text.faults, fault.BrokenHTML.At(owner.Piece.Offset, owner.Name))
	} else if !isAsked && !slices.ContainsFunc(text.faults, fault.IsIllegal) {
		text.faults = append(text.faults, fault.BrokenText.At(owner.Piece.Offset, owner.Name))
	}
	if m.Rewrites && text.droppedTags {
		text.faults = append(text.faults, fault.DroppedTags.At(owner.Piece.Offset, owner.Name))
	}
	source := sourceOf(owner.Piece, content)
	for i := range content {
		pc := content[i].Piece
		*pc = piece.Piece{Kind: scan.Debris, Indent: -1, Offset: pc.Offset, Source: pc.Source, Defs: pc.Defs}
		content[i] = Item{Piece: pc, partner: -1}
	}
	first := &content[0]
	first.Class, first.Piece.Kind, first.Piece.Text, first.Piece.Faults = Text, scan.Text, text.String(), text.faults
	first.Piece.Source = source
}

// sourceOf returns a source that has a piece and the items after it. Outside records they may be in several windows.
func sourceOf(first *piece.Piece, rest []Item) *scan.Source {
	if rest[len(rest)-1].Piece.Source == first.Source {
		return first.Source
	}
	pieces := []piece.Piece{*first}
	for _, it := range rest {
		if it.Piece.Source != pieces[len(pieces)-1].Source {
			pieces = append(pieces, *it.Piece)
		}
	}
	return piece.JoinSources(pieces)
}

// stringBuilder joins pieces, and keeps those of their faults that still matter in a string.
type stringBuilder struct {
	tree.Words
	faults      []fault.Fault
	droppedTags bool
}

func (b *stringBuilder) keep(faults []fault.Fault) {
	if len(b.faults) <= fault.MaxListed {
		b.faults = append(b.faults, faults...)
	}
}

func isAboutBytes(f fault.Fault) bool {
	return f.Kind == fault.WesternByte || f.Kind == fault.ForeignBytes || f.Kind == fault.UndecodableBytes ||
		f.Kind == fault.SurrogateBytes || f.Kind == fault.ForbiddenCharacter
}

func (b *stringBuilder) addWritten(written string, offset int) {
	sc := scan.Scanner{Window: syntax.Window{Src: written}, Base: offset}
	b.WriteString(sc.Verbatim(0, len(written)))
	b.keep(sc.TakeFaults())
}

// addHTML adds a piece as it is written, but without the marks of CDATA.
func (b *stringBuilder) addHTML(pc *piece.Piece) {
	switch {
	case pc.Kind == scan.CDATA:
		b.addWords(pc)
	case pc.IsCompound() && strings.Contains(pc.Written, "<![CDATA["):
		for _, part := range pc.Unpack(nil) {
			b.addHTML(&part)
		}
	case pc.Written == "" || len(pc.Defs.Entities) > 0 && pc.IsIntact() && strings.Contains(pc.Written, "&"): // HTML knows no DTD
		b.Write(pc.AppendXML(nil))
		b.keep(pc.Faults)
	default:
		b.addWritten(pc.Written, pc.Offset)
	}
}

// addText adds tags as they are written, and text as it is decoded.
func (b *stringBuilder) addText(pc *piece.Piece) {
	parts := []piece.Piece{*pc}
	if pc.IsCompound() {
		parts = pc.Unpack(nil)
	}
	for i := range parts {
		if part := &parts[i]; part.Kind == scan.Text || part.Kind == scan.CDATA {
			b.addWords(part)
		} else {
			b.addHTML(part)
		}
	}
}

// addWords adds text, and no tags.
func (b *stringBuilder) addWords(pc *piece.Piece) {
	b.keep(pc.Faults)
	pc.Tokens(func(t *scan.Token) {
		switch t.Kind {
		case scan.Text, scan.CDATA:
			b.Text(t.Text)
		case scan.Start, scan.Empty, scan.End:
			b.droppedTags = true
			b.Tag(t.Name, t.Kind == scan.Empty)
		default:
		}
	})
}
