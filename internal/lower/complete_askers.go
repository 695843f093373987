package lower

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// asker is a call of a parser whose texts depend on the properties: a Declared, or a hand-written one.
type asker struct {
	callAt
	match      func(s *State, pos int) int
	properties context.Properties
}

// namesOf returns the set that n asks for a name of, or nil.
func namesOf(n *graph.Node) *context.Names {
	if names, ok := n.Property.(*context.Names); ok && n.Kind == graph.Then && n.Hints.Pure {
		return names
	}
	return nil
}

// soundUserCode tells a sounding of a Func or a Then.
func soundUserCode[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	switch {
	case !l.mends:
		return f
	case repair.IsRejection(n):
		return negating(l, f)
	case namesOf(n) == nil && (n.Kind != graph.Func || n.Name == ""):
		return f
	}
	match := func(s *State, pos int) int {
		_, end := f(s, pos)
		return end
	}
	return func(s *State, pos int) (T, int) {
		if d := s.sounding(); d != nil && d.from <= pos && pos <= d.at && !negated.Get(&s.Context) {
			d.ask(asker{callAt{n, pos}, match, s.Properties()})
		}
		return f(s, pos)
	}
}

// addAskedStarts adds the places where the text of an asker is half typed.
func (c *completer) addAskedStarts() {
	for _, a := range c.sound(len(c.before), "", c.after).askers {
		if i, known := slices.BinarySearch(c.starts, a.pos); !known && len(c.textsOf(a)) > 0 {
			c.starts = slices.Insert(c.starts, i, a.pos)
		}
	}
}

func (c *completer) askedCandidates(start int, askers []asker, tried bool) (found []candidate) {
	seen := map[candidate]bool{}
	for _, a := range askers {
		if a.pos != start {
			continue
		}
		for _, text := range c.textsOf(a) {
			if one := (candidate{text, namesOf(a.node) != nil, a.node, tried}); !seen[one] {
				seen[one], found = true, append(found, one)
			}
		}
	}
	return found
}

// textsOf returns the texts that an asker matches, and that go on from what is typed at its place.
func (c *completer) textsOf(a asker) (texts []string) {
	// The asker is run on texts of their own, which have no repairs.
	input, repairs := c.in, c.recovery
	c.recovery = &recovery{goal: repair.Whole}
	if d := c.document; d != nil {
		d.afresh = true
		defer func() { d.afresh = false }()
	}
	if names := namesOf(a.node); names != nil {
		c.SetProperties(a.properties)
		texts = slices.Collect(names.All(&c.Context))
	} else {
		c.runAlone(a, "", func(f context.Failure) { texts = append(texts, spelledOut(f.Expected)) })
	}
	texts = slices.DeleteFunc(texts, func(text string) bool {
		return !isVisible(text) || !c.goesOn(a.pos, text, false) || c.runAlone(a, text, nil) != len(text)
	})
	c.recovery = repairs
	c.load(input)
	return texts
}

// runAlone returns how much of a text an asker matches.
func (c *completer) runAlone(a asker, text string, listener func(context.Failure)) int {
	c.SetProperties(context.Properties{}) // Loading takes time for each.
	c.load(text)
	c.begin()
	c.resetExplanation(len(text) + 1)
	c.SetProperties(a.properties)
	c.Explain(listener)
	c.Poll(a.pos)
	end := Fail
	Survives(func() { end = a.match(c.State, 0) })
	c.Explain(nil)
	c.heard = c.heard[:0]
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
