package guess

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// candidate is what a sample shows of the elements with one name.
type candidate struct {
	name   string
	key    string     // the name in lower case, without its prefix
	parent *candidate // that of the first
	count  int
	bytes  int
	kinds  int // of children
	inText int // how many follow text of their parent

	siblings          bool // two have had the same parent
	hasAttrs, hasText bool
	followsSchema     bool
	lastParent        int
}

const maxNesting = 64

// tag is a start or an end tag, with what follows it up to the next.
type tag struct {
	name                  string
	at, next              int
	isEnd, isEmpty        bool
	hasAttrs, textFollows bool
	followsSchema         bool
}

func tagsOf(sample string) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		sc := scan.Scanner{Window: syntax.Window{Src: sample}}
		for at, name, end := sc.NextTag(0, len(sample)); name != ""; {
			if odd := oddName(&sc, at, end); odd != "" {
				name, end = odd, end-len(name)+len(odd)
			}
			t := tag{name: name, at: at, isEnd: sample[at+1] == '/'}
			t.isEmpty = !t.isEnd && sc.IsEmptyTag(end)
			afterName := end
			at, name, end = sc.NextTag(end, len(sample))
			inside, after, _ := strings.Cut(sample[afterName:at], ">")
			after = strings.TrimLeft(after, scan.Space)
			t.next, t.hasAttrs = at, strings.Contains(inside, "=")
			t.textFollows = after != "" && (after[0] != '<' || strings.HasPrefix(after, "<!["))
			if !yield(t) {
				return
			}
		}
	}
}

// withoutSchema leaves out the schema that a DataSet, or another export, has before its rows.
func withoutSchema(sample string) iter.Seq[tag] {
	return func(yield func(tag) bool) {
		schema, hasEnded, isRoot := "", false, true
		for t := range tagsOf(sample) {
			switch {
			case schema != "":
				if hasEnded = t.isEnd && t.name == schema; hasEnded {
					schema = ""
				}
			case !isRoot && !t.isEnd && !t.isEmpty && isSchema(t.name, sample[t.at:t.next]):
				schema = t.name
			default:
				t.followsSchema, hasEnded, isRoot = hasEnded, false, false
				if !yield(t) {
					return
				}
			}
		}
	}
}

func isSchema(name, written string) bool {
	local := syntax.Local(name)
	return strings.EqualFold(local, "schema") && (strings.Contains(written, "XMLSchema") || strings.Contains(written, "xml-data") ||
		names("xs: xsd: s:").has(strings.TrimSuffix(name, local)))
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

// survey measures the elements of a sample. So that unclosed ones cannot mislead it, an element also
// ends where another with its name starts, and one with text is a leaf if its name has no end tag.
func survey(sample string) (candidates []*candidate) {
	type element struct {
		*candidate
		start int
	}
	hasEnd := map[string]bool{}
	for t := range tagsOf(sample) {
		if t.isEnd {
			hasEnd[t.name] = true
		}
	}
	byName, pairs, open, afterText := map[string]*candidate{}, map[[2]*candidate]bool{}, []element{{nil, -1}}, false
	closeFrom := func(depth, at int) {
		for _, e := range open[depth:] {
			e.bytes += at - e.start
		}
		open = open[:depth]
	}
	for t := range withoutSchema(sample) {
		c := byName[t.name]
		if depth := slices.IndexFunc(open, func(e element) bool { return e.candidate == c }); depth > 0 {
			closeFrom(depth, t.at)
		}
		if t.isEnd {
			afterText = t.textFollows
			continue
		}
		parent := open[len(open)-1]
		if c == nil {
			name := strings.Clone((&scan.Scanner{Window: syntax.Window{Src: t.name}}).Verbatim(0, len(t.name)))
			c = &candidate{name: name, key: strings.ToLower(syntax.Local(name)), parent: parent.candidate, lastParent: math.MinInt, followsSchema: t.followsSchema}
			byName[t.name], candidates = c, append(candidates, c)
		}
		c.count, c.siblings, c.lastParent = c.count+1, c.siblings || c.lastParent == parent.start, parent.start
		c.hasAttrs, c.hasText = c.hasAttrs || t.hasAttrs, c.hasText || t.textFollows && !t.isEmpty
		if pair := [2]*candidate{parent.candidate, c}; parent.candidate != nil && !pairs[pair] {
			pairs[pair] = true
			parent.kinds++
		}
		if afterText && parent.candidate != nil {
			c.inText++
		}
		isLeaf := t.textFollows && !t.isEmpty && !hasEnd[t.name]
		afterText = t.textFollows && !isLeaf
		if t.isEmpty || isLeaf || len(open) == maxNesting {
			c.bytes += t.next - t.at
		} else {
			open = append(open, element{c, t.at})
		}
	}
	closeFrom(1, len(sample))
	return candidates
}
