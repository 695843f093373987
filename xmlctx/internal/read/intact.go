package read

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file has the terminal for records that need no mending.

const (
	// maxRow is how much input may be read as one value of the grammar, which saves a parse for each record.
	maxRow = 16 << 10
	// maxRowRecord is the size of a record beside which that saving is not worth a scan that may be wasted.
	maxRowRecord = 4 << 10
)

// intactRecords takes the usual items: white space, and a record that needs no mending.
func (s *scanner) intactRecords(from int) (item, int) {
	i := s.skipBlanks(from)
	s.seeFrom(i)
	if !s.startsRecord(i) {
		return item{}, -1
	}
	s.builder.Reset(s.source)
	end, whole := s.builder.Scan(&s.Scanner, i, s.gateAt(i))
	if !whole && s.Starved && !s.isClipped() && !s.stream.EndsAt(s.source.End()) {
		return item{}, from // the item is parsed again with more, so the other options would be wasted
	}
	if !whole || s.MayBeQuoted(i) && s.isMentionedOutside(i) || s.endIsQuoted(end) {
		return item{}, -1
	}
	var found item
	if last := s.lastProgress(); last != &noProgress {
		found.findings = s.scratch.findings.next()
		found.progress = last
	} else if s.isSteady() && !s.Starved && end-i <= maxRowRecord {
		end, found.followers = s.followers(i, end)
	}
	found.intact = s.arena.Keep(&s.builder, &tree.Setting{
		Source: s.source, Namespaces: s.Known.Ancestors.Scope(), Defs: s.usedDefs, KeepSpace: s.KeepSpace, View: s.View,
	})
	return found, end
}

// startsRecord makes the element at i the current record, if it has the name of one.
func (s *scanner) startsRecord(i int) bool {
	name := s.NameAt(i)
	if name == "" || !s.IsRecord(name) {
		return false
	}
	s.record, s.start = name, s.Base+i
	return true
}

// isSteady reports whether more intact records would change nothing that their scanning depends on.
func (s *scanner) isSteady() bool {
	return s.afterIntact && s.RecordsOnly && s.Known.Ancestors != nil && s.usedDefs == nil
}

// followers adds to the builder the records after the one between two positions, as long as there is
// no doubt about them. It returns the end of the last, and their number.
func (s *scanner) followers(start, end int) (_, count int) {
	// With the end of the window out of sight, no scanner waits for more.
	s.Src, s.isAhead = s.Src[:max(min(len(s.Src), len(s.source.Text)-1), end)], true
	for limit, size := min(start+maxRow, len(s.Src)), end-start; end+size < limit && size <= maxRowRecord; count++ {
		i, before := s.skipBlanks(end), s.builder.Size()
		if !s.startsRecord(i) || s.MayBeQuoted(i) {
			break
		}
		next, whole := s.builder.Scan(&s.Scanner, i, &s.gate)
		s.settle()
		if !whole || s.Starved || s.changed || s.mayEndInQuote(next) {
			s.builder.Rewind(before)
			break
		}
		end, size = next, next-i
	}
	s.progress, s.changed, s.Starved, s.isAhead = noProgress, false, false, false
	s.Broken, s.Vouched = s.Known.Broken, s.hasVouched
	return end, count
}
