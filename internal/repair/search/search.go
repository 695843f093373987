package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Goal is what the input is to be a match of.
type Goal uint8

// The goals.
const (
	Whole  Goal = iota // the grammar, up to the end of the input
	Prefix             // the grammar
	Item               // the next item of a stream, which should not wait for more input than its lines
	Find               // something in other text, where an opener may mean nothing
)

// Request is a search for repairs.
type Request struct {
	Shape     *Shape
	Parser    Parser
	Start     int
	Goal      Goal
	Automatic bool // any item may be lost, and not only those marked with Recover
	Explained int  // how many mistakes get a message
}

// Mistake is one error.
type Mistake struct {
	Reach   int // where the parse failed
	Message int // from Parser.Survey, or -1 if there were too many
	Edit    *Edit
}

// Edit is a change to the input that mends a mistake.
type Edit struct {
	Start, End int
	Text       string
	Advice     string
	Shown      int // the position that the advice is about
}

// Result is the mistakes in the order of their finding.
type Result struct {
	Mistakes []Mistake
	Readable bool // the input matches as it is, or at least one has been repaired
	Strained bool // it has come near its budget of steps
	GaveUp   bool // it took too long, and the input after the last mistake is skipped
}

const (
	// lookahead is how many tokens after a failure a repair has to read, to be beyond doubt.
	lookahead = 24
	// lookBack is how many tokens before a failure its cause is looked for.
	lookBack = 3
	// mostStalls is how many repairs in a row may fail to get further, as closers at the end do.
	mostStalls = 32
)

// The steps that a search may take keep its time linear, also where every trial has to go a long way
// round. Beyond the first budget it tries only the likeliest repairs, and beyond the second it gives up.
var (
	thorough = budget{fixed: 1 << 24, perByte: 100}
	hurried  = budget{fixed: 1 << 26, perByte: 500, perMistake: 1 << 16}
)

type budget struct{ fixed, perByte, perMistake int64 }

func (s *search) exceeds(b budget, f *failure) bool {
	read := int64(f.Reach - s.Start)
	allowed := b.fixed + b.perByte*read + b.perMistake*min(int64(len(s.Mistakes)), read)
	s.Strained = s.Strained || s.Parser.Steps() > allowed/4*3
	return s.Parser.Steps() > allowed
}

type search struct {
	Request
	*tokens
	Result
	misfits    []Misfit    // on the way to the failure, by closer
	tries      map[int]int // by the start of a bracket, how often it has been a suspect
	deeperUpTo map[int]int // by the same, a token up to which its lines are known to be deeper
	skipped    map[int]int // by the start of an item, how often its known skip has been taken in vain
	settled    int         // the end of the last repair; no token before it is edited
	from       int         // the first position near the failure
	hurries    bool
	mended     bool
	stumbles   int // how many repairs in a row have got nowhere
}

// failure is the place that a search is at.
type failure struct {
	*Survey
	Outcome
	index int // of the token there
	limit int // where a trial is cut off
}

// candidate is repairs that go together, and how they did.
type candidate struct {
	repairs []Repair
	edits   []*Edit // one for each mistake that it stands for, or none for one whose mend is not known
	drastic bool
	Outcome
}

// Run repairs the input mistake by mistake, until it matches or one cannot be repaired.
func Run(request Request) Result {
	s := &search{Request: request, tokens: newTokens(request.Shape, request.Parser, request.Start), settled: request.Start}
	s.tries, s.deeperUpTo, s.skipped = map[int]int{}, map[int]int{}, map[int]int{}
	outcome := s.keep(nil)
	s.Readable = outcome.Passed
	for stalls, furthest := 0, -1; !outcome.Passed && stalls < mostStalls; stalls++ {
		if outcome.Reach > furthest {
			stalls, furthest = 0, outcome.Reach
		}
		f, message := s.survey(outcome)
		var best *candidate
		switch s.hurries = s.exceeds(thorough, f); {
		case !s.mayRepair(f):
		case s.exceeds(hurried, f):
			best, s.GaveUp = s.giveUp(f), true
		default:
			best = s.choose(f)
		}
		s.note(f, message, best)
		if best == nil {
			break
		}
		if outcome, s.Readable = s.keep(best.repairs), true; s.GaveUp {
			break
		}
	}
	return s.Result
}

func (s *search) survey(outcome Outcome) (*failure, int) {
	f := &failure{Outcome: outcome, index: s.indexAt(outcome.Reach)}
	f.limit = s.limitAfter(f.index)
	var message int
	s.from = min(s.at(f.index-lookBack).start, f.Reach)
	f.Survey, message = s.Parser.Survey(f.Reach, len(s.Mistakes) < s.Explained)
	f.Items = distinctItems(f.Items)
	return f, message
}

// distinctItems orders items from the innermost on. Of the rounds that start at one place it keeps the outermost.
func distinctItems(items []*Frame) (distinct []*Frame) {
	slices.SortStableFunc(items, func(a, b *Frame) int {
		return cmp.Or(cmp.Compare(b.Start, a.Start), rank(b.Role == Marked)-rank(a.Role == Marked))
	})
	repeats := func(item *Frame) bool { return item.Role == Round && item.Node.Max > 1 }
	for _, item := range items {
		last := len(distinct) - 1
		switch {
		case last < 0 || distinct[last].Start != item.Start:
		case distinct[last].Role == Marked && (item.Role != Marked || item.Node != distinct[last].Node):
		case distinct[last].Role != Marked && repeats(item):
			distinct = distinct[:last]
		default:
			continue
		}
		distinct = append(distinct, item)
	}
	return distinct
}

// limitAfter returns how far a repair that ends at token i has to read.
func (s *search) limitAfter(i int) int {
	if s.Goal == Item {
		pos := s.at(i).start
		for limit := pos + farthestLook; pos < limit && s.byteAt(pos) >= 0 && s.byteAt(pos) != '\n'; {
			pos++
		}
		return pos + 1
	}
	if last := s.at(i + lookahead); last.kind != endOfInput {
		return last.start
	}
	return math.MaxInt
}

// mayRepair reports whether the author has asked for recovery at this place.
func (s *search) mayRepair(f *failure) bool {
	marked := func(frame *Frame) bool { return frame.Role == Marked && frame.Start > s.Start }
	switch {
	case s.Goal == Find:
		return slices.ContainsFunc(f.Items, marked)
	case s.Automatic || f.AfterMarked >= s.at(f.index-lookBack).start:
		return true
	}
	holdsMarked := func(frame *Frame) bool { return s.info.Of(frame.Node).Contains&analysis.Recovery != 0 }
	for frame := f.Deepest; frame != nil; frame = frame.Parent {
		if holdsMarked(frame) {
			return true
		}
	}
	return slices.ContainsFunc(f.Items, holdsMarked) || len(s.misfits) > 0
}

func (s *search) note(f *failure, message int, best *candidate) {
	// After a repair that got nowhere, the next failure is still the same mistake.
	if s.mended || len(s.Mistakes) == 0 || s.GaveUp {
		edits := []*Edit{nil}
		if best != nil && len(best.edits) > 0 {
			edits = best.edits
		}
		for _, edit := range edits {
			s.Mistakes = append(s.Mistakes, Mistake{f.Reach, message, edit})
		}
	}
	s.mended = s.stumbles == 0
}

func (s *search) keep(repairs []Repair) Outcome {
	first := math.MaxInt
	for _, r := range repairs {
		if first, s.settled = min(first, r.At), max(s.settled, r.At); r.Skip != nil {
			s.settled = max(s.settled, r.Skip.End)
		}
	}
	outcome := s.Parser.Keep(repairs)
	for len(s.misfits) > 0 && s.misfits[len(s.misfits)-1].Closer >= first {
		s.misfits = s.misfits[:len(s.misfits)-1]
	}
	for _, m := range outcome.Misfits {
		if n := len(s.misfits); n == 0 || s.misfits[n-1].Closer < m.Closer {
			s.misfits = append(s.misfits, m)
		}
	}
	return outcome
}

// choose returns the repair to keep, or nil. The kinds are tried from the least harmful on.
func (s *search) choose(f *failure) *candidate {
	stumbles := s.stumbles
	s.stumbles = 0
	own, ownFits := s.knownSkip(f)
	if ownFits {
		return own
	}
	closer := s.lostCloser(f)
	if closer != nil && closer.Passed {
		return closer
	}
	edit := s.editToken(f)
	switch support := s.editEvidence(f, edit); {
	case closer != nil && (edit == nil || !edit.Passed && edit.Reach <= closer.Reach):
		return closer
	case support == strong && len(edit.Misfits) == 0 && !isGuessedStructure(edit) && (edit.Passed || !s.indented):
		return edit
	case support != none:
		if dropped := s.dropItem(f); dropped != nil && s.dropBeats(f, dropped, edit, support) {
			return dropped
		}
		return edit
	}
	atEnd := s.at(f.index).kind == endOfInput && s.Goal != Find
	if atEnd {
		if finished := s.finish(f); finished != nil {
			return finished
		}
	}
	if emptied := s.emptyBlock(f); emptied != nil {
		return emptied
	}
	if dropped := s.dropItem(f); dropped != nil {
		return dropped
	}
	if own != nil || s.Goal == Find {
		return own
	}
	if atEnd {
		return s.finishEarlier(f)
	}
	s.stumbles = stumbles + 1
	return s.stumble(f, edit)
}

// isGuessedStructure reports whether an edit changes the structure in a way that it is not sure of.
func isGuessedStructure(edit *candidate) bool { return edit.drastic && len(edit.edits) == 0 }

// dropBeats reports whether losing an item is better than an edit that leaves a doubt.
func (s *search) dropBeats(f *failure, dropped, edit *candidate, support evidence) bool {
	end := endOf(dropped.repairs)
	switch {
	case dropped.Reach < edit.Reach:
		return false
	case len(dropped.Misfits) != len(edit.Misfits):
		return len(dropped.Misfits) < len(edit.Misfits)
	case isGuessedStructure(edit):
		return LineStart(s.Parser.Input(), max(end-1, f.Reach)) <= f.Reach // It takes no further line.
	case s.indented && dropped.Passed && !edit.Passed && f.Reach < s.at(f.index).start:
		return true // The mistake is in the indentation, which no token mends.
	default:
		// It ends the trouble, and loses nothing that the edit would not read.
		return support == weak && dropped.Reach > edit.Reach && end <= edit.Reach && s.evidenceOf(f, dropped, s.indexAt(end)) == strong
	}
}

func endOf(repairs []Repair) int {
	last := repairs[len(repairs)-1]
	if last.Skip != nil {
		return last.Skip.End
	}
	return last.At
}

func (s *search) try(c *candidate, limit int) *candidate {
	c.Outcome = s.Parser.Try(c.repairs, s.from, limit)
	return c
}

// stumble gets past a failure that no repair has mended, by skipping more each time.
func (s *search) stumble(f *failure, edit *candidate) *candidate {
	if edit != nil && edit.Reach > f.Reach && s.stumbles == 1 {
		edit.edits = nil
		return edit
	}
	last := f.index + 1<<min(s.stumbles-1, 20) - 1
	starts := []int{min(f.Reach, s.at(f.index).start)}
	for _, item := range f.Items {
		starts = append(starts, item.Start)
	}
	for _, start := range slices.Compact(starts) {
		if c := s.try(s.skipping(start, last, nil), s.limitAfter(last)); c.Passed || c.Reach > f.Reach {
			return c
		}
	}
	return s.giveUp(f)
}

// skipping returns the repair that passes over the text from start to the end of token last.
func (s *search) skipping(start, last int, owner *graph.Node) *candidate {
	skip := &Skip{End: max(s.at(last).end, start), Resume: max(s.resumeAfter(last), start), Owner: owner}
	return &candidate{repairs: []Repair{{At: start, Skip: skip}}}
}

// giveUp skips the rest of the input, from as late a place as will do.
func (s *search) giveUp(f *failure) *candidate {
	if s.Goal == Item || s.Goal == Find {
		return nil
	}
	end := len(s.Parser.Input())
	starts := []int{min(f.Reach, s.at(f.index).start)}
	for _, item := range outermostAndInnermost(f.Items) {
		starts = append(starts, item.Start)
	}
	for _, start := range slices.Compact(append(starts, s.Start)) {
		rest := &candidate{repairs: []Repair{{At: start, Skip: &Skip{End: end, Resume: end}}, {At: end, Finishes: true}}}
		if s.try(rest, math.MaxInt).Passed {
			return rest
		}
	}
	return nil
}

// mostItems is how many of the items around a failure are candidates for being lost.
const mostItems = 12

func outermostAndInnermost(items []*Frame) []*Frame {
	if len(items) <= mostItems {
		return items
	}
	return slices.Concat(items[:mostItems-2], items[len(items)-2:])
}
