package search

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

// The most that are tried at one place, of each.
const (
	mostTexts = 48
	mostHoles = 6
)

// choices is what could be assumed at one position.
type choices struct {
	punctuation, holes, others []Assumption
	words                      []string // every keyword, though others has only one of each family
}

func (s *search) choicesAt(f *failure, pos int) (found choices) {
	if pos < s.repairedUpTo {
		return found
	}
	wanted := f.Wanted
	if pos != f.Reach {
		wanted = s.Parser.SurveyAt(nil, pos).Wanted
	}
	seen := map[string]bool{}
	families := map[*graph.Node]int{}
	add := func(n *graph.Node, text string) {
		family := s.familyOf(n)
		if s.keywords[text] {
			found.words = append(found.words, text)
		}
		switch {
		case seen[text] || !s.mayAssume(text) || !s.mayLackOpener(text), isQuote(text) && !s.lacksPartner(text, pos):
		case isPunctuation(text) || s.closingWords[text]:
			found.punctuation = append(found.punctuation, Assumption{Text: text, Harm: Damaged})
		case families[family] > 0 && text != "=":
			found.others[families[family]-1].Harm = Holed
		case len(found.others) < mostTexts:
			found.others = append(found.others, Assumption{Text: text, Harm: Damaged})
			families[family] = len(found.others)
		}
		seen[text] = true
	}
	for _, n := range wanted {
		if s.IsHole(n) {
			found.holes = append(found.holes, Assumption{Hole: n, Harm: Holed})
			continue
		}
		for _, text := range textsOf(n) {
			add(n, text)
		}
	}
	slices.SortStableFunc(found.holes, func(a, b Assumption) int { return oneIf(a.Hole.Kind == graph.Char) - oneIf(b.Hole.Kind == graph.Char) })
	found.holes = found.holes[:min(len(found.holes), mostHoles)]
	return found
}

// textsOf returns the text of a literal, or a few of the marks in a class.
func textsOf(n *graph.Node) (texts []string) {
	if n.Kind == graph.Literal && n.Text != "" {
		return []string{n.Text}
	}
	if n.Kind == graph.Char {
		for i, mark := range marksIn(n.Class.First()) {
			if i < 2 || isPunctuation(string(mark)) {
				texts = append(texts, string(mark))
			}
		}
	}
	return texts
}

// MatchesText reports whether a terminal takes a text that is assumed.
func MatchesText(n *graph.Node, text string) bool {
	if n.Kind == graph.Char {
		r, size := utf8.DecodeRuneInString(text)
		return size == len(text) && n.Class.Has(r) && !n.Class.Has('a') && !n.Class.Has(' ')
	}
	return n.Kind == graph.Literal && (n.Text == text || n.Fold && strings.EqualFold(n.Text, text))
}

// mayAssume reports whether a repair may supply a text.
func (s *search) mayAssume(text string) bool {
	isInvisible := func(r rune) bool { return !unicode.IsGraphic(r) && !unicode.IsSpace(r) }
	switch {
	case strings.TrimSpace(text) == "":
		return s.Goal != Item && isPunctuation(text)
	case s.Goal == Find && s.closingWords[text]:
		return false
	default:
		return !strings.ContainsFunc(text, isInvisible)
	}
}

// lacksPartner reports whether a quote at pos could be the partner of one that has none.
func (s *search) lacksPartner(quote string, pos int) bool {
	i := s.indexAt(pos)
	isAlone := func(i int) bool { return s.at(i).kind == unclosed && strings.HasPrefix(s.text(i), quote) }
	if isAlone(i-1) && s.at(i-1).end == pos {
		return true
	}
	// As an opener it may take the one word before its partner, and nothing that would then be in no error.
	return s.Goal != Item && (isAlone(i) || isAlone(i+1) && s.at(i).kind == word && s.at(i).end == s.at(i+1).start)
}

// tokenEdit adds a token before token index, or replaces it, or deletes it if nothing is assumed.
type tokenEdit struct {
	index    int
	removes  bool
	assumed  *Assumption
	respells bool
	inWord   bool // it starts at the failure, which is inside the token
}

// editsNear returns the edits to try, the likeliest first, in rounds. It also says which tokens are nearly keywords.
func (s *search) editsNear(f *failure) (rounds [][]tokenEdit, misspelt map[int]bool) {
	var near [lookBack + 1]choices
	for back := range near {
		if f.index >= back && (back == 0 || !s.hurries) {
			near[back] = s.choicesAt(f, s.editPosition(f, tokenEdit{index: f.index - back}))
		}
	}
	each := func(back int, removes bool, assumptions []Assumption) (edits []tokenEdit) {
		for i := range assumptions {
			edits = append(edits, tokenEdit{index: f.index - back, removes: removes, assumed: &assumptions[i]})
		}
		return edits
	}
	deletion := func(back int) []tokenEdit { return []tokenEdit{{index: f.index - back, removes: true}} }
	here, before := near[0], near[1]
	holes := slices.Concat(each(0, true, here.holes), each(0, false, here.holes))
	if s.endsItem(f.index) {
		holes = slices.Concat(each(0, false, here.holes), each(0, true, here.holes))
	}
	likely := slices.Concat(each(0, false, here.punctuation), deletion(0), holes, each(1, false, before.punctuation), deletion(1))
	switch {
	case !s.Automatic && !s.at(f.index).startsLine:
		// The author has a value for a broken item, and would rather have that than none.
		likely = slices.Concat(each(0, false, here.punctuation), holes, deletion(0), each(1, false, before.punctuation), deletion(1))
	case s.at(f.index).startsLine:
		likely = slices.Concat(each(0, false, here.punctuation), each(0, false, here.holes), deletion(0), deletion(1),
			each(0, true, here.holes), each(1, false, before.punctuation))
	}
	respellings, misspelt := s.respellings(f, near[:]), map[int]bool{}
	for _, edit := range respellings {
		misspelt[edit.index] = true
	}
	rounds = [][]tokenEdit{
		slices.Concat(respellings, likely, each(0, true, here.punctuation), each(1, true, before.punctuation), each(1, true, before.holes)),
		slices.Concat(each(0, false, here.others), each(0, true, here.others), each(1, false, before.holes), each(1, false, before.others), each(1, true, before.others)),
	}
	if s.hurries {
		return rounds[:1], misspelt
	}
	for back := 2; back <= lookBack; back++ {
		all := slices.Concat(near[back].punctuation, near[back].holes, near[back].others)
		rounds = append(rounds, slices.Concat(deletion(back), each(back, false, all), each(back, true, all)))
	}
	// An opening bracket that does not belong shows only where its closer is missed.
	var openers []tokenEdit
	for i := f.index - lookBack - 1; i >= max(f.index-lookahead, 0); i-- {
		if s.at(i).kind == mark {
			openers = append(openers, tokenEdit{index: i, removes: true})
		}
	}
	return append(rounds, openers), misspelt
}

// respellings replaces a word by the keyword that it nearly is.
func (s *search) respellings(f *failure, near []choices) (edits []tokenEdit) {
	add := func(edit tokenEdit, typed, keyword string) {
		if _, isNear := report.Near(typed, keyword); isNear && len(keyword) > 2 {
			edit.removes, edit.respells, edit.assumed = true, true, &Assumption{Text: keyword, Harm: Damaged}
			edits = append(edits, edit)
		}
	}
	// The grammar may read the mark at the start of a word apart, as in '#' ('true' / 'false').
	if tok := s.at(f.index); tok.kind == word && tok.start < f.Reach && !s.isWordPart(s.byteAt(f.Reach-1)) {
		for _, n := range f.Wanted {
			if n.Kind == graph.Literal {
				add(tokenEdit{index: f.index, inWord: true}, s.slice(f.Reach, tok.end), n.Text)
			}
		}
	}
	for back, wanted := range near {
		for _, keyword := range wanted.words {
			add(tokenEdit{index: f.index - back}, s.text(f.index-back), keyword)
		}
	}
	return edits
}

// editPosition returns where the parser stands before the token of an edit.
func (s *search) editPosition(f *failure, edit tokenEdit) int {
	if edit.inWord {
		return f.Reach
	}
	return min(s.at(edit.index).start, f.Reach)
}

// editToken returns the best repair that adds, deletes or replaces one token, or nil if none gets further.
func (s *search) editToken(f *failure) *candidate {
	var best *candidate
	var bestEdit tokenEdit
	isPerfect := false
	// A token that is not punctuation is known to be the missing one only if no other would do as well.
	isGuess := false
	rounds, misspelt := s.editsNear(f)
	for round, edits := range rounds {
		for _, edit := range edits {
			if isPerfect && (round == 0 || isGuess || !s.invents(bestEdit)) {
				break
			}
			c := s.tryEdit(f, edit)
			if c == nil {
				continue
			}
			switch order := s.compare(f, c, best); {
			case order > 0:
				best, bestEdit, isGuess = c, edit, false
				isPerfect = !c.reshapes && s.isFlawless(f, c)
			case order == 0 && edit.index == bestEdit.index && edit.removes == bestEdit.removes && edit.assumed != nil && bestEdit.assumed != nil:
				isGuess = isGuess || *edit.assumed != *bestEdit.assumed
			}
		}
		if isPerfect || best != nil && best.Passed && len(best.Misfits) == 0 && round > oneIf(best.reshapes) {
			break
		}
	}
	if best == nil {
		return nil
	}
	switch assumed := bestEdit.assumed; {
	case s.invents(bestEdit) && (isGuess || s.keywords[assumed.Text] && best.reshapes && !s.innerWords[assumed.Text]):
		best.repairs[0].Assumed[0].Harm = Holed
	case best.evidence != strong, bestEdit.removes && s.at(bestEdit.index).kind == unclosed:
		// It is too doubtful to offer.
	case bestEdit.removes && !bestEdit.respells && misspelt[bestEdit.index]:
		// Whoever has nearly typed a keyword does not want the word taken away.
	case assumed == nil || assumed.Harm != Holed:
		best.fix = s.fixOfEdit(f, bestEdit)
	}
	if best.reshapes && best.fix == nil {
		best.cost = costOfLoss + costOfLostToken*mostCostlyTokens + 1 // To guess at the structure is worse than to lose a line.
	}
	return best
}

func (s *search) invents(edit tokenEdit) bool {
	return edit.assumed != nil && edit.assumed.Hole == nil && s.isInvented(*edit.assumed)
}

// tryEdit returns nil if the edit cannot be made, or gets no further than the failure.
func (s *search) tryEdit(f *failure, edit tokenEdit) *candidate {
	at := s.editPosition(f, edit)
	if edit.index < 0 || at < s.repairedUpTo || edit.removes && !s.mayRemove(f, edit) {
		return nil
	}
	if edit.index == f.index && s.failsAtIndentation(f.Reach) {
		return nil // No token mends that.
	}
	c := &candidate{repairs: []Repair{{At: at}}}
	if edit.removes {
		c = s.skipping(at, edit.index, nil)
		if edit.assumed == nil && s.joinsWords(at, c.repairs[0].Skip.Resume) {
			return nil
		}
	}
	if edit.assumed != nil {
		c.repairs[0].Assumed = []Assumption{*edit.assumed}
	}
	if s.try(f, c, f.limit).Reach <= f.Reach {
		return nil
	}
	c.reshapes = s.reshapes(edit)
	c.cost = costOfToken + costOfInvention*oneIf(c.reshapes)
	c.evidence = s.evidenceOf(f, c, max(f.index, s.indexAt(endOf(c.repairs))))
	return c
}

func (s *search) mayRemove(f *failure, edit tokenEdit) bool {
	switch tok := s.at(edit.index); {
	case tok.kind == endOfInput, tok.kind == newline && (s.indented || s.Goal == Item):
		return false
	case edit.index == f.index && s.failingToken(f.Reach) < f.index:
		return false // The parser stands inside a string, which must not go on in the next line.
	case !s.seesLines():
		return true
	case edit.assumed == nil:
		// A line of junk goes with its line break.
		return !s.indented || !tok.startsLine || s.at(edit.index+1).kind != newline
	default:
		// Without the token that ends its item, a sea would run on into the next.
		return edit.assumed.Hole == nil || !slices.ContainsFunc(f.losableItems(), func(item *Frame) bool {
			return s.info.Of(item.Node).UsesBoundary && s.startsAlike(s.indexAt(item.Start), edit.index+1)
		})
	}
}

// joinsWords reports whether skipping some text would make one word of two.
func (s *search) joinsWords(from, to int) bool {
	return from > s.Start && s.isWordPart(s.byteAt(from-1)) && s.isWordPart(s.byteAt(to))
}

// compare returns a positive number if a is the better. Two mistakes may be close together, so how
// far a repair reads counts less than how well that agrees with the lines and their indentation.
func (s *search) compare(f *failure, a, b *candidate) int {
	if b == nil {
		return 1
	}
	both := min(s.stop(a), s.stop(b), f.limit-1)
	return cmp.Or(
		cmp.Compare(a.evidence, b.evidence),
		cmp.Compare(s.newMisfits(b, both), s.newMisfits(a, both)),
		oneIf(s.upsets(b))-oneIf(s.upsets(a)),
		cmp.Compare(s.ownMisfitLines(f, b, a), s.ownMisfitLines(f, a, b)),
		oneIf(a.Passed)-oneIf(b.Passed),
		oneIf(b.reshapes)-oneIf(a.reshapes),
		cmp.Compare(s.stop(a), s.stop(b)),
	)
}

// upsets reports whether a candidate changes the structure, and then fails.
func (s *search) upsets(c *candidate) bool {
	assumed := c.repairs[0].Assumed
	return !c.Passed && (c.reshapes || len(assumed) > 0 && s.closingWords[assumed[0].Text] && c.repairs[0].Skip != nil)
}

// reshapes reports whether an edit takes away a keyword or a closer that starts its line, or adds
// something that opens or closes a block. A slip is far more likely in any other token.
func (s *search) reshapes(edit tokenEdit) bool {
	tok, text := s.at(edit.index), s.text(edit.index)
	if edit.removes && (tok.kind == newline || tok.kind == word && s.keywords[text] || s.closingWords[text] && tok.startsLine) {
		return true
	}
	if edit.assumed == nil || edit.assumed.Text == "" {
		return false
	}
	added := edit.assumed.Text
	return s.keywords[added] && !edit.respells || added == "{" || added == "}" && !tok.startsLine || added == "(" || added == "["
}
