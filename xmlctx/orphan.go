package xmlctx

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file makes a record of the values before an end tag whose start tag is lost.

// orphans returns the index of the first pending piece that belongs to such a record.
func (f *frame) orphans(record string) int {
	first, values := f.strays(record)
	afterRecord := first > 0 && f.pending[first-1].record
	if len(values) > 0 && (!afterRecord || f.pending[values[0]].indent >= 0) {
		if from := f.firstValue(record, values, afterRecord); from > 0 || f.pending[first].before == nil {
			first = values[from]
		}
	}
	for first < len(f.pending) && f.pending[first].element == nil && f.pending[first].isBlank() {
		first++
	}
	return first
}

// strays finds the run of pending pieces that has no tag of the frame in it.
// It also returns the indexes of the outermost elements in that run.
func (f *frame) strays(record string) (first int, values []int) {
	ends := map[string]int{}
	for first = len(f.pending); first > 0; first-- {
		entry := &f.pending[first-1]
		if entry.record || entry.kind == scan.Declaration || entry.kind == scan.Doctype || entry.kind == scan.End && f.rd.IsRecord(entry.name) {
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
		} else if entry.element != nil && entry.before == f.pending[first].before {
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
	rd, head, record := f.rd, &f.pending[first], new(Record)
	start := piece{kind: scan.Start, name: end.name, offset: head.offset, indent: end.indent, source: &record.source}
	start.element = rd.newElement(end.name, nil, head.offset)
	start.fail(scan.Lost, "</"+scan.Clip(end.name)+"> has no start tag", "the values before it are a record of their own")

	pieces := append(make([]piece, 0, len(f.pending)-first+2), start)
	for i := first; i < len(f.pending); i++ {
		pieces, f.held = append(pieces, f.pending[i].piece), f.held-f.pending[i].size()
	}
	pieces = append(pieces, *end)

	// The pieces come from a run of items, each with its own source.
	var text strings.Builder
	for i := 1; i < len(pieces); i++ {
		if pieces[i].source != pieces[i-1].source {
			text.WriteString(pieces[i].source.text)
		}
	}
	record.source.text, record.source.origin = text.String(), head.source.origin
	rd.ancestors = head.before
	clear(f.pending[first:])
	f.pending = f.pending[:first]
	return rd.mendRecord(record, pieces, false)
}
