package yaml

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// longestKey is how many characters may come before the colon of a pair that has no "?" and is not in braces (section 7.4.2).
// It is the one rule of the syntax that yaml.peg leaves out: a grammar counts rounds, and a key has parts of many lengths.
const longestKey = 1024

var errLongKey = fmt.Errorf(`a key of more than %d characters needs a "?" before it`, longestKey)

// findLongKey returns a pair that breaks that rule, or nil.
func findLongKey(text string, stream *Stream) (found *Pair) {
	Inspect(stream, func(node Node) bool {
		if found != nil || node == nil || SpanOf(node).End-SpanOf(node).Start <= longestKey {
			return false
		}
		for _, pair := range pairsOutsideBraces(node) {
			if found == nil && hasLongKey(text, pair) {
				found = pair
			}
		}
		return true
	})
	return found
}

func pairsOutsideBraces(node Node) []*Pair {
	switch n := node.(type) {
	case *Mapping:
		return n.Pairs
	case *FlowMapping:
		if len(n.Pairs) == 1 && n.Pairs[0].Span == n.Span {
			return n.Pairs
		}
	}
	return nil
}

func hasLongKey(text string, pair *Pair) bool {
	key := SpanOf(pair.Key)
	if key.Start > pair.Span.Start { // It comes after a "?".
		return false
	}
	colon := key.End + strings.IndexByte(text[key.End:], ':')
	return colon-key.Start > longestKey && utf8.RuneCountInString(text[key.Start:colon]) > longestKey
}
