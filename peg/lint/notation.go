package lint

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// checkNotation looks for the mistakes that only a grammar's text can have.
func (l *linter) checkNotation() {
	var grammars []*pegmodel.Grammar
	values := valueChecker{linter: l, seen: map[*pegmodel.Rule]bool{}}
	labelled := map[*pegmodel.Grammar]bool{}
	trivia := map[*pegmodel.Grammar]skipped{}
	for _, n := range l.Nodes {
		rule, isLoaded := n.Definition.(*pegmodel.Rule)
		if !isLoaded {
			continue
		}
		g := rule.File.Grammar
		if !slices.Contains(grammars, g) {
			grammars, labelled[g] = append(grammars, g), hasLabels(g)
			trivia[g] = skippedBy(g.Files[0])
			l.checkWords(g)
		}
		l.checkSkippedLabels(rule, trivia[g])
		// A grammar without labels is written for its trees, which lose nothing.
		if labelled[g] && !rule.Lexical {
			values.check(rule)
		}
	}
}

func hasLabels(g *pegmodel.Grammar) bool {
	return slices.ContainsFunc(g.Rules, func(rule *pegmodel.Rule) bool { return rule.Body.HasLabels() || rule.IsTable() })
}

func (l *linter) checkWords(g *pegmodel.Grammar) {
	for _, word := range g.IdleWords {
		mend := "remove it"
		for _, keyword := range g.Keywords {
			if _, near := report.Near(word.Text, keyword); near {
				mend = fmt.Sprintf("did you mean %q?", keyword)
				break
			}
		}
		l.add(Finding{Kind: UnusedWord, origin: word.Origin, Message: fmt.Sprintf("%q is no keyword of the grammar, so %%contextual does nothing for it; %s", word.Text, mend)})
	}
}
