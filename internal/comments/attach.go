package comments

import "strings"

// The generator copies from this file, so it keeps to the rules of peg/gen/internal/support.

// withoutLineBreak leaves out the end of the line, which many grammars count as a part of a comment.
func withoutLineBreak(input string, comment span) span {
	comment.End = comment.Start + len(strings.TrimRight(input[comment.Start:comment.End], "\r\n"))
	return comment
}

// attachComments says which object each comment belongs to, if any. objectsIn appends the nearest objects
// inside one in the order of the input, and top has those of the root.
//
// A comment that has code before it on its line follows the last object that ends there. Any other comes
// before the first object that starts on the next line with code. Neither leaves the object that it is in.
func attachComments[N any](input string, comments []span, top []N, spanOf func(N) span, objectsIn func([]N, N) []N,
	give func(to N, comment span, isAfter bool),
) {
	type enclosing struct {
		objects []N // those that are still to come
		last    N   // the one before those
		lastEnd int // or 0 if there is none
		end     int
	}
	path := []enclosing{{objects: top}}
	// The line of the code before a gap starts at lineStart, and that of the code after it ends at lineEnd.
	for searched, lineStart, lineEnd := 0, 0, 0; len(comments) > 0; {
		gap, together := gapAround(input, comments)
		comments = comments[len(together):]
		if lineBreak := strings.LastIndexAny(input[searched:gap.Start], "\r\n"); lineBreak >= 0 {
			lineStart = searched + lineBreak + 1
		}
		searched = gap.Start
		for lineEnd = max(lineEnd, gap.End); lineEnd < len(input) && input[lineEnd] != '\n' && input[lineEnd] != '\r'; {
			lineEnd++
		}

		// An object is around the gap only if it has code on both sides, whatever white space its rule takes.
		for len(path) > 1 && path[len(path)-1].end <= gap.End {
			path = path[:len(path)-1]
		}
		here := &path[len(path)-1]
		for len(here.objects) > 0 {
			next, where := here.objects[0], spanOf(here.objects[0])
			if where.Start >= gap.Start && where.End > gap.End && where.End > where.Start {
				break
			}
			here.objects = here.objects[1:]
			if where.Start < min(gap.Start, where.End) {
				here.last, here.lastEnd = next, len(strings.TrimRight(input[:where.End], blankText))
			}
			if where.Start < gap.Start && where.End > gap.End {
				path = append(path, enclosing{objects: objectsIn(nil, next), end: where.End})
				here = &path[len(path)-1]
			}
		}

		isAfter, from := gap.Start > 0, gap.Start
		for _, comment := range together {
			isAfter, from = isAfter && !strings.ContainsAny(input[from:comment.Start], "\r\n"), comment.End
			if isAfter && here.lastEnd > lineStart {
				give(here.last, comment, true)
			} else if !isAfter && len(here.objects) > 0 && spanOf(here.objects[0]).Start < lineEnd {
				give(here.objects[0], comment, false)
			}
		}
	}
}

const blankText = " \t\r\n\f\v\uFEFF"

// gapAround returns the stretch without code that the first of some comments is in, and all those that are in it.
func gapAround(input string, comments []span) (gap span, together []span) {
	gap.Start = len(strings.TrimRight(input[:comments[0].Start], blankText))
	for i, comment := range comments {
		if i > 0 && gap.End < comment.Start {
			return gap, comments[:i]
		}
		gap.End = len(input) - len(strings.TrimLeft(input[comment.End:], blankText))
	}
	return gap, comments
}
