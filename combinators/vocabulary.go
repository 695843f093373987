package combinators

import (
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/graph"
)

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

func (lex *Lexer) vocabularyOf(g *graph.Graph) *vocabulary {
	return graph.Shared(g, lex, func() *vocabulary {
		v := &vocabulary{fold: lex.fold, regions: lex.regions, words: map[string]wordStatus{}, anyCase: map[string]bool{}}
		for _, word := range lex.reserved {
			v.add(word, false)
		}
		for _, n := range g.Nodes {
			if use := n.Words; use != nil && use.Lexer == lex.regions {
				for _, word := range use.List {
					v.add(word, use.Regional)
					if use.AnyCase {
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
