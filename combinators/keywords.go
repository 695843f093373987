package combinators

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// Keyword matches word as a token, unless a word character follows. Using it anywhere in a grammar
// reserves the word throughout that grammar: it is then no [Lexer.Name] of this lexer.
func (lex *Lexer) Keyword(word string) peg.Parser[string] {
	return lex.word(word, lex.fold, &graph.Words{Lexer: lex.regions, List: []string{word}})
}

// KeywordFold is [Lexer.Keyword] for one word that matches, and is reserved, in any letter case.
func (lex *Lexer) KeywordFold(word string) peg.Parser[string] {
	return lex.word(word, true, &graph.Words{Lexer: lex.regions, List: []string{word}, AnyCase: true})
}

// Contextual is like [Lexer.Keyword], but reserves nothing. The word is a keyword where the grammar
// can take it as one, and a name elsewhere.
func (lex *Lexer) Contextual(word string) peg.Parser[string] { return lex.word(word, lex.fold, nil) }

// ContextualFold is [Lexer.Contextual] for one word that matches in any letter case.
func (lex *Lexer) ContextualFold(word string) peg.Parser[string] { return lex.word(word, true, nil) }

func (lex *Lexer) word(word string, fold bool, reserves *graph.Words) peg.Parser[string] {
	if lex.problem != nil {
		return misuse[string]("the class of word characters: %v", lex.problem)
	}
	if word == "" {
		return misuse[string]("a keyword is empty")
	}
	n := &graph.Node{Kind: graph.Literal, Text: word, Fold: fold, Class: lex.wordPart, Words: reserves}
	return Left(graph.As[string](n), lex.trivia)
}

// Whole matches p, unless that ends between two word characters. It does for a text that is known
// only during the parse, such as that of [Pop], what [Lexer.Keyword] does for a fixed one. It skips no trivia.
func (lex *Lexer) Whole(p peg.Parser[string]) peg.Parser[string] {
	if lex.problem != nil {
		return misuse[string]("the class of word characters: %v", lex.problem)
	}
	wordPart := lex.wordPart
	whole := Local(Then(p, func(c *context.Context, value string, start int) (string, bool) {
		text := c.Since(start)
		last, _ := utf8.DecodeLastRuneInString(text)
		if next, size := c.Peek(); text == "" || size == 0 || !wordPart.Has(last) || !wordPart.Has(next) {
			return value, true
		}
		if c.Explaining() {
			c.Seek(start)
			c.Report(context.Failure{Offset: start, Expected: report.Quote(text)})
		}
		return "", false
	}))
	graph.Of(whole).Class = wordPart
	return whole
}

// Reserve reserves words that no [Lexer.Keyword] does, such as Java's unused goto.
// Call it before making tokens. It returns lex.
func (lex *Lexer) Reserve(words ...string) *Lexer {
	lex.reserved = append(lex.reserved, words...)
	return lex
}

// Name matches ident as a token, unless its value is a reserved word.
func (lex *Lexer) Name(ident peg.Parser[string]) peg.Parser[string] {
	return Token(lex, lex.Unreserved(ident))
}

// Unreserved is [Lexer.Name] for a part of a token: it skips no trivia.
func (lex *Lexer) Unreserved(ident peg.Parser[string]) peg.Parser[string] {
	n := deciding(judgingValue(ident), false, nil, values.Text, values.Text)
	n.Action.IsOwn = true
	n.Action.Bind = func(g *graph.Graph) func(*values.Stacks) bool {
		words := lex.vocabularyOf(g)
		return func(v *values.Stacks) bool {
			name := v.TopText()
			if !words.mayHave(name) || !words.reserves(v.Context, name) {
				return true
			}
			v.PopText()
			if c := v.Context; c.Explaining() {
				c.Seek(v.Span.Start)
				c.Report(context.Failure{Offset: v.Span.Start, Cause: report.Reserved(strings.Clone(name))})
			}
			return false
		}
	}
	return graph.As[string](n)
}

// Reserving matches region with more words reserved. Regions nest, and leaving one restores the
// words of the one before. Use [Lexer.Contextual] for a keyword that is reserved only in a region.
func Reserving[T any](lex *Lexer, region peg.Parser[T], words ...string) peg.Parser[T] {
	return graph.As[T](overriding(lex, region, words, reservedHere))
}

// Freeing is the opposite of [Reserving]: in region, the words are ordinary names.
func Freeing[T any](lex *Lexer, region peg.Parser[T], words ...string) peg.Parser[T] {
	return graph.As[T](overriding(lex, region, words, freeHere))
}

// overrides has a byte for each word that some region mentions, or is empty outside all regions.
// As a string it is compared by value, so the memo knows two equal regions to be the same.
type overrides string

const (
	asInGrammar byte = iota
	reservedHere
	freeHere
)

func overriding(lex *Lexer, region peg.Matcher, words []string, status byte) *graph.Node {
	if lex == nil {
		return graph.Misuse("a lexer is nil")
	}
	n := graph.Wrap(graph.Region, region)
	n.Property, n.Words = lex.regions, &graph.Words{Lexer: lex.regions, List: slices.Clone(words), Regional: true}
	n.Enter = func(g *graph.Graph) func(*context.Context) {
		known := lex.vocabularyOf(g)
		indexes := make([]int, len(n.Words.List))
		for i, word := range n.Words.List {
			indexes[i] = known.status(word).index - 1
		}
		return func(c *context.Context) {
			statuses := make([]byte, known.regional)
			copy(statuses, lex.regions.Get(c))
			for _, index := range indexes {
				statuses[index] = status
			}
			lex.regions.Set(c, overrides(statuses))
		}
	}
	return n
}
