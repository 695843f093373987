package xmlctx

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file makes a record of the values before an end tag whose start tag is lost.

// orphans returns the index of the first pending piece that belongs to such a record.
func (f *frame) orphans(record string) int {
	f.rd.catchUp(1)
	tail := len(f.pending)
	for tail > 0 && !f.pending[tail-1].endsRecord(f.rd.config) {
		tail--
	}
	f.unpackFrom(tail)
	first, values := f.strays(record)
	afterRecord := first > 0 && f.pending[first-1].record
	if len(values) > 0 && (!afterRecord || f.pending[values[0]].indent >= 0) {
		if from := f.firstValue(record, values, afterRecord); from > 0 || f.pending[first].before == nil {
			first = values[from]
		}
	}
	for first < len(f.pending) && !f.pending[first].startsElement() && f.pending[first].isBlank() {
		first++
	}
	return first
}

// unpackFrom takes apart the pending intact elements, whose drafts are gone, from an index on.
func (f *frame) unpackFrom(first int) {
	if first == len(f.pending) {
		return
	}
	entries := slices.Clone(f.pending[first:])
	f.rd.ancestors, f.pending = entries[0].before, f.pending[:first]
	var pieces []piece
	for i := range entries {
		if f.held -= entries[i].size(); entries[i].drafted != gone {
			f.hold(&entries[i])
			continue
		}
		pieces = f.rd.unpack(pieces[:0], &entries[i].piece)
		for _, pc := range pieces {
			pc.attrs = slices.Clone(pc.attrs)
			f.hold(&framePiece{piece: pc})
		}
	}
}

func (entry *framePiece) endsRecord(c *config) bool {
	return entry.record || entry.kind == scan.End && c.IsRecord(entry.name)
}

// strays finds the run of pending pieces that has no tag of the frame in it.
// It also returns the indexes of the outermost elements in that run.
func (f *frame) strays(record string) (first int, values []int) {
	ends := map[string]int{}
	for first = len(f.pending); first > 0; first-- {
		entry := &f.pending[first-1]
		if entry.endsRecord(f.rd.config) || entry.kind == scan.Declaration || entry.kind == scan.Doctype {
			break
		}
		if entry.kind == scan.End {
			ends[entry.name]++
		}
		if entry.kind != scan.Start {
			continue
		}
		isLeaf := entry.before != nil && first < len(f.pending) && !f.pending[first].isBlank()
		if ends[entry.name] > 0 {
			ends[entry.name]--
		} else if !isLeaf && !f.rd.shape.Allows(record, entry.name) {
			break
		}
	}
	for i := first; i < len(f.pending); i++ {
		entry := &f.pending[i]
		if closed := entry.before.find(entry.name); entry.kind == scan.End && closed != nil && closed.offset < f.pending[first].offset {
			first, values = i+1, nil
		} else if entry.startsElement() && entry.before == f.pending[first].before {
			values = append(values, i)
		}
	}
	return first, values
}

// firstValue tells a record's values from the header of a feed before them, by indentation or by shape.
func (f *frame) firstValue(record string, values []int, afterRecord bool) int {
	last := len(values) - 1
	for n, indent := last, f.pending[values[last]].indent; n >= 0; n-- {
		if own := f.pending[values[n]].indent; 0 <= own && own < indent {
			return n + 1
		}
	}
	if afterRecord || !f.rd.shape.Knows(record) && !f.rd.preview(record) {
		return 0
	}
	seen := map[string]bool{f.pending[values[last]].name: true}
	for n := last - 1; n >= 0; n-- {
		name := f.pending[values[n]].name
		if !f.rd.shape.Allows(record, name) || seen[name] && name != f.pending[values[n+1]].name {
			return n + 1
		}
		seen[name] = true
	}
	return 0
}

func (f *frame) adoptOrphans(first int, end *piece) error {
	rd, head := f.rd, &f.pending[first]
	start := piece{kind: scan.Start, name: end.name, offset: head.offset, indent: end.indent, source: head.source}
	start.fail(scan.Lost, "</"+scan.Clip(end.name)+"> has no start tag", "the values before it are a record of their own")

	pieces := append(make([]piece, 0, len(f.pending)-first+2), start)
	for i := first; i < len(f.pending); i++ {
		pieces, f.held = append(pieces, f.pending[i].piece), f.held-f.pending[i].size()
	}
	pieces = append(pieces, *end)

	if head.source != end.source {
		pieces[0].source = joinSources(pieces)
	}
	rd.ancestors = head.before
	clear(f.pending[first:])
	f.pending = f.pending[:first]
	return rd.mendRecord(pieces, false)
}

// joinSources returns one source for pieces from a run of windows, which overlap.
func joinSources(pieces []piece) *source {
	var text strings.Builder
	origin := pieces[0].source.locate(pieces[0].offset)
	for i := range pieces {
		in := pieces[i].source
		if done := origin.Offset + text.Len() - in.origin.Offset; 0 <= done && done < len(in.text) {
			text.WriteString(in.text[done:])
		}
	}
	return &source{file: pieces[0].source.file, text: text.String(), origin: origin}
}
