package lower

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/repair"
)

// upToCursor is the parser for a search that is over once it has come to what is being typed.
type upToCursor struct{ *completer }

func (c upToCursor) Try(repairs []repair.Repair, from, limit int) repair.Outcome {
	if slices.ContainsFunc(repairs, c.joinsLines) {
		return repair.Outcome{}
	}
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

// joinsLines reports whether a repair skips or escapes the line break before what is being typed.
// With no text after it to tell, that would always do.
func (c upToCursor) joinsLines(one repair.Repair) bool {
	typed := c.starts[0]
	continues := slices.ContainsFunc(one.Assumed, func(assumed repair.Assumption) bool { return assumed.Text == `\` })
	return (one.Skip != nil || continues) && one.At < typed && repair.StartsLine(c.in, typed) && strings.TrimSpace(c.in[one.At:typed]) == ""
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

// endingLine is the parser for a search of one repair: a mark, such as a semicolon or a closer, for
// want of which the word that starts the cursor's line fits nothing.
type endingLine struct {
	*completer
	word int
}

func (c endingLine) Try(repairs []repair.Repair, _, _ int) repair.Outcome {
	if slices.ContainsFunc(repairs, c.isMoreThanMarks) {
		return repair.Outcome{}
	}
	defer c.recovery.plan.Add(repairs)()
	c.unkept = firstChanged(repairs)
	blocked := c.sound(c.word, "", c.after)
	c.unkept = math.MaxInt
	tried := func(one candidate) bool { return one.tried }
	if slices.ContainsFunc(c.literalCandidates(c.word, blocked), tried) || len(c.askedCandidates(c.word, blocked.askers, true)) > 0 {
		return repair.Outcome{Passed: true, Reach: math.MaxInt}
	}
	return repair.Outcome{}
}

func (c endingLine) Keep(repairs []repair.Repair) repair.Outcome {
	if len(repairs) == 0 {
		return c.searcher.Keep(nil)
	}
	if !slices.ContainsFunc(repairs, c.isMoreThanMarks) {
		c.searcher.Keep(repairs)
	}
	return repair.Outcome{Passed: true, Reach: math.MaxInt}
}

func (c endingLine) isMoreThanMarks(one repair.Repair) bool {
	isMore := func(assumed repair.Assumption) bool {
		return assumed.Hole != nil || !strings.ContainsAny(assumed.Text, ";,)]}")
	}
	return one.At > c.word || one.Skip != nil || one.Finishes || slices.ContainsFunc(one.Assumed, isMore)
}
