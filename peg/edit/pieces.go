package edit

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/edit/internal/lists"
	"github.com/atoll-peg/atoll/peg/internal/guard"
)

// piece is one change of the input: a text of the caller's, or the separators and white space around one, or a removal.
type piece struct {
	peg.Span
	text   *newText
	filler string
	in     *peg.Node // the node that it is meant to be in
	rank   int       // orders the insertions at one offset
}

// first is the rank of a replacement. Where nested lists end at one offset, what is added to the inner comes
// before what is added to the outer; and where they start, after it.
const first = math.MinInt

func rankAfter(list *lists.List) int  { return first + 1 + list.Order }
func rankBefore(list *lists.List) int { return math.MaxInt - list.Order }

func (p *plan) put(at peg.Span, filler string, in *peg.Node, rank int) {
	if filler != "" {
		p.pieces = append(p.pieces, piece{Span: at, filler: filler, in: in, rank: rank})
	}
}

func (p *plan) cut(removed peg.Span) {
	if removed.Start < removed.End {
		p.pieces = append(p.pieces, piece{Span: removed})
	}
}

// sortPieces also joins removals that overlap, as those of an item and of the last in the item before it may.
func (p *plan) sortPieces() *guard.Refusal {
	slices.SortStableFunc(p.pieces, func(a, b piece) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(min(a.End-a.Start, 1), min(b.End-b.Start, 1)), cmp.Compare(a.rank, b.rank))
	})
	var reach peg.Span // the piece that has come furthest
	for i := range p.pieces {
		next := &p.pieces[i]
		if next.Start < reach.End {
			if next.text != nil && next.text.replaces != nil {
				return p.overlap(next.Start, reach)
			}
			next.Span = span(reach.End, max(reach.End, next.End))
		}
		if next.End > reach.End {
			reach = next.Span
		}
	}
	return nil
}

// newText is a text of the caller's, and what it is meant to become.
type newText struct {
	text            string
	at              int // where a refusal points
	margin, lineEnd string
	// verbatim has the line ends, by number, that are in a string and so stay as they are, with no margin after them.
	verbatim map[int]bool

	replaces        *peg.Node   // or nil
	list            *lists.List // that it is an item of, or nil
	mayHaveComments bool        // before and after its code
	alone           bool        // it has lines of its own, and so may have comments above it
}

// withoutFinalLineEnd lets the text of a line be given with its end.
func withoutFinalLineEnd(text string) string {
	return strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
}

// placed returns the text as it is to stand in the file, and where its line ends are in that.
func (t *newText) placed(allVerbatim bool) (text string, ends []int) {
	var b strings.Builder
	line, end, rest := cutLine(t.text)
	for ; end != ""; line, end, rest = cutLine(rest) {
		b.WriteString(line)
		switch number := len(ends); {
		case allVerbatim || t.verbatim[number]:
		case rest != "" && strings.ContainsAny(rest[:1], lineEnds):
			end = t.lineEnd + strings.TrimRight(t.margin, blanks)
		default:
			end = t.lineEnd + t.margin
		}
		ends = append(ends, b.Len())
		b.WriteString(end)
	}
	return b.String() + line, ends
}
