package complete

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// textSource is a call of a parser whose texts depend on the properties: a Declared, or a hand-written one.
type textSource struct {
	callAt
	match      lower.Match
	properties context.Properties
}

// mostSources bounds the work where ever new properties come to one place.
const mostSources = 256

// namesOf returns the set that n asks for a name of, or nil.
func namesOf(n *graph.Node) *context.Names {
	if names, ok := n.Property.(*context.Names); ok && n.Kind == graph.Then && n.Hints.Pure {
		return names
	}
	return nil
}

// userCode tells an attempt of a Func or a Then.
func userCode(n *graph.Node, f lower.Match) lower.Match {
	switch {
	case search.IsRejection(n):
		return negating(f)
	case namesOf(n) == nil && (n.Kind != graph.Func || n.Name == ""):
		return f
	}
	return func(s *lower.State, pos int) int {
		if a := underWay(s); a != nil && a.from <= pos && pos <= a.at && !negated.Get(&s.Context) {
			source := textSource{callAt{n, pos}, f, s.Properties()}
			same := func(known textSource) bool {
				return known.callAt == source.callAt && known.properties == source.properties
			}
			if len(a.sources) < mostSources && !slices.ContainsFunc(a.sources, same) {
				a.sources = append(a.sources, source)
			}
		}
		return f(s, pos)
	}
}

// addStartsOfSources adds the places where the text of a source is half typed.
func (c *completer) addStartsOfSources() {
	for _, source := range c.try(len(c.before), "", c.after).sources {
		if i, known := slices.BinarySearch(c.starts, source.pos); !known && len(c.textsOf(source)) > 0 {
			c.starts = slices.Insert(c.starts, i, source.pos)
		}
	}
}

func (c *completer) candidatesFrom(sources []textSource, start int, tried bool) (found []candidate) {
	seen := map[candidate]bool{}
	for _, source := range sources {
		if source.pos != start {
			continue
		}
		for _, text := range c.textsOf(source) {
			if one := (candidate{text, namesOf(source.node) != nil, source.node, tried}); !seen[one] {
				seen[one], found = true, append(found, one)
			}
		}
	}
	return found
}

// textsOf returns the texts that a source matches, and that go on from what is typed at its place.
func (c *completer) textsOf(source textSource) (texts []string) {
	c.onOtherTexts(func() {
		if names := namesOf(source.node); names != nil {
			c.SetProperties(source.properties)
			texts = slices.Collect(names.All(&c.Context))
		} else {
			c.runAlone(source, "", func(f context.Failure) { texts = append(texts, spelledOut(f.Expected)) })
		}
		texts = slices.DeleteFunc(texts, func(text string) bool {
			return !isVisible(text) || !c.goesOn(source.pos, text, source.node.Fold) || c.runAlone(source, text, nil) != len(text)
		})
	})
	return texts
}

// onOtherTexts calls f, which loads texts that have no repairs and are no part of any document.
func (c *completer) onOtherTexts(f func()) {
	input := c.Input()
	if c.document != nil {
		c.document.WithoutReuse(func() { c.WithoutRepairs(f) })
	} else {
		c.WithoutRepairs(f)
	}
	c.load(input)
}

// runAlone returns how much of a text a source matches.
func (c *completer) runAlone(source textSource, text string, listener func(context.Failure)) int {
	c.SetProperties(context.Properties{}) // Loading takes time for each.
	c.load(text)
	c.Restart()
	explain.Reset(c.State, len(text)+1)
	c.SetProperties(source.properties)
	c.Explain(listener)
	c.Poll(source.pos)
	end := lower.Fail
	lower.Survives(func() { end = source.match(c.State, 0) })
	c.Explain(nil)
	return end
}

// spelledOut returns the text in an expectation such as "end" or </item>, and nothing for a description.
func spelledOut(expected string) string {
	if first, _ := utf8.DecodeRuneInString(expected); isLetterOrDigit(first) {
		return ""
	}
	if text, err := strconv.Unquote(expected); err == nil {
		return text
	}
	return expected
}
