package repair

import "github.com/atoll-peg/atoll/internal/graph"

// Parser is what the search needs of an engine. Its runs obey the repairs that have been kept.
type Parser interface {
	// Input returns the text that is in memory, and More lengthens it if it is part of a stream.
	Input() string
	More() bool
	// Match returns where a comment or a string of the Shape ends, or a negative number.
	Match(s *Stretch, pos int) int

	// Try runs with further repairs, until an item starts at or after limit.
	Try(repairs []Repair, limit int) Outcome
	// Keep adds repairs for good, and runs as far as it can.
	Keep(repairs []Repair) Outcome
	// Survey runs up to the failure at reach, and notes what is tried from an earlier position on.
	// If explain is set, the engine keeps the message for that failure, under the number returned.
	Survey(from, reach int, explain bool) (survey *Survey, message int)
	// Steps returns how much work the runs have taken so far.
	Steps() int64
}

// Outcome is how a run went.
type Outcome struct {
	Passed    bool // it matched, or got to the limit
	Reach     int  // or else, where it failed
	Misfits   []Misfit
	LineItems []int // where the first few items after the repairs start, of those that start a line
	OpenAtEnd int   // how many brackets were open at the end of the input
}

// Misfit is a closer at the start of a line that is not indented as that of its opener is.
type Misfit struct {
	Bracket       *graph.Node
	Start, Closer int
}

// Survey is what was under way at a failure.
type Survey struct {
	Items   []*Frame // those that reached the failure, and those that failed on the way back from it
	Deepest *Frame   // the path to the failure that has the most open brackets
	Wanted  map[int][]*graph.Node
	// AfterMarked is the furthest position at which an item has ended that is marked with Recover,
	// and has no skip of its author's. It is -1 if there is none.
	AfterMarked int
}

// Frame is an item or a pair of brackets that has begun.
type Frame struct {
	Role   Role
	Node   *graph.Node
	Start  int
	Parent *Frame
	Open   int  // how many brackets there are from here outwards
	Noted  bool // it is in Survey.Items, or would be if it were an item
	// OwnSkip returns where the author of a Recover has said that a broken item ends, or a negative number.
	// It is nil if the author has not.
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
