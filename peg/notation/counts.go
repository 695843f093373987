package notation

import "github.com/atoll-peg/atoll/peg/internal/pegmodel"

// maxEmptyRounds bounds the work of counts inside each other, where no length of input does.
const maxEmptyRounds = 100_000

// checkCounts refuses the counts that ask for too many rounds of nothing, and those whose labels would be lost.
func (r *resolver) checkCounts() {
	counter := roundCounter{r, map[*pegmodel.Rule]int{}}
	for _, rule := range r.grammar.Rules {
		counter.ofRule(rule)
		rule.Body.Walk(func(e *expr) {
			if e.Op == pegmodel.Counter && e.Kids[0].HasLabels() {
				r.complainOf(e.Kids[0], "a label in a count has no value; read the count first, as in n:PUSH(digits), and give POP as the count")
			}
		})
	}
}

type roundCounter struct {
	*resolver
	known map[*pegmodel.Rule]int
}

func (c roundCounter) ofRule(rule *pegmodel.Rule) int {
	if _, seen := c.known[rule]; !seen {
		c.known[rule] = 1
		c.known[rule] = c.emptyRounds(rule.Body)
	}
	return c.known[rule]
}

// emptyRounds returns the largest product of counts with which e can match the empty string, or 0 if it cannot.
func (c roundCounter) emptyRounds(e *expr) int {
	most, consumes := 0, false
	for _, kid := range e.Kids {
		rounds := c.emptyRounds(kid)
		most, consumes = max(most, rounds), consumes || rounds == 0
	}
	switch {
	case e.IsTerminal(), consumes && (e.Op == pegmodel.Sequence || e.Op == pegmodel.Brackets):
		return 0
	case e.Op == pegmodel.Call:
		return c.ofRule(e.Rule)
	case e.Op == pegmodel.Repeat && e.Min > 0:
		if most > maxEmptyRounds/e.Min {
			c.complainOf(e, "counts inside each other ask for more than %d rounds of something that can be empty; make each round consume something", maxEmptyRounds)
			return 1
		}
		return most * e.Min
	case len(e.Kids) == 0, e.Opens.Empty, e.Op == pegmodel.Added:
		return max(most, 1)
	default:
		return most
	}
}
