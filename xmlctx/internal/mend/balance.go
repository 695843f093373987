package mend

import (
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// Balancer carries out the mender's decisions, so that the tags of its output match.
type Balancer struct {
	Out  []piece.Piece
	Open []piece.Opener
	// Gap is white space that is held back, so that end tags can go in before it.
	Gap []piece.Piece
	// TooDeep is the offset of the first element beyond the limit on depth, or else -1.
	TooDeep int
	// Unclosed receives the fault of each element that has no end tag.
	Unclosed func(*scan.Source, fault.Fault)

	options *Options
	inLeaf  bool // the innermost open element has no children
}

// Reset starts afresh.
func (b *Balancer) Reset(options *Options) {
	b.Out, b.Open, b.Gap, b.TooDeep, b.options = piece.Wiped(b.Out), b.Open[:0], piece.Wiped(b.Gap), -1, options
}

// Close ends the innermost element, which has no end tag, before a piece or else at the end.
func (b *Balancer) Close(next *piece.Piece, cutOff bool) {
	start, wasLeaf := b.Open[len(b.Open)-1], b.inLeaf
	b.Open, b.inLeaf = b.Open[:len(b.Open)-1], false
	if last := len(b.Out) - 1; last >= 0 {
		if gap, found := b.Out[last].SplitGap(); found {
			b.Gap = slices.Insert(b.Gap, 0, gap)
		}
	}
	b.Out = append(b.Out, piece.Piece{Kind: scan.End, Name: start.Name, Offset: start.Offset, Source: start.Source})

	where := "before the text that follows"
	switch {
	case cutOff:
		b.Unclosed(start.Source, fault.CutOff.At(start.Offset, start.Name))
		return
	case wasLeaf && b.options.SGML && len(b.Open) > 0:
		return
	case next == nil && len(b.Open) == 0:
		where = "where what follows it starts"
	case next == nil:
		where = "with its record"
	case next.Kind == scan.End:
		where = "before </" + syntax.Clip(next.Name) + ">"
	case next.StartsElement():
		where = "before <" + syntax.Clip(next.Name) + ">"
	case next.Kind == scan.Declaration:
		where = "before the XML declaration"
	}
	b.Unclosed(start.Source, fault.Unclosed.At(start.Offset, start.Name, where))
}

// Take puts out a piece in the role that it has been given. The piece gains the faults of that.
func (b *Balancer) Take(pc *piece.Piece, role Role) {
	switch {
	case role == Surplus:
		pc.Fail(fault.SurplusEnd, pc.Name)
		return
	case role == Closer:
		found := "<" + "/"[:count(pc.Kind == scan.End)] + syntax.Clip(pc.Name) + ">"
		pc.Kind, pc.Name = scan.End, b.Open[len(b.Open)-1].Name
		pc.Fail(fault.WrongEnd, pc.Name, found)
	case pc.Kind == scan.Debris && pc.Written == "":
		return
	case pc.Kind == scan.Text && len(pc.Faults) == 0 && pc.IsBlank():
		b.Gap = append(b.Gap, *pc)
		return
	}
	if pc.Kind == scan.End {
		b.Open, b.inLeaf = b.Open[:len(b.Open)-1], false
	} else if pc.StartsElement() {
		b.inLeaf = pc.Kind == scan.Start
		if len(b.Open) >= b.options.MaxDepth && b.TooDeep < 0 {
			b.TooDeep = pc.Offset
		}
	}
	b.Out, b.Gap = append(append(b.Out, b.Gap...), *pc), b.Gap[:0]
	if pc.Kind == scan.Start {
		b.Open = append(b.Open, pc.Opener())
	}
}
