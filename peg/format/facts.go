package format

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// facts is what a grammar says about style before it has read any text. Each slice is indexed by node.
type facts struct {
	*analysis.Info
	starts    []start
	isComment []bool
	shapes    []shape
	hasLayout bool
	// commentMarks is what comments start with.
	commentMarks []string

	// An edge is a kid in its place. The log has one number for it.
	edges     []edge
	firstEdge []int
}

type edge struct {
	parent *graph.Node
	index  int
}

func (e edge) kid() *graph.Node { return e.parent.Kids[e.index] }

// start is a set of the kinds of token that an expression can start with.
type start uint8

const (
	startsEmpty     start = 1 << iota // it may have no token
	startsKeyword                     // a literal that is a word
	startsSeparator                   // a comma, a semicolon or a line break
	startsSymbol
	startsDot
	startsQuoted // a string, or another value that starts with a mark
	startsWord   // a name, a number or any other text

	startsPunctuation = startsSeparator | startsSymbol | startsDot
)

// only reports whether there can be a first token, and it is sure to be of these kinds.
func (s start) only(kinds start) bool { return s&kinds != 0 && s&^(kinds|startsEmpty) == 0 }

func (s start) isOptional() bool { return s&startsEmpty != 0 }

func newFacts(info *analysis.Info) *facts {
	count := len(info.Nodes)
	f := &facts{Info: info, starts: make([]start, count), isComment: make([]bool, count), firstEdge: make([]int, count)}
	searched := make([]bool, count)
	for _, n := range info.Nodes {
		f.firstEdge[n.ID] = len(f.edges)
		for i := range n.Kids {
			f.edges = append(f.edges, edge{n, i})
		}
		if n.Kind == graph.Trivia {
			f.findComments(n, searched)
		}
		f.hasLayout = f.hasLayout || signalOf(n) == endsLine
	}
	for changed := true; changed; {
		changed = false
		for _, n := range info.Nodes {
			if now := f.starts[n.ID] | f.startOf(n); now != f.starts[n.ID] {
				f.starts[n.ID], changed = now, true
			}
		}
	}
	for _, n := range info.Nodes {
		f.shapes = append(f.shapes, f.shapeOf(n))
	}
	return f
}

// isOpen reports whether trivia may be skipped inside n. If not, all that n matches is one token.
func (f *facts) isOpen(n *graph.Node) bool { return f.Of(n).Contains&analysis.Trivia != 0 }

func (f *facts) startOf(n *graph.Node) (s start) {
	switch n.Kind {
	case graph.Literal:
		return startOfLiteral(n.Text)
	case graph.Char:
		return startOfClass(n.Class)
	case graph.Trivia, graph.And, graph.Not, graph.End, graph.AtBoundary:
		return startsEmpty
	case graph.Water:
		return startsWord | startsEmpty
	case graph.Func:
		if n.Name == "" || n.Hints.InPlace {
			return startsEmpty
		}
		return startsWord
	case graph.Nonterminal:
		if signalOf(n) != noSignal {
			return startsEmpty
		}
	case graph.Seq:
		return f.startOfSequence(n)
	case graph.Choice:
		for _, option := range n.Kids {
			s |= f.starts[option.ID]
		}
		return s
	case graph.Operators:
		for _, i := range n.Openers() {
			s |= f.starts[n.Kids[i].ID]
		}
		return s
	case graph.Repeat:
		if n.Min == 0 {
			s = startsEmpty
		}
	default:
	}
	return s | f.starts[n.Kids[0].ID]
}

func (f *facts) startOfSequence(n *graph.Node) start {
	s, pieces := startsEmpty, 0
	for _, kid := range n.Kids {
		if s.isOptional() {
			s = s&^startsEmpty | f.starts[kid.ID]
		}
		if f.starts[kid.ID]&^startsEmpty != 0 {
			pieces++
		}
	}
	// A token of several pieces, such as '0x' [0-9a-f]+ or '$' name, is no keyword and no symbol.
	if pieces < 2 || f.isOpen(n) {
		return s
	}
	if s&startsKeyword != 0 {
		s |= startsWord
	}
	if s&(startsSymbol|startsDot) != 0 {
		s |= startsQuoted
	}
	return s &^ (startsKeyword | startsSymbol | startsDot)
}

const quotes = "\"'`"

func startOfLiteral(text string) start {
	switch {
	case text == "":
		return startsEmpty
	case strings.Trim(text, ",;\r\n") == "":
		return startsSeparator
	case strings.ContainsAny(text[:1], quotes):
		return startsQuoted
	case strings.ContainsFunc(text, unicode.IsLetter) && endsInWord(text):
		return startsKeyword
	case strings.ContainsFunc(text, isWordPart):
		return startsWord
	case text == ".":
		return startsDot
	default:
		return startsSymbol
	}
}

func startOfClass(class *charset.Class) (s start) {
	if class.HasWide() {
		s = startsWord
	}
	for r := range rune(utf8.RuneSelf) {
		switch {
		case !class.Has(r):
		case isWordPart(r):
			s |= startsWord
		default:
			s |= startOfLiteral(string(r))
		}
	}
	return s
}

func isWordPart(r rune) bool { return r == '_' || unicode.In(r, unicode.L, unicode.N, unicode.M) }

func endsInWord(text string) bool {
	r, _ := utf8.DecodeLastRuneInString(text)
	return isWordPart(r)
}

func beginsWithWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return isWordPart(r)
}

const (
	lineEnds   = "\r\n"
	whiteSpace = " \t\f\v" + lineEnds
)

var whiteSymbols = charset.BytesOf(whiteSpace)

// findComments marks the parts of some trivia that start with a visible mark. Blanks inside those are not ours to change.
func (f *facts) findComments(n *graph.Node, searched []bool) {
	if searched[n.ID] || n.Kind == graph.And || n.Kind == graph.Not {
		return
	}
	searched[n.ID] = true
	first := f.Of(n).Start
	isMarked := !first.Nullable() && first.Consuming.And(whiteSymbols).IsEmpty()
	if n.Kind == graph.Trivia && n.Name == "comment" || isMarked && !n.Wraps() && (n.Kind == graph.Seq || n.Kind == graph.Func) && !f.continuesLine(n) {
		f.isComment[n.ID] = true
		if mark := n.Leading(); mark.Kind == graph.Literal {
			f.commentMarks = append(f.commentMarks, mark.Text)
		}
		return
	}
	for _, kid := range n.Kids {
		f.findComments(kid, searched)
	}
}

// continuesLine reports whether n is a layout's continuation, which has a marker and then the margin of the next line.
func (f *facts) continuesLine(n *graph.Node) bool {
	return slices.ContainsFunc(f.Parents(n), func(p *graph.Node) bool { return p.Kind == graph.Nonterminal && p.Name == "CONTINUATION" })
}
