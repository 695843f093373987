package read

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file tells a record's tags from mentions of them, in prose and in values.
// Each rule needs a sign that the input is not well-formed, so no intact document is read otherwise.

// readAsText makes text of a tag with a record's name, if it is only a mention.
func (s *scanner) readAsText(t *scan.Token) bool {
	kind := fault.MentionedName
	switch {
	case s.record == "" && t.Kind == scan.Start: // it would have started a record
		t.End = max(t.End, s.placeholderEnd(t))
	case s.record == "" && t.Kind == scan.End && s.Known.Ancestors.Find(t.Name) == nil && s.standsInSentence(t) && !s.Strict:
	case s.record != "" && t.Kind == scan.Start && s.Base+t.Start > s.start && s.isMentionedInside(t):
	case s.record != "" && t.Kind == scan.End && t.Name == s.record && s.Base+t.Start >= s.closesAt:
		kind = fault.QuotedEnd // it would have ended the record
	default:
		return false
	}
	t.Kind, t.Text, t.Attrs = scan.Text, s.Verbatim(t.Start, t.End), nil
	t.Faults = append(s.TakeFaults(), kind.At(s.Base+t.Start, t.Name))
	return true
}

// standsInSentence reports whether a tag has words before it, and words or punctuation after it on its line.
func (s *scanner) standsInSentence(t *scan.Token) (inSentence bool) {
	if s.MayBeQuoted(t.Start) {
		s.Glance(func() {
			next := t.End + len(" ")
			inSentence = s.Has(t.End, " ") && !s.Has(next, "<") && s.SkipSpace(next) == next && next < len(s.Src) ||
				t.End < len(s.Src) && s.Src[t.End] != ' ' && scan.FollowsWord(s.Src[t.End])
		})
	}
	return inSentence
}

func (s *scanner) isQuotedEnd(t *scan.Token) bool {
	return !s.Strict && s.Known.Ancestors.Find(t.Name) == nil && s.QuotesEndTag(t.Start, t.End, t.Name)
}

// isMentionedOutside is for a record's start tag at i, outside records: "Put it in <answer> tags."
func (s *scanner) isMentionedOutside(i int) bool {
	name := s.PlainName(i)
	if s.Strict || name == "" || !s.IsPlainTag(i) {
		return false
	}
	t := &scan.Token{Name: name, Start: i, End: i + len("<>") + len(name)}
	if s.endsWithProse(t) {
		return true
	}
	if !s.MayBeQuoted(i) {
		return false
	}
	if s.placeholderEnd(t) > 0 {
		return true
	}
	inSentence := s.standsInSentence(t)
	if next := s.SkipSpace(t.End); !inSentence && (next == t.End || !s.Has(next, s.Src[i:t.End])) {
		return false
	}
	illFormed := s.Broken || s.Known.Ancestors == nil
	for next, inside := t.End, map[string]bool{}; ; {
		at, other, end := s.NextTag(next, i+endReach)
		next = end
		switch {
		case other == "" && at < len(s.source.Text): // it is too long for a sentence
			return false
		case other == "": // it may be a record that is cut off
			return s.records > 0 && s.Src[i-2] != ':' || s.Src[i-1] != ' ' || s.Has(t.End, " tag")
		case s.Src[at+1] != '/' && s.IsRecord(other):
			return illFormed || s.balancingEnd(name, s.Base+i) == never
		case s.Src[at+1] != '/':
			inside[other] = true
		case other == name:
			return false
		case !inside[other] && s.IsOpen(other):
			illFormed = true
		}
	}
}

// endsWithProse reports whether a start tag is in the text of an element that ends with the very next tag,
// and a record starts after that: "<think>I need an <answer></think><answer>".
func (s *scanner) endsWithProse(t *scan.Token) (mentioned bool) {
	before := strings.TrimRight(s.Src[max(t.Start-len("\n "), 0):t.Start], " ")
	if around := s.Known.Ancestors; around != nil && before != "" && before[len(before)-1] > ' ' && before[len(before)-1] != '>' {
		if at, name, end := s.NextTag(t.End, t.End+endReach); name == around.Name && s.Src[at+1] == '/' {
			s.Glance(func() {
				at, name, _ = s.NextTag(end, end+endReach)
				mentioned = name == t.Name && s.Src[at+1] != '/'
			})
		}
	}
	return mentioned
}

// placeholders are what stands between the tags where prose shows the form of a record.
var placeholders = [...]string{"", "...", "…", "and", "/"}

// placeholderEnd returns the end of a pair of tags as in "use <answer>...</answer> for it", or 0.
func (s *scanner) placeholderEnd(t *scan.Token) int {
	if quote := s.Src[max(t.Start-1, 0):t.Start]; strings.ContainsAny(quote, "`'\"") && s.Has(t.End, quote) {
		// Each tag is in quotes of its own.
		if at, name, _ := s.NextTag(t.End, t.End+endReach); name == t.Name && at > t.End+1 && s.Has(at-1, quote+"</"+name+">"+quote) && s.isProse(at) {
			return at + len("</>") + len(name)
		}
	}
	for _, placeholder := range placeholders {
		i := s.SkipSpace(t.End)
		if !s.Has(i, placeholder) {
			continue
		}
		end := s.EndTag(s.SkipSpace(i+len(placeholder)), t.Name)
		if end > 0 && s.standsInSentence(&scan.Token{Start: t.Start, End: end}) && s.isProse(end) {
			return end
		}
	}
	return 0
}

// isProse reports whether the text at i cannot be in a well-formed document: it is in no root, or in one that is not the last.
func (s *scanner) isProse(i int) (prose bool) {
	around := s.Known.Ancestors
	if s.Broken || around == nil || around.Outer != nil {
		return s.Broken || around == nil
	}
	s.Glance(func() {
		const reach = 16 // tags
		for at, name, limit, tags := 0, "?", i+endReach, 0; name != "" && name != around.Name && tags < reach; tags++ {
			if at, name, i = s.NextTag(i, limit); name == around.Name && s.Src[at+1] == '/' {
				_, next, _ := s.NextTag(i, i+endReach)
				prose = next != ""
			}
		}
	})
	return prose
}

// isMentionedInside is for a record's start tag in another record: "<title>each <item> needs a guid</title>".
func (s *scanner) isMentionedInside(t *scan.Token) bool {
	if t.Kind != scan.Start || s.Strict {
		return false
	}
	closed := s.firstClosedAround(t.Start)
	if closed == s.record || closed == t.Name {
		return s.standsInSentence(t) && !s.nests(t.Start, t.Name)
	}
	return slices.Contains(s.opened, closed)
}

// liesInValue reports whether another element ends before the one whose start tag is at i can.
func (s *scanner) liesInValue(i int, name string) bool {
	closed := s.firstClosedAround(i)
	return closed != "" && closed != name
}

// firstClosedAround returns the name in the first end tag after the start tag at i that has no start
// tag since. It is "" unless text stands next to that start tag, and the end tag comes soon.
func (s *scanner) firstClosedAround(i int) string {
	const lookBehind, reach = 200, 32
	before := strings.TrimRight(s.Src[max(i-lookBehind, 0):i], scan.Space)
	if strings.HasSuffix(before, ">") && !s.opensValue(before, i) {
		return ""
	}
	var room [reach]string
	started := room[:0]
	for next := i + 1; len(started) < reach; {
		at, name, end := s.NextTag(next, i+endReach)
		next = end
		switch {
		case name == "" || s.Src[at+1] != '/' && s.IsRecord(name) && !s.MayBeQuoted(at):
			return ""
		case s.Src[at+1] != '/':
			started = append(started, name)
		case !slices.Contains(started, name):
			return name
		default:
			started = append(started, "") // it counts towards the reach
		}
	}
	return ""
}

// opensValue reports whether the tag at i comes right after a start tag, and has text after it.
func (s *scanner) opensValue(before string, i int) bool {
	name := s.PlainName(i)
	if name == "" || !s.IsPlainTag(i) || s.Src[i-1] != '>' || strings.HasPrefix(before[strings.LastIndexByte(before, '<')+1:], "/") {
		return false
	}
	return !s.Has(s.SkipSpace(i+len("<>")+len(name)), "<")
}
