package format

import (
	"slices"
	"sync"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/internal/pegsyntax"
)

// Notation returns the formatter for .peg files. It reads one file alone, so it does not mind undefined rules.
//
// Each directive and rule starts a line, and the arrows of rules in a row line up. A rule keeps its line breaks.
// A line that starts with a rule's next option has its slash under the arrow; any other keeps its place
// under the token or in the bracket that it is written under.
func Notation() *Formatter { return notationFormatter() }

var notationFormatter = sync.OnceValue(func() *Formatter {
	f, _ := newFormatter(pegsyntax.Grammar(), nil) // Only options can be wrong.
	f.isNotation = true
	return f
})

// notationStyle takes the place of the default style. That cannot line things up, and would take apart rules
// that their authors have laid out with care.
type notationStyle struct {
	*document
	sketch *pegsyntax.Sketch
	// arities has the number of parameters of each rule of the file.
	arities map[string]int
}

// writtenRule is a rule, in tokens.
type writtenRule struct{ first, arrow, last int }

func styleNotation(d *document, sketch *pegsyntax.Sketch, style *pegmodel.Style, lines peg.Span) {
	n := notationStyle{d, sketch, map[string]int{}}
	rules := make([]writtenRule, len(sketch.Rules))
	for i, rule := range sketch.Rules {
		n.arities[rule.Name.Text] = len(rule.Parameters)
		rules[i] = writtenRule{n.tokenAt(rule.Span.Start), n.tokenAt(rule.Body.Start - 1), n.tokenAt(rule.Span.End - 1)}
	}
	d.aligned = make([]alignment, len(d.gaps))
	for i := 1; i < len(d.tokens); i++ {
		d.gaps[i].spacing = oneBlank
		if d.text[d.tokens[i].Start] == '%' {
			d.gaps[i].breaks = 1
		} else {
			d.aligned[i].offset = defaultIndent
		}
	}
	for _, rule := range rules {
		d.gaps[rule.first].breaks, d.aligned[rule.first].offset = 1, 0
		n.spaceRule(rule)
		n.indentRule(rule)
	}
	measure := func() []placed { return printed(d, style, lines, func(change) bool { return true }).placed }
	n.alignArrows(rules, measure())
	n.alignComments(measure())
}

// tokenAt returns the token that has an offset in it.
func (n notationStyle) tokenAt(offset int) int {
	i, _ := slices.BinarySearchFunc(n.tokens, offset, func(t token, offset int) int { return t.End - 1 - offset })
	return min(i, len(n.tokens)-1)
}

var (
	tightAfter  = []string{"(", "{", "<", "&", "!", ":"}
	tightBefore = []string{")", "}", ">", "{", ",", ":", "?", "*", "+"}
	// These are followed by an expression, so a tilde after one opens a sea.
	beforeExpression = []string{"(", "<", "&", "!", ":", ",", "/", "^", "**", "++", "<-", "←"}
)

func (n notationStyle) spaceRule(rule writtenRule) {
	var open []string
	opensSea := false
	for i := rule.first + 1; i <= rule.last; i++ {
		left, right, g := n.textOf(i-1), n.textOf(i), &n.gaps[i]
		inner := ""
		if len(open) > 0 {
			inner = open[len(open)-1]
		}
		closesSea := right == "~" && inner == "~" && !opensSea && !slices.Contains(beforeExpression, left)
		switch {
		case opensSea, closesSea, slices.Contains(tightAfter, left), slices.Contains(tightBefore, right), inner == "{":
			g.spacing = noBlank
		case right == "(" && i < rule.arrow:
			g.spacing = noBlank
		case right == "(" && beginsWithWord(left):
			g.spacing = n.beforeBracket(left)
		}
		g.joins = i <= rule.arrow
		opensSea = right == "~" && !closesSea
		switch {
		case opensSea, right == "(", right == "{", right == "<":
			open = append(open, right)
		case closesSea, right == ")", right == "}", right == ">":
			open = open[:len(open)-1]
		}
	}
}

// beforeBracket tells a call from a name before a group.
func (n notationStyle) beforeBracket(name string) spacing {
	arity, isRule := n.arities[name]
	help, isBuiltin := pegsyntax.HelpOn(name)
	switch {
	case arity > 0, slices.Contains(pegsyntax.AlwaysCalled, name), !isRule && isBuiltin && help.TakesArguments():
		return noBlank
	case isRule || isBuiltin:
		return oneBlank
	default:
		return blankIfWritten
	}
}

// indentRule ties each further line of a rule to a token before it, so that it moves as that does.
func (n notationStyle) indentRule(rule writtenRule) {
	body := rule.arrow + 1
	byColumn, columns := map[int]int{}, map[int]int{} // The latest token at each old column, and the reverse for those that matter.
	open, column := []int{body}, 0
	for i := rule.first; i <= rule.last; i++ {
		if i == rule.first {
			column = n.oldColumn(n.tokens[i].Start)
		} else {
			column = columnAfter(column, n.text[n.tokens[i-1].Start:n.tokens[i].Start])
		}
		text, g := n.textOf(i), &n.aligned[i]
		if i >= body && n.hasBreak(i) {
			above, isUnder := byColumn[column]
			switch {
			case i == body:
				g.offset = max(column, 2*defaultIndent)
			case text == "/" && len(open) == 1:
				g.besides, g.offset = body+1, -len("/ ")
			case isUnder:
				g.besides, g.offset = above+1, 0
				if text == "/" && n.textOf(above) == "(" {
					n.gaps[above+1].spacing = oneBlank // so that the options line up too
				}
			default:
				g.offset = max(column, defaultIndent)
				for _, anchor := range slices.Backward(open) {
					if columns[anchor] <= column {
						g.besides, g.offset = anchor+1, column-columns[anchor]
						break
					}
				}
			}
		}
		if i >= body {
			byColumn[column] = i
		}
		if i == body || text == "(" || text == "<" {
			columns[i] = column
		}
		if i >= body && (text == "(" || text == "<") {
			open = append(open, i)
		} else if i >= body && (text == ")" || text == ">") {
			open = open[:len(open)-1]
		}
	}
}

// alignArrows lines up the arrows of rules that have no blank line between them.
func (n notationStyle) alignArrows(rules []writtenRule, placed []placed) {
	for len(rules) > 0 {
		count, column := 0, 0
		for ; count < len(rules) && (count == 0 || !n.hasBlankLine(rules[count].first)); count++ {
			column = max(column, placed[rules[count].arrow].column)
		}
		for _, rule := range rules[:count] {
			n.aligned[rule.arrow].padding = column - placed[rule.arrow].column
		}
		rules = rules[count:]
	}
}

func (n notationStyle) hasBlankLine(gap int) bool {
	return slices.ContainsFunc(n.runsOf(gap, nil, nil), func(r run) bool { return countBreaks(n.text[r.Start:r.End]) > 1 })
}

// alignComments lines up the comments at the ends of lines in a row.
func (n notationStyle) alignComments(placed []placed) {
	var row []int // gaps
	end := func(gap int) int { return columnAfter(placed[gap-1].column, n.textOf(gap-1)) }
	finishRow := func() {
		column := 0
		for _, gap := range row {
			column = max(column, end(gap))
		}
		for _, gap := range row {
			n.aligned[gap].commentPadding = column - end(gap)
		}
		row = row[:0]
	}
	for i := 1; i < len(n.gaps); i++ {
		runs := n.runsOf(i, nil, nil)
		hasComment := runs[0].leadsComment && countBreaks(n.text[runs[0].Start:runs[0].End]) == 0
		if hasComment {
			row = append(row, i)
		}
		if endsLine := i == len(n.tokens) || placed[i].startsLine; endsLine && (!hasComment || countBreaks(n.text[n.gaps[i].Start:n.gaps[i].End]) > 1) {
			finishRow()
		}
	}
	finishRow()
}
