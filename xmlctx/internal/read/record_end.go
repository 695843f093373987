package read

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file decides where a record ends when its tags do not say.

const (
	never = -1
	// SettledCount is how many intact records, none with another inside, show that records do not nest.
	SettledCount = 8
	// endReach is how far a record's own end tag may follow an end tag that is not its business.
	endReach = 64 << 10
)

// goesOn matches nothing, before an island that belongs to the record.
func (s *scanner) goesOn(i int) (none, int) {
	if i >= len(s.Src) || s.partCount > s.MaxParts || s.endsRecord(i) {
		return none{}, -1
	}
	s.Defs.Budget = s.allowance - s.spent // the island pays for itself
	return none{}, i
}

func (s *scanner) endsRecord(i int) bool {
	if name := s.PlainName(i); name != "" && !s.IsRecord(name) && s.Src[i+1+len(name)] == '>' {
		return false
	}
	switch t := s.tokenAt(i); {
	case t == nil:
		return false
	case t.Kind == scan.Start || t.Kind == scan.Empty:
		return s.IsRecord(t.Name) && !s.isMentionedInside(t) && !s.nests(i, t.Name)
	case s.Base+i < s.closesAt:
		return false
	case t.Kind == scan.End && t.Name == s.record:
		return !s.isQuotedEnd(t)
	case t.Kind == scan.End:
		return !slices.Contains(s.opened, t.Name) && s.Known.Ancestors.Find(t.Name) != nil && !s.endsAhead(t.End)
	default:
		return (t.Kind == scan.Declaration || t.Kind == scan.Doctype) && !s.endsAhead(t.End)
	}
}

// nests reports whether the record that starts at i is inside the current one, and not the next.
func (s *scanner) nests(i int, name string) bool {
	if name != s.record && s.Holds(s.record, name) {
		return true
	}
	own, inner := scan.Indent(s.Src[:s.RecordStart()]), scan.Indent(s.Src[:i])
	doubtful := name == s.record && s.intactCount >= SettledCount && !s.sawNesting && (own < 0 && inner < 0 || 0 <= inner && inner <= own)
	if doubtful && s.Broken {
		return false
	}
	if s.closesAt == 0 {
		s.closesAt, s.changed = s.balancingEnd(s.record, s.start), true
	}
	if s.closesAt < s.Base+i {
		return false
	}
	s.nested, s.doubtful, s.changed = true, s.doubtful || doubtful, true
	return true
}

// pairing matches the start and end tags of one kind of record ahead of the parse. It lasts from
// item to item, so that many unclosed records cost one pass. Its positions are offsets.
type pairing struct {
	record   string
	frontier int
	open     []int
	closed   map[int]int // the end tags of records that hold others
	holding  int         // the last start of a record inside another
	parent   string      // the element around the records
	parents  int         // how many more of those are open
}

// balancingEnd returns the offset of the end tag that closes the record at an offset, or never.
func (s *scanner) balancingEnd(record string, start int) int {
	reach := s.MaxRecord
	if s.Known.SawUnclosed {
		reach = min(max(scan.Horizon, 4*s.largest), s.MaxRecord/2)
	}
	m := s.pairingFrom(record, start)
	starved, wanted := s.Starved, s.gate.Names
	wanted.Add(record)
	if m.parent != "" {
		wanted.Add(m.parent)
	}
	for s.Starved = false; m.frontier == start || len(m.open) > 0 && m.open[0] == start; {
		m.frontier = s.Base + s.SkipTags(m.frontier-s.Base, start-s.Base+reach, wanted)
		at, name, end := s.NextTag(m.frontier-s.Base, start-s.Base+reach)
		empty := name != "" && (name == record || name == m.parent) && s.Src[at+1] != '/' && s.IsEmptyTag(end)
		if name == "" || s.Starved && !s.stream.EndsAt(s.source.End()) {
			break
		}
		m.take(s.Base+at, name, s.Src[at+1] == '/', empty, s.IsRecord(name))
		m.frontier = s.Base + end
	}
	// In damaged input that has shown no nesting, a live stream is unlikely ever to close the record.
	isLeftBehind := s.Broken && !s.sawNesting && m.holding > start
	s.Starved = starved || s.Starved && (!isLeftBehind || s.OutlastsDoubt())
	if end, closed := m.closed[start]; closed && end-start <= reach {
		return end
	}
	return never
}

func (s *scanner) pairingFrom(record string, start int) *pairing {
	m := s.pairings[record]
	if m == nil || m.frontier <= start {
		if len(s.pairings) > maxOpened {
			clear(s.pairings)
		}
		m = &pairing{record: record, frontier: start, closed: map[int]int{}}
		s.pairings[record] = m
		if s.Known.Ancestors != nil {
			m.parent = s.Known.Ancestors.Name
		}
	}
	for len(m.open) > 0 && m.open[0] < start {
		m.open = m.open[1:]
	}
	return m
}

func (m *pairing) take(offset int, name string, isEnd, isEmpty, isRecord bool) {
	switch last := len(m.open) - 1; {
	case !isEnd && isRecord:
		m.holding = offset
		if name == m.record && !isEmpty {
			m.open = append(m.open, offset)
		}
	case isEnd && name == m.record && last >= 0:
		if m.holding > m.open[last] {
			m.closed[m.open[last]] = offset
		}
		m.open = m.open[:last]
	case name != m.parent || isEmpty:
	case !isEnd:
		m.parents++
	case m.parents > 0:
		m.parents--
	default: // no record outlasts its parent, so the search need not go on to the limit
		m.open = nil
	}
}

// endsAhead reports whether the next tag of a record is the end tag of the current one.
func (s *scanner) endsAhead(i int) bool {
	wanted := s.gate.Names
	wanted.Add(s.record)
	for limit := i + endReach; s.Base+i > s.endAhead; {
		at, name, end := s.NextTag(s.SkipTags(i, limit, wanted), limit)
		if name == "" || s.IsRecord(name) && (name != s.record || s.Src[at+1] != '/') {
			return false
		}
		i = end
		if name == s.record {
			s.endAhead, s.changed = s.Base+end, true
		}
	}
	return true
}

// ownEnd matches the end tag of a damaged record, or a start tag that can only be meant as that.
func (s *scanner) ownEnd(i int) (island, int) {
	found := s.tokenAt(i)
	if found == nil || found.Name != s.record {
		return island{}, -1
	}
	t := s.scratch.tokens.next()
	*t = *found
	if t.Kind != scan.End {
		if t.Kind != scan.Start || len(t.Attrs) > 0 || !s.opensNothing(t) {
			return island{}, -1
		}
		t.Kind, t.Faults = scan.End, append(t.Faults, fault.WrongEnd.At(s.Base+t.Start, t.Name, "<"+syntax.Clip(t.Name)+">"))
	}
	return s.islandOf(t), t.End
}

// opensNothing reports whether what follows the start tag of a record cannot be its content.
func (s *scanner) opensNothing(t *scan.Token) bool {
	after := s.SkipSpace(t.End)
	if after == len(s.Src) || s.Src[after] != '<' {
		return after == len(s.Src)
	}
	at, name, _ := s.NextTag(after, after+endReach)
	switch indent := scan.Indent(s.Src[:at]); {
	case name == "" || s.Has(after, "<![") || s.Src[at+1] == '/':
		return name != t.Name && !s.Has(after, "<![")
	case s.IsRecord(name):
		return true
	default:
		return indent > 0 && indent <= scan.Indent(s.Src[:t.Start]) && !s.endsAhead(at) && !s.Holds(t.Name, name)
	}
}
