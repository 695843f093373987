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
// A comment follows the last object that ends before it on its line. If there is none, and no word either, it
// comes before the next object, unless a line with other words lies between. Neither leaves the object that it is in.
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
	around := linesAround{lastBreak: -1}
	for len(comments) > 0 {
		gap, together := gapAround(input, comments)
		comments = comments[len(together):]
		around.moveTo(gap, input, comments)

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

		isOnLine, from := true, gap.Start
		for _, comment := range together {
			isOnLine, from = isOnLine && !strings.ContainsAny(input[from:comment.Start], "\r\n"), comment.End
			if isOnLine && here.lastEnd > around.start {
				give(here.last, comment, true)
				continue
			}
			if len(here.objects) == 0 {
				continue
			}
			start := spanOf(here.objects[0]).Start
			isInFront := start <= gap.End && around.lastBreak < comment.End // as in f(/* width */ 80)
			if isInFront || start < around.end && (!isOnLine || !around.hasWord) {
				give(here.objects[0], comment, false)
			}
		}
	}
}

// linesAround is what is known of the lines around a gap. Mere punctuation, such as the prefix of a quoted line, counts for nothing.
type linesAround struct {
	start     int  // of the line on which the gap starts
	hasWord   bool // that line has one before the gap
	lastBreak int  // the last line break before the end of the gap, or -1
	nextWord  int  // the first after the gap
	end       int  // of the line of that
	passed    int  // the end of the gap
}

func (l *linesAround) moveTo(gap span, input string, later []span) {
	l.passLineBreaks(input, gap.Start)
	if l.start <= l.lastBreak {
		l.start, l.hasWord = l.lastBreak+1, false
	}
	l.hasWord = l.hasWord || strings.ContainsFunc(input[max(l.start, l.passed):gap.Start], isInWord)
	l.passed = gap.Start
	l.passLineBreaks(input, gap.End)
	l.passed = gap.End

	for l.nextWord = max(l.nextWord, gap.End); l.nextWord < len(input); l.nextWord++ {
		if len(later) > 0 && later[0].Start == l.nextWord {
			l.nextWord, later = max(later[0].End-1, l.nextWord), later[1:]
		} else if isInWord(rune(input[l.nextWord])) {
			break
		}
	}
	for l.end = max(l.end, l.nextWord); l.end < len(input) && input[l.end] != '\n' && input[l.end] != '\r'; {
		l.end++
	}
}

func (l *linesAround) passLineBreaks(input string, to int) {
	if found := strings.LastIndexAny(input[l.passed:to], "\r\n"); found >= 0 {
		l.lastBreak = l.passed + found
	}
}

// isInWord counts quotes too, and all that is not ASCII.
func isInWord(r rune) bool {
	return r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' || r == '"' || r == '\'' || r > '~'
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
