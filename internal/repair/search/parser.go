package search

import "github.com/atoll-peg/atoll/internal/graph"

// Parser is what the search needs of an engine. Its runs obey the repairs that have been kept.
type Parser interface {
	// Len returns the length of the text that is known, and More lengthens it if it is part of a stream.
	Len() int
	More() bool
	// Reveal returns that text, of which only a part need be right. It is good until the next run.
	Reveal(start, end int) string
	// Match returns where a comment or a string of the Shape ends, or a negative number.
	Match(s *Stretch, pos int) int
	// Pages returns where tokens are kept from one search to the next, or nil.
	Pages() PageStore

	// Try runs with further repairs, until an item starts at or after limit. It notes how the lines
	// from an earlier position on are read.
	Try(repairs []Repair, from, limit int) Outcome
	// Keep adds repairs for good, and runs as far as it can.
	Keep(repairs []Repair) Outcome
	// Survey runs up to the failure at reach, and notes what is under way there.
	// If explain is set, the engine keeps the message for that failure, under the number returned.
	Survey(reach int, explain bool) (survey *Survey, message int)
	// SurveyAt runs with further repairs, and notes what could come at pos after all that they assume there.
	SurveyAt(repairs []Repair, pos int) *Survey
	// Mends reports whether the text with a fix is read up to what is now at reach, which may be past its end.
	Mends(fix *Fix, reach int) bool
	// Steps returns how much work the runs have taken so far.
	Steps() int64
}

// Outcome is how a run went.
type Outcome struct {
	Passed    bool // it matched, or got to the limit
	Reach     int  // where it failed, or the greatest int
	Misfits   []Misfit
	LastLine  *Line // of the first few lines that it was asked to note
	OpenAtEnd int   // how many brackets were open at the end of the input
}

// Line is how the first token of a line was read.
type Line struct {
	Start  int
	Path   *Frame // what was open there
	Before *Line
}

// Misfit is a closer at the start of a line that is not indented as that of its opener is.
type Misfit struct {
	Bracket       *graph.Node
	Start, Closer int
}

// Survey is what was under way at a failure.
type Survey struct {
	Items   []*Frame      // those that reached the failure, and those that failed on the way back from it
	Deepest *Frame        // the path to the failure that has the most open brackets
	Wanted  []*graph.Node // the tokens that were tried there
	Needed  []Need        // those of them that no repetition or option stands for
	// NeedsLineEnd says that a line break was needed there, so that the line is complete.
	NeedsLineEnd bool
	// AfterMarked is the furthest position at which an item has ended that is marked with Recover,
	// and has no OwnSkip. It is -1 if there is none.
	AfterMarked int

	isWanted map[*graph.Node]bool
}

// Need is a token without which something that has begun is not complete.
type Need struct {
	Token *graph.Node
	Path  *Frame
}

// Want adds a token to Wanted, unless it is there.
func (s *Survey) Want(token *graph.Node) {
	if s.isWanted == nil {
		s.isWanted = map[*graph.Node]bool{}
	}
	if !s.isWanted[token] {
		s.isWanted[token], s.Wanted = true, append(s.Wanted, token)
	}
}

// Frame is an item or a pair of brackets that has begun.
type Frame struct {
	Role   Role
	Node   *graph.Node
	Start  int
	Parent *Frame
	Open   int // how many brackets there are from here outwards
	// StartsAssumed says that its first token is assumed.
	StartsAssumed bool
	Noted         bool // it is in Survey.Items, or would be if it were an item
	// OwnSkip returns where a broken item ends, or a negative number. It is nil unless a Resync says so.
	OwnSkip func() int
}

// Role is what a frame is.
type Role uint8

// The roles.
const (
	Round    Role = iota // of the repetition Node
	Head                 // the item before a repetition, such as the first of a list
	Marked               // the Recover Node
	Brackets             // the sequence Node, up to its closer
)
