// Package piece has the type in which the stages after the grammar meet: a flat list of tags,
// texts and intact elements, each with its place and its faults.
package piece

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// Piece is one part of the input that is not known to be inside an intact element.
type Piece struct {
	Kind    scan.Kind // an empty or a raw element is an Element
	Indent  int32     // if it is the first on its line, or else -1
	Offset  int
	Name    string
	Text    string      // decoded
	Written string      // its text in the input, if that can stand for it
	Attrs   []scan.Attr // an intact Element has them only in Written
	Faults  []fault.Fault
	Source  *scan.Source
	Defs    *scan.Definitions // those that Written relies on
}

// Cost is about the memory of a piece, in bytes.
const Cost = 256

// IsBlank reports whether it adds no text to the element that it is in.
func (pc *Piece) IsBlank() bool {
	return pc.Kind != scan.CDATA && (pc.Kind != scan.Text || scan.IsBlank(pc.Text))
}

// IsIntact reports whether Written says all there is to say.
func (pc *Piece) IsIntact() bool { return pc.Written != "" && len(pc.Faults) == 0 }

// IsWhole reports whether it is one or more intact elements.
func (pc *Piece) IsWhole() bool { return pc.Kind == scan.Element && pc.IsIntact() }

// StartsElement reports whether it is a start tag or an element.
func (pc *Piece) StartsElement() bool { return pc.Kind == scan.Start || pc.Kind == scan.Element }

// DepthChange is how many more elements are open after it than before.
func (pc *Piece) DepthChange() int {
	switch pc.Kind {
	case scan.Start:
		return 1
	case scan.End:
		return -1
	default:
		return 0
	}
}

// Fail adds a fault at the start of the piece.
func (pc *Piece) Fail(kind *fault.Kind, words ...string) {
	pc.Faults = append(slices.Clip(pc.Faults), kind.At(pc.Offset, words...))
}

// Scanner reads Written again.
func (pc *Piece) Scanner() *scan.Scanner {
	defs := *pc.Defs
	defs.Budget = math.MaxInt // it has been paid for once
	return &scan.Scanner{Window: syntax.Window{Src: pc.Written}, Base: pc.Offset, Defs: &defs, Place: scan.Nowhere, Vouched: true}
}

// IsCompound reports whether it has markup inside that only Written shows.
func (pc *Piece) IsCompound() bool {
	return pc.IsIntact() && (pc.Kind == scan.Element || pc.Kind == scan.Text && strings.Contains(pc.Written, "<"))
}

// Tokens yields the piece as tokens. Text has its references decoded, and an Empty tag is one token.
func (pc *Piece) Tokens(yield func(*scan.Token)) {
	t := scan.Token{Kind: pc.Kind, Name: pc.Name, Text: pc.Text, Attrs: pc.Attrs}
	switch {
	case pc.IsCompound():
		sc := pc.Scanner()
		sc.Tokens(func(start, end int) {
			t = scan.Token{Kind: scan.Text}
			t.Text, _ = sc.Text(start, end)
			yield(&t)
		}, yield)
	case pc.Kind == scan.Element && pc.Text != "":
		t.Kind = scan.Start
		yield(&t)
		yield(&scan.Token{Kind: scan.Text, Text: pc.Text})
		yield(&scan.Token{Kind: scan.End, Name: pc.Name})
	case pc.Kind == scan.Element:
		t.Kind = scan.Empty
		yield(&t)
	default:
		yield(&t)
	}
}

// AppendXML appends the piece, written afresh.
func (pc *Piece) AppendXML(out []byte) []byte {
	pc.Tokens(func(t *scan.Token) { out = t.AppendXML(out) })
	return out
}

// Height returns how deep the elements in a whole piece are nested.
func (pc *Piece) Height() (height int) {
	depth := 0
	pc.Tokens(func(t *scan.Token) {
		if t.Kind == scan.Start || t.Kind == scan.Empty {
			depth++
		}
		height = max(height, depth)
		if t.Kind == scan.End || t.Kind == scan.Empty {
			depth--
		}
	})
	return height
}

// SplitGap takes the line break and the indentation off the end of a text.
func (pc *Piece) SplitGap() (gap Piece, found bool) {
	body := len(strings.TrimRight(pc.Written, scan.Space))
	lineBreak := strings.IndexAny(pc.Written[body:], "\r\n")
	if pc.Kind != scan.Text || lineBreak < 0 {
		return gap, false
	}
	// White space that a reference stands for is content, so the gap is what is written as such.
	written, writtenGap := pc.Written[:body+lineBreak], pc.Written[body+lineBreak:]
	textGap := strings.ReplaceAll(strings.ReplaceAll(writtenGap, "\r\n", "\n"), "\r", "\n")
	text, found := strings.CutSuffix(pc.Text, textGap)
	if !found {
		return gap, false
	}
	pc.Text, pc.Written = text, written
	return Piece{Kind: scan.Text, Indent: -1, Offset: pc.Offset + len(written), Text: textGap, Written: writtenGap, Source: pc.Source, Defs: pc.Defs}, true
}

// Wiped empties a slice for another use, so that it keeps nothing alive.
func Wiped[T any](values []T) []T {
	const worthKeeping = 1 << 16
	if cap(values) > worthKeeping {
		return nil
	}
	clear(values)
	return values[:0]
}

// Opener is the start tag of an element that is open.
type Opener struct {
	Name   string
	Offset int
	Indent int32
	Attrs  []scan.Attr
	Source *scan.Source
}

// Opener returns what has to be kept of a start tag.
func (pc *Piece) Opener() Opener { return Opener{pc.Name, pc.Offset, pc.Indent, pc.Attrs, pc.Source} }

// Ancestor is an element that is open, as far as the tags so far say. Nil is none.
type Ancestor struct {
	Opener
	HasText bool
	Outer   *Ancestor
	scope   *tree.Namespaces
	inHTML  bool
}

// Child returns the ancestor that a start tag in a makes.
func (a *Ancestor) Child(start Opener) *Ancestor {
	return &Ancestor{Opener: start, Outer: a, scope: a.Scope().Within(start.Attrs), inHTML: a.IsInHTML() || strings.EqualFold(start.Name, "html")}
}

// Scope returns the namespaces that are declared in a.
func (a *Ancestor) Scope() *tree.Namespaces {
	if a == nil {
		return nil
	}
	return a.scope
}

// IsInHTML reports whether a is part of a web page.
func (a *Ancestor) IsInHTML() bool { return a != nil && a.inHTML }

// Find returns the innermost ancestor with a name.
func (a *Ancestor) Find(name string) *Ancestor {
	const reach = 64 // so that many unclosed tags do not make each look-up slow
	for range reach {
		if a == nil || a.Name == name {
			return a
		}
		a = a.Outer
	}
	return nil
}
