package search

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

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
	wanted := f.Wanted
	if pos < s.settled {
		return found
	} else if pos != f.Reach {
		wanted = s.Parser.Wanted(pos)
	}
	seen := map[string]bool{}
	families := map[*graph.Node]int{}
	text := func(n *graph.Node, text string) {
		family := s.familyOf(n)
		if s.keywords[text] {
			found.words = append(found.words, text)
		}
		switch {
		case seen[text] || strings.TrimSpace(text) == "" && (s.Goal == Item || !isPunctuation(text)):
		case strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) && !unicode.IsSpace(r) }):
		case !s.mayLackOpener(text):
		case s.Goal == Find && s.closingWords[text], isQuote(text) && !s.isNearOpenString(pos):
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
		switch {
		case s.IsHole(n):
			found.holes = append(found.holes, Assumption{Hole: n, Harm: Holed})
		case n.Kind == graph.Literal:
			text(n, n.Text)
		case n.Kind == graph.Char:
			for i, mark := range marksIn(n.Class) {
				if i < 2 || isPunctuation(string(mark)) {
					text(n, string(mark))
				}
			}
		}
	}
	slices.SortStableFunc(found.holes, func(a, b Assumption) int { return rank(a.Hole.Kind == graph.Char) - rank(b.Hole.Kind == graph.Char) })
	found.holes = found.holes[:min(len(found.holes), mostHoles)]
	return found
}

// isNearOpenString reports whether a quote at pos could be the partner of one that has none.
func (s *search) isNearOpenString(pos int) bool {
	i := s.indexAt(pos)
	return s.at(i-1).kind == unclosed && s.at(i-1).end == pos || s.Goal != Item && (s.at(i).kind == unclosed || s.at(i+1).kind == unclosed)
}

// tokenEdit adds a token before token index, or replaces it, or deletes it if nothing is assumed.
type tokenEdit struct {
	index   int
	removes bool
	assumed *Assumption
}

// editsNear returns the edits to try, the likeliest first, in rounds.
func (s *search) editsNear(f *failure) [][]tokenEdit {
	var near [lookBack + 1]choices
	for back := range near {
		if f.index >= back && (back == 0 || !s.hurries) {
			near[back] = s.choicesAt(f, s.editPosition(f, f.index-back))
		}
	}
	each := func(back int, removes bool, assumptions []Assumption) (edits []tokenEdit) {
		for i := range assumptions {
			edits = append(edits, tokenEdit{f.index - back, removes, &assumptions[i]})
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
	rounds := [][]tokenEdit{
		slices.Concat(s.respellings(f, near[:]), likely, each(0, true, here.punctuation), each(1, true, before.punctuation), each(1, true, before.holes)),
		slices.Concat(each(0, false, here.others), each(0, true, here.others), each(1, false, before.holes), each(1, false, before.others), each(1, true, before.others)),
	}
	if s.hurries {
		return rounds[:1]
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
	return append(rounds, openers)
}

// respellings replaces a word by the keyword that it nearly is.
func (s *search) respellings(f *failure, near []choices) (edits []tokenEdit) {
	for back, wanted := range near {
		for _, keyword := range wanted.words {
			if _, isNear := report.Near(s.text(f.index-back), keyword); isNear && len(keyword) > 2 {
				edits = append(edits, tokenEdit{f.index - back, true, &Assumption{Text: keyword, Harm: Damaged}})
			}
		}
	}
	return edits
}

// editPosition returns where the parser stands before token i.
func (s *search) editPosition(f *failure, i int) int { return min(s.at(i).start, f.Reach) }

// editToken returns the best repair that adds, deletes or replaces one token, or nil if none gets further.
func (s *search) editToken(f *failure) *candidate {
	var best *candidate
	var bestEdit tokenEdit
	lineStarts := s.lineStartsNear(f)
	perfect := func() bool {
		return best != nil && best.Passed && len(best.Misfits) == 0 && !best.drastic &&
			!slices.ContainsFunc(lineStarts, func(start int) bool { return !slices.Contains(best.LineItems, start) })
	}
	// A token that is not punctuation is known to be the missing one only if no other would do as well.
	guessed := false
	for round, edits := range s.editsNear(f) {
		for _, edit := range edits {
			if perfect() && (round == 0 || guessed || !s.invents(bestEdit)) {
				break
			}
			c := s.tryEdit(f, edit)
			if c == nil {
				continue
			}
			switch order := s.compare(f, c, best); {
			case order > 0:
				best, bestEdit, guessed = c, edit, false
			case order == 0 && edit.index == bestEdit.index && edit.removes == bestEdit.removes && edit.assumed != nil && bestEdit.assumed != nil:
				guessed = guessed || *edit.assumed != *bestEdit.assumed
			}
		}
		if perfect() || best != nil && best.Passed && len(best.Misfits) == 0 && round > rank(best.drastic) {
			break
		}
	}
	switch {
	case best == nil:
	case s.invents(bestEdit) && (guessed || s.keywords[bestEdit.assumed.Text] && best.drastic && !s.innerWords[bestEdit.assumed.Text]):
		best.repairs[0].Assumed[0].Harm = Holed
	case !best.Passed && s.editEvidence(f, best) != strong, bestEdit.removes && s.at(bestEdit.index).kind == unclosed:
		// It is too doubtful to offer.
	case bestEdit.assumed == nil || bestEdit.assumed.Harm != Holed:
		best.edits = []*Edit{s.describe(f, bestEdit)}
	}
	return best
}

func (s *search) invents(edit tokenEdit) bool {
	return edit.assumed != nil && edit.assumed.Hole == nil && !isPunctuation(edit.assumed.Text) && !s.closingWords[edit.assumed.Text]
}

// lineStartsNear returns where lines start around the failure. A repair can easily join them to those before.
func (s *search) lineStartsNear(f *failure) (starts []int) {
	for i := max(f.index-lookBack, 0); i <= f.index+2 && s.Goal != Item; i++ {
		if tok := s.at(i); tok.startsLine && tok.kind != endOfInput && !s.innerWords[s.text(i)] {
			starts = append(starts, tok.start)
		}
	}
	return starts
}

// tryEdit returns nil if the edit cannot be made, or gets no further than the failure.
func (s *search) tryEdit(f *failure, edit tokenEdit) *candidate {
	tok, at := s.at(edit.index), s.editPosition(f, edit.index)
	if edit.index < 0 || at < s.settled || edit.removes && (tok.kind == endOfInput || tok.kind == newline && (s.indented || s.Goal == Item)) {
		return nil
	}
	c := &candidate{repairs: []Repair{{At: at}}}
	if edit.removes {
		c = s.skipping(at, edit.index, nil)
		if edit.assumed == nil && s.joinsWords(at, c.repairs[0].Skip.Resume) {
			return nil
		}
	}
	if c.drastic = s.isDrastic(edit); edit.assumed != nil {
		c.repairs[0].Assumed = []Assumption{*edit.assumed}
	}
	if s.try(c, f.limit); !c.Passed && c.Reach <= f.Reach {
		return nil
	}
	return c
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
	reach := func(c *candidate) int {
		if c.Passed {
			return math.MaxInt
		}
		return s.at(s.indexAt(c.Reach)).start
	}
	both := min(reach(a), reach(b), f.limit-1)
	misfits := func(c *candidate) (count int) {
		for _, m := range c.Misfits {
			count += rank(m.Closer <= both)
		}
		return count
	}
	// firstOwnLine is the first line that starts an item for c alone.
	firstOwnLine := func(c, other *candidate) int {
		first := math.MaxInt
		for _, start := range c.LineItems {
			if start <= both && !slices.Contains(other.LineItems, start) && !s.innerWords[s.text(s.indexAt(start))] {
				first = min(first, start)
			}
		}
		return first
	}
	return cmp.Or(
		cmp.Compare(s.editEvidence(f, a), s.editEvidence(f, b)),
		cmp.Compare(misfits(b), misfits(a)),
		rank(s.upsets(b))-rank(s.upsets(a)),
		cmp.Compare(firstOwnLine(b, a), firstOwnLine(a, b)),
		rank(a.Passed)-rank(b.Passed),
		rank(b.drastic)-rank(a.drastic),
		cmp.Compare(reach(a), reach(b)),
	)
}

// upsets reports whether a candidate changes the structure, and then fails.
func (s *search) upsets(c *candidate) bool {
	assumed := c.repairs[0].Assumed
	return !c.Passed && (c.drastic || len(assumed) > 0 && s.closingWords[assumed[0].Text] && c.repairs[0].Skip != nil)
}

// isDrastic reports whether an edit takes away a keyword or a closer that starts its line, or adds
// something that opens or closes a block. A slip is far more likely in any other token.
func (s *search) isDrastic(edit tokenEdit) bool {
	tok, text := s.at(edit.index), s.text(edit.index)
	if edit.removes && (tok.kind == newline || tok.kind == word && s.keywords[text] || s.closingWords[text] && tok.startsLine) {
		return true
	}
	if edit.assumed == nil || edit.assumed.Text == "" {
		return false
	}
	added := edit.assumed.Text
	_, respelled := report.Near(text, added)
	return s.keywords[added] && (!edit.removes || !respelled) || added == "{" || added == "}" && !tok.startsLine || added == "(" || added == "["
}

// describe returns an edit as a change to the text.
func (s *search) describe(f *failure, edit tokenEdit) *Edit {
	tok := s.at(edit.index)
	at := s.editPosition(f, edit.index)
	found := report.Found(s.text(edit.index))
	if tok.kind != newline && tok.end-tok.start <= longestQuoted {
		found = report.Quote(s.text(edit.index))
	}
	switch {
	case edit.assumed == nil:
		return &Edit{at, tok.end, "", found + " does not belong here", at}
	case edit.removes:
		return &Edit{at, tok.end, s.spaced(edit.assumed.Text, at, tok.end), found + " should be " + named(edit.assumed.Text), at}
	}
	// What ends something belongs right after it, and not before whatever comes next. Nothing belongs in a comment.
	if text := edit.assumed.Text; edit.index > 0 && (isPunctuation(text) || s.endsComment(edit.index, at) || tok.startsLine && s.invents(edit) && !s.startsItem(f, at)) {
		at = min(s.at(edit.index-1).end, at)
	}
	return &Edit{at, at, s.spaced(edit.assumed.Text, at, at), named(edit.assumed.Text) + " is missing here", at}
}

// endsComment reports whether a position before token i is at the end of a line that ends with a comment.
func (s *search) endsComment(i, pos int) bool {
	between := s.Parser.Input()[min(s.at(i-1).end, pos):pos]
	next := s.byteAt(pos)
	return (next < 0 || next == '\r' || next == '\n') && strings.TrimSpace(between[strings.LastIndexAny(between, "\r\n")+1:]) != ""
}

func (s *search) startsItem(f *failure, pos int) bool {
	return slices.ContainsFunc(f.Items, func(item *Frame) bool { return item.Start == pos })
}

// longestQuoted is the size up to which a token is shown whole.
const longestQuoted = 32

func named(text string) string {
	if strings.TrimSpace(text) == "" {
		return "a line break"
	}
	return report.Quote(text)
}

// spaced keeps a word that takes the place of some text apart from those around it.
func (s *search) spaced(text string, start, end int) string {
	if start > 0 && s.isWordPart(s.byteAt(start-1)) && s.isWordPart(int(text[0])) {
		text = " " + text
	}
	if s.isWordPart(s.byteAt(end)) && s.isWordPart(int(text[len(text)-1])) {
		text += " "
	}
	return text
}
