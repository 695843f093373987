package notation

import (
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// noteStyle carries out a %format, which changes no parse. named finds a rule, or complains.
func (r *resolver) noteStyle(f *file, words []term, named func(term) *definition) {
	switch effect := slices.IndexFunc(pegmodel.EffectNames, func(name string) bool { return isName(words[0], name) }); {
	case effect >= 0:
		r.noteWish(f, pegmodel.Effect(effect), words, named)
	case isName(words[0], "indent") && len(words) == 2 && isName(words[1], "tab"):
		f.Style.Indent, f.Style.Tabs = 0, true
	case isName(words[0], "indent"):
		f.Style.Indent, f.Style.Tabs = r.countOfBlanks(f, words, "tab"), false
	case isName(words[0], "comment") && len(words) == 2 && isName(words[1], "indent"):
		f.Style.MovesComments = true
	case isName(words[0], "text") && len(words) == 2 && isName(words[1], "indent"):
		f.Style.MovesText = true
	case isName(words[0], "text"):
		r.complain(f, words[len(words)-1].Span, "%%format text takes the word indent")
	case isName(words[0], "comment"):
		f.Style.CommentBlanks = r.countOfBlanks(f, words, "indent")
	default:
		r.complain(f, words[0].Span, "after %%format, want one of indent, comment, text, %s", strings.Join(pegmodel.EffectNames, ", "))
	}
}

func isName(t term, name string) bool { return t.Form == pegsyntax.Reference && t.Text == name }

func (r *resolver) countOfBlanks(f *file, words []term, orElse string) int {
	last := words[len(words)-1]
	count, _ := strconv.Atoi(last.Text)
	if len(words) != 2 || last.Form != pegsyntax.Number || count < 1 || count > pegmodel.MostBlanks {
		r.complain(f, last.Span, "%%format %s takes one number from 1 to %d, or the word %s", words[0].Text, pegmodel.MostBlanks, orElse)
	}
	return count
}

// noteWish reads EFFECT [before|after] PLACE… [in RULE…].
func (r *resolver) noteWish(f *file, effect pegmodel.Effect, words []term, named func(term) *definition) {
	wish, places := pegmodel.Wish{Effect: effect, File: f.File}, words[1:]
	switch {
	case len(places) > 1 && isName(places[0], "before"):
		wish.Side, places = pegmodel.Before, places[1:]
	case len(places) > 1 && isName(places[0], "after"):
		wish.Side, places = pegmodel.After, places[1:]
	}
	if wish.Side != pegmodel.BothSides && (effect == pegmodel.Deeper || effect == pegmodel.Flush) {
		r.complain(f, words[1].Span, "%%format %s is about the line that starts with a token or a rule, and takes no side", words[0].Text)
	}
	rules, hasPlace := &wish.Rules, false
	for i, place := range places {
		switch {
		case isName(place, "in") && i+1 < len(places):
			rules = &wish.In
		case place.Form == pegsyntax.Reference:
			for _, rule := range named(place).instances {
				*rules = append(*rules, rule.Name)
			}
			hasPlace = hasPlace || rules == &wish.Rules
		case rules == &wish.In:
			r.complain(f, place.Span, "after in, want the name of a rule")
		case place.Form == pegsyntax.Literal && place.Text != "":
			wish.Tokens, hasPlace = append(wish.Tokens, place.Text), true
		default:
			hasPlace = true
			r.complain(f, place.Span, "want a token in quotes, or the name of a rule")
		}
	}
	if !hasPlace {
		r.complain(f, words[0].Span, "%%format %s needs a token in quotes, or the name of a rule", words[0].Text)
	}
	f.Style.Wishes = append(f.Style.Wishes, wish)
}
