package envelope

import (
	"cmp"
	"errors"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// This file mends the pending pieces, and puts them out.

// Certainty is how safely the pending pieces could be put out before more is read.
type Certainty uint8

// The degrees of certainty.
const (
	Doubtful Certainty = iota // an open element is likely an unclosed leaf, and only what follows can tell
	Likely
	InRoot   // nothing is open but the root
	Complete // the root has ended, or nothing is pending
)

// Certainty says how safe [Envelope.Flush] would be.
func (e *Envelope) Certainty() Certainty {
	last := len(e.pending) - 1
	for last >= 0 && e.pending[last].Kind == scan.Text && e.pending[last].IsBlank() {
		last--
	}
	switch _, hasText := e.survey(); {
	case last < 0:
		return Complete
	case hasText || e.pending[last].Kind == scan.Start && e.Ancestors.Outer != nil:
		return Doubtful
	case e.Ancestors != nil && e.Ancestors.Outer == nil && !e.mismatched:
		return InRoot
	case e.Ancestors == nil && (e.pending[last].Kind == scan.End || e.pending[last].Kind == scan.Element) && !IsServerNoise(e.pending[last].Name):
		return Complete
	default:
		return Likely
	}
}

// survey returns how many elements are open, up to one beyond the limit, and whether any has text.
func (e *Envelope) survey() (depth int, hasText bool) {
	for a := e.Ancestors; a != nil && depth <= e.Mender.MaxDepth; a = a.Outer {
		depth, hasText = depth+1, hasText || a.HasText
	}
	return depth, hasText
}

// Flush puts out all that is pending, and closes nothing that may go on.
func (e *Envelope) Flush() error {
	e.mismatched = e.mismatched || e.Broken && !e.checksAtOnce()
	e.held, e.due = 0, window
	return e.mend(len(e.pending), false)
}

// mendIfDue mends the older pieces. It keeps those that may be the values of a record with no start tag.
func (e *Envelope) mendIfDue(afterRecord bool) error {
	if e.held < e.due || !afterRecord && e.held < e.due+window {
		return nil
	}
	depth, hasText := e.survey()
	tooDeep := depth > e.Mender.MaxDepth
	if hasText && !tooDeep && e.Sink != nil && !e.Broken && !e.Strict && e.held < e.MaxRecord/2 {
		e.due = 2 * e.held
		return nil
	}
	count, kept := len(e.pending), 0
	for !afterRecord && kept < window/4 && count > 1 && !e.pending[count-1].record {
		count--
		kept += sizeOf(&e.pending[count].Piece)
	}
	e.mismatched = e.mismatched || !e.checksAtOnce() && (tooDeep || e.Broken)
	e.held, e.due = kept, window
	return e.mend(count, false)
}

// ErrNoRoot is the cause of the error about a document with no element.
var ErrNoRoot = errors.New("got end of input, want a root element")

// Finish closes all that is open at the end of the input, which is at an offset in a source.
func (e *Envelope) Finish(last *scan.Source, end int) error {
	if e.checksAtOnce() && e.Ancestors != nil {
		return unexpected(last, end, "end of input", e.Ancestors)
	}
	if err := e.mend(len(e.pending), true); err != nil {
		return err
	}
	if (e.Strict || e.NeedsRoot) && e.outline.root == "" {
		return last.ErrorAt(end, ErrNoRoot)
	}
	return nil
}

// mend puts out the first pending pieces.
func (e *Envelope) mend(count int, final bool) error {
	b := &e.balancer
	items := e.solve(count, e.mismatched || final && e.Ancestors != nil)
	e.outline.survey(e.pending[:count])
	for i := range count {
		if err := e.putOut(&e.pending[i], &items[i]); err != nil {
			return err
		}
	}
	for final && len(b.Open) > 0 {
		b.Close(nil, true)
	}
	b.Out, b.Gap = append(b.Out, b.Gap...), b.Gap[:0]
	if err := e.drain(nil); err != nil {
		return err
	}
	e.pending, e.mismatched, e.Ancestors = slices.Delete(e.pending, 0, count), false, nil
	for _, start := range b.Open {
		e.Ancestors = e.Ancestors.Child(start)
	}
	for i := range e.pending {
		e.follow(&e.pending[i])
	}
	if err := e.flushJunk(); err != nil || e.Sink == nil || final {
		return err
	}
	return e.Sink.Pause()
}

// solve returns an item for each of the first pending pieces.
func (e *Envelope) solve(count int, mismatched bool) []mend.Item {
	m, open := e.Mender, e.balancer.Open
	items := make([]mend.Item, 0, len(open)+count)
	for _, start := range open {
		items = append(items, mend.Item{Class: mend.Start, Name: start.Name, Indent: start.Indent, Fixed: true})
	}
	for i := range count {
		it := mend.OutsideItemFor(&e.pending[i].Piece)
		it.Fixed = e.pending[i].record
		items = append(items, it)
	}
	if mismatched || e.Broken || len(m.Text)+len(m.HTML) > 0 {
		m.Shape.CatchUp()
		m.ChooseContent(items, mend.Setting{Cut: true})
	}
	if mismatched {
		m.Solve(items, mend.Setting{Cut: true})
	}
	return items[len(open):]
}

func (e *Envelope) putOut(en *entry, it *mend.Item) error {
	b, limit := &e.balancer, e.Mender.MaxDepth
	for range it.Closes {
		b.Close(&en.Piece, false)
	}
	if en.IsWhole() && len(b.Open)+e.MaxWholeDepth > limit && len(b.Open)+en.Height() > limit {
		b.TooDeep = en.Offset
	}
	b.Take(&en.Piece, it.Role)
	if b.TooDeep >= 0 {
		return en.Source.ErrorAt(b.TooDeep, e.TooDeep())
	}
	for _, f := range en.Faults {
		e.report(en.Source, f)
	}
	if en.Kind == scan.Text || en.Kind == scan.Debris {
		return e.failure // an end tag may yet go in before its last line break
	}
	return e.drain(en)
}

// drain passes on the balancer's output, which ends with an entry if there is one.
func (e *Envelope) drain(last *entry) error {
	out := e.balancer.Out
	e.balancer.Out = out[:0]
	for i := range out {
		content := out[i : i+1]
		if !e.admit(&out[i]) {
			continue
		}
		if last != nil && last.record && i == len(out)-1 {
			content = last.parts
		}
		if e.Namespaces && !e.checksAtOnce() {
			content = e.mendNamespaces(content)
		}
		if err := cmp.Or(e.failure, e.flushJunk()); err != nil {
			return err
		}
		for n := 0; n < len(content) && e.Sink != nil; n++ {
			if err := e.Sink.Write(&content[n]); err != nil {
				return err
			}
		}
	}
	return e.failure
}

func (e *Envelope) mendNamespaces(pieces []piece.Piece) (mended []piece.Piece) {
	for i := range pieces {
		var faults []fault.Fault
		mended, faults = e.namespaces.Mend(mended, &pieces[i])
		for _, f := range faults {
			e.report(pieces[i].Source, f)
		}
	}
	return mended
}
