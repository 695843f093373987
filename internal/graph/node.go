// Package graph is the expression graph that combinators build. It runs nothing.
package graph

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/values"
)

// Kind says what a node matches.
type Kind uint8

// The kinds of node. Those from Rule on have one kid, unless their comment names others.
const (
	Invalid Kind = iota // misuse, described by Text, which Resolve reports
	Late                // stands for what Expand returns; gone after Resolve

	Literal    // Text, in any case if Fold, and not followed by a character of Class
	Char       // one character of Class, written as Text
	End        // the end of the input
	Func       // a hand-written parser called Name
	AtBoundary // nothing, where an item of the boundary matches
	Water      // everything up to the boundary; its kid, if any, is the token to advance by

	Seq       // each kid in turn; without an Action, its value is that of kid Pick, or its text
	Choice    // the first kid that matches
	Operators // an expression: the first kid is the operand, and each other the operator of a row of Table

	Rule           // a named, memoized and perhaps recursive parser; tools show Text, its arguments, after its Name
	Repeat         // from Min to Max rounds
	And            // lookahead
	Not            // negative lookahead
	Cut            // a failure that the enclosing choice does not backtrack from
	Map            // changes only the value
	Text           // the value is the matched text
	Span           // like Map, and needs to know where trailing trivia starts
	Then           // passes the value to code that may reject it or use the context
	Scope          // afterwards, Property is as it was before
	Region         // a Scope that starts by setting Property, as Enter says
	Label          // is called Name in errors
	Lexeme         // once matched, leaves no expectations
	Trivia         // a Lexeme that spans leave out
	Soft           // as an item of a boundary, does not hide the items after it
	Fence          // as an item of a boundary, allows no island where it matches
	Nonterminal    // tools show it as Name, and not as what it is made of
	Resync         // its second kid skips a broken item that follows it
	NoLeadingWater // an island: it has no water at its own start
	Recover        // may be lost to a mistake; a second kid is the token to skip it by

	Kinds // how many kinds there are
)

// Unbounded is the Max of a repetition with no upper limit.
const Unbounded = int(^uint(0) >> 1)

// CountedBytes is the Name of a Then that takes as many bytes as its kid says, whatever they are.
const CountedBytes = "BYTES"

// PickText is the Pick of a sequence whose value is its text.
const PickText = -1

// Node is one expression. Only a rule's Kids change after it is built, once, when it is defined.
type Node struct {
	Kind Kind
	Kids []*Node
	ID   int // the index in Graph.Nodes; set by Resolve

	Name      string
	Text      string
	Fold      bool
	Class     *charset.Class
	Min, Max  int
	Pick      int
	Padded    bool // of a sequence: the kids around kid Pick are trivia, and no part of its boundary
	List      bool // of a sequence: its first kid and the rounds of its second are at least Min items of one list
	Table     *Table
	Property  context.Property
	Hints     Hints
	Component string  // the component that the node belongs to; Resolve passes it down
	Origin    *Origin // where the node is written, if in a text

	Spacing   Spacing // of a Map: whether lexers skip their trivia below it
	IsSkipped bool    // of Trivia: it is what a lexer skips

	// These shape trees.
	Field     string // of a Map: its match is a node under this label
	Nodeless  bool   // of a rule: it makes no node, whatever its name
	Trims     bool   // the node that it makes ends before its trailing trivia
	Leads     bool   // of a sequence: it is trivia, and then the rule that makes the root
	MakesNode bool   // of Operators: each application is a node of the rule around it, whose Name it gets

	Action   *Action
	Converts bool // of a Map: its action is a function of the user's
	// ValueDepth, of a Map, says that its value is that of the node which is so many first kids below it.
	// The nodes between take only the text of that one, so it is matched twice.
	ValueDepth int
	Yields     values.Type // of a rule: the type of its value, if user code may come to judge that
	Words      *Words      // of a literal or a Region: what it adds to the vocabulary of a lexer
	// Enter returns what a Region starts with, which sets its Property.
	Enter func(*Graph) func(*context.Context)

	// Expand returns the node that a Late node stands for, as of the time of Resolve.
	Expand   func(*Resolver) *Node
	Bindings *Bindings // of a Late node: what the imports below it mean

	Definition Definition // of a rule that is written in the notation
}

// Spacing says whether lexers skip their trivia. Resolve copies a rule for each spacing that it is used with.
type Spacing uint8

// The spacings. With the zero value, a node has that of its parent.
const (
	Loose Spacing = iota + 1
	Tight
)

// Definition is a rule as the notation knows it.
type Definition interface {
	// Hidden reports whether the rule has no node and no value of its own.
	Hidden() bool
}

// Words is some words that are reserved throughout a grammar, or that a region reserves or frees.
type Words struct {
	Lexer    context.Property // the lexer's property for regions, which identifies it
	List     []string
	Regional bool
	AnyCase  bool
}

// Origin is a place in a grammar's text.
type Origin struct {
	File, Source string
	Span         context.Span
	// Call is the name of a form that tools show as it is written, and not as what it is made of.
	Call      string
	Arguments []Argument
}

// Argument is the place of an argument of a call. One that is no expression has its Text,
// and may itself be a call.
type Argument struct {
	Origin    *Origin
	Text      string
	Arguments []Argument
}

// Hints is what is known about the code of a Func or a Then.
type Hints struct {
	Consumes bool            // every match consumes input
	First    charset.Symbols // if not empty, every match is at one of these
	Pure     bool            // it writes no property
	InPlace  bool            // it does not advance
	Blind    bool            // it looks at neither the input nor the position, unless it is explaining
	SeesGap  bool            // of a Func: it reads Stacks.Gap
	// Local is the promise of combinators.Local, and HoldOffsets the properties that it names.
	Local       bool
	HoldOffsets []context.Property
	Problem     error // a hint could not be read
}

// Hidden reports whether a rule makes no node in a tree.
func (n *Node) Hidden() bool {
	own := n.Name[strings.LastIndexByte(n.Name, '.')+1:]
	return own == "" || own[0] == '_' || n.Nodeless
}

// Start returns the node that names the root of a tree, if a parse starts at n.
func (n *Node) Start() *Node {
	for len(n.Kids) > 0 && (n.Kind == Rule && n.Name == "" || n.Leads) {
		n = n.Kids[n.Pick]
	}
	return n
}

// IsEmpty reports whether n is the empty literal.
func (n *Node) IsEmpty() bool { return n.Kind == Literal && n.Text == "" && n.Class == nil }

// CommentName is the Name of trivia that is a comment. A Map has it around one that makes no node in a tree.
const CommentName = "comment"

// IsComment reports whether a match of n is a comment.
func (n *Node) IsComment() bool { return (n.Kind == Trivia || n.Kind == Map) && n.Name == CommentName }

// IsKeyword reports whether n must match a whole word, of the characters in Class.
// For a Then, it is its code that checks the end.
func (n *Node) IsKeyword() bool { return (n.Kind == Literal || n.Kind == Then) && n.Class != nil }

// Wraps reports whether n matches exactly what its first kid does, and does nothing to the context.
func (n *Node) Wraps() bool {
	switch n.Kind {
	case Map, Text, Span, Label, Lexeme, Trivia, Soft, Fence, Nonterminal, Resync:
		return true
	case Seq:
		return len(n.Kids) == 1
	default:
		return false
	}
}

// Unwrapped returns the first node at or below n that is not a mere wrapper.
func (n *Node) Unwrapped() *Node {
	for n.Wraps() {
		n = n.Kids[0]
	}
	return n
}

// Leading returns the node that n starts with, looking into wrappers, sequences and rules.
func (n *Node) Leading() *Node { return n.leading(false) }

// leading can pass over the tests of gaps at the start of a sequence, as in SAME_LINE '++'.
func (n *Node) leading(passesGaps bool) *Node {
	// The bound ends the walk in a left-recursive rule.
	for range 64 {
		if len(n.Kids) == 0 || !n.Wraps() && !slices.Contains([]Kind{Seq, Rule, Cut, Then, Region}, n.Kind) {
			break
		}
		kids := n.Kids
		for passesGaps && n.Kind == Seq && len(kids) > 1 && kids[0].testsGap() {
			kids = kids[1:]
		}
		n = kids[0]
	}
	return n
}

// testsGap reports whether n is only a test of the gap before it, or the negation of one.
func (n *Node) testsGap() bool {
	for range 64 {
		if len(n.Kids) == 0 || !n.Wraps() && n.Kind != Rule && n.Kind != Not && n.Kind != And {
			break
		}
		n = n.Kids[0]
	}
	return n.Hints.SeesGap
}
