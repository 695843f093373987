package format

import (
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/peg"
)

const byteOrderMark = "\uFEFF"

// run is a stretch of white space in a gap, perhaps empty. Between two runs lies a comment or other visible trivia.
type run struct {
	peg.Span
	margin       int // if a line prefix follows it, the number of that, counted from 1
	leadsComment bool
}

// runsOf appends the runs of a gap. There is at least one.
func (d *document) runsOf(gap int, prefixes []linePrefix, runs []run) []run {
	g := &d.gaps[gap]
	at := g.Start
	if gap == 0 && strings.HasPrefix(d.text[:g.End], byteOrderMark) {
		at = len(byteOrderMark)
	}
	var comments []peg.Span
	for margin := len(prefixes); ; {
		next := run{Span: peg.Span{Start: at, End: at}}
		for next.End < g.End && isWhite(d.text[next.End]) {
			next.End++
		}
		if next.End == g.End {
			return append(runs, next)
		}
		if comments == nil {
			comments = d.comments[sort.Search(len(d.comments), func(i int) bool { return d.comments[i].End > at }):]
		}
		if strings.ContainsAny(d.text[at:next.End], lineEnds) {
			margin = 0
		}
		switch rest := d.text[next.End:g.End]; {
		case len(comments) > 0 && comments[0].Start <= next.End:
			at, comments, margin = comments[0].End, comments[1:], len(prefixes)
			next.leadsComment = true
		case margin < len(prefixes) && strings.HasPrefix(rest, prefixes[margin].marker):
			at, margin = next.End+len(prefixes[margin].marker), margin+1
			next.margin = margin
		default:
			// Nothing is known of this trivia, so it stays as it is up to the end of its line.
			if len(comments) > 0 && comments[0].Start < g.End {
				rest = d.text[next.End:comments[0].Start]
			}
			if end := strings.IndexAny(rest, lineEnds); end >= 0 {
				rest = rest[:end]
			}
			at, margin = next.End+len(strings.TrimRight(rest, whiteSpace)), len(prefixes)
		}
		runs = append(runs, next)
	}
}

func countBreaks(space string) int {
	return strings.Count(space, "\n") + strings.Count(space, "\r") - strings.Count(space, "\r\n")
}

// lineEndOf returns the first line end of a text, or else LF.
func lineEndOf(text string) string {
	switch i := strings.IndexAny(text, lineEnds); {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	default:
		return "\r"
	}
}

// columnAfter returns the column at the end of a text that starts at another.
func columnAfter(column int, text string) int {
	if last := strings.LastIndexAny(text, lineEnds); last >= 0 {
		column, text = 0, text[last+1:]
	}
	for {
		before, rest, hasTab := strings.Cut(text, "\t")
		column += utf8.RuneCountInString(before)
		if !hasTab {
			return column
		}
		column, text = column+tabWidth-column%tabWidth, rest
	}
}

// farthestLookBack bounds the search for the start of a line, which would make many blocks in one long line quadratic.
const farthestLookBack = 1000

func (d *document) oldColumn(offset int) int {
	indented := len(strings.TrimRight(d.text[:offset], " \t"))
	before := d.text[max(indented-farthestLookBack, 0):offset]
	return columnAfter(0, strings.TrimPrefix(before[strings.LastIndexAny(before, lineEnds)+1:], byteOrderMark))
}
