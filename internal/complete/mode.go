package complete

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// attempt is what one parse notes at a position.
type attempt struct {
	at   int
	from int // sources are noted from here on

	tried   map[string]bool // the texts of literals
	sources []textSource
	failed  map[callAt]bool // the lookaheads that may have failed because of the text there
	stops   map[callAt]bool // those of boundaries that have been run in the open
	partial bool            // with another text there, other things might be tried
}

// callAt is a parser at a position.
type callAt struct {
	node *graph.Node
	pos  int
}

var attempts = lower.NewSlot[attempt]()

// negated says that what matches is what must not be there. As a property, it is seen by the memo.
var negated = context.NewKey("negated", false)

// try parses the input with text, and then after, in place of all from a position on.
func (c *completer) try(at int, text, after string) *attempt {
	a := &attempt{at: at, from: min(at, c.unspaced), tried: map[string]bool{}, failed: map[callAt]bool{}, stops: map[callAt]bool{}}
	defer c.Suppose(search.Repair{At: at})() // Where there is a repair, no option is left out.
	input := c.Input()
	if at < len(c.before) || text != "" || after != c.after {
		c.load(c.before[:at] + text + after)
	}
	attempts.Set(c.State, a)
	// A token that starts before the text may reach into it.
	looked := c.TryText(min(a.from-1, c.unkept), at+len(text)+len(blocker))
	attempts.Set(c.State, nil)
	a.partial = a.partial || looked > at
	c.load(input)
	return a
}

// underWay returns the attempt that is to be told what happens, or nil.
func underWay(s *lower.State) *attempt {
	if _, ok := repair.Attempting(s); ok {
		return attempts.Get(s)
	}
	return nil
}

func (a *attempt) calls(call callAt) bool {
	return slices.ContainsFunc(a.sources, func(source textSource) bool { return source.callAt == call })
}

// Mode is the mode. It comes before that of package repair.
type Mode struct{ lower.NoChange }

// Role keeps the mode on inside a negative lookahead, since two of those cancel out.
func (Mode) Role() lower.Role { return lower.Alters }

// Wrap tells an attempt what is tried.
func (Mode) Wrap(l *lower.Lowerer, at lower.Seam, f lower.Match) lower.Match {
	switch n := at.Node; {
	case at.Kind == lower.Terminal && n.Kind == graph.Not:
		return lookahead(n, negating(f))
	case at.Kind == lower.Lookahead:
		return lookahead(n, f)
	case at.Kind == lower.Refused:
		return negating(f)
	case at.Kind == lower.Terminal && n.Kind == graph.Func, at.Kind == lower.Node && n.Kind == graph.Then:
		return userCode(n, f)
	case at.Kind == lower.Node && (n.Kind == graph.Func || offerable(l)[n]):
		return token(n, f)
	case at.Kind == lower.Stop && l.Has(explain.Mode{}):
		return stop(n.Kids[at.Kid], f, l.OpenStop(n, at.Kid))
	default:
		return f
	}
}

func token(n *graph.Node, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		switch a := underWay(s); {
		case a == nil || pos != a.at:
		case n.Kind == graph.Func:
			a.partial = true
		case !negated.Get(&s.Context):
			a.tried[n.Text] = true
		}
		return f(s, pos)
	}
}

// lookahead notes how a lookahead went, if it can have seen the position.
func lookahead(n *graph.Node, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		end := f(s, pos)
		seen, _ := repair.Attempting(s)
		if a := underWay(s); a != nil && pos <= a.at && seen >= a.at {
			a.partial = true
			if end < 0 && !negated.Get(&s.Context) {
				a.failed[callAt{n, pos}] = true
			}
		}
		return end
	}
}

// stop shows how far a stop gets that does not match, since it may be an island that is being typed.
// Once for each place keeps that from being exponential.
func stop(n *graph.Node, quiet, open lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		mark, call := s.Mark(), callAt{n, pos}
		end := quiet(s, pos)
		if a := underWay(s); a != nil && end < 0 && pos <= a.at && !a.stops[call] {
			a.stops[call], a.partial = true, true
			s.Backtrack(mark)
			open(s, pos)
		}
		return end
	}
}

// negating keeps an attempt from taking what f tries for what may come. Twice over, it is undone.
func negating(f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		if underWay(s) == nil {
			return f(s, pos)
		}
		outer := s.Properties()
		negated.Set(&s.Context, !negated.Get(&s.Context))
		end := f(s, pos)
		s.SetProperty(negated, outer)
		return end
	}
}
