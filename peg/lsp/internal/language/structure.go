package language

import (
	"cmp"
	"context"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// longestName bounds the characters of a symbol's name.
const longestName = 100

// openSymbol is one whose node the walk is in.
type openSymbol struct {
	rule
	index, depth int // in the outline; in nodes of visible rules
	distance     int // of the best name so far
}

func (a *analysis) Outline(ctx context.Context) (symbols []service.Symbol) {
	var open []openSymbol
	depth := 0
	for n := range a.steps(ctx) {
		r := rule{name: n.Name, isHidden: true}
		if n.Kind == peg.RuleNode {
			r = a.byNode[n.Name]
		}
		if _, down := edgeOf(n.DocumentNode, n.entering); !r.isHidden {
			depth += down
		}
		switch last := len(open) - 1; {
		case n.entering && r.outlined:
			open = append(open, openSymbol{r, len(symbols), depth, math.MaxInt})
			symbols = append(symbols, service.Symbol{Detail: r.name, Kind: kindOf(r.name), Depth: last + 1})
		case n.entering || last < 0:
		case r.outlined:
			a.finish(&symbols[open[last].index], n.content)
			open = open[:last]
		case n.content.Start < n.content.End && open[last].takesName(n.Kind, r.name, depth):
			symbols[open[last].index].NameSpan = n.content
		}
	}
	return symbols
}

// takesName reports whether a node at a depth names the symbol better than any before. Its own label comes first, and then the nearest rule.
func (s *openSymbol) takesName(kind peg.NodeKind, name string, depth int) bool {
	distance := depth - s.depth
	switch {
	case name != cmp.Or(s.namedBy, "name"):
		return false
	case kind == peg.LabelNode && distance == 0:
		distance = -1
	case kind != peg.RuleNode || distance > 0 && s.namedBy == "":
		return false
	}
	isBetter := distance < s.distance
	s.distance = min(s.distance, distance)
	return isBetter
}

// finish names a symbol, by its first line if it has nothing better.
func (a *analysis) finish(symbol *service.Symbol, content peg.Span) {
	symbol.Span = content
	if symbol.NameSpan.Start == symbol.NameSpan.End {
		symbol.NameSpan = peg.Span{Start: content.Start, End: min(content.End, a.text.Line(a.text.Position(content.Start).Line).End)}
	}
	shown := symbol.NameSpan
	shown.End = min(shown.End, shown.Start+(longestName+1)*utf8.UTFMax)
	name := service.Clip(strings.Join(strings.Fields(strings.ToValidUTF8(a.text.Slice(shown), "")), " "), longestName)
	symbol.Name = cmp.Or(report.Escape(name), symbol.Detail)
}

// kindsByWord gives a symbol its icon, from a word in the name of its rule.
var kindsByWord = map[string]string{
	"class": "class", "struct": "struct", "record": "struct", "enum": "enum", "interface": "interface", "type": "type", "typedef": "type",
	"method": "method", "namespace": "namespace", "module": "namespace", "package": "namespace", "section": "namespace",
	"property": "property", "field": "property", "setting": "property", "pair": "property", "member": "property",
	"variable": "variable", "var": "variable", "let": "variable", "const": "variable",
}

func kindOf(rule string) string {
	for word := range strings.FieldsFuncSeq(ownName(rule), func(r rune) bool { return r == '_' || r == ' ' }) {
		if kind, known := kindsByWord[word]; known {
			return kind
		}
	}
	return ""
}

func (a *analysis) Folds(ctx context.Context) (folds []service.Fold) {
	text, depth := a.text.String(), 0
	for n := range a.steps(ctx) {
		_, down := edgeOf(n.DocumentNode, n.entering)
		if depth += down; !n.entering && depth > 0 && n.Kind == peg.RuleNode && hasLineBreak(text, n.content) {
			folds = append(folds, service.Fold{Span: n.content})
		}
	}
	return append(folds, commentFolds(text, a.Colours(ctx, peg.Span{End: len(text)}))...)
}

// hasLineBreak may say so of any long span, which keeps deep trees on one line from costing quadratic time.
func hasLineBreak(text string, span peg.Span) bool {
	const longest = 256
	return span.End-span.Start > longest || strings.ContainsAny(text[span.Start:span.End], "\r\n")
}

// commentFolds joins the comments that start lines, and follow each other.
func commentFolds(text string, colours []service.Colour) (folds []service.Fold) {
	for _, colour := range colours {
		if colour.Type != "comment" {
			continue
		}
		before := strings.TrimRight(text[:colour.Span.Start], " \t")
		above := strings.TrimSuffix(strings.TrimSuffix(before, "\n"), "\r")
		switch last := len(folds) - 1; {
		case before != "" && len(above) == len(before) && !hasLineBreak(text, colour.Span):
		case last >= 0 && folds[last].Span.End >= len(strings.TrimRight(above, " \t")):
			folds[last].Span.End = colour.Span.End
		default:
			folds = append(folds, service.Fold{Span: colour.Span, Kind: "comment"})
		}
	}
	return folds
}

// mostEnclosing bounds the nodes that are trimmed for one offset, each of which takes time in its depth.
const mostEnclosing = 1000

func (a *analysis) Enclosing(offset int) (spans []peg.Span) {
	if a.tree == nil {
		return nil
	}
	// A cursor just after a token belongs to that, unless another starts there.
	if next := (peg.Span{Start: offset, End: min(offset+1, a.text.Len())}); trimSpace(a.text, next).Start == next.End {
		offset = max(offset-1, 0)
	}
	path := a.tree.PathTo(offset)
	for _, n := range path[max(len(path)-mostEnclosing, 0):] {
		spans = append(spans, a.contentOf(n))
	}
	return spans
}
