package search

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Shape is what a grammar says about the form of its language: what lies between tokens, which
// tokens hide others, and what opens and closes. A wrong guess here makes recovery worse, never unsound.
type Shape struct {
	info       *analysis.Info
	structural []bool // by node: it is used outside tokens and trivia
	inToken    []bool // it is part of a token, other than of a string
	holes      []bool
	holdsUse   map[*graph.Node]bool // of a declared name
	closers    map[*graph.Node]int
	traits     []trait

	Stretches      []*Stretch
	wordPart       [256]bool
	inLooseWords   charset.Symbols // the characters of words that take nearly any
	remarkMarks    []string        // what starts a comment that is no trivia
	symbols        []string        // literals of several punctuation marks, longest first
	innerWords     map[string]bool // those, and all other words that go on with what has a closer, as else does
	keywords       map[string]bool
	leadsItem      map[string]bool // what every round of some repetition starts with
	closingWords   map[string]bool
	skipsBlanks    bool
	newlinesMatter bool
	indented       bool
}

// trait is a set of things that can occur at or below a node.
type trait uint8

const (
	hasText   trait = 1 << iota // something other than white space
	hasWords                    // a class of letters or digits, or a hand-written parser
	hasTrivia                   // a loop over white space
	hasLoop                     // a repetition of more than a character
	hasTokens                   // text after trivia, and so more than one token
	traitsKnown
)

// ShapeOf works out the shape of a grammar.
func ShapeOf(info *analysis.Info) *Shape {
	count := len(info.Nodes)
	s := &Shape{
		info: info, structural: make([]bool, count), inToken: make([]bool, count), holes: make([]bool, count), traits: make([]trait, count),
		closers: map[*graph.Node]int{}, keywords: map[string]bool{}, closingWords: map[string]bool{}, leadsItem: map[string]bool{}, innerWords: map[string]bool{",": true},
	}
	for b := range s.wordPart {
		s.wordPart[b] = b >= 0x80 || b == '_' || wordCharacter.Has(rune(b))
	}
	s.walk(info.Root, map[*graph.Node]bool{})
	s.settleLooseWords()
	s.holdsUse = s.holdersOfUses()
	slices.SortFunc(s.symbols, func(a, b string) int { return len(b) - len(a) })
	// Comments first, so that what is both is skipped.
	slices.SortStableFunc(s.Stretches, func(a, b *Stretch) int { return int(a.kind) - int(b.kind) })
	for i, stretch := range s.Stretches {
		stretch.Index = i
	}
	s.newlinesMatter = s.newlinesMatter || s.indented
	return s
}

// IsStructural reports whether n is used outside tokens and trivia.
func (s *Shape) IsStructural(n *graph.Node) bool { return s.structural[n.ID] }

// HasItems reports whether the rounds of a repetition are items, and not the characters of a token.
func (s *Shape) HasItems(n *graph.Node) bool { return s.structural[n.ID] && !s.isCharacter(n.Kids[0]) }

// HasMarkedItems reports whether each round of a repetition is a Recover, perhaps with a separator.
func (s *Shape) HasMarkedItems(n *graph.Node) bool {
	round := content(n.Kids[0])
	isMarked := func(n *graph.Node) bool { return content(n).Kind == graph.Recover }
	return n.Max > 1 && (isMarked(round) || round.Kind == graph.Seq && slices.ContainsFunc(round.Kids, isMarked))
}

// IsHole reports whether n matches a name, a number or the like, which a repair may take for granted.
func (s *Shape) IsHole(n *graph.Node) bool { return s.holes[n.ID] }

// IsAssumable reports whether the text of a terminal may be assumed.
func (s *Shape) IsAssumable(n *graph.Node) bool {
	return s.structural[n.ID] || s.inToken[n.ID] || n.Kind == graph.Literal && isQuote(n.Text)
}

// familyOf returns the choice or the operator table in which a literal is a whole option, or else the literal.
// Wherever one of a family fits, the others are likely to.
func (s *Shape) familyOf(literal *graph.Node) *graph.Node {
	family := literal
	for n := literal; len(s.info.Parents(n)) > 0; {
		parent := s.info.Parents(n)[0]
		switch {
		case parent.Kind == graph.Choice:
			family = parent
		case parent.Kind == graph.Operators && parent.Kids[0] != n:
			return parent
		case parent.Kind == graph.Rule && s.info.Of(parent).Recursive, parent.Kind == graph.Repeat,
			parent.Kind == graph.Seq && slices.ContainsFunc(parent.Kids, func(kid *graph.Node) bool {
				return kid != n && s.traitsOf(kid)&hasText != 0 && !s.isTrivia(kid)
			}):
			return family
		}
		n = parent
	}
	return family
}

// IsTerminator reports whether n is only a mark that ends or separates things.
func (s *Shape) IsTerminator(n *graph.Node) bool {
	return n.Leading().Kind == graph.Literal && isPunctuation(n.Leading().Text) && s.traitsOf(n)&(hasWords|hasLoop) == 0
}

// IsHead reports whether item i of a sequence is the first of a list, whose others follow in a repetition.
func (s *Shape) IsHead(n *graph.Node, i int) bool {
	for _, next := range n.Kids[i+1:] {
		if next = next.Unwrapped(); next.Kind == graph.Repeat && s.HasItems(next) {
			return next.Max > 1 && s.traitsOf(n.Kids[i])&hasWords != 0
		}
		if s.traitsOf(next)&hasTrivia == 0 {
			break
		}
	}
	return false
}

// CloserOf returns which item of a sequence closes it, if one does.
func (s *Shape) CloserOf(n *graph.Node) (index int, ok bool) {
	index, ok = s.closers[n]
	return index, ok
}

// AlignedCloserOf is CloserOf for a closer that has a line of its own in a layout, as in ALIGN 'end'.
func (s *Shape) AlignedCloserOf(n *graph.Node) (index int, ok bool) {
	index, ok = s.closers[n]
	if !ok {
		return 0, false
	}
	before := n.Kids[index-1]
	for before.Kind != graph.Resync && (before.Wraps() || before.Kind == graph.Rule) && !s.info.Of(before).Recursive {
		before = before.Kids[0]
	}
	return index, before.Kind == graph.Resync
}

func (s *Shape) closerText(n *graph.Node) string { return n.Kids[s.closers[n]].Leading().Text }

// IsBlank reports whether n matches nothing but white space.
func (s *Shape) IsBlank(n *graph.Node) bool { return s.traitsOf(n)&hasText == 0 }

func (s *Shape) walk(n *graph.Node, inTrivia map[*graph.Node]bool) {
	if s.structural[n.ID] || isRejection(n) {
		return
	}
	if n.Kind == graph.Trivia || s.isTriviaLoop(n) {
		s.walkTrivia(n, inTrivia)
		return
	}
	if n.Kind == graph.Seq && len(n.Kids) > 1 && !s.info.Of(n).Recursive && slices.ContainsFunc(n.Kids[1:], isCountedData) {
		// A repair between a count and its bytes would make data of what comes after them.
		s.walkToken(n, map[*graph.Node]bool{})
		return
	}
	s.structural[n.ID], s.holes[n.ID] = true, s.canBeHole(n)
	kids := n.Kids
	switch n.Kind {
	case graph.Literal:
		if word := strings.TrimSpace(n.Text); len(word) > 1 && (s.wordPart[word[0]] || strings.Contains(wordSigns, word[:1]) && s.wordPart[word[1]]) {
			s.keywords[word], s.keywords[n.Text] = true, true
		}
		s.newlinesMatter = s.newlinesMatter || strings.HasSuffix(n.Text, "\n")
		if len(n.Text) > 1 && !strings.ContainsFunc(n.Text, func(r rune) bool { return r >= 0x80 || s.wordPart[r] || whiteSpace.Has(r) }) &&
			!slices.Contains(s.symbols, n.Text) {
			s.symbols = append(s.symbols, n.Text)
		}
	case graph.Char:
		s.newlinesMatter = s.newlinesMatter || n.Class.Has('\n') && !n.Class.Has(' ') && !n.Class.Has('a')
	case graph.Not, graph.Water:
		return
	case graph.Lexeme:
		// A line break may be written as a token, as in <'\r'? '\n'>.
		starts := s.info.Of(n).Start.Consuming
		s.newlinesMatter = s.newlinesMatter || s.IsBlank(n) && starts.Has('\n') && !starts.Has(' ')
		s.walkToken(n, map[*graph.Node]bool{})
		return
	case graph.Resync, graph.Recover:
		kids = kids[:1]
	case graph.Fence:
		s.indented = true
	case graph.Nonterminal:
		// Lines that are aligned mind their indentation, even where no block can open.
		s.indented = s.indented || kids[0].Kind == graph.Resync
	case graph.Repeat:
		s.noteWordParts(n)
		first := n.Kids[0].Leading()
		if first.Kind == graph.Recover {
			first = first.Kids[0].Leading()
		}
		if first.Kind == graph.Literal && n.Max > 1 && !isPunctuation(first.Text) {
			s.leadsItem[first.Text] = true
		}
	case graph.Seq:
		s.findCloser(n)
		if start, ok := s.findRemark(n); ok {
			kids = slices.Delete(slices.Clone(kids), start, start+2)
		} else if quoted := s.findQuoted(n); quoted != nil {
			kids = slices.Delete(slices.Clone(kids), quoted.From, quoted.To)
		}
	default:
	}
	for _, kid := range kids {
		s.walk(kid, inTrivia)
	}
}

func (s *Shape) walkToken(n *graph.Node, seen map[*graph.Node]bool) {
	if seen[n] || n.Kind == graph.Not || isRejection(n) {
		return
	}
	seen[n], s.inToken[n.ID] = true, true
	if n.Kind == graph.Repeat {
		s.noteWordParts(n)
	}
	if _, isRemark := s.findRemark(n); isRemark || n.Kind == graph.Seq && s.findQuoted(n) != nil {
		return
	}
	for _, kid := range n.Kids {
		s.walkToken(kid, seen)
	}
}

func (s *Shape) walkTrivia(n *graph.Node, seen map[*graph.Node]bool) {
	if seen[n] || n.Kind == graph.Not || isRejection(n) {
		return
	}
	seen[n] = true
	if s.isComment(n) {
		s.Stretches = append(s.Stretches, &Stretch{Node: n, kind: comment, opener: n.Leading().Text, first: s.info.Of(n).Start.Consuming})
		return
	}
	s.skipsBlanks = s.skipsBlanks || n.Kind == graph.Char && n.Class.Has(' ') || n.Kind == graph.Literal && n.Text == " "
	for _, kid := range n.Kids {
		s.walkTrivia(kid, seen)
	}
}

func (s *Shape) isTrivia(n *graph.Node) bool {
	return s.traitsOf(n)&(hasTrivia|hasWords) == hasTrivia && s.info.Of(n).Start.Nullable() && s.info.Of(n).Start.Consuming.Has(' ')
}

// isTriviaLoop recognises white space that is written by hand: a loop over blanks, and perhaps comments.
func (s *Shape) isTriviaLoop(n *graph.Node) bool {
	if n.Kind != graph.Repeat || n.Max != graph.Unbounded || s.info.Of(n).Recursive {
		return false
	}
	blank := false
	for _, option := range optionsOf(n.Kids[0]) {
		if s.IsBlank(option) {
			blank = blank || s.info.Of(option).Start.Consuming.Has(' ')
		} else if !s.isComment(option) {
			return false
		}
	}
	return blank
}

// isRejection reports whether n is a Reject: it describes a mistake, and no part of the language.
func isRejection(n *graph.Node) bool {
	return n.Kind == graph.Then && n.Name == "" && n.Kids[0].Kind == graph.Label && n.Kids[0].Name == "" && n.Kids[0].Kids[0].Kind == graph.Map
}

// isCountedData reports whether n is BYTES, perhaps as a token.
func isCountedData(n *graph.Node) bool {
	if n = content(n); n.Kind == graph.Seq && len(n.Kids) == 2 && n.Kids[1].Kind == graph.Trivia {
		n = content(n.Kids[0])
	}
	return n.Kind == graph.Then && n.Name == graph.CountedBytes
}

// content returns what n is made of, looking into wrappers and rules.
func content(n *graph.Node) *graph.Node {
	for range 64 { // The bound ends the walk in a rule that is only itself.
		n = n.Unwrapped()
		if n.Kind != graph.Rule && n.Kind != graph.Cut {
			break
		}
		n = n.Kids[0]
	}
	return n
}

func optionsOf(n *graph.Node) []*graph.Node {
	if n = content(n); n.Kind == graph.Choice {
		return n.Kids
	}
	return []*graph.Node{n}
}

func (s *Shape) traitsOf(n *graph.Node) trait {
	if s.traits[n.ID]&traitsKnown != 0 {
		return s.traits[n.ID]
	}
	s.traits[n.ID] = traitsKnown | hasText | hasTokens // for a way back to here
	found := traitsKnown
	switch n.Kind {
	case graph.Literal:
		if strings.TrimSpace(n.Text) != "" {
			found |= hasText
		}
	case graph.Char:
		if !n.Class.Minus(whiteSpace).IsEmpty() {
			found |= hasText
		}
		if !n.Class.Minus(wordCharacter.Not()).IsEmpty() {
			found |= hasWords
		}
	case graph.Func, graph.Water:
		if !n.Hints.InPlace {
			found |= hasText | hasWords
		}
	case graph.Not, graph.And:
	default:
		for _, kid := range n.Kids {
			if n.Kind == graph.Seq && found&hasTrivia != 0 && found&hasText != 0 && s.traitsOf(kid)&hasText != 0 && !s.isTrivia(kid) {
				found |= hasTokens
			}
			found |= s.traitsOf(kid)
		}
		if n.Kind == graph.Trivia || s.isTriviaLoop(n) {
			found = found&^(hasWords|hasLoop|hasTokens) | hasTrivia
		} else if n.Kind == graph.Repeat && n.Max > 1 && !s.isCharacter(n.Kids[0]) {
			found |= hasLoop
		}
	}
	s.traits[n.ID] = found
	return found
}

func (s *Shape) canBeHole(n *graph.Node) bool {
	switch facts := s.info.Of(n); {
	case facts.Recursive || facts.Start.Nullable() && n.Kind != graph.Func || s.traitsOf(n)&(hasWords|hasTokens) != hasWords:
		return false
	case n.Kind == graph.Repeat:
		return s.isCharacter(n.Kids[0])
	case n.Kind == graph.Rule, n.Kind == graph.Func:
		return n.Name != ""
	case n.Kind == graph.Char:
		// One character of a word would join the word after it.
		return !slices.ContainsFunc(s.info.Parents(n), s.isInLoop)
	default:
		return slices.Contains([]graph.Kind{graph.Label, graph.Lexeme, graph.Then}, n.Kind)
	}
}

// isInLoop reports whether n is a repetition of several rounds, or only wraps the round of one.
func (s *Shape) isInLoop(n *graph.Node) bool {
	return n.Kind == graph.Repeat && n.Max > 1 || n.Wraps() && slices.ContainsFunc(s.info.Parents(n), s.isInLoop)
}

// findCloser looks for the last closing bracket of a sequence, or a word at its end, with items before it.
func (s *Shape) findCloser(n *graph.Node) {
	atEnd := true
	for i := len(n.Kids) - 1; i > 0; i-- {
		text := ""
		if first := n.Kids[i].Leading(); first.Kind == graph.Literal && s.traitsOf(n.Kids[i])&(hasWords|hasLoop) == 0 {
			text = first.Text
		}
		if text != "" && (strings.ContainsAny(text[:1], ")]}") || atEnd && (s.wordPart[text[0]] || strings.HasPrefix(text, "</"))) {
			if slices.ContainsFunc(n.Kids[:i], func(kid *graph.Node) bool { return s.info.Of(kid).Recursive || s.traitsOf(kid)&hasLoop != 0 }) {
				s.closers[n], s.closingWords[text] = i, true
				for _, word := range s.ownWords(n) {
					s.innerWords[word] = s.innerWords[word] || s.wordPart[word[0]] || word == text
				}
			}
			return
		}
		atEnd = atEnd && (text == ";" || s.info.Of(n.Kids[i]).Start.Nullable() || s.IsBlank(n.Kids[i]))
	}
}

// ownWords returns the words and marks that go on with a sequence, as else does with an if.
func (s *Shape) ownWords(seq *graph.Node) (words []string) {
	seen := map[*graph.Node]bool{}
	var visit func(n *graph.Node)
	visit = func(n *graph.Node) {
		switch first := n.Leading(); {
		case n.Kind == graph.Not || seen[n]:
		case len(s.info.Parents(n)) > 1 && s.traitsOf(n)&hasTokens != 0: // It is an item, which may stand elsewhere too.
		case n.Kind != graph.Rule && n.Kind != graph.Literal:
			seen[n] = true
			for _, kid := range n.Kids {
				visit(kid)
			}
		case first.Kind == graph.Literal && strings.TrimSpace(first.Text) != "":
			words = append(words, strings.TrimSpace(first.Text))
		}
	}
	for _, kid := range seq.Kids[1:] {
		visit(kid)
	}
	return words
}

func (s *Shape) continuesWith(seq *graph.Node, text string) bool {
	return slices.ContainsFunc(s.ownWords(seq), func(word string) bool { return strings.EqualFold(word, text) })
}
