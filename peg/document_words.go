package peg

import (
	"cmp"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/compact"
	"github.com/atoll-peg/atoll/internal/graph"
)

// marks yields the marks that touch a span, outside trivia.
func (t *DocumentTree) marks(within Span) iter.Seq[compact.Item] {
	return func(yield func(compact.Item) bool) {
		for it := range t.root.Walk(within.Start, within.End, func(it compact.Item) bool { return !it.IsTrivia() }) {
			if it.IsMark() && !yield(it) {
				return
			}
		}
	}
}

// Keywords yields the places where a literal of the grammar has matched a whole word, outside trivia.
// It gives those that overlap a span or touch one of its ends, in order.
func (t *DocumentTree) Keywords(within Span) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for mark := range t.marks(within) {
			if mark.Node.Kind == graph.Literal && t.isKeyword(mark) && !yield(spanOf(mark)) {
				return
			}
		}
	}
}

func (t *DocumentTree) isKeyword(mark compact.Item) bool {
	span := spanOf(mark)
	// Recovery lets a literal stand for a word that is mistyped.
	return strings.EqualFold(t.text.Slice(span), mark.Node.Text) &&
		(mark.Node.Class != nil || !t.splitsWord(span.Start) && !t.splitsWord(span.End))
}

func (t *DocumentTree) splitsWord(offset int) bool {
	inWord := func(r rune, _ int) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	return inWord(utf8.DecodeLastRuneInString(t.text.Slice(Span{Start: offset - utf8.UTFMax, End: offset}))) &&
		inWord(utf8.DecodeRuneInString(t.text.Slice(Span{Start: offset, End: offset + utf8.UTFMax})))
}

// NameUse is a match of a Declare or a Declared.
type NameUse struct {
	Span     Span // without the trivia at its end
	Name     string
	Set      string // the name of the [context.Names]
	Declares bool
	// Declaration is the span of the first declaration of the name in the innermost scope that has one.
	// It is zero if the name has come from [WithSetup] or from a function.
	Declaration Span
}

// Names yields the names that are declared and used, in the order of their matches, and with the uses
// in an And. It goes over the whole tree.
func (t *DocumentTree) Names() iter.Seq[NameUse] {
	return func(yield func(NameUse) bool) {
		marks, opening := t.namesAndScopes()
		sets := map[context.Property]*nameScopes{}
		setOf := func(mark compact.Item) *nameScopes {
			if sets[mark.Node.Property] == nil {
				sets[mark.Node.Property] = &nameScopes{inForce: map[string]declaration{}}
			}
			return sets[mark.Node.Property]
		}
		var last NameUse
		for i, mark := range marks {
			for _, scope := range opening[i] {
				setOf(scope).open()
			}
			if mark.Node.Kind == graph.Scope {
				setOf(mark).close()
				continue
			}
			use := NameUse{Span: spanOf(mark), Set: mark.Node.Property.Name(), Declares: !mark.Node.Hints.Pure}
			use.Name = cmp.Or(mark.Node.Text, t.text.Slice(use.Span))
			// A lookahead may have matched what comes next.
			use.Declaration = setOf(mark).resolve(use)
			if use != last && !yield(use) {
				return
			}
			last = use
		}
	}
}

// namesAndScopes returns those marks, and by index the scopes that open before each. A scope's own mark is at its end.
func (t *DocumentTree) namesAndScopes() (marks []compact.Item, opening map[int][]compact.Item) {
	opening = map[int][]compact.Item{}
	var firsts []int // by index, the first mark in that scope
	for mark := range t.marks(spanOf(t.root)) {
		if mark.Node.Kind == graph.Literal {
			continue
		}
		first := len(marks)
		if mark.Node.Kind == graph.Scope {
			for first > 0 && marks[first-1].Start >= mark.Start {
				first = firsts[first-1]
			}
			opening[first] = append(opening[first], mark)
		}
		marks, firsts = append(marks, mark), append(firsts, first)
	}
	return marks, opening
}

// nameScopes is the declarations of one set of names, at some place.
type nameScopes struct {
	inForce map[string]declaration
	hidden  [][]declaration // by open scope, what is in force again after it
}

type declaration struct {
	name  string
	span  Span
	depth int // of its scope, from 1
}

func (s *nameScopes) open() { s.hidden = append(s.hidden, nil) }

func (s *nameScopes) close() {
	last := len(s.hidden) - 1
	for _, outer := range s.hidden[last] {
		s.inForce[outer.name] = outer
	}
	s.hidden = s.hidden[:last]
}

func (s *nameScopes) resolve(use NameUse) Span {
	known, depth := s.inForce[use.Name], len(s.hidden)+1
	if !use.Declares || known.depth == depth {
		return known.span
	}
	known.name = use.Name
	if depth > 1 {
		s.hidden[depth-2] = append(s.hidden[depth-2], known)
	}
	s.inForce[use.Name] = declaration{use.Name, use.Span, depth}
	return use.Span
}
