package lower

import (
	"math"
	"strings"

	"github.com/atoll-peg/atoll/internal/repair"
)

// upToCursor is the parser for a search that is over once it has come to what is being typed.
type upToCursor struct{ *completer }

func (c upToCursor) Try(repairs []repair.Repair, from, limit int) repair.Outcome {
	return passedFrom(c.starts[0], c.searcher.Try(c.clipped(repairs), from, limit))
}

func (c upToCursor) Keep(repairs []repair.Repair) repair.Outcome {
	outcome := c.searcher.Keep(c.clipped(repairs))
	if outcome.Reach >= c.stretch {
		c.addAskedStarts()
	}
	// The indentation of the cursor's line is taken as meant, even if nothing fits it.
	return passedFrom(len(strings.TrimRight(c.before[:c.starts[0]], " \t")), outcome)
}

func passedFrom(pos int, outcome repair.Outcome) repair.Outcome {
	if outcome.Reach >= pos {
		outcome.Passed, outcome.Reach = true, math.MaxInt
	}
	return outcome
}

// clipped returns repairs that leave alone what is being typed.
func (c upToCursor) clipped(repairs []repair.Repair) (clipped []repair.Repair) {
	typed := c.starts[0]
	for _, one := range repairs {
		if skip := one.Skip; skip != nil {
			one.Skip = &repair.Skip{End: min(skip.End, typed), Resume: min(skip.Resume, typed), Owner: skip.Owner}
		}
		if one.At < typed {
			clipped = append(clipped, one)
		}
	}
	return clipped
}
