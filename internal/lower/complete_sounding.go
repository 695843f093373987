package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/repair"
)

// sounding is what an attempt notes at a position, for completion.
type sounding struct {
	at       int
	from     int // askers are noted from here on
	literals map[*graph.Node]bool

	tried   map[string]bool // the texts of literals
	askers  []asker
	failed  map[callAt]bool // the lookaheads that may have failed because of the text there
	stops   map[callAt]bool // those of boundaries that have been run in the open
	partial bool            // with another text there, other things might be tried
}

// negated says that what matches is what must not be there. As a property, it is seen by the memo.
var negated = context.NewKey("negated", false)

// sound makes an attempt on the input with text, and then after, in place of all from a position on.
func (c *completer) sound(at int, text, after string) *sounding {
	d := &sounding{at: at, from: min(at, c.stretch), literals: c.literals, tried: map[string]bool{}, failed: map[callAt]bool{}, stops: map[callAt]bool{}}
	defer c.recovery.plan.Add([]repair.Repair{{At: at}})() // At a site, no option is left out.
	input := c.in
	if at < len(c.before) || text != "" || after != c.after {
		c.load(c.before[:at] + text + after)
	}
	// A token that starts before the text may reach into it.
	changed := min(d.from-1, c.unkept)
	a := &attempt{changed: changed, limit: at + len(text) + len(blocker), sounding: d}
	Survives(func() { c.run(a, changed) })
	d.partial = d.partial || a.seen > at || a.Reach > at
	c.recovery.attempt, c.heard = nil, c.heard[:0]
	c.load(input)
	return d
}

// sounding returns the one that is under way, or nil.
func (s *State) sounding() *sounding {
	if a := s.recovery.attempt; a != nil && !a.Passed {
		return a.sounding
	}
	return nil
}

// visit is told that n is tried at pos.
func (d *sounding) visit(s *State, n *graph.Node, pos int) {
	switch {
	case pos != d.at:
	case n.Kind == graph.Func:
		d.partial = true
	case d.literals[n] && !negated.Get(&s.Context):
		d.tried[n.Text] = true
	}
}

// mostAskers bounds the work where ever new properties come to one place.
const mostAskers = 256

func (d *sounding) ask(a asker) {
	same := func(known asker) bool { return known.callAt == a.callAt && known.properties == a.properties }
	if len(d.askers) < mostAskers && !slices.ContainsFunc(d.askers, same) {
		d.askers = append(d.askers, a)
	}
}

func (d *sounding) asks(call callAt) bool {
	return slices.ContainsFunc(d.askers, func(a asker) bool { return a.callAt == call })
}

// soundLookahead tells a sounding how the lookahead n went, if it can have seen the position.
func soundLookahead[T any](l *Lowerer, n *graph.Node, f Func[T]) Func[T] {
	if !l.mends {
		return f
	}
	return func(s *State, pos int) (T, int) {
		v, end := f(s, pos)
		if d := s.sounding(); d != nil && pos <= d.at && s.recovery.seen >= d.at {
			if d.partial = true; end < 0 && !negated.Get(&s.Context) {
				d.failed[callAt{n, pos}] = true
			}
		}
		return v, end
	}
}

// soundStop shows a sounding how far a stop gets that does not match, since it may be an island that
// is being typed. Once for each place keeps that from being exponential.
func soundStop(l *Lowerer, e edge, silent, open Match) Match {
	if !l.mends {
		return silent
	}
	return func(s *State, pos int) (None, int) {
		mark, call := s.Mark(), callAt{e.node(), pos}
		_, end := silent(s, pos)
		if d := s.sounding(); d != nil && end < 0 && pos <= d.at && !d.stops[call] {
			d.stops[call], d.partial = true, true
			s.Backtrack(mark)
			open(s, pos)
		}
		return None{}, end
	}
}

// negating keeps a sounding from taking what f tries for what may come. Twice over, it is undone.
func negating[T any](l *Lowerer, f Func[T]) Func[T] {
	if !l.mends {
		return f
	}
	return func(s *State, pos int) (T, int) {
		if s.sounding() == nil {
			return f(s, pos)
		}
		outer := s.Properties()
		negated.Set(&s.Context, !negated.Get(&s.Context))
		v, end := f(s, pos)
		s.SetProperty(negated, outer)
		return v, end
	}
}
