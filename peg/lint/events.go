package lint

import (
	"fmt"

	"github.com/atoll-peg/atoll/internal/events"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg"
)

// The kinds of finding of [CheckEvents].
const (
	OpenChoice Kind = "open-choice" // events wait because the parse could still turn to another option
	ReadWhole  Kind = "read-whole"  // events wait because nothing in some part is certain before its end
)

// CheckEvents finds the long parts of an input whose events [peg.Grammar.Events] holds back until they end.
// They are no mistakes, and matter only for a grammar that is streamed. Its results are as those of [Check].
//
// Unlike Check it runs parts of the grammar, and so its functions, on short texts that it makes up.
func CheckEvents(start peg.Matcher) error {
	program, err := lower.Compile(graph.Of(start), values.None)
	if err != nil {
		return err
	}
	l := newLinter(program.Info, program.Root.Kids)
	for _, hold := range events.Holds(program) {
		if hold.In != nil {
			l.reportOpenChoice(hold)
		} else {
			l.report(ReadWhole, hold.Held, hold.Held, "the events of %s wait until it ends, since %s", l.shown(hold.Held), whyWhole(hold.Held))
		}
	}
	if len(l.findings) == 0 {
		return nil
	}
	return placed(l.findings)
}

func (l *linter) reportOpenChoice(hold events.Hold) {
	advice := "no cut would free them, so let only one of the two start in this way"
	if hold.CutAfter != nil {
		advice = fmt.Sprintf("a cut (^) after %s would free them", l.shown(hold.CutAfter))
		if rule := l.sites[hold.CutAfter.ID].rule; rule != nil && hold.CutAfter.Kind != graph.Rule {
			advice = fmt.Sprintf("a cut (^) after %s in rule %q would free them", l.shown(hold.CutAfter), rule.Name)
		}
	}
	l.report(OpenChoice, hold.In, hold.Held, "the events of %s wait while %s could match instead, as after %s; %s",
		l.shown(hold.Held), l.shown(hold.Other), report.Quote(hold.Text), advice)
}

func (l *linter) shown(n *graph.Node) string {
	if n.Kind == graph.Operators && n.Name != "" {
		return n.Name
	}
	return l.written.Brief(n)
}

func whyWhole(n *graph.Node) string {
	switch n.Kind {
	case graph.Rule:
		return "it is left-recursive; write it as a repetition"
	case graph.Operators:
		return "any operand may turn out to be part of a larger expression"
	case graph.NoLeadingWater:
		return "an island that fails is water"
	default:
		return "it is judged as a whole"
	}
}
