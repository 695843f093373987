// Package buffer is the text of a file as an editor has it, and the way between its positions and offsets.
//
// Offsets count the bytes after any byte-order mark, which no grammar gets to see. No conversion
// reads a whole line, however long that is.
package buffer

import (
	"sort"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/atoll-peg/atoll/peg"
)

// Encoding is what the characters of a position count.
type Encoding uint8

// The encodings.
const (
	UTF16 Encoding = iota
	UTF8
)

const byteOrderMark = "\uFEFF"

// Buffer is a text. It never changes.
type Buffer struct {
	encoding Encoding
	text     peg.Text
	// units has the same offsets and lines as text, but a character for each unit of UTF-16.
	// So its columns are those of the protocol.
	units peg.Text
	mark  int // the size of the byte-order mark, if there is one
}

// New returns a buffer with a text.
func New(text string, encoding Encoding) Buffer {
	b, _ := Buffer{encoding: encoding}.replace(peg.Span{}, text)
	return b
}

// Len returns the length in bytes.
func (b Buffer) Len() int { return b.text.Len() - b.mark }

// String returns all of the text.
func (b Buffer) String() string { return b.Slice(peg.Span{End: b.Len()}) }

// Slice returns a part of the text.
func (b Buffer) Slice(span peg.Span) string {
	return b.text.Slice(peg.Span{Start: max(span.Start, 0) + b.mark, End: span.End + b.mark})
}

// Edit is a change to a text.
type Edit struct {
	Span peg.Span
	Text string
}

// Change replaces a range, or everything if that is nil. It also returns what that comes to in offsets.
func (b Buffer) Change(where *protocol.Range, text string) (Buffer, Edit) {
	if where != nil {
		return b.replace(b.between(where.Start, where.End), text)
	}
	edit := difference(b.text.String(), text)
	return b.replace(edit.Span, edit.Text)
}

// replace takes a span that counts the byte-order mark.
func (b Buffer) replace(span peg.Span, text string) (Buffer, Edit) {
	next := Buffer{encoding: b.encoding, text: b.text.Replace(span, text)}
	if units := inUnits(text); b.encoding == UTF8 || b.units == b.text && units == text {
		next.units = next.text
	} else {
		next.units = b.units.Replace(span, units)
	}
	if next.text.Slice(peg.Span{End: len(byteOrderMark)}) == byteOrderMark {
		next.mark = len(byteOrderMark)
	}
	if next.mark != b.mark || span.Start < b.mark {
		return next, difference(b.String(), next.String())
	}
	return next, Edit{peg.Span{Start: span.Start - b.mark, End: span.End - b.mark}, text}
}

// inUnits replaces each character of two units by two of the same total size, and hides byte-order marks, which are no columns.
func inUnits(text string) string {
	var units []byte
	for i, r := range text {
		if r != '\uFEFF' && r <= 0xFFFF {
			continue
		}
		if units == nil {
			units = []byte(text)
		}
		if r == '\uFEFF' {
			copy(units[i:], "€")
		} else {
			copy(units[i:], "éé")
		}
	}
	if units == nil {
		return text
	}
	return string(units)
}

// difference returns the one edit that leaves out what two texts have in common at their ends.
func difference(old, text string) Edit {
	startsCharacter := func(s string, i int) bool { return i == len(s) || utf8.RuneStart(s[i]) }
	start, tail := 0, 0
	for start < min(len(old), len(text)) && old[start] == text[start] {
		start++
	}
	for start > 0 && !startsCharacter(old, start) {
		start--
	}
	for tail < min(len(old), len(text))-start && old[len(old)-1-tail] == text[len(text)-1-tail] {
		tail++
	}
	for !startsCharacter(old, len(old)-tail) {
		tail--
	}
	return Edit{peg.Span{Start: start, End: len(old) - tail}, text[start : len(text)-tail]}
}

// Offset returns the offset of a position. One beyond its line means the end of that, one beyond
// the last line the end of the text, and one inside a character the start of that.
func (b Buffer) Offset(at protocol.Position) int { return max(b.find(at)-b.mark, 0) }

// Span returns the offsets of a range, whose ends may be in either order.
func (b Buffer) Span(where protocol.Range) peg.Span {
	span := b.between(where.Start, where.End)
	return peg.Span{Start: max(span.Start-b.mark, 0), End: max(span.End-b.mark, 0)}
}

func (b Buffer) between(one, other protocol.Position) peg.Span {
	start, end := b.find(one), b.find(other)
	return peg.Span{Start: min(start, end), End: max(start, end)}
}

func (b Buffer) find(at protocol.Position) int {
	if int64(at.Line) >= int64(b.text.Lines()) {
		return b.text.Len()
	}
	line := b.text.Line(int(at.Line) + 1)
	character := int(min(int64(at.Character), int64(line.End-line.Start)))
	offset := line.Start + character
	isBeyond := func(offset int) bool { return b.units.Position(startOfCharacter(b.units, offset)).Column > character }
	if b.encoding == UTF16 && !isBeyond(offset) {
		offset += sort.Search(line.End-offset, func(more int) bool { return isBeyond(offset + more) })
	}
	return startOfCharacter(b.text, offset)
}

func startOfCharacter(text peg.Text, offset int) int {
	start := max(offset-utf8.UTFMax+1, 0)
	around := text.Slice(peg.Span{Start: start, End: offset + utf8.UTFMax})
	for at := 0; at < len(around); {
		_, size := utf8.DecodeRuneInString(around[at:])
		if start+at+size > offset {
			return start + at
		}
		at += size
	}
	return offset
}

// Position returns the position of an offset, or of the nearest place that has one.
func (b Buffer) Position(offset int) protocol.Position {
	offset = startOfCharacter(b.text, min(max(offset, 0), b.Len())+b.mark)
	if b.text.Slice(peg.Span{Start: offset - 1, End: offset + 1}) == "\r\n" && offset > 0 {
		offset--
	}
	at := b.units.Position(offset)
	if b.encoding == UTF8 {
		at.Column = offset - b.text.Line(at.Line).Start + 1
	}
	return protocol.Position{Line: uint32(at.Line - 1), Character: uint32(at.Column - 1)}
}

// Range returns the positions of a span.
func (b Buffer) Range(span peg.Span) protocol.Range {
	return protocol.Range{Start: b.Position(span.Start), End: b.Position(max(span.Start, span.End))}
}

// After returns the position that follows a part of the text, which starts at a known one.
// For a short part it is quicker than [Buffer.Position]. The part must not end inside a CRLF.
func (b Buffer) After(at protocol.Position, part string) protocol.Position {
	if last := strings.LastIndexAny(part, "\r\n"); last >= 0 {
		breaks := strings.Count(part, "\n") + strings.Count(part, "\r") - strings.Count(part, "\r\n")
		at, part = protocol.Position{Line: at.Line + uint32(breaks)}, part[last+1:]
	}
	if b.encoding == UTF8 {
		at.Character += uint32(len(part))
	} else {
		at.Character += uint32(utf8.RuneCountInString(inUnits(part)))
	}
	return at
}
