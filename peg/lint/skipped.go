package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// skipped is what the trivia of a file is sure to take.
type skipped struct {
	rules   map[*graph.Origin]bool
	markers []string
}

func skippedBy(f *pegmodel.File) skipped {
	s := skipped{rules: map[*graph.Origin]bool{}}
	if f.SkipsLayout {
		s.markers = slices.Clone(f.Comments)
	}
	mayFail := func(e *pegmodel.Expr) bool { return e.Op != pegmodel.Repeat || e.Min > 0 }
	for waiting := slices.Clone(f.Skipped); len(waiting) > 0; waiting = waiting[1:] {
		switch e := waiting[0]; {
		case e.Op == pegmodel.Call && !s.rules[e.Rule.Origin]:
			s.rules[e.Rule.Origin], waiting = true, append(waiting, e.Rule.Body)
		case e.Op == pegmodel.Choice, e.Op == pegmodel.Consuming, e.Op == pegmodel.Repeat && e.Min <= 1:
			waiting = append(waiting, e.Kids...)
		case e.Op == pegmodel.Sequence && e.Kids[0].Op == pegmodel.Literal && e.Kids[0].Text != "" && !slices.ContainsFunc(e.Kids[1:], mayFail):
			s.markers = append(s.markers, e.Kids[0].Text)
		}
	}
	return s
}

// takes reports whether e can consume something only where trivia would have gone on.
func (s skipped) takes(e *pegmodel.Expr, depth int) bool {
	switch e.Op {
	case pegmodel.Call:
		return s.rules[e.Rule.Origin] || depth < deepestLook && s.takes(e.Rule.Body, depth+1)
	case pegmodel.Literal, pegmodel.Symbol:
		return !e.Fold && slices.ContainsFunc(s.markers, func(marker string) bool { return strings.HasPrefix(e.Text, marker) })
	case pegmodel.Choice:
		return !slices.ContainsFunc(e.Kids, func(option *pegmodel.Expr) bool { return !s.takes(option, depth) })
	case pegmodel.Sequence, pegmodel.List:
		return !e.Kids[0].Opens.Empty && s.takes(e.Kids[0], depth)
	case pegmodel.Repeat, pegmodel.Token, pegmodel.Label, pegmodel.Field, pegmodel.Item:
		return s.takes(e.Kids[0], depth)
	default:
		return false
	}
}

// checkSkippedLabels reports labels such as doc:comment*, which come too late: the token before has skipped the comment.
func (l *linter) checkSkippedLabels(rule *pegmodel.Rule, trivia skipped) {
	// Water, another file or the start of a layout can leave the parse in front of trivia.
	if rule.Lexical || rule.Tight || rule.Body.Opens.Layout || rule.File != rule.File.Grammar.Files[0] || l.Of(l.Root).Contains&analysis.Water != 0 {
		return
	}
	for waiting := []*pegmodel.Expr{rule.Body}; len(waiting) > 0; waiting = waiting[1:] {
		switch e := waiting[0]; {
		case e.Op == pegmodel.Label && trivia.takes(e.Kids[0], 0):
			l.add(Finding{Kind: SkippedLabel, Rule: rule.Name, origin: e.Origin, Message: fmt.Sprintf(
				"%q is always empty: what `%s` matches has been skipped as trivia before; keep it out of the trivia, or get comments with --comments",
				e.Text, textOf(e.Kids[0]))})
		case e.Op != pegmodel.Token && e.Op != pegmodel.Name && e.Op != pegmodel.Tight:
			waiting = append(waiting, e.Kids...)
		}
	}
}
