package language

import (
	"context"
	"iter"
	"strings"
	"unicode"

	"github.com/atoll-peg/atoll/peg"
)

// step is a node on the way down a tree or up it.
type step struct {
	peg.DocumentNode
	entering bool
	content  peg.Span // on the way up: the node without the trivia and white space at its ends
}

// steps walks the whole tree, in linear time however deep that is.
func (a *analysis) steps(ctx context.Context) iter.Seq[step] {
	return func(yield func(step) bool) {
		if a.tree == nil {
			return
		}
		var starts []int // of the content of the open nodes; those from unstarted on have none yet
		at, end, inTrivia, unstarted := 0, 0, 0, 0
		for n, entering := range a.tree.Root().Walk(peg.Span{End: a.text.Len()}) {
			edge, depth := edgeOf(n, entering)
			if edge > at && inTrivia == 0 {
				if content := trimSpace(a.text, peg.Span{Start: at, End: edge}); content.Start < content.End {
					for end = content.End; unstarted < len(starts); unstarted++ {
						starts[unstarted] = content.Start
					}
				}
			}
			at = max(at, edge)
			if n.Kind == peg.TriviaNode {
				inTrivia += depth
			}
			next := step{DocumentNode: n, entering: entering}
			if last := len(starts) - 1; entering {
				starts = append(starts, n.Span.Start)
			} else {
				next.content = peg.Span{Start: starts[last], End: max(end, starts[last])}
				starts, unstarted = starts[:last], min(unstarted, last)
			}
			if ctx.Err() != nil || !yield(next) {
				return
			}
		}
	}
}

// edgeOf returns where a walk is in the text, and how its depth changes there.
func edgeOf(n peg.DocumentNode, entering bool) (offset, depth int) {
	if entering {
		return n.Span.Start, 1
	}
	return n.Span.End, -1
}

// trimSpace reads only the ends of a span.
func trimSpace(text peg.Text, span peg.Span) peg.Span {
	const chunk = 64
	for span.Start < span.End {
		part := text.Slice(peg.Span{Start: span.Start, End: min(span.Start+chunk, span.End)})
		rest := strings.TrimLeftFunc(part, unicode.IsSpace)
		span.Start += len(part) - len(rest)
		if rest != "" || part == "" {
			break
		}
	}
	for span.Start < span.End {
		part := text.Slice(peg.Span{Start: max(span.End-chunk, span.Start), End: span.End})
		rest := strings.TrimRightFunc(part, unicode.IsSpace)
		span.End -= len(part) - len(rest)
		if rest != "" || part == "" {
			break
		}
	}
	return span
}

// contentOf returns a node without the trivia at its end, and the white space at either.
func (a *analysis) contentOf(n peg.DocumentNode) peg.Span { return trimSpace(a.text, n.TrimmedSpan()) }
