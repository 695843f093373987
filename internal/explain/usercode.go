package explain

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

// callAt is user code at a position.
type callAt struct {
	node *graph.Node
	pos  int
}

// heardMiss is a report of user code.
type heardMiss struct {
	report.Miss
	pos    int // where the code had got to
	window int // the length of the window that it saw
}

func (c *Collector) hear(s *lower.State, f context.Failure) {
	miss := report.Miss{Want: &report.Want{Failure: f, Placed: true}}
	c.heard = append(c.heard, heardMiss{miss, s.Offset() - s.Base(), len(s.Input())})
}

// ForgetReports drops what the user code that is running has reported, because it will be called again.
func ForgetReports(s *lower.State) {
	if c := Of(s); c != nil {
		c.heard = c.heard[:0]
	}
}

// listenTo runs user code that starts at pos, and collects its reports if they can matter.
// It also returns whether there were any.
func listenTo(s *lower.State, at lower.Seam, f lower.Match, pos int) (end int, reported bool) {
	c, mark := Of(s), s.Mark()
	undo := func() {
		if end >= 0 {
			s.Values.Drop(at.Value, 1)
		}
		s.Backtrack(mark)
	}
	// Only the first cause at a place is shown, and every level of a deep nesting may have one.
	cause, said := c.causes[callAt{at.Node, pos}]
	if said || !c.Matters(pos) {
		s.Seek(s.Base() + pos)
		end = f(s, pos)
		if said && end < 0 {
			c.miss(cause.pos, cause.Miss)
			return end, true
		}
		if said || !c.Matters(s.Offset()-s.Base()) {
			return end, false
		}
		undo()
	}
	for {
		s.Explain(c.listener)
		end = f(s, pos)
		s.Explain(nil)
		// The code is called again whenever it has asked for more of a stream, and then only its last reports count.
		window := len(s.Input())
		c.heard = slices.DeleteFunc(c.heard, func(heard heardMiss) bool { return heard.window != window })
		// A report may quote whatever is in the window, and must not depend on how much has arrived.
		if len(c.heard) > 0 && s.ReadLine != nil {
			s.ReadLine(c.heard[len(c.heard)-1].pos)
		}
		if len(s.Input()) == window {
			break
		}
		undo()
	}
	for _, heard := range c.heard {
		c.miss(heard.pos, heard.Miss)
		if heard.Cause != nil && end < 0 && !said {
			c.causes[callAt{at.Node, pos}], said = heard, true
		}
	}
	reported, c.heard = len(c.heard) > 0, c.heard[:0]
	return end, reported
}

// custom is for a Func, which is expected by its name unless it reports something better.
func custom(at lower.Seam, f lower.Match) lower.Match {
	miss := report.Miss{Want: report.WantOf(at.Node)}
	return func(s *lower.State, pos int) int {
		end, reported := listenTo(s, at, f, pos)
		if end < 0 && !reported {
			Of(s).miss(pos, miss)
		}
		return end
	}
}

// judging is for the code of a Then.
func judging(at lower.Seam, f lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		c, start := Of(s), s.Values.Span.Start-s.Base()
		ofKid := c.Open()
		end, _ := listenTo(s, at, f, pos)
		if end < 0 {
			// How the kid might have gone on is beside the point once its match is refused.
			ofKid.furthest = -1
			if c.Furthest() < 0 {
				c.miss(start, unexplained)
			}
		}
		c.Close(ofKid)
		return end
	}
}
