// Package lint finds mistakes in a grammar without running it.
//
// It reports only what holds for every input, so a finding is never a guess. Where the answer
// depends on a Go function or on the context, it says nothing. It takes grammars written in Go and
// in the notation alike; for the latter, each finding has its place.
package lint

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/written"
)

// Kind is a kind of mistake.
type Kind string

// The kinds of mistake.
const (
	HiddenOption Kind = "hidden-option" // an earlier option wins wherever this one could match
	EmptyLoop    Kind = "empty-loop"    // a loop is over something that can match the empty string
	UnusedRule   Kind = "unused-rule"   // the start does not lead to a rule
	MissingAlign Kind = "missing-align" // the items of an indented block do not start with ALIGN
	NeverMatches Kind = "never-matches" // no input matches a rule or an expression
	DrySea       Kind = "dry-sea"       // the boundary of a sea matches everywhere

	UnendedLine    Kind = "unended-line"    // an item of a block cannot end its line
	SkippedNewline Kind = "skipped-newline" // white space takes the line breaks that a layout has to see
	POSIXClass     Kind = "posix-class"     // a class has [:alpha:] or the like, which is only those characters

	LostValue  Kind = "lost-value"  // a grammar with labels matches something that its value leaves out or runs together
	UnusedWord Kind = "unused-word" // a word of %contextual is no keyword

	SkippedLabel Kind = "skipped-label" // a label is on something that trivia has always taken before

	SingleCharacters Kind = "single-characters" // the inside of a string is read as a value for each character, which is slow
)

// Finding is one mistake. [peg.Describe] shows it with its line of the grammar, if it has one.
type Finding struct {
	Kind    Kind
	Rule    string // the rule that it is in, if any
	Message string

	// File and Position are zero unless the mistake is in a grammar's text.
	File     string
	Position peg.Position

	origin *graph.Origin
	placed *peg.Error
}

// Error returns one line: the place or else the rule, the message, and the kind.
func (f Finding) Error() string {
	switch {
	case f.placed != nil:
		return f.placed.Error()
	case f.Rule != "":
		return fmt.Sprintf("in rule %q: %s", f.Rule, f.summary())
	default:
		return f.summary()
	}
}

func (f Finding) summary() string { return fmt.Sprintf("%s [%s]", f.Message, f.Kind) }

// Unwrap returns the finding as a [*peg.Error], if it has a place.
func (f Finding) Unwrap() error {
	if f.placed == nil {
		return nil
	}
	return f.placed
}

// Findings is the mistakes in a grammar, in the order of its text.
type Findings []Finding

// Error returns a line for each finding.
func (list Findings) Error() string {
	lines := make([]string, len(list))
	for i, f := range list {
		lines[i] = f.Error()
	}
	return strings.Join(lines, "\n")
}

// Check lints the grammar that start leads to; start may be a compiled [peg.Grammar]. A grammar
// does not know of the rules that it leaves out, so to have those reported, list the rules.
//
// It returns nil, or [Findings], or the error that [peg.Compile] has for a grammar that cannot run.
func Check(start peg.Matcher, rules ...peg.Matcher) error {
	g, err := graph.Resolve(graph.Of(start))
	if err != nil {
		return err
	}
	unused := unusedRules(g, graph.OfEach(rules...))
	roots := []*graph.Node{g.Root}
	// An unused rule is linted too, unless it is too unfinished for that.
	if all, err := graph.Resolve(&graph.Node{Kind: graph.Choice, Kids: slices.Insert(slices.Clone(unused), 0, graph.Of(start))}); err == nil {
		g, roots = all, all.Root.Kids
	}
	l := newLinter(analysis.Analyse(g), roots)
	for _, rule := range unused {
		l.add(Finding{Kind: UnusedRule, Rule: rule.Name, origin: rule.Origin,
			Message: fmt.Sprintf("rule %q is unused: %s does not lead to it", rule.Name, startName(roots[0]))})
	}
	l.findDead()
	lines := newLineChecker(l)
	for _, n := range l.own {
		l.checkClass(n)
		lines.check(n)
		l.checkOptions(n)
		l.checkLoop(n)
		l.checkCharacters(n)
		l.checkBlock(n)
		l.checkBoundaries(n)
	}
	l.checkNotation()
	if len(l.findings) == 0 {
		return nil
	}
	return placed(l.findings)
}

func startName(start *graph.Node) string {
	if start.Leads {
		start = start.Start()
	}
	if start.Kind == graph.Rule && start.Name != "" {
		return fmt.Sprintf("the start rule %q", start.Name)
	}
	return "the start"
}

func unusedRules(g *graph.Graph, rules []*graph.Node) []*graph.Node {
	used := written.Index(g.Nodes, func(n *graph.Node) *graph.Node { return n })
	return slices.DeleteFunc(rules, func(n *graph.Node) bool {
		return n.Kind != graph.Rule && n.Kind != graph.Late || n.Name == "" || used[written.IdentityOf(n)] != nil
	})
}

// linter is what the checks share.
type linter struct {
	*analysis.Info
	written  *written.Grammar
	own      []*graph.Node // the nodes that the grammar's author put together
	sites    []site        // by node
	items    map[*graph.Node][]*graph.Node
	prefixes map[*graph.Node][]prefix
	alike    map[[2]*graph.Node]bool
	overlaps map[[2]*charset.Class]verdict // of the second class on a character of the first
	findings Findings
	reported map[Finding]bool
}

// site is where a node is, or one such place if it is shared.
type site struct {
	rule   *graph.Node
	origin *graph.Origin
}

func newLinter(info *analysis.Info, roots []*graph.Node) *linter {
	l := &linter{
		Info: info, written: written.New(info), sites: make([]site, len(info.Nodes)),
		items: map[*graph.Node][]*graph.Node{}, prefixes: map[*graph.Node][]prefix{},
		alike: map[[2]*graph.Node]bool{}, overlaps: map[[2]*charset.Class]verdict{}, reported: map[Finding]bool{},
	}
	type visit struct {
		node   *graph.Node
		opaque bool // it is inside a nonterminal, which is not this author's work
	}
	seen := map[visit]bool{}
	var walk func(n *graph.Node, at site, opaque bool)
	walk = func(n *graph.Node, at site, opaque bool) {
		if n.Kind == graph.Rule && n.Name != "" {
			at, opaque = site{rule: n}, false
		}
		if seen[visit{n, opaque}] {
			return
		}
		seen[visit{n, opaque}] = true
		at.origin = cmp.Or(n.Origin, at.origin)
		if !opaque {
			l.sites[n.ID], l.own = at, append(l.own, n)
		}
		for _, kid := range n.Kids {
			walk(kid, at, opaque || n.Kind == graph.Nonterminal)
		}
	}
	for _, root := range roots {
		walk(root, site{}, false)
	}
	return l
}

// report adds a finding about culprit, which is n or a part of it.
func (l *linter) report(kind Kind, n, culprit *graph.Node, format string, args ...any) {
	at := l.sites[n.ID]
	f := Finding{Kind: kind, Message: report.Escape(fmt.Sprintf(format, args...)), origin: at.origin}
	if origin := written.OriginOf(culprit); origin != nil && culprit.Kind != graph.Rule {
		f.origin = origin
	}
	if at.rule != nil {
		f.Rule = at.rule.Name
	}
	l.add(f)
}

func (l *linter) add(f Finding) {
	if !l.reported[f] {
		l.reported[f], l.findings = true, append(l.findings, f)
	}
}

// show returns a node as it is written, in back quotes.
func (l *linter) show(n *graph.Node) string { return "`" + l.written.Brief(n) + "`" }
