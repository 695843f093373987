// Package format gives the texts of any grammar one style, and never changes what they mean.
//
// The grammar already says where the blocks, brackets, lists and operators are, and that is enough for
// a good style. The %format directives of a .peg file adjust it, and so do the options here.
//
// Only white space between tokens changes. The result is parsed before it is returned, and has the same tree, tokens and
// comments as the input. Formatting it again changes nothing. Time is linear in the size of the input.
package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/internal/observe"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/guard"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// Formatter formats the texts of one grammar. It is safe for concurrent use.
type Formatter struct {
	grammar anyGrammar
	facts   *facts
	style   pegmodel.Style
	wishes  *wishes
	// leavesAlone is set for a .peg file that has no %skip, and that nobody has given a style.
	leavesAlone bool
	isNotation  bool
}

// anyGrammar is a *peg.Grammar of any type.
type anyGrammar interface {
	peg.Matcher
	Tree(input string, options ...peg.Option) (*peg.Node, error)
}

// Edit puts a text in the place of a span of the input.
type Edit struct {
	Span peg.Span
	Text string
}

// New returns a formatter for a grammar. If that was loaded from a .peg file, the options come after its %format
// directives, and overrule them. An option that is out of range, or names a rule that the grammar lacks, is an error.
func New[T any](grammar *peg.Grammar[T], options ...Option) (*Formatter, error) {
	if grammar == nil {
		return nil, errors.New("format: the grammar is nil")
	}
	return newFormatter(grammar, options)
}

func newFormatter(grammar anyGrammar, options []Option) (*Formatter, error) {
	f := &Formatter{grammar: grammar}
	observe.ProgramOf(grammar).With([]lower.Mode{mode{}}, func(l *lower.Lowerer) { f.facts = factsOf(l) })
	files := filesOf(f.facts.Graph)
	var s settings
	for _, file := range slices.Backward(files) {
		s.overruleWith(&file.Style)
	}
	written := len(s.Wishes)
	for _, option := range options {
		option(&s)
	}
	if err := cmp.Or(s.problem, checkRules(s.Wishes[written:], f.facts.Graph)); err != nil {
		return nil, err
	}
	f.leavesAlone = pegmodel.RuleOf(f.facts.Root.Kids[0]) != nil && !s.IsGiven() && !slices.ContainsFunc(files, (*pegmodel.File).Skips)
	if s.Indent == 0 && !s.Tabs {
		s.Indent, s.Tabs = s.fallback.Indent, s.fallback.Tabs
	}
	f.style, f.wishes = s.Style, newWishes(s.Wishes)
	return f, nil
}

// filesOf returns the .peg files that a grammar is made of. Each comes before those that it imports.
func filesOf(g *graph.Graph) (files []*pegmodel.File) {
	for _, n := range slices.Backward(g.Nodes) {
		if rule := pegmodel.RuleOf(n); rule != nil && !slices.Contains(files, rule.File) {
			files = append(files, rule.File)
		}
	}
	return files
}

// Text returns the input, formatted. The options are for its parse. If it has a mistake, the error is that of
// [peg.Grammar.Parse]. If it cannot be formatted without a change of meaning, the error is a [*peg.Error] that says where.
func (f *Formatter) Text(input string, options ...peg.Option) (string, error) {
	rewrite, err := f.rewrite(input, peg.Span{End: len(input)}, options)
	if err != nil {
		return "", err
	}
	return rewrite.Apply(input), nil
}

// Range returns the edits that format the lines which a span touches. They are in order, and do not overlap.
// Those lines are indented to fit the ones before them, and an indented block that reaches beyond them keeps its level.
// The whole input is parsed, so errors are as for [Formatter.Text].
func (f *Formatter) Range(input string, span peg.Span, options ...peg.Option) ([]Edit, error) {
	if span.Start < 0 || span.End < span.Start || span.End > len(input) {
		return nil, fmt.Errorf("format: the range from %d to %d is not within the %d bytes of the input", span.Start, span.End, len(input))
	}
	rewrite, err := f.rewrite(input, linesOf(input, span), options)
	if err != nil {
		return nil, err
	}
	var edits []Edit
	for _, change := range rewrite.Changes {
		edits = append(edits, trimmed(input, change))
	}
	return edits, nil
}

// linesOf returns the lines that a span touches, without the last one's line break unless that ends the input.
func linesOf(input string, span peg.Span) peg.Span {
	if span.End == len(input) {
		return peg.Span{Start: strings.LastIndexAny(input[:span.Start], lineEnds) + 1, End: span.End}
	}
	end := span.Start + len(strings.TrimRight(input[span.Start:span.End], lineEnds))
	return peg.Span{Start: strings.LastIndexAny(input[:span.Start], lineEnds) + 1, End: end + strings.IndexAny(input[end:]+"\n", lineEnds)}
}

// trimmed leaves out the whole lines at the start of a change that stay as they are.
func trimmed(input string, change guard.Change) Edit {
	old, same := input[change.Span.Start:change.Span.End], 0
	for i := 0; i < min(len(old), len(change.Text)) && old[i] == change.Text[i]; i++ {
		if old[i] == '\n' {
			same = i + 1
		}
	}
	return Edit{peg.Span{Start: change.Span.Start + same, End: change.Span.End}, change.Text[same:]}
}

func (f *Formatter) rewrite(input string, lines peg.Span, options []peg.Option) (*guard.Rewrite, error) {
	var sketch *pegsyntax.Sketch
	if f.isNotation {
		sketch = pegsyntax.NewSketch(input)
		options = append(slices.Clip(options), sketch.AnyCalls())
	}
	d, err := f.read(input, f.wishes, options)
	if err != nil {
		return nil, err
	}
	if f.leavesAlone {
		return guard.NewRewrite(nil), nil
	}
	f.wishes.grantAll(d)
	if f.isNotation {
		styleNotation(d, sketch, &f.style, lines)
	} else {
		d.fixStrings()
		d.space()
		d.spread()
	}
	return (&search{f: f, old: d, lines: lines, options: options}).run()
}

func (f *Formatter) read(text string, w *wishes, options []peg.Option) (d *document, err error) {
	err = observe.Parse(f.grammar, text, options, mode{}, func(log *matchlog.Log) { d = read(f.facts, w, text, log) })
	return d, err
}
