package read

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file has the terminals that find records, elements and markup.

const (
	// maxRun is how much of what lies outside records is read as one island.
	maxRun = 4 << 10
	// MaxRunDepth is how deep the elements of such an island may be nested.
	MaxRunDepth = 256
)

func (s *scanner) skipBlanks(i int) int {
	if i >= len(s.Src) || s.Src[i] > ' ' {
		return i
	}
	return scan.SpaceEnd(s.Src[:min(i+s.MaxRecord, len(s.Src))], i)
}

// intactOutside takes the usual item outside records: white space, and then elements, an end tag, a comment or an instruction.
func (s *scanner) intactOutside(from int) (item, int) {
	i, take := s.skipBlanks(from), (*scanner).elements
	s.seeFrom(i)
	if s.Has(i, "</") && s.IsPlainTag(i) || s.Has(i, "<!--") || s.Has(i, "<?") {
		take = (*scanner).markup
	}
	only, end := take(s, i)
	if end < 0 {
		return item{}, -1
	}
	found := s.scratch.findings.next()
	found.first, found.end, found.progress = only, only.end, s.lastProgress()
	return item{findings: found}, end
}

// lastProgress is for a terminal that ends its item, so that no other needs the property.
func (s *scanner) lastProgress() *progress {
	s.settle()
	if !s.changed {
		return &noProgress
	}
	s.loaded, s.changed = nil, false
	return s.savedProgress()
}

// endIsQuoted reports whether the element that ends at a position goes on, though it seems whole.
func (s *scanner) endIsQuoted(end int) bool {
	return s.mayEndInQuote(end) && s.isQuotedEnd(&scan.Token{Name: s.record, Start: end - len("</>") - len(s.record), End: end})
}

func (s *scanner) mayEndInQuote(end int) bool {
	tag := end - len("</>") - len(s.record)
	return tag > 0 && s.MayBeQuoted(tag) && s.Has(tag, "</")
}

// gateAt returns the gate for what starts at i. It watches every tag that admits may refuse.
func (s *scanner) gateAt(i int) *tree.Gate {
	g := &s.gate
	g.Depth, g.From = s.MaxDepth, math.MaxInt
	if s.record == "" {
		g.Depth, g.From = min(s.MaxDepth, MaxRunDepth), i+maxRun
	}
	if s.Raw != nil || s.Flat != nil || s.AutoClose != nil || s.HasWildcard && !s.Records.Has(s.record) {
		g.Depth = 0
	}
	return g
}

// admits reports whether the strict scanner may take the element with a start tag.
func (s *scanner) admits(at int, name, parent string, depth int) bool {
	switch {
	case depth >= s.MaxDepth || s.Raw.Has(name) || s.Flat.Has(parent) || s.closesItself(name):
		return false
	case s.record != "":
		return s.Base+at == s.start || !s.IsRecord(name) || !s.isAhead && !s.liesInValue(at, name) && s.nests(at, name)
	default:
		return at-s.runFrom < maxRun && depth < MaxRunDepth && !s.IsRecord(name)
	}
}

func (s *scanner) recordStart(from int) (none, int) {
	i := s.skipBlanks(from)
	s.seeFrom(i)
	t := s.recordTagAt(i)
	if t == nil {
		return none{}, -1
	}
	s.Defs.Budget = s.allowance - s.spent // the first island pays for the tag
	s.record, s.start, s.changed = t.Name, s.Base+i, true
	return none{}, i
}

func (s *scanner) noRecord(i int) (none, int) {
	if s.recordTagAt(i) != nil {
		return none{}, -1
	}
	s.Defs.Budget = s.allowance - s.spent
	return none{}, i
}

// recordTagAt returns the tag at i if it starts a record.
func (s *scanner) recordTagAt(i int) *scan.Token {
	if name := s.PlainName(i); name != "" && !s.IsRecord(name) && s.Src[i+1+len(name)] == '>' || s.Has(i, "</") || s.Has(i, "<!") {
		return nil
	}
	t := s.tokenAt(i)
	if t == nil || t.Kind != scan.Start && t.Kind != scan.Empty || !s.IsRecord(t.Name) || s.isMentionedOutside(i) {
		return nil
	}
	return t
}

func (s *scanner) assumeBroken(i int) (none, int) {
	s.Broken = true
	return none{}, i
}

// complete matches nothing, where the first island of a record is all of it.
func (s *scanner) complete(i int) ([]island, int) {
	if !s.isWhole {
		return nil, -1
	}
	return nil, i
}

// element takes what is intact of an element in a damaged record.
func (s *scanner) element(i int) (island, int) {
	s.builder.Reset(s.source)
	end, whole := s.builder.Scan(&s.Scanner, i, s.gateAt(i))
	if end == i {
		return island{}, -1
	}
	parts := s.parts()
	s.isWhole = whole
	if whole && s.Base+i == s.start && s.endIsQuoted(end) {
		return island{}, -1 // its tags are taken one by one
	}
	for _, part := range parts {
		if !part.Whole {
			s.open(s.Src[part.Start+1 : part.NameEnd])
		}
	}
	s.partCount, s.changed = s.partCount+len(parts), true
	return island{start: s.Base + i, end: s.Base + end, parts: parts}, end
}

// elements takes what is intact of an element outside records. Where only records are wanted, it goes on with its siblings.
func (s *scanner) elements(start int) (found island, end int) {
	if s.Markdown || s.HasWildcard {
		return island{}, -1 // what comes after each tag has to be looked at
	}
	merges := s.RecordsOnly && s.Known.Ancestors != nil
	s.builder.Reset(s.source)
	s.runFrom, end = start, start
	// Stopping short loses nothing, and lets out the tags that a live stream has sent.
	s.Glance(func() {
		for i, whole := start, true; whole; i = s.skipBlanks(end) {
			var next int
			if next, whole = s.builder.Scan(&s.Scanner, i, s.gateAt(start)); next > i {
				end = next
			}
			whole = whole && merges
		}
	})
	if end == start {
		return island{}, -1
	}
	parts := s.parts()
	if merges {
		parts = mergeWhole(parts)
	}
	return island{start: s.Base + start, end: s.Base + end, parts: parts}, end
}

func (s *scanner) parts() []tree.Part {
	return s.builder.AppendParts(s.scratch.parts.take(s.builder.PartCount())[:0])
}

// mergeWhole makes one part of each row of whole elements.
func mergeWhole(parts []tree.Part) []tree.Part {
	merged := parts[:1]
	for _, part := range parts[1:] {
		if last := &merged[len(merged)-1]; last.Whole && part.Whole {
			last.End = part.End
		} else {
			merged = append(merged, part)
		}
	}
	return merged
}

// tokenAt returns the markup at i, or nil if there is none. It lasts until the next call.
func (s *scanner) tokenAt(i int) *scan.Token {
	t := &s.token
	if s.tokenIn == s.source && t.Start == i && t.End <= len(s.Src) {
		return t
	}
	s.tokenIn = nil
	if !s.Has(i, "<") || !s.Markup(i, t) {
		return nil
	}
	// Several terminals ask about each tag of a damaged record. A good start tag is the same to all.
	if (t.Kind == scan.Start || t.Kind == scan.Empty) && t.Faults == nil && s.usedDefs == nil && !s.Starved {
		s.tokenIn = s.source
	}
	return t
}

func (s *scanner) markup(i int) (island, int) {
	found := s.tokenAt(i)
	if found == nil {
		return island{}, -1
	}
	t := s.scratch.tokens.next()
	*t = *found
	switch {
	case s.IsRecord(t.Name) && s.readAsText(t):
	case t.Kind == scan.Start && s.Raw.Has(t.Name):
		s.RawElement(t, s.SGML)
	case t.Kind == scan.Start && s.closesItself(t.Name) && s.EndTag(t.End, t.Name) < 0:
		t.Kind, t.Faults = scan.Empty, append(t.Faults, fault.AutoClosed.At(s.Base+t.Start, t.Name))
	case t.Kind == scan.Start:
		s.open(t.Name)
	}
	if s.record != "" {
		s.partCount, s.isWhole, s.changed = s.partCount+1, t.Kind != scan.Start, true
	}
	return s.islandOf(t), t.End
}

func (s *scanner) closesItself(name string) bool {
	return slices.ContainsFunc(s.AutoClose, func(listed string) bool { return strings.EqualFold(listed, syntax.Local(name)) })
}

func (s *scanner) islandOf(t *scan.Token) island {
	return island{start: s.Base + t.Start, end: s.Base + t.End, token: t}
}

// blanks is the usual water: white space up to a plain tag.
func (s *scanner) blanks(from int) (none, int) {
	if i := s.skipBlanks(from); s.IsPlainTag(i) {
		return none{}, i
	}
	return none{}, -1
}

// startOfMarkup matches a "<" that is not text, or that lies beyond the limit on a record.
func (s *scanner) startOfMarkup(i int) (none, int) {
	if i >= len(s.Src) || s.IsPlainTag(i) || s.tokenAt(i) != nil {
		return none{}, i + 1
	}
	return none{}, -1
}

func (s *scanner) startOfDoctype(i int) (none, int) {
	if s.Has(i, "<!D") || s.Has(i, "<!d") {
		if t := s.tokenAt(i); t != nil && t.Kind == scan.Doctype {
			return none{}, t.End
		}
	}
	return none{}, -1
}
