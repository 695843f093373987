package scan

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/stops"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// NextTag finds the first start or end tag from i on that begins before limit, without reading its
// attributes. It returns the tag's position, its name, and the end of that name. If there is none
// the name is empty, and at is where to go on with a longer limit.
func (sc *Scanner) NextTag(i, limit int) (at int, name string, end int) {
	s := sc.Src
	for {
		if at = sc.find("<", i, limit); at < 0 {
			return max(min(limit, len(s)), i), "", 0
		}
		start := at + 1
		switch sc.At(start) {
		case '/':
			start++
		case '!', '?':
			i = sc.skipSection(at)
			continue
		}
		end = sc.looseNameEnd(start)
		if b := sc.At(end); end > start && (b == '>' || b == '/' || b == '<' || b == '=' || syntax.IsSpace(b)) {
			return at, s[start:end], end
		}
		i = end
	}
}

// SkipTags does what calls of NextTag would, as long as it is plain to see that a name is not wanted.
// It returns the end of the last name that it has passed, or else i.
func (sc *Scanner) SkipTags(i, limit int, wanted NameFilter) int {
	if i >= min(limit, len(sc.Src)) {
		return i
	}
	x := sc.IndexAt(i)
	done, last := uint(i-x.From), min(x.Size, uint(limit-x.From))
	for at := x.End(stops.Text, done); at < last; at = x.End(stops.Text, at) {
		if at++; x.At(at-1) != '<' {
			continue
		}
		if x.At(at) == '/' {
			at++
		}
		end := x.End(stops.Name, at)
		b := x.At(end)
		if !syntax.ASCIINameStart[x.At(at)] || b != '>' && b != ' ' || wanted&Ending(x.At(end-2), x.At(end-1)) != 0 {
			break
		}
		done, at = end, end
		if b == '>' {
			at++
		}
	}
	return x.From + int(done)
}

// skipSection returns the end of the section at i, or of its opener if it has no plain end.
func (sc *Scanner) skipSection(i int) int {
	for _, section := range [...][2]string{{commentOpener, commentCloser}, {cdataOpener, cdataCloser}, {"<?", "?>"}} {
		if opener, closer := section[0], section[1]; sc.Has(i, opener) {
			if end := sc.plainCloser(i+len(opener), opener, closer); end >= 0 {
				return end + len(closer)
			}
			break
		}
	}
	return i + 1
}

// IsEmptyTag reports whether the tag whose name ends at i ends in "/>".
func (sc *Scanner) IsEmptyTag(i int) bool {
	for quote, first := byte(0), -1; ; i++ {
		switch b := sc.At(i); {
		case b == '<' && quote == 0 && sc.Has(i, commentOpener) && sc.mayFollowValue(i):
			i = sc.skipCommentsInTag(i) - 1
		case b == '<' || i >= len(sc.Src): // a quote was lost
			return first >= 0 && sc.Src[first-1] == '/'
		case b == '>' && quote == 0:
			return sc.Src[i-1] == '/'
		case b == '>' && first < 0:
			first = i
		case b == quote:
			quote = 0
		case quote == 0 && (b == '"' || b == '\''):
			quote = b
		}
	}
}
