package repair

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// state is that of a parse that has failed, and is being repaired.
type state struct {
	*lower.State
	plan        search.Plan
	goal        search.Goal
	seqStart    int            // where the innermost sequence began
	lacksCloser bool           // the line of the closer that comes next has been taken as missing
	reviewing   bool           // the log gets a note for each Recover that skips at once
	skipped     []*skippedItem // what those notes refer to
	idle        []*rounds      // for use again, since every option and every stretch of trivia needs one
	losses
	attempt *attempt // nil once the search is over
}

var states = lower.NewSlot[state]()

func stateOf(s *lower.State) *state { return states.Get(s) }

// Around returns the input, for a look at the lines around pos.
func (r *state) Around(pos int) string { return search.Around(r.Reveal, pos) }

// End returns to the input as it is.
func End(s *lower.State) {
	states.Set(s, nil)
	s.SetProperty(assumptions, context.Properties{})
}

// cursor is how many of the assumptions at an offset have been taken. An assumed token has no width,
// so this is the rest of the position. As a property it follows backtracking and the memo.
type cursor struct{ offset, taken int }

var assumptions = context.NewKey("assumed", cursor{})

// siteAt returns the repairs at pos, or nil. Everything that a repair could change asks here.
func (r *state) siteAt(pos int) *search.Site {
	if a := r.attempt; a != nil {
		a.seen = max(a.seen, pos)
		a.steps++
	}
	return r.plan.At(pos)
}

func (r *state) taken(pos int) int {
	if at := assumptions.Get(&r.Context); at.offset == r.Base()+pos {
		return at.taken
	}
	return 0
}

// pending returns the assumption that has to be matched before any input, or nil.
func (r *state) pending(site *search.Site, pos int) *search.Assumption {
	if site == nil || len(site.Assumed) == 0 {
		return nil
	}
	if taken := r.taken(pos); taken < len(site.Assumed) {
		return &site.Assumed[taken]
	}
	return nil
}

// skipOf returns what owner skips at pos, once nothing is pending there, or nil.
func (r *state) skipOf(owner *graph.Node, pos int) *search.Skip {
	if site := r.siteAt(pos); site != nil && r.pending(site, pos) == nil {
		return site.SkipOf(owner)
	}
	return nil
}

// assume takes the pending assumption. The last one also takes the text that it replaces.
func (r *state) assume(site *search.Site, pos int) int {
	taken := r.taken(pos)
	assumptions.Set(&r.Context, cursor{r.Base() + pos, taken + 1})
	assumed, skip := site.Assumed[taken], site.SkipOf(nil)
	harm := assumed.Harm
	if assumed.Hole != nil {
		harm |= holeInText
	}
	switch {
	case skip == nil || taken+1 < len(site.Assumed):
		return r.logSkip(pos, search.Skip{End: pos, Resume: pos}, harm)
	case assumed.Hole == nil:
		// The trivia after a literal is for the grammar to take.
		return r.logSkip(pos, search.Skip{End: skip.End, Resume: skip.End}, harm|search.Damaged)
	default:
		return r.logSkip(pos, *skip, harm)
	}
}

// passOver skips the text at pos that is between tokens.
func (r *state) passOver(pos int) int {
	for skip := r.skipOf(nil, pos); skip != nil && skip.Resume > pos; skip = r.skipOf(nil, pos) {
		if a := r.attempt; a != nil {
			a.lines.skipped = context.Span{Start: pos, End: skip.Resume}
		}
		pos = r.logSkip(pos, *skip, search.Damaged)
	}
	return pos
}

// Besides those of package search, the tags of the log have these kinds of harm.
const (
	repaired    = search.Holed << (1 + iota) // any repair at all
	holeInText                               // a hole, and not only a guess at a text
	holdsMarked                              // a Recover has matched
)

func (r *state) harmSince(logged int) search.Harm { return search.Harm(r.Log.TagsSince(logged)) }

func (r *state) logHarm(harm search.Harm) {
	r.Log.Add(matchlog.Entry{Flags: matchlog.Note, Tags: uint8(harm)})
}

func (r *state) logMistake(start, end int, harm search.Harm) {
	mistake := matchlog.Spanning(matchlog.Mistake, 0, start, end)
	mistake.Tags = uint8(harm | repaired)
	r.Log.Add(mistake)
}

func (r *state) logSkip(pos int, skip search.Skip, harm search.Harm) int {
	r.logMistake(pos, skip.End, harm)
	if skip.Resume > skip.End {
		r.Log.Add(matchlog.Spanning(matchlog.AfterMistake, matchlog.Trivia, skip.End, skip.Resume))
		r.SkippedTrivia(skip.End, skip.Resume)
	}
	r.SkipTo(skip.Resume)
	return skip.Resume
}
