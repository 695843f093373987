package combinators

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
)

// Keyword matches a whole word as a token. Using it anywhere in a grammar reserves the word there:
// it is then no [Lexer.Name].
func (lex *Lexer) Keyword(word string) peg.Parser[string] {
	return lex.word(word, wordUse{lex: lex, words: []string{word}})
}

// Contextual is like [Lexer.Keyword], but reserves nothing. The word is a keyword where the grammar
// can take it as one, and a name elsewhere.
func (lex *Lexer) Contextual(word string) peg.Parser[string] { return lex.word(word, nil) }

func (lex *Lexer) word(word string, tag any) peg.Parser[string] {
	if lex.problem != nil {
		return misuse[string]("the class of word characters: %v", lex.problem)
	}
	if word == "" {
		return misuse[string]("a keyword is empty")
	}
	n := &graph.Node{Kind: graph.Literal, Text: word, Fold: lex.fold, Class: lex.wordPart, Tag: tag}
	return Left(graph.As[string](n), lex.trivia)
}

// Name matches ident as a token, unless its value is a reserved word.
func (lex *Lexer) Name(ident peg.Parser[string]) peg.Parser[string] {
	return Token(lex, deciding(judging(ident), false, func(l *lower.Lowerer, n *graph.Node) lower.Func[string] {
		words := lex.vocabularyOf(l)
		return lower.Then(l, n, func(c *context.Context, name string, start int) (string, bool) {
			if !words.mayHave(name) || !lex.reserves(c, words, name) {
				return name, true
			}
			if c.Explaining() {
				c.Seek(start)
				c.Report(context.Failure{Offset: start, Cause: fmt.Errorf("`%s` is reserved here", name)})
			}
			return "", false
		})
	}))
}

// Reserving matches region with more words reserved. Regions nest, and leaving one restores the
// words of the one before. Use [Lexer.Contextual] for a keyword that is reserved only in a region.
//
// A region ends with the trivia after its last token, so the token after it is read as outside.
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
}

// overrides has a byte for each word that some region mentions.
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
	words = slices.Clone(words)
	n := graph.Wrap(graph.Then, Lit(""))
	n.Tag = wordUse{lex, words, true}
	enter := deciding(n, false, func(l *lower.Lowerer, n *graph.Node) lower.Func[struct{}] {
		known := lex.vocabularyOf(l)
		return lower.Then(l, n, func(c *context.Context, _ struct{}, _ int) (struct{}, bool) {
			statuses := make([]byte, known.regional)
			copy(statuses, lex.regions.Get(c))
			for _, word := range words {
				statuses[known.words[lex.canonical(word)].index-1] = status
			}
			lex.regions.Set(c, overrides(statuses))
			return struct{}{}, true
		})
	})
	return Scope(lex.regions, Right(enter, region))
}

// vocabulary is the words of one lexer in one grammar.
type vocabulary struct {
	words    map[string]wordStatus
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
		v := &vocabulary{words: map[string]wordStatus{}}
		for _, n := range l.Nodes {
			if use, ok := n.Tag.(wordUse); ok && use.lex == lex {
				for _, word := range use.words {
					v.add(lex.canonical(word), use.regional)
				}
			}
		}
		for b := 0; lex.fold && b < 256; b++ {
			v.shapes[0][b], v.shapes[1][b] = ^uint32(0), ^uint32(0)
		}
		return v
	})
}

func (v *vocabulary) add(word string, regional bool) {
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

func (lex *Lexer) reserves(c *context.Context, v *vocabulary, name string) bool {
	status := v.words[lex.canonical(name)]
	if status.index > 0 {
		if here := lex.regions.Get(c); here != "" && here[status.index-1] != asInGrammar {
			return here[status.index-1] == reservedHere
		}
	}
	return status.reserved
}

func (lex *Lexer) canonical(word string) string {
	if lex.fold {
		return strings.ToLower(strings.ToUpper(word))
	}
	return word
}
