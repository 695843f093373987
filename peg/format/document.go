package format

import (
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// document is a text as its grammar has read it: tokens, the gaps around them, and the parts that they make.
type document struct {
	*facts
	text     string
	tokens   []token
	gaps     []gap // gap i is before token i, and one more ends the text
	comments []peg.Span
	events   []event
	grants   []grant
	aligned  []alignment // by gap, or nil
	root     *part       // nil if there is no token
	hasWater bool
}

// token is a stretch of text inside which no trivia may be.
type token struct {
	peg.Span
	path  uint64 // a hash of the edges that lead to it, and of where each starts
	kind  tokenKind
	isRaw bool // the lines of a TEXT

	// These are found with the spacing.
	isPrefix bool // a symbol that stands where an operand would
	isSuffix bool // a symbol that ends an operand, as in a++
	isMember bool // a symbol between an operand and its member, as in a.b
}

type tokenKind uint8

const (
	word tokenKind = iota
	quoted
	keyword
	symbol
	separator
	opener
	closer
)

// gap is all that lies between two tokens.
type gap struct {
	peg.Span
	// within is the smallest part that has the tokens on both sides, and left and right are its kids that have one each.
	within, left, right *part

	// What the grammar allows here.
	takesBlank, takesIndent bool
	takesBreak              bool
	takesSoftBreak          bool // it takes a line break where a layout is suspended
	signals                 signalSet
	isPinned                bool // its line breaks are tokens, so their number has to stay
	isFixed                 bool // nothing in it may change
	isInString              bool // it is inside a string that has code in it

	// What the style asks for.
	spacing     spacing
	breaks      uint8 // the least number of line breaks
	joins       bool  // it is to lose its line breaks
	isKept      bool  // only its indentation may change
	startsGroup bool  // it is before the first item of a bracket or a block
	endsGroup   bool  // it is after the last
	hasWish     bool
	wish        pegmodel.Effect // Deeper or Flush
	group       *part           // the bracket whose items it is between or next to
}

// alignment is what a gap has in a style that lines things up. Only that of grammars does.
type alignment struct {
	padding        int // further blanks between its tokens
	commentPadding int // further blanks before a comment that ends its line
	// A line that starts here is indented by offset, from the column of the token besides, counted from 1, or else from the margin.
	besides, offset int
}

type spacing uint8

const (
	undecided spacing = iota
	noBlank
	oneBlank
	blankIfWritten
)

type signalSet uint16

func (s signalSet) has(one signal) bool { return s&(1<<one) != 0 }

// event is a signal that opens or closes a scope of a layout, or aligns with one.
type event struct {
	gap    int
	signal signal
	prefix string // of opensPrefixed
}

// part is a token, or several parts in a row.
type part struct {
	first, last int         // tokens
	slot        *graph.Node // what the grammar has in its place; any other option there would have done too
	kids        []*part
	kind        partKind
	fixity      fixity
	isTail      bool // of a repetition: its rounds are the separators and items of a list after the first
	isSuffixes  bool // of a repetition: its rounds go on with the operand before it, as in a.b(c)
	isClosed    bool // of a sequence: a keyword such as end closes it
	isOperand   bool // it is an operator and its right operand, as in ('+' term), or a repetition of those
	base        int  // the indentation that its further lines count from
	lastItem    int  // of a bracket: the first token of the item that was printed last
}

type partKind uint8

const (
	single     partKind = iota // a token
	sequence                   // two or more kids
	repetition                 // one or more rounds
	list                       // one or more items, and the separators between them
	expression                 // operands and operators
	bracket                    // an opener, perhaps one kid, and a closer
)

// fixity is what a kid of an expression is.
type fixity uint8

const (
	operand fixity = iota
	prefix
	infix
	postfix
)

func (d *document) textOf(token int) string {
	return d.text[d.tokens[token].Start:d.tokens[token].End]
}

func (d *document) alignmentOf(gap int) alignment {
	if d.aligned == nil {
		return alignment{}
	}
	return d.aligned[gap]
}

func (d *document) startOf(p *part) start { return d.starts[p.slot.ID] }

// is reports whether a part is one token, of a kind.
func (d *document) is(p *part, kind tokenKind) bool {
	return p.kind == single && d.tokens[p.first].kind == kind
}

// isKeyword reports whether a part is a keyword that is no operand, as true or this may be.
func (d *document) isKeyword(p *part) bool {
	return d.is(p, keyword) && d.startOf(p).only(startsKeyword|startsPunctuation)
}

// hasBreak reports whether a gap has a line break outside its comments.
func (d *document) hasBreak(gap int) bool {
	if g := &d.gaps[gap]; !strings.ContainsAny(d.text[g.Start:g.End], lineEnds) {
		return false
	}
	var few [4]run
	for _, run := range d.runsOf(gap, nil, few[:0]) {
		if strings.ContainsAny(d.text[run.Start:run.End], lineEnds) {
			return true
		}
	}
	return false
}

// parts yields the root and all below it, parents first.
func (d *document) parts(yield func(*part) bool) {
	if d.root == nil {
		return
	}
	// Left recursion nests without limit, so this keeps its own stack.
	for waiting := []*part{d.root}; len(waiting) > 0; {
		p := waiting[len(waiting)-1]
		if !yield(p) {
			return
		}
		waiting = append(waiting[:len(waiting)-1], p.kids...)
	}
}
