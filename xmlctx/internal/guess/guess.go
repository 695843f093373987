// Package guess finds the likeliest record of a document that may be broken.
package guess

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// SampleSize is how much of a document a guess rests on.
const SampleSize = 1 << 20

// usualRecords are names that are records even in a file with only one.
var usualRecords = []string{"item", "entry", "record", "row", "url"}

// candidate is what a sample shows of the elements with one name.
type candidate struct {
	name       string
	count      int
	bytes      int
	siblings   bool // two have had the same parent
	structured bool
	lastParent int
}

func (c *candidate) score() float64 {
	// Covering the file counts most. The count decides between records and the groups that hold them.
	score := float64(c.bytes) * math.Log2(float64(c.count)+1)
	if !c.structured {
		score /= 4
	}
	return score
}

// Record returns the likeliest record of a sample, and whether it is repeated.
func Record(sample string) (name string, repeated bool) {
	candidates := survey(sample)
	var best *candidate
	for _, c := range candidates {
		usual := c.structured && slices.Contains(usualRecords, scan.Local(c.name))
		if (c.siblings || usual) && (best == nil || c.score() > best.score()) {
			best = c
		}
	}
	switch {
	case best != nil:
		return best.name, best.siblings
	case len(candidates) > 0:
		return slices.MaxFunc(candidates, func(a, b *candidate) int { return a.bytes - b.bytes }).name, false
	default:
		return "", false
	}
}

// ClosedRoot returns the name of the first element, if the sample ends with an end tag for that.
func ClosedRoot(sample string) string {
	sc := scan.Scanner{Src: sample}
	_, root, _ := sc.NextTag(0, len(sample))
	if !strings.HasSuffix(scan.Trim(sample), "</"+root+">") {
		return ""
	}
	return root
}

// oddName returns a name such as "my row", of which the tag at a position has shown the first word, or else "".
func oddName(sc *scan.Scanner, at, end int) string {
	const reach = 4 << 10
	if !sc.Has(end, " ") {
		return ""
	}
	name := sc.ForbiddenName(at)
	if name == "" || sc.Src[at+1] != '/' && !strings.Contains(sc.Src[end:min(end+reach, len(sc.Src))], "</"+name+">") {
		return ""
	}
	return name
}

// survey measures the elements of a sample. So that unclosed ones cannot mislead it, an element
// also ends where another with its name starts.
func survey(sample string) (candidates []*candidate) {
	type element struct {
		*candidate
		start int
	}
	const maxNesting = 64
	sc, byName, open := scan.Scanner{Src: sample}, map[string]*candidate{}, []element{{new(candidate), -1}}
	closeFrom := func(depth, at int) {
		for _, e := range open[depth:] {
			e.bytes += at - e.start
		}
		open = open[:depth]
	}
	for at, name, end := sc.NextTag(0, len(sample)); name != ""; at, name, end = sc.NextTag(end, len(sample)) {
		if odd := oddName(&sc, at, end); odd != "" {
			name, end = odd, end-len(name)+len(odd)
		}
		c := byName[name]
		if depth := slices.IndexFunc(open, func(e element) bool { return e.candidate == c }); depth > 0 {
			closeFrom(depth, at)
		}
		if sample[at+1] == '/' {
			continue
		}
		if c == nil {
			c = &candidate{name: strings.Clone(sc.Verbatim(end-len(name), end)), lastParent: math.MinInt}
			byName[name], candidates = c, append(candidates, c)
		}
		parent := open[len(open)-1]
		c.count, c.siblings, c.lastParent = c.count+1, c.siblings || c.lastParent == parent.start, parent.start
		parent.structured, c.structured = true, c.structured || scan.IsSpace(sample[min(end, len(sample)-1)])
		if !sc.IsEmptyTag(end) && len(open) < maxNesting {
			open = append(open, element{c, at})
		} else {
			next, _, _ := sc.NextTag(end, len(sample))
			c.bytes += next - at
		}
	}
	closeFrom(1, len(sample))
	return candidates
}
