package combinators

import (
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Keyword matches word as a token, unless a word character follows. Using it anywhere in a grammar
// reserves the word throughout that grammar: it is then no [Lexer.Name] of this lexer.
func (lex *Lexer) Keyword(word string) peg.Parser[string] {
	return lex.word(word, lex.fold, wordUse{lex: lex, words: []string{word}})
}

// KeywordFold is [Lexer.Keyword] for one word that matches, and is reserved, in any letter case.
func (lex *Lexer) KeywordFold(word string) peg.Parser[string] {
	return lex.word(word, true, wordUse{lex: lex, words: []string{word}, anyCase: true})
}

// Contextual is like [Lexer.Keyword], but reserves nothing. The word is a keyword where the grammar
// can take it as one, and a name elsewhere.
func (lex *Lexer) Contextual(word string) peg.Parser[string] { return lex.word(word, lex.fold, nil) }

// ContextualFold is [Lexer.Contextual] for one word that matches in any letter case.
func (lex *Lexer) ContextualFold(word string) peg.Parser[string] { return lex.word(word, true, nil) }

func (lex *Lexer) word(word string, fold bool, tag any) peg.Parser[string] {
	if lex.problem != nil {
		return misuse[string]("the class of word characters: %v", lex.problem)
	}
	if word == "" {
		return misuse[string]("a keyword is empty")
	}
	n := &graph.Node{Kind: graph.Literal, Text: word, Fold: fold, Class: lex.wordPart, Tag: tag}
	return Left(graph.As[string](n), lex.trivia)
}

// Whole matches p, unless that ends between two word characters. It does for a text that is known
// only during the parse, such as that of [Pop], what [Lexer.Keyword] does for a fixed one. It skips no trivia.
func (lex *Lexer) Whole(p peg.Parser[string]) peg.Parser[string] {
	if lex.problem != nil {
		return misuse[string]("the class of word characters: %v", lex.problem)
	}
	wordPart := lex.wordPart
	return Local(Then(p, func(c *context.Context, value string, start int) (string, bool) {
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
	return deciding(judging(ident), false, func(l *lower.Lowerer, n *graph.Node) lower.Func[string] {
		words := lex.vocabularyOf(l)
		return lower.Then(l, n, func(c *context.Context, name string, start int) (string, bool) {
			if !words.mayHave(name) || !words.reserves(c, name) {
				return name, true
			}
			if c.Explaining() {
				c.Seek(start)
				c.Report(context.Failure{Offset: start, Cause: fmt.Errorf("`%s` is reserved here", name)})
			}
			return "", false
		})
	})
}

// Reserving matches region with more words reserved. Regions nest, and leaving one restores the
// words of the one before. Use [Lexer.Contextual] for a keyword that is reserved only in a region.
func Reserving[T any](lex *Lexer, region peg.Parser[T], words ...string) peg.Parser[T] {
	return overriding(lex, region, words, reservedHere)
}

// Freeing is the opposite of [Reserving]: in region, the words are ordinary names.
func Freeing[T any](lex *Lexer, region peg.Parser[T], words ...string) peg.Parser[T] {
	return overriding(lex, region, words, freeHere)
}

// wordUse tags the nodes from which a grammar's vocabulary is collected.
type wordUse struct {
	lex      *Lexer
	words    []string
	regional bool
	anyCase  bool
}

// overrides has a byte for each word that some region mentions, or is empty outside all regions.
// As a string it is compared by value, so the memo knows two equal regions to be the same.
type overrides string

const (
	asInGrammar byte = iota
	reservedHere
	freeHere
)

func overriding[T any](lex *Lexer, region peg.Parser[T], words []string, status byte) peg.Parser[T] {
	if lex == nil {
		return misuse[T]("a lexer is nil")
	}
	use := wordUse{lex: lex, words: slices.Clone(words), regional: true}
	p := during(lex.regions, region, func(l *lower.Lowerer) func(*context.Context) overrides {
		known := lex.vocabularyOf(l)
		indexes := make([]int, len(use.words))
		for i, word := range use.words {
			indexes[i] = known.status(word).index - 1
		}
		return func(c *context.Context) overrides {
			statuses := make([]byte, known.regional)
			copy(statuses, lex.regions.Get(c))
			for _, index := range indexes {
				statuses[index] = status
			}
			return overrides(statuses)
		}
	})
	graph.Of(p).Tag = use
	return p
}

// during matches p while key holds what the function from prepare returns.
func during[V, T any](key *context.Key[V], p peg.Parser[T], prepare func(*lower.Lowerer) func(*context.Context) V) peg.Parser[T] {
	n := graph.Wrap(graph.Region, p)
	n.Property = key
	n.Enter = lower.Entrance(func(l *lower.Lowerer) func(*context.Context) {
		value := prepare(l)
		return func(c *context.Context) { key.Set(c, value(c)) }
	})
	return graph.As[T](n)
}

// vocabulary is the words of one lexer in one grammar.
type vocabulary struct {
	fold     bool
	regions  *context.Key[overrides]
	words    map[string]wordStatus
	anyCase  map[string]bool // the folded words of KeywordFold
	regional int
	// shapes has a bit for the length of each word, by first byte and by last.
	// It turns most names away without hashing them.
	shapes [2][256]uint32
}

type wordStatus struct {
	reserved bool
	index    int // in overrides, counted from 1; 0 if no region mentions it
}

func (lex *Lexer) vocabularyOf(l *lower.Lowerer) *vocabulary {
	return lower.Shared(l, lex, func() *vocabulary {
		v := &vocabulary{fold: lex.fold, regions: lex.regions, words: map[string]wordStatus{}, anyCase: map[string]bool{}}
		for _, word := range lex.reserved {
			v.add(word, false)
		}
		for _, n := range l.Nodes {
			if use, ok := n.Tag.(wordUse); ok && use.lex == lex {
				for _, word := range use.words {
					if v.add(word, use.regional); use.anyCase {
						v.anyCase[string(appendFolded(nil, word))] = true
					}
				}
			}
		}
		// Another letter case may have other bytes, and another length.
		for b := 0; (v.fold || len(v.anyCase) > 0) && b < 256; b++ {
			v.shapes[0][b], v.shapes[1][b] = ^uint32(0), ^uint32(0)
		}
		return v
	})
}

func (v *vocabulary) add(word string, regional bool) {
	if v.fold {
		word = string(appendFolded(nil, word))
	}
	status := v.words[word]
	status.reserved = status.reserved || !regional
	if regional && status.index == 0 {
		v.regional++
		status.index = v.regional
	}
	v.words[word] = status
	if word != "" {
		v.shapes[0][word[0]] |= 1 << (len(word) % 32)
		v.shapes[1][word[len(word)-1]] |= 1 << (len(word) % 32)
	}
}

func (v *vocabulary) mayHave(name string) bool {
	return name != "" && v.shapes[0][name[0]]&v.shapes[1][name[len(name)-1]]&(1<<(len(name)%32)) != 0
}

func (v *vocabulary) status(word string) wordStatus {
	if v.fold {
		return v.words[string(appendFolded(make([]byte, 0, 64), word))]
	}
	return v.words[word]
}

func (v *vocabulary) reserves(c *context.Context, name string) bool {
	status := v.status(name)
	if status.index > 0 {
		if here := v.regions.Get(c); here != "" && here[status.index-1] != asInGrammar {
			return here[status.index-1] == reservedHere
		}
	}
	return status.reserved || len(v.anyCase) > 0 && v.anyCase[string(appendFolded(make([]byte, 0, 64), name))]
}

// appendFolded writes each letter as the least of its cases, so that two words come out the same
// exactly when [LitFold] of one matches the other.
func appendFolded(folded []byte, word string) []byte {
	for _, r := range word {
		least := r
		if 'a' <= r && r <= 'z' {
			least -= 'a' - 'A'
		} else if r >= utf8.RuneSelf {
			for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
				least = min(least, other)
			}
		}
		folded = utf8.AppendRune(folded, least)
	}
	return folded
}
