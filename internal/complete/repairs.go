package complete

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/repair/search"
)

// upToCursor is the parser for a search that is over once it has come to what is being typed.
type upToCursor struct{ *completer }

func (c upToCursor) Try(repairs []search.Repair, from, limit int) search.Outcome {
	if slices.ContainsFunc(repairs, c.joinsLines) {
		return search.Outcome{}
	}
	return passedFrom(c.starts[0], c.Searcher.Try(c.clipped(repairs), from, limit))
}

func (c upToCursor) Keep(repairs []search.Repair) search.Outcome {
	outcome := c.Searcher.Keep(c.clipped(repairs))
	if outcome.Reach >= c.unspaced {
		c.addStartsOfSources()
	}
	// The indentation of the cursor's line is taken as meant, even if nothing fits it.
	return passedFrom(len(strings.TrimRight(c.before[:c.starts[0]], " \t")), outcome)
}

// joinsLines reports whether a repair skips or escapes the line break before what is being typed.
// With no text after it to tell, that would always do.
func (c upToCursor) joinsLines(one search.Repair) bool {
	typed := c.starts[0]
	continues := slices.ContainsFunc(one.Assumed, func(assumed search.Assumption) bool { return assumed.Text == `\` })
	return (one.Skip != nil || continues) && one.At < typed && search.StartsLine(c.Input(), typed) && strings.TrimSpace(c.Input()[one.At:typed]) == ""
}

func passedFrom(pos int, outcome search.Outcome) search.Outcome {
	if outcome.Reach >= pos {
		outcome.Passed, outcome.Reach = true, math.MaxInt
	}
	return outcome
}

// clipped returns repairs that leave alone what is being typed.
func (c upToCursor) clipped(repairs []search.Repair) (clipped []search.Repair) {
	typed := c.starts[0]
	for _, one := range repairs {
		if skip := one.Skip; skip != nil {
			one.Skip = &search.Skip{End: min(skip.End, typed), Resume: min(skip.Resume, typed), Owner: skip.Owner}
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

func (c endingLine) Try(repairs []search.Repair, _, _ int) search.Outcome {
	if slices.ContainsFunc(repairs, c.isMoreThanMarks) {
		return search.Outcome{}
	}
	defer c.Suppose(repairs...)()
	c.unkept = search.FirstChanged(repairs)
	blocked := c.try(c.word, "", c.after)
	c.unkept = math.MaxInt
	tried := func(one candidate) bool { return one.tried }
	if slices.ContainsFunc(c.literalCandidates(c.word, blocked), tried) || len(c.candidatesFrom(blocked.sources, c.word, true)) > 0 {
		return search.Outcome{Passed: true, Reach: math.MaxInt}
	}
	return search.Outcome{}
}

func (c endingLine) Keep(repairs []search.Repair) search.Outcome {
	if len(repairs) == 0 {
		return c.Searcher.Keep(nil)
	}
	if !slices.ContainsFunc(repairs, c.isMoreThanMarks) {
		c.Searcher.Keep(repairs)
	}
	return search.Outcome{Passed: true, Reach: math.MaxInt}
}

func (c endingLine) isMoreThanMarks(one search.Repair) bool {
	isMore := func(assumed search.Assumption) bool {
		return assumed.Hole != nil || !strings.ContainsAny(assumed.Text, ";,)]}")
	}
	return one.At > c.word || one.Skip != nil || one.Finishes || slices.ContainsFunc(one.Assumed, isMore)
}
