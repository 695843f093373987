package language

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
)

// paint is how the text of a node is coloured, apart from that of its children.
type paint struct {
	colour    string
	content   peg.Span // of the node that gave the colour
	isGuessed bool
	isTrivia  bool // and no more is known of it
}

// isText reports whether words and white space inside are just more of the same.
func (p paint) isText() bool {
	return p.colour == "string" || p.colour == "comment" || p.colour == "regexp" || p.colour == "number"
}

// paintOf gives the innermost colour, except that of two rules with the same text, the outer one knows better.
func (a *analysis) paintOf(n peg.DocumentNode, outer paint) paint {
	switch r := a.byNode[n.Name]; {
	case n.Kind == peg.TriviaNode && n.Name == "comment":
		return paint{colour: "comment", content: n.Span, isGuessed: true}
	case n.Kind == peg.TriviaNode && outer.colour != "comment":
		return paint{isTrivia: true}
	case n.Kind == peg.ErrorNode:
		return paint{}
	case n.Kind != peg.RuleNode || r.colour == "":
		return outer
	default:
		own := paint{colour: r.colour, content: a.contentOf(n), isGuessed: r.isGuessed}
		if outer.colour != "" && (own.content == outer.content && !outer.isGuessed || own.isGuessed && outer.isText()) {
			return outer
		}
		return own
	}
}

func (a *analysis) Colours(ctx context.Context, within peg.Span) []service.Colour {
	if a.tree == nil {
		return nil
	}
	within = a.widened(within)
	p := painter{analysis: a, keywords: slices.Collect(a.tree.Keywords(within))}
	paints, at := []paint{{}}, within.Start
	for n, entering := range a.tree.Root().Walk(within) {
		if ctx.Err() != nil {
			return nil
		}
		top := paints[len(paints)-1]
		if edge, _ := edgeOf(n, entering); min(edge, within.End) > at {
			p.cover(peg.Span{Start: at, End: min(edge, within.End)}, top)
			at = min(edge, within.End)
		}
		if entering {
			paints = append(paints, a.paintOf(n, top))
		} else {
			paints = paints[:len(paints)-1]
		}
	}
	return p.colours
}

// widened takes in the whole of a coloured node at either end of a span, so that no token is cut.
func (a *analysis) widened(span peg.Span) peg.Span {
	for _, offset := range []int{span.Start, span.End - 1} {
		for _, n := range slices.Backward(a.tree.PathTo(offset)) {
			if n.Kind == peg.TriviaNode || n.Kind == peg.RuleNode && a.byNode[n.Name].colour != "" {
				span = peg.Span{Start: min(span.Start, n.Span.Start), End: max(span.End, n.Span.End)}
				break
			}
		}
	}
	return span
}

type painter struct {
	*analysis
	keywords []peg.Span // those still to come
	colours  []service.Colour
}

// cover colours a stretch of text in which no node starts or ends.
func (p *painter) cover(span peg.Span, with paint) {
	for len(p.keywords) > 0 && p.keywords[0].Start < span.End {
		keyword := p.keywords[0]
		p.keywords = p.keywords[1:]
		if keyword.End > span.Start && !with.isText() && keyword != with.content {
			p.fill(peg.Span{Start: span.Start, End: keyword.Start}, with)
			p.add(keyword, "keyword")
			span.Start = keyword.End
		}
	}
	p.fill(span, with)
}

func (p *painter) fill(span peg.Span, with paint) {
	switch {
	case span.Start >= span.End:
	case with.isTrivia:
		p.findComments(span)
	case with.isText():
		p.add(peg.Span{Start: max(span.Start, with.content.Start), End: min(span.End, with.content.End)}, with.colour)
	case with.colour != "":
		p.add(trimSpace(p.text, span), with.colour)
	}
}

// findComments is for the comments that a grammar only calls trivia.
func (p *painter) findComments(span peg.Span) {
	isBlank := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(p.markers, r) }
	for text := p.text.Slice(span); ; {
		rest := strings.TrimLeftFunc(text, isBlank)
		if rest == "" {
			return
		}
		start, line := span.End-len(rest), rest
		if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
			line = rest[:end]
		}
		p.add(peg.Span{Start: start, End: start + len(strings.TrimRightFunc(line, unicode.IsSpace))}, "comment")
		text = rest[len(line):]
	}
}

func (p *painter) add(span peg.Span, colour string) {
	switch last := len(p.colours) - 1; {
	case span.Start >= span.End:
	case last >= 0 && p.colours[last].Span.End == span.Start && p.colours[last].Type == colour:
		p.colours[last].Span.End = span.End
	default:
		p.colours = append(p.colours, service.Colour{Span: span, Type: colour})
	}
}
