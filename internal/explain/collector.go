package explain

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

// Collector holds what was expected, and was not there, at the furthest position so far.
//
// A parser can collect apart from those around it, so that a label can replace its misses and the
// memo can store them. All share one stack, on which the innermost one's misses are on top.
type Collector struct {
	misses       []report.Miss
	innermost    Part
	from         int // before it, a miss counts only for its position
	opener       int // where the opening bracket of the innermost bracketed sequence is
	tidyAt       int // how many misses a part may have before its repeats are dropped
	typo         report.Typo
	triviaStarts map[int]int // by the end of some trivia, one more than its start

	listener func(context.Failure)
	heard    []heardMiss // the reports of the user code that is running
	causes   map[callAt]heardMiss
}

// Part is the misses of one parser.
type Part struct {
	furthest int // -1 if nothing has been missed
	base     int
}

const (
	// Margin is how long before the furthest failure misses are collected. It covers the
	// word before that, which may be a mistyped keyword.
	Margin = 160
	// Nowhere is the position to collect from, for a pass that only finds out how far it gets.
	Nowhere   = math.MaxInt
	fewMisses = 64
)

var (
	collectors  = lower.NewSlot[Collector]()
	unexplained = report.Miss{Want: new(report.Want)}
)

// Of returns the collector of a parse.
func Of(s *lower.State) *Collector { return collectors.Get(s) }

// Reset prepares for a pass that collects the misses from a position on.
func Reset(s *lower.State, from int) {
	c := Of(s)
	if c == nil {
		c = &Collector{causes: map[callAt]heardMiss{}, triviaStarts: map[int]int{}}
		c.listener = func(f context.Failure) { c.hear(s, f) }
		collectors.Set(s, c)
	}
	c.misses, c.heard, c.innermost, c.typo = c.misses[:0], c.heard[:0], Part{furthest: -1}, report.Typo{}
	c.from, c.tidyAt = from, fewMisses
	clear(c.causes)
	clear(c.triviaStarts)
}

// Matters reports whether what is missed at pos may be part of the message.
func (c *Collector) Matters(pos int) bool { return pos >= c.from }

// Furthest returns the position of the furthest miss of the innermost part, or -1.
func (c *Collector) Furthest() int { return c.innermost.furthest }

// FailedAt notes a miss without saying of what.
func (c *Collector) FailedAt(pos int) {
	if pos > c.innermost.furthest {
		c.innermost.furthest, c.misses = pos, c.misses[:c.innermost.base]
	}
}

// ExpectEnd notes that the input should have ended.
func (c *Collector) ExpectEnd(pos int) { c.miss(pos, report.Miss{Want: report.WantEnd}) }

func (c *Collector) miss(pos int, miss report.Miss) {
	c.FailedAt(pos)
	if pos == c.innermost.furthest && c.Matters(pos) {
		c.misses = append(c.misses, miss)
		c.tidy()
	}
}

// tidy drops repeats each time that the misses have doubled, so that backtracking cannot pile them up.
func (c *Collector) tidy() {
	if len(c.own()) > c.tidyAt {
		kept := len(report.WithoutRepeats(c.own()))
		c.misses, c.tidyAt = c.misses[:c.innermost.base+kept], max(c.tidyAt, 2*kept)
	}
}

func (c *Collector) own() []report.Miss { return c.misses[c.innermost.base:] }

// Open starts a part, and returns the one around it.
func (c *Collector) Open() (outer Part) {
	outer, c.innermost = c.innermost, Part{-1, len(c.misses)}
	return outer
}

// Close merges the innermost part into the one around it.
func (c *Collector) Close(outer Part) {
	switch {
	case c.innermost.furthest > outer.furthest:
		outer.furthest = c.innermost.furthest
		c.misses = append(c.misses[:outer.base], c.own()...)
	case c.innermost.furthest < outer.furthest:
		c.misses = c.misses[:c.innermost.base]
	}
	c.innermost = outer
	c.tidy()
}

// Clear empties the innermost part.
func (c *Collector) Clear() { c.innermost.furthest, c.misses = -1, c.misses[:c.innermost.base] }

// keepCauses drops the innermost part's plain expectations.
func (c *Collector) keepCauses() { c.keep(func(m report.Miss) bool { return m.Cause != nil }) }

func (c *Collector) keep(wanted func(report.Miss) bool) {
	kept := slices.DeleteFunc(c.own(), func(m report.Miss) bool { return !wanted(m) })
	c.misses = c.misses[:c.innermost.base+len(kept)]
	if len(kept) == 0 {
		c.innermost.furthest = -1
	}
}

// storedMisses is those of a memo entry.
type storedMisses struct {
	furthest int
	misses   []report.Miss
}

// take ends the innermost part and returns its misses, without merging them.
func (c *Collector) take(outer Part) *storedMisses {
	taken := &storedMisses{c.innermost.furthest, slices.Clone(report.WithoutRepeats(c.own()))}
	c.Clear()
	c.innermost = outer
	return taken
}

// Replay notes the misses again.
func (stored *storedMisses) Replay(s *lower.State) {
	c := Of(s)
	c.FailedAt(stored.furthest)
	for _, miss := range stored.misses {
		c.miss(stored.furthest, miss)
	}
}

// Account returns what has been collected, for a failure at pos.
func Account(s *lower.State, pos int) report.Account {
	c, tokenEnd := Of(s), pos
	for c.triviaStarts[tokenEnd] > 0 {
		tokenEnd = c.triviaStarts[tokenEnd] - 1
	}
	return report.Account{Offset: s.Base() + pos, TokenEnd: s.Base() + tokenEnd, Misses: slices.Clone(c.own()), Typo: c.typo}
}

// Why runs a closure of this mode from pos, with the properties as they are, and returns why it does
// not match the rest of the input. A first pass finds how far it gets, and a second collects there.
func Why(s *lower.State, start lower.Match, pos int) report.Account {
	properties := s.Properties()
	for from := Nowhere; ; {
		s.Begin()
		s.SetProperties(properties)
		s.LiftDepthLimit()
		Reset(s, from)
		c, end := Of(s), 0
		if from == Nowhere {
			end = s.Pass(start, pos)
		} else {
			end = s.Read(start, pos)
		}
		if end >= 0 {
			c.ExpectEnd(end)
		}
		switch furthest := max(c.Furthest(), pos); {
		case c.Matters(furthest):
			return Account(s, furthest)
		case from == Nowhere:
			from = furthest - Margin
		default:
			from = pos // What was left out would not have failed after all.
		}
	}
}
