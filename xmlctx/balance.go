package xmlctx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

func unclosedFault(name string, offset int, remedy string) scan.Fault {
	return scan.Fault{Offset: offset, Damage: scan.Structure, Problem: "<" + scan.Clip(name) + "> is never closed", Remedy: remedy}
}

func closerFault(found, name string, offset int) scan.Fault {
	return scan.Fault{Offset: offset, Damage: scan.Structure, Problem: "got " + found + ", want </" + scan.Clip(name) + ">", Remedy: "read as that"}
}

// itemFor returns what the mender needs to know of a piece.
func itemFor(pc *piece) mend.Item {
	it := mend.Item{Name: pc.name, Indent: pc.indent}
	switch pc.kind {
	case scan.Start:
		it.Class, it.Attrs = mend.Start, len(pc.attrs) > 0
	case scan.End:
		it.Class = mend.End
	case scan.Element:
		it.Class = mend.Whole
	default:
		if !pc.isBlank() {
			it.Class = mend.Text
		}
	}
	return it
}

// balancer carries out the mender's decisions, so that the tags of its output match.
type balancer struct {
	out      []piece
	open     []opener
	gap      []piece // white space that is held back, so that end tags can go in before it
	deepest  int     // the offset of the first element beyond the limit on depth, or else -1
	limit    int
	unclosed func(*source, scan.Fault) // receives the fault of each element that has no end tag
}

// opener is an element whose start tag has been put out.
type opener struct {
	name   string
	offset int
	indent int32
	attrs  []Attr
	source *source
}

func (pc *piece) opener() opener {
	return opener{pc.name, pc.offset, pc.indent, pc.attrs, pc.source}
}

func (b *balancer) reset(limit int) {
	b.out, b.open, b.gap, b.deepest, b.limit = wiped(b.out), b.open[:0], wiped(b.gap), -1, limit
}

// wiped empties a slice for another use, so that it keeps nothing alive.
func wiped[T any](values []T) []T {
	const worthKeeping = 1 << 16
	if cap(values) > worthKeeping {
		return nil
	}
	clear(values)
	return values[:0]
}

func (b *balancer) put(pc *piece) {
	b.out, b.gap = append(append(b.out, b.gap...), *pc), b.gap[:0]
}

// closeBefore ends the innermost element, which has no end tag, before a piece or else at the end.
func (b *balancer) closeBefore(next *piece, cutOff bool) {
	start := b.open[len(b.open)-1]
	b.open = b.open[:len(b.open)-1]
	if last := len(b.out) - 1; last >= 0 {
		if gap, found := b.out[last].splitGap(); found {
			b.gap = slices.Insert(b.gap, 0, gap)
		}
	}
	b.out = append(b.out, piece{kind: scan.End, name: start.name, offset: start.offset, source: start.source})

	fault := unclosedFault(start.name, start.offset, "it ends with its record")
	switch {
	case cutOff:
		fault.Damage, fault.Problem, fault.Remedy = scan.Lost, "the input ends inside <"+scan.Clip(start.name)+">", "what is there is kept"
	case next == nil && len(b.open) == 0:
		fault.Remedy = "it ends where what follows it starts"
	case next == nil:
	case next.kind == scan.End:
		fault.Remedy = "it ends before </" + scan.Clip(next.name) + ">"
	case next.kind == scan.Start || next.kind == scan.Element:
		fault.Remedy = "it ends before <" + scan.Clip(next.name) + ">"
	case next.kind == scan.Declaration:
		fault.Remedy = "it ends before the XML declaration"
	default:
		fault.Remedy = "it ends before the text that follows"
	}
	b.unclosed(start.source, fault)
}

// take puts out a piece in the role that it has been given. The piece gains the faults of that.
func (b *balancer) take(pc *piece, role mend.Role) {
	switch {
	case role == mend.Surplus:
		pc.fail(scan.Structure, "</"+scan.Clip(pc.name)+"> closes nothing", "ignored")
		return
	case role == mend.Literal:
		pc.faults = slices.DeleteFunc(pc.faults, func(f scan.Fault) bool { return f.Damage != scan.Character })
		pc.fail(scan.Structure, "<"+scan.Clip(pc.name)+"> is never closed, in an element that holds only text", "kept as text")
		sc := scan.Scanner{Src: cmp.Or(pc.written, "<"+pc.name+">")}
		pc.kind, pc.text = scan.Text, sc.Verbatim(0, len(sc.Src))
	case role == mend.Closer:
		found, name := "<"+strings.Repeat("/", index(pc.kind == scan.End))+scan.Clip(pc.name)+">", b.open[len(b.open)-1].name
		pc.kind, pc.name, pc.faults = scan.End, name, append(pc.faults, closerFault(found, name, pc.offset))
	case pc.kind == scan.Text && len(pc.faults) == 0 && pc.isBlank():
		b.gap = append(b.gap, *pc)
		return
	}
	if pc.kind == scan.End {
		b.open = b.open[:len(b.open)-1]
	} else if pc.startsElement() && len(b.open) >= b.limit && b.deepest < 0 {
		b.deepest = pc.offset
	}
	if b.put(pc); pc.kind == scan.Start {
		b.open = append(b.open, pc.opener())
	}
}

func index(second bool) int {
	if second {
		return 1
	}
	return 0
}

func (pc *piece) fail(damage scan.Damage, problem, remedy string) {
	pc.faults = append(pc.faults, scan.Fault{Offset: pc.offset, Damage: damage, Problem: problem, Remedy: remedy})
}
