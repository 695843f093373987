package explain

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
)

var closerOf = map[byte]byte{'(': ')', '[': ']', '{': '}', '<': '>', '"': '"', '\'': '\'', '`': '`'}

// brackets finds the first two items of a sequence that are literals, or start with one, and that
// open and close a pair of brackets or quotes.
func brackets(n *graph.Node) (opener, closer int, found bool) {
	if n.Kind != graph.Seq {
		return 0, 0, false
	}
	for opener, first := range n.Kids {
		opening := first.Leading()
		if opening.Kind != graph.Literal || opening.Text == "" {
			continue
		}
		wanted, opens := closerOf[opening.Text[len(opening.Text)-1]]
		for closer := opener + 1; opens && closer < len(n.Kids); closer++ {
			if closing := n.Kids[closer].Leading(); closing.Kind == graph.Literal && closing.Text != "" && closing.Text[0] == wanted {
				return opener, closer, true
			}
		}
	}
	return 0, 0, false
}

// bracketed keeps a bracketed sequence from disturbing the one around it.
func bracketed(n *graph.Node, f lower.Match) lower.Match {
	if _, _, found := brackets(n); !found {
		return f
	}
	return func(s *lower.State, pos int) int {
		c := Of(s)
		outer := c.opener
		end := f(s, pos)
		c.opener = outer
		return end
	}
}

// bracket makes the miss of a closing bracket say where its partner is.
func bracket(n *graph.Node, kid int, f lower.Match) lower.Match {
	opener, closer, found := brackets(n)
	switch {
	case found && kid == opener:
		return func(s *lower.State, pos int) int {
			end := f(s, pos)
			Of(s).opener = s.Base() + pos
			return end
		}
	case found && kid == closer:
		note := report.Quote(n.Kids[opener].Leading().Text) + " opened here"
		return editing(f, func(_ *lower.State, c *Collector, pos, end int) {
			if end < 0 && c.Furthest() == pos && len(c.own()) > 0 {
				noted := *c.own()[0].Want
				noted.Note, noted.NoteOffset = note, c.opener
				c.own()[0] = report.Miss{Want: &noted}
			}
		})
	default:
		return f
	}
}

// Opener returns which item of a sequence a message may point back to, as the place where a bracket was opened.
func Opener(n *graph.Node) (kid int, found bool) {
	kid, _, found = brackets(n)
	return kid, found
}
