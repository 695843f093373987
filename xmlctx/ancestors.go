package xmlctx

import (
	"iter"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/mend"
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// Ancestor is an element around a [Record]. Package query can also read what it holds.
type Ancestor around.Ancestor

// Parent returns the element around the record. It is nil for a root, and without [WithAncestors].
func (r *Record) Parent() *Ancestor { return (*Ancestor)(r.parent) }

// Parent returns the element around a, or nil for the root.
func (a *Ancestor) Parent() *Ancestor { return (*Ancestor)((*around.Ancestor)(a).Outer()) }

// Name returns the name as it is written, with its prefix.
func (a *Ancestor) Name() string { return (*around.Ancestor)(a).Node().Name }

// Attrs yields the name and the value of each attribute, in order.
func (a *Ancestor) Attrs() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for _, attr := range (*around.Ancestor)(a).Node().Attrs {
			if !yield(attr.Name, attr.Value) {
				return
			}
		}
	}
}

// newTracker returns nil where the ancestors make no difference.
func (p *pipeline) newTracker() *around.Tracker {
	if p.sink != nil || !p.ancestors && !p.nested && !p.hasPaths() {
		return nil
	}
	return &around.Tracker{Options: around.Options{
		Content: p.ancestors, SGML: p.sgml, Strict: p.strict && !p.sgml, Flat: p.flat, Ahead: p.textAhead,
		Window: func() *scan.Source { return p.reader.Last().Source },
		Nests:  func(name string) bool { return p.mender.Shape.Allows(name, name) },
		MakeStrings: func(open iter.Seq[string], pieces []piece.Piece) {
			if p.ancestors && p.envelope.Broken || len(p.flat) > 0 {
				p.mender.MakeStrings(open, pieces)
			}
		},
		HasNoChildren: func(name string) bool {
			return p.leaf.Has(name) || p.empty.Has(name) || p.flat.Has(name) || mend.NeverHasContent(name)
		},
		IsBroken: func() bool { return p.envelope.Broken },
	}}
}
