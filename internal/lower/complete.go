package lower

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/memo"
)

// Completion puts a blocker at the cursor, and repairs the text before it. Then, for each place where
// a half-typed token may start, a sounding notes what the grammar tries there. Where the answer may
// depend on the text that follows, as it does after a lookahead, each candidate is put there in turn.

const (
	// blocker is no white space, so that its line counts, and no part of a word or a symbol.
	blocker = "\x1f"
	// keptAfterCursor is how much text stays after the blocker, so that a comment around it still ends.
	keptAfterCursor = 4096
	// mostNamesSounded bounds the runs that check names against lookaheads.
	mostNamesSounded = 128
)

// Offer is a text that may replace the input from Start up to the cursor.
type Offer struct {
	Text  string
	Start int
	Name  bool // it is a declared name
}

// completer finds the offers at one cursor.
type completer struct {
	*searcher
	literals map[*graph.Node]bool // those that may be offered
	before   string               // the text up to the cursor
	after    string               // the blocker, and some of the text after the cursor
	stretch  int                  // where the text without white space before the cursor starts
	starts   []int                // of what may be half typed, in order; the last is the cursor
	unkept   int                  // the position of the first repair that is on trial, or the greatest int
}

// Complete returns what may come at the cursor, with the properties as they are. It has each text once,
// and those that replace more come first. It leaves the state with another input.
func Complete(s *State, cursor int) ([]Offer, *Halt) {
	r := &searcher{State: s, properties: s.Properties(), trails: trails{byStart: map[trailStart]*trail{}}}
	r.explain = s.program.mendingMatch(Explain, repair.Whole)
	c := &completer{searcher: r, literals: s.program.offerable(), before: s.in[:cursor], unkept: math.MaxInt}
	c.after = blocker + s.in[cursor:cursor+min(keptAfterCursor, len(s.in)-cursor)]
	c.stretch = stretchStart(c.before)
	c.starts = c.literalStarts()

	s.recovery, s.Memo = &recovery{goal: repair.Whole}, memo.Auto
	defer s.EndRepairs()
	offers, _, halt := Run(s, func(s *State, pos int) ([]Offer, int) {
		if c.load(c.before + c.after); s.document != nil {
			s.document.replaceEnd(min(c.stretch, c.starts[0]), c.in)
		}
		return c.complete(), pos
	}, 0)
	return offers, halt
}

func (c *completer) complete() []Offer {
	cursor, shape := len(c.before), c.program.shape
	repairs := func(parser repair.Parser) bool {
		return len(repair.Search(repair.Request{Shape: shape, Parser: parser, Goal: repair.Whole, Automatic: true}).Mistakes) > 0
	}
	if repairs(upToCursor{c}) && shape.InCommentOrString(c.searcher, cursor) {
		return nil // A repair may have taken its opener away.
	}
	offers, word := c.offers(), c.wordStart(cursor)
	if len(offers) == 0 && word < cursor && c.failedAt == word && repair.StartsLine(c.in, word) && repairs(endingLine{c, word}) {
		return c.offers()
	}
	return offers
}

func (c *completer) load(text string) { c.LoadNext(text, c.Locate(0)) }

func (c *completer) offers() (offers []Offer) {
	offered := map[string]bool{}
	for _, start := range c.starts {
		for _, found := range c.candidatesAt(start) {
			if !offered[found.text] {
				offered[found.text], offers = true, append(offers, Offer{found.text, start, found.name})
			}
		}
	}
	return offers
}

// candidate is a text that fits what has been typed.
type candidate struct {
	text  string
	name  bool
	asker *graph.Node // what takes it; nil for a literal
	tried bool        // with only the blocker in its place
}

// candidatesAt returns what may start at a position, and goes on from what is typed there.
func (c *completer) candidatesAt(start int) []candidate {
	blocked := c.sound(start, "", c.after)
	found := c.literalCandidates(start, blocked)
	asked := c.askedCandidates(start, blocked.askers, true)
	if blocked.partial {
		// A lookahead may let only a word through to an asker, and free text may take anything but the end.
		askers := slices.Concat(c.sound(start, cmp.Or(c.before[start:], "a"), c.after).askers, c.sound(start, "", "").askers)
		askers = slices.DeleteFunc(askers, func(a asker) bool { return blocked.asks(a.callAt) })
		asked = append(asked, c.askedCandidates(start, askers, false)...)
	}
	refused := func(one candidate) bool { return !c.confirms(start, one, blocked) }
	if len(asked) <= mostNamesSounded {
		asked = slices.DeleteFunc(asked, refused)
	}
	return append(slices.DeleteFunc(found, refused), asked...)
}

func (c *completer) literalCandidates(start int, blocked *sounding) []candidate {
	texts := map[string]bool{}
	for n := range c.literals {
		if c.goesOn(start, n.Text, n.Fold) {
			texts[n.Text] = true
		}
	}
	var found []candidate
	for _, text := range slices.Sorted(maps.Keys(texts)) {
		found = append(found, candidate{text: text, tried: blocked.tried[text]})
	}
	return found
}

// confirms reports whether the grammar comes to a candidate that stands at start. If it does not, and no
// lookahead is the reason, then something earlier has taken the text, as a name may take a keyword.
func (c *completer) confirms(start int, one candidate, blocked *sounding) bool {
	if !blocked.partial {
		return one.tried
	}
	placed := c.sound(start, one.text, c.after)
	if one.asker == nil && placed.tried[one.text] || placed.asks(callAt{one.asker, start}) {
		return true
	}
	for lookahead := range placed.failed {
		if !blocked.failed[lookahead] {
			return false
		}
	}
	return one.tried
}

// offerable returns the literals that someone might type as a token.
func (p *Program) offerable() map[*graph.Node]bool {
	type key struct{}
	p.lowering.Lock()
	defer p.lowering.Unlock()
	return Shared(p.lowererOf(mending, Explain), key{}, func() map[*graph.Node]bool {
		literals := map[*graph.Node]bool{}
		for _, n := range p.shape.WholeTokens() {
			if isVisible(strings.Trim(n.Text, " ")) {
				literals[n] = true
			}
		}
		return literals
	})
}
