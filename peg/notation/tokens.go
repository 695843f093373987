package notation

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// isSpelling reports whether t is made of classes and marks alone, as the inside of a token is.
func isSpelling(t term) bool {
	hasClass := false
	for part := range t.All() {
		switch part.Form {
		case pegsyntax.Class, pegsyntax.AnyChar:
			hasClass = true
		case pegsyntax.Literal, pegsyntax.FoldedLiteral:
			if len(part.Text) > 1 && isWord(part.Text, "") {
				return false
			}
		case pegsyntax.Sequence, pegsyntax.Choice, pegsyntax.Repeat, pegsyntax.Lookahead:
		default:
			return false
		}
	}
	return hasClass
}

// spelledRun returns how many items at the start of a sequence should have been in a token.
func spelledRun(items []term, at scope) (count int) {
	for at.skips() && count < len(items) && isSpelling(items[count]) {
		count++
	}
	return count
}

func (r *resolver) refuseBareClass(span peg.Span, at scope) {
	written := at.file.source[span.Start:span.End]
	if strings.ContainsAny(written, "\r\n") {
		written, _, _ = strings.Cut(strings.ReplaceAll(written, "\r", "\n"), "\n")
		written += " …"
	}
	r.complain(at.file, span, `under %%skip, a class or "." must be inside a token; write <%s>`, report.Escape(written))
}

func isWord(text, marks string) bool {
	for i, r := range text {
		continues := unicode.In(r, unicode.Mn, unicode.Mc, unicode.Nd) || strings.ContainsRune(marks, r)
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !continues) {
			return false
		}
	}
	return text != ""
}

// findKeywords makes keywords of the symbols that are words.
func (r *resolver) findKeywords() {
	g, marks := r.grammar, r.marksInNames()
	if marks != "" {
		g.WordChars = `\p{L}\p{Mn}\p{Mc}\p{Nd}_` + strings.ReplaceAll(marks, "-", `\-`)
	}
	reserved, folded, exact := map[string]bool{}, false, false
	used := map[string]bool{}
	for _, rule := range g.Rules {
		rule.Body.Walk(func(e *expr) {
			for _, word := range e.Words {
				used[word] = true
			}
			if e.Op != pegmodel.Symbol || !isWord(e.Text, marks) {
				return
			}
			e.Op, folded, exact = pegmodel.Keyword, folded || e.Fold, exact || !e.Fold
			isContextual := false
			for _, word := range r.contextual {
				if word.Text == e.Text || e.Fold && strings.EqualFold(word.Text, e.Text) {
					used[word.Text], isContextual = true, true
				}
			}
			if !isContextual {
				reserved[e.Text] = true
			}
		})
	}
	g.Keywords, g.IgnoreCase = slices.Sorted(maps.Keys(reserved)), folded && !exact
	g.IdleWords = slices.DeleteFunc(slices.Clone(r.contextual), func(word *expr) bool { return used[word.Text] })
}

// marksOfWords are the marks that count as letters in a language whose names can have them.
const marksOfWords = "$-"

// marksInNames returns those of marksOfWords that some NAME can hold.
func (r *resolver) marksInNames() string {
	found, seen := map[rune]bool{}, map[*pegmodel.Rule]bool{}
	var parts []*expr
	for _, rule := range r.grammar.Rules {
		rule.Body.Walk(func(e *expr) {
			if e.Op == pegmodel.Name || e.Op == pegmodel.Unreserved {
				parts = append(parts, e)
			}
		})
	}
	for ; len(parts) > 0; parts = parts[1:] {
		parts[0].Walk(func(e *expr) {
			if e.Op == pegmodel.Call && !seen[e.Rule] {
				seen[e.Rule], parts = true, append(parts, e.Rule.Body)
			}
			for _, mark := range marksOfWords {
				found[mark] = found[mark] || takesMark(e, mark)
			}
		})
	}
	return strings.Map(func(mark rune) rune {
		if found[mark] {
			return mark
		}
		return -1
	}, marksOfWords)
}

func takesMark(e *expr, mark rune) bool {
	if e.Op == pegmodel.Class {
		class, err := charset.Parse(e.Text)
		return err == nil && class.Has(mark)
	}
	return e.Op == pegmodel.Literal && e.Text == string(mark)
}
