package gen

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// wordClass is the variable for the characters that may not follow a keyword.
const wordClass = prefix + "WordClass"

// vocabulary is the words that are no names.
type vocabulary struct {
	grammar  *pegmodel.Grammar
	class    *charset.Class
	regional []string                    // those that some region mentions, by their number
	regions  []*step                     // which are finished when all those words are known
	names    []*step                     // the tests of names, which depend on regions if there are any
	changes  []map[int]byte              // what each region says of them
	anyCase  map[*pegmodel.File][]string // reserved for the names of one file, in any letter case
	named    []*pegmodel.File            // those whose names are tested
}

func newVocabulary(g *pegmodel.Grammar) *vocabulary {
	class, _ := charset.Parse(cmp.Or(g.WordChars, `\p{L}\p{Mn}\p{Mc}\p{Nd}_`)) // both are well-formed
	return &vocabulary{grammar: g, class: class, anyCase: map[*pegmodel.File][]string{}}
}

func (t *translator) triviaOf(f *pegmodel.File) *node {
	switch {
	case f.SkipsLayout:
		return t.layoutOf(f).trivia
	case !f.Skips():
		return t.literal("")
	case t.trivia[f] == nil:
		t.trivia[f] = t.triviaLoop(t.skippedRules(f))
	}
	return t.trivia[f]
}

func (t *translator) skippedRules(f *pegmodel.File) (rules []*node) {
	for _, e := range f.Skipped {
		rules = append(rules, t.translate(e))
	}
	return rules
}

func (t *translator) triviaLoop(kinds []*node) *node {
	return t.shared("Trivia", t.over(graph.Trivia, t.many(t.choice(kinds...))))
}

func (t *translator) token(f *pegmodel.File, n *node) *node {
	return t.sequence(t.over(graph.Lexeme, n), t.triviaOf(f))
}

// tokenOf makes n the token e, which inside TIGHT skips nothing.
func (t *translator) tokenOf(e *expr, n *node) *node {
	if e.Bound {
		return t.over(graph.Lexeme, n)
	}
	return t.token(e.File, n)
}

func (t *translator) spelled(e *expr) *node {
	n := t.literal(e.Text)
	n.Fold = e.Fold
	switch {
	case e.Op == pegmodel.Literal:
		return n
	case e.Op == pegmodel.Symbol && e.Fold:
		return t.token(e.File, n)
	case e.Op == pegmodel.Keyword:
		n.Class = t.words.class
		if e.Fold && e.IsReserved() && !t.words.grammar.IgnoreCase {
			t.words.anyCase[e.File] = append(t.words.anyCase[e.File], leastCase(e.Text))
		}
	}
	return t.sequence(n, t.triviaOf(e.File))
}

func (t *translator) unreserved(f *pegmodel.File, n *node) *node {
	v := t.words
	if !slices.Contains(v.named, f) {
		v.named = append(v.named, f)
	}
	test := t.then(n, step{holds: fmt.Sprintf("!p.%s($text)", v.testOf(f)), why: "p.refuse($start, \"`\"+$text+\"` is reserved here\")"})
	v.names = append(v.names, t.notes[test].step)
	return test
}

func (v *vocabulary) testOf(f *pegmodel.File) string {
	if i := slices.Index(v.named, f); i > 0 {
		return fmt.Sprint("isReserved", i+1)
	}
	return "isReserved"
}

func (t *translator) region(e *expr, n *node) *node {
	v, change := t.words, map[int]byte{}
	if !slices.ContainsFunc(v.grammar.Files, func(f *pegmodel.File) bool { return f.HasNames }) {
		return n
	}
	status := byte('r') // as reservedHere and freeHere of package support
	if e.Op == pegmodel.Freeing {
		status = 'f'
	}
	for _, word := range e.Words {
		word = v.normal(word)
		if !slices.Contains(v.regional, word) {
			v.regional = append(v.regional, word)
		}
		change[slices.Index(v.regional, word)] = status
	}
	property := t.property("regionsProperty")
	enter := &step{writes: only(property)}
	v.regions, v.changes = append(v.regions, enter), append(v.changes, change)
	return t.add(&node{Kind: graph.Region, Kids: []*node{n}}, note{step: enter, restores: property})
}

// finishRegions writes the step of each region, which has a byte for every word of any region.
func (v *vocabulary) finishRegions() {
	for i, enter := range v.regions {
		words := []byte(strings.Repeat(".", len(v.regional)))
		for number, status := range v.changes[i] {
			words[number] = status
		}
		enter.does = fmt.Sprintf("p.enterRegion(%d, %q)", i, words)
	}
	for i := 0; i < len(v.names) && len(v.regions) > 0; i++ {
		v.names[i].reads = v.regions[0].writes
	}
}

func (v *vocabulary) normal(word string) string {
	if v.grammar.IgnoreCase {
		return leastCase(word)
	}
	return word
}

// leastCase does what appendLeastCase of package support does.
func leastCase(word string) string {
	return strings.Map(func(r rune) rune {
		least := r
		for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
			least = min(least, other)
		}
		return least
	}, word)
}

// tests returns a function for each file, which says whether a name is reserved.
func (v *vocabulary) tests() string {
	const folded = "string(appendLeastCase(make([]byte, 0, 64), name))"
	const fewWords = 3
	var b strings.Builder
	hasShapes := false
	for _, f := range v.named {
		reserved, subject := map[string]bool{}, "name"
		for _, word := range v.grammar.Keywords {
			reserved[v.normal(word)] = true
		}
		if v.grammar.IgnoreCase {
			subject = folded
		}
		fmt.Fprintf(&b, "func (p *parser) %s(name string) bool {\n", v.testOf(f))
		if !v.grammar.IgnoreCase && len(v.anyCase[f]) == 0 && len(reserved)+len(v.regional) > fewWords {
			b.WriteString("if !reservedShapes.mayHave(name) {\nreturn false\n}\n")
			hasShapes = true
		}
		fmt.Fprintf(&b, "switch %s {\n", subject)
		for i, word := range v.regional {
			elsewhere := reserved[word] || slices.Contains(v.anyCase[f], leastCase(word))
			fmt.Fprintf(&b, "case %q:\nreturn p.isReservedHere(%d, %t)\n", word, i, elsewhere)
			delete(reserved, word)
		}
		b.WriteString(caseOfWords(slices.Collect(maps.Keys(reserved))) + "}\n")
		if len(v.anyCase[f]) > 0 {
			fmt.Fprintf(&b, "switch %s {\n%s}\n", folded, caseOfWords(v.anyCase[f]))
		}
		b.WriteString("return false\n}\n\n")
	}
	if hasShapes {
		fmt.Fprintf(&b, "var reservedShapes = shapesOf(%s)\n\n", listed(quotedEach(slices.Concat(v.grammar.Keywords, v.regional))))
	}
	return b.String()
}

// quotedEach sorts the words, and leaves out repeats.
func quotedEach(words []string) (quoted []string) {
	for _, word := range slices.Compact(slices.Sorted(slices.Values(words))) {
		quoted = append(quoted, strconv.Quote(word))
	}
	return quoted
}

func caseOfWords(words []string) string {
	if len(words) == 0 {
		return ""
	}
	return "case " + listed(quotedEach(words)) + ":\nreturn true\n"
}
