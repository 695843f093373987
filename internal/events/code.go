package events

import (
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/lower"
)

// program is the code of a grammar. It starts at its first instruction.
type program struct {
	*facts
	code     []instruction
	recovery *recovery // nil unless it goes on after a mistake
}

type operation uint8

// The operations. All that wait for input have a place.
const (
	takeByte   operation = iota // one of bytes; if the next byte is another, as matchWhole
	matchWhole                  // a node that is not entered
	matchRoot                   // the same, where that is all of the grammar
	tryWhole                    // a node that has little to give, if it ends within the window; otherwise as call
	tryToken                    // the same, if it has no nodes and changes nothing
	takeBlanks                  // the same, for trivia that is any number of bytes
	call
	back
	jump
	openNodes  // those of records, and then it jumps
	closeNodes // the same
	openTrivia
	closeIfAny // trivia or water, of which there is no node if it is empty
	branch     // to the first option of a choice that the next symbol allows
	decide     // enters an option or a round, or jumps over it
	takeRun    // rounds that are one character each, as far as the window has them
	nextRound  // jumps back, and over the decision if one of bytes is next
	countRound
	endCountedRound
	wade
	enter // pushes a frame
	leave
	mark // the same, for one that has only its start
	unmark
	noteStart
	noteProperties
	fail
	end
)

type instruction struct {
	operation operation
	nests     bool // its closure may make calls that count towards the depth limit
	deepens   bool // it calls, or returns from, a rule that counts
	hasText   bool // it cannot be passed without text that is not trivia
	target    int
	records   []Record // to add, without their positions
	bytes     *charset.Table
	blanks    *charset.Table // the bytes of the next instruction, if that is takeBlanks
	match     lower.Match
	at        *place
	*particulars
}

// particulars is what only a few instructions need.
type particulars struct {
	decision
	targets  *[charset.End + 1]int32
	others   *charset.Finder
	wading   lower.Wading
	boundary func(*lower.State) *lower.Boundary
	start    func(*context.Context) // of a Region
}

// fuse lets an instruction do the work of those that come next. Most records come in rows, and most tokens have no blanks after them.
func (p *program) fuse() {
	for i := range slices.Backward(p.code) {
		in := &p.code[i]
		if in.operation == takeBlanks && i > 0 {
			p.code[i-1].blanks = in.bytes
		}
		if in.operation != openNodes && in.operation != closeNodes {
			continue
		}
		for p.code[in.target].operation == jump {
			in.target = p.code[in.target].target
		}
		if next := &p.code[in.target]; next.operation == in.operation {
			in.records, in.target = append(in.records, next.records...), next.target
		}
	}
}
