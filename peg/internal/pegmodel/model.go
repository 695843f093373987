// Package pegmodel is a grammar in the notation with nothing left to look up: names are bound,
// parameters are filled in, and each literal knows whether trivia follows it.
// The notation makes parsers of it, and the generator Go source.
package pegmodel

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Op says what an expression matches.
type Op uint8

// The operations. Those from Sequence on have kids.
const (
	Literal Op = iota // Text, in any case if Fold
	Symbol            // a literal, and the trivia after it
	Keyword           // a symbol that is a whole word; it is reserved if the grammar's Keywords have it
	Class             // Text, without its brackets
	AnyChar
	Call      // of Rule
	Builtin   // the nonterminal Text, such as NEWLINE or POP
	Added     // the nonterminal or combinator Text that was added in Go; Make builds it of the kids
	TextBlock // TEXT
	Trivia    // what File skips
	Margin    // up to Min columns beyond the current block
	Number    // the count Min
	Stacked   // the count on top of the stack; Text is POP or PEEK

	Sequence
	Choice
	Repeat // from Min to Max rounds
	List   // at least Min of the first kid, with the second between them
	And
	Not
	Cut
	Label      // called Text
	Field      // the node in trees of the label Text, whose value is taken further in
	Item       // its kid, whose value counts as that of a visible rule
	Padded     // its kid, and the trivia after it, which is no part of its boundary
	Consuming  // its kid, unless that matches the empty string
	Token      // its kid, and the trivia after it
	Name       // a token that is not reserved
	Unreserved // the same inside a token, where no trivia follows
	Reserving  // Words
	Freeing    // Words
	Operators  // the operand, and an operator for each of Rows
	Sea        // a second kid is the water's token
	Recover
	Push
	Declare  // in the table Text
	Declared // in the table Text
	Scope    // of the table Text
	Lines
	Block
	Body
	Hanging
	Folded
	Brackets
	Prefixed // behind the prefix Text; a second kid reads the lines that are not level
	Int
	Float
	Unquote
	Flag
	Reject  // with the message Text
	Tight   // its kid, and the trivia after it
	Loose   // trivia, and its kid
	Counter // the count that is the text of its kid
	Times   // the first kid of this and the next two is a Number, a Stacked or a Counter
	Bytes
	Indented
	Queue

	Operations // how many there are
)

// Expr is an expression.
type Expr struct {
	Op       Op
	Text     string
	Fold     bool
	Min, Max int
	Kids     []*Expr
	Rule     *Rule // the rule called; of Operators, the rule whose nodes it makes, if any
	Words    []string
	Rows     []graph.Row
	Make     func(kids []graph.Typed[struct{}]) graph.Untyped
	File     *File
	Origin   *graph.Origin // nil for what is only implied
	Trims    bool          // its text leaves out the trivia at its end
	Whole    bool          // PEEK or POP does not match the start of a longer word
	Bound    bool          // no trivia follows this Token, Name, Tight or Bytes, because it is inside TIGHT or a token
	Nodeless bool          // a Field around this Label makes its node

	Yield
}

// Rule is a rule with one set of arguments, either inside tokens or outside them.
type Rule struct {
	Name      string // with the prefix of its import
	Arguments string // as they are written, in brackets; "" if it has none
	Written   string // its definition
	Body      *Expr
	File      *File
	Origin    *graph.Origin // the same for all the rules that are made of one definition
	Lexical   bool          // it is for tokens and trivia: it makes no node, and skips nothing unless it is inside LOOSE
	Tight     bool          // it is for the inside of TIGHT: it skips nothing

	ErrorName string // what errors call it, if not what it starts with
	Described bool   // ErrorName is given by the grammar, and holds even if it is empty
	IsTrivia  bool   // it is white space that is written by hand
	IsComment bool   // it is called comment, and trivia leads to it

	Outlined  bool   // %outline lists it
	Highlight string // the type that %highlight gives it
}

// File is what the rules of one file share.
type File struct {
	Grammar      *Grammar
	Prefix       string
	SkipsLayout  bool    // %skip indent
	Skipped      []*Expr // the other rules that %skip names
	Comments     []string
	Continuation string
	Recovers     bool
	LinePrefixes []string
	HasNames     bool // it has a NAME
	Style        Style
}

// Grammar is what all the files share.
type Grammar struct {
	Files      []*File
	Rules      []*Rule
	Keywords   []string // sorted, and without the contextual ones
	IdleWords  []*Expr  // the words of %contextual that are no keywords, as literals
	IgnoreCase bool     // every keyword is in any letter case
	WordChars  string   // the class that may not follow a keyword, if not the lexer's own

	LabelNumbers map[string]int32 // from 1, for the values of the loaded grammar
	HasPlaces    bool             // in those, each text and number is an object with a span, and the one label PlacedLabel
}

// PlacedLabel is a label that no grammar can have.
const PlacedLabel = "@"

// Skips reports whether the file has a %skip.
func (f *File) Skips() bool { return f.SkipsLayout || len(f.Skipped) > 0 }

// Hidden reports whether the rule has no node and no value of its own.
func (r *Rule) Hidden() bool {
	return r.Lexical || strings.HasPrefix(r.Name[strings.LastIndexByte(r.Name, '.')+1:], "_")
}

// IsTable reports whether the rule is only a table of operators, which makes the rule's nodes for it.
func (r *Rule) IsTable() bool {
	e := r.Body
	for e.Op == Reserving || e.Op == Freeing || e.Op == Scope || e.Op == Folded || e.Op == Tight || e.Op == Loose {
		e = e.Kids[0]
	}
	return e.Op == Operators && e.Rule != nil
}

// IsLeaf reports whether e has a typed value of its own, which takes the place of the items of its kid.
func (e *Expr) IsLeaf() bool { return e.Op == Int || e.Op == Float || e.Op == Unquote || e.Op == Flag }

// IsReserved reports whether a keyword is no name.
func (e *Expr) IsReserved() bool {
	_, found := slices.BinarySearch(e.File.Grammar.Keywords, e.Text)
	return found
}

// TakesTrimmedText reports whether a name, a table or the stack gets the text of e's kid without its trailing trivia.
func (e *Expr) TakesTrimmedText() bool { return e.Trims && e.Op != Name && e.Op != Unreserved }

// Walk calls visit for e and each expression below it, without entering rules.
func (e *Expr) Walk(visit func(*Expr)) {
	visit(e)
	for _, kid := range e.Kids {
		kid.Walk(visit)
	}
}

// RuleOf returns the rule that a node of the graph was made of, or nil.
func RuleOf(n *graph.Node) *Rule {
	rule, _ := n.Start().Definition.(*Rule)
	return rule
}

// SkipsTriviaFirst reports whether a parse that starts at the rule skips trivia before it.
// A layout has to see the indentation of the first line, so a rule that starts with one does not.
func (r *Rule) SkipsTriviaFirst() bool {
	return r.File.Skips() && !r.Lexical && !r.Tight && !r.Body.Opens.Layout
}
