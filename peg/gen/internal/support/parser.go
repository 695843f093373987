//nolint:unused // Generated code is the caller.
package support

import (
	"errors"
	"strconv"
	"sync"
)

// These stand in place of a position.
const (
	failed    = -1
	committed = -2 // failed after a cut
)

// parser is all that one parse changes. The next parse uses the memory of its piles and its memo again.
type parser struct {
	progress
	piles
	free slabs
	memo memoTable
}

// progress starts each parse as its zero value.
type progress struct {
	in string
	state
	place
	depth        int
	fresh        [slotCount]int   // for each rule and each sea, a position from which on it has not been tried
	runs         [classCount]span // for each class, the last long run
	seeds        []seed
	versions     uint32
	triedAll     bool // the last expression to end has tried every operator after it
	ahead        line // the one that was measured last
	located      location
	scopes       stacks[scope]
	prefixes     stacks[linePrefix]
	texts        stacks[string] // what is pushed, the open tags, and the declared names
	tables       [propertyCount]nameTable
	regions      regionTable
	boundaries   boundaryTable
	assumed      assumption
	gaveOutAt    int // where the last water that found no stop ended
	commentCells []commentCell
	misses       []miss
	top          frame

	lastInteger  int64
	lastFloat    float64
	lastUnquoted string
	lastCount    int
	countedFrom  int   // where the bytes start that were last found to be too few
	misread      error // why the last literal or count has no value
	misreadAt    int   // the index in its text that is at fault

	scannedTrivia span
	scannedGap    uint64
}

// state is what backtracking restores, besides the position and the values.
type state struct {
	trivia span // the last that was skipped
	props  properties
}

// properties has a number for the content of each stack and table. Equal numbers mean equal contents, and 0 is empty.
type properties [propertyCount]int32

// place is what a match gets from its call path. Its positions count from 1, so that 0 is none.
type place struct {
	bound     int32 // the number of the boundary
	noWaterAt int
	tryingAt  int // where an item of a boundary is being tried
	inWordAt  int // the same, if water has come there from within a word
	seedFloor int // the seeds below belong to a caller that is only trying such an item
}

// halt ends a parse at one of its limits.
type halt struct {
	pos   int
	cause error
}

// errTooDeep is the cause of the error about the depth limit, for [errors.Is].
var errTooDeep = errors.New("nested too deeply")

func haltTooDeep(pos int) {
	panic(&halt{pos, depthError{}})
}

type depthError struct{}

func (depthError) Error() string {
	return errTooDeep.Error() + ": the depth limit is " + strconv.Itoa(maxDepth) + " rule calls"
}

func (depthError) Unwrap() error { return errTooDeep }

var parsers = sync.Pool{New: func() any { return new(parser) }}

// withParser lends use a parser for input.
func withParser(input string, use func(*parser)) (halted *halt) {
	p, _ := parsers.Get().(*parser)
	p.in = input
	defer func() {
		thrown := recover()
		halted, _ = thrown.(*halt)
		if thrown != nil && halted == nil {
			panic(thrown)
		}
	}()
	use(p)
	p.dropValues()
	p.memo.forget(len(input))
	p.progress = progress{}
	parsers.Put(p)
	return nil
}

// parseDirectly returns the value of input, if the grammar accepts it within the limits.
func parseDirectly(input string) (value startValue, accepted bool, halted *halt) {
	halted = withParser(input, func(p *parser) {
		if found, end := p.start(0); end == len(input) {
			value, accepted = found, true
		}
	})
	return value, accepted, halted
}

// emptied returns a buffer with nothing in it that keeps values alive. It gives up one that is
// large for an input, since clearing that would cost a small parse more than all the rest.
func emptied[T any](buffer []T, inputSize int) []T {
	if cap(buffer) > 256+inputSize {
		return nil
	}
	clear(buffer[:cap(buffer)])
	return buffer[:0]
}

// skipped notes trivia, so that spans and texts can leave it out.
func (p *parser) skipped(from, to int) {
	if p.trivia.End != from {
		p.trivia.Start = from
	}
	p.trivia.End = to
}

// trimmed returns the end of a match without its trailing trivia.
func (p *parser) trimmed(start, end int) int {
	if p.trivia.End == end {
		return max(p.trivia.Start, start)
	}
	return end
}
