package guard

import (
	"sort"
	"strings"

	"github.com/atoll-peg/atoll/peg"
)

// Change puts a text in the place of a span of the old text.
type Change struct {
	Span peg.Span
	Text string

	// Code lets the change remove and add code and comments. Without it, both sides are white space between tokens.
	Code bool
	// In is the node of the old tree that the new code is to be a part of. If it is nil, that is the one which held the old code.
	In *peg.Node
}

// Rewrite is some changes to a text. It translates places between the old text and the new.
type Rewrite struct {
	Changes []Change
	// Old and New are where each change is, in the old text and in the new.
	Old, New []peg.Span
}

// NewRewrite takes changes that are in order and do not overlap.
func NewRewrite(changes []Change) *Rewrite {
	r := &Rewrite{changes, make([]peg.Span, len(changes)), make([]peg.Span, len(changes))}
	growth := 0
	for i, change := range changes {
		start := change.Span.Start + growth
		r.Old[i], r.New[i] = change.Span, peg.Span{Start: start, End: start + len(change.Text)}
		growth = r.New[i].End - change.Span.End
	}
	return r
}

// Apply returns the new text.
func (r *Rewrite) Apply(old string) string {
	var text strings.Builder
	text.Grow(r.ToNew(len(old)))
	at := 0
	for _, change := range r.Changes {
		text.WriteString(old[at:change.Span.Start])
		text.WriteString(change.Text)
		at = change.Span.End
	}
	text.WriteString(old[at:])
	return text.String()
}

// ToNew returns where an offset of the old text has moved to. One inside a change goes to its start.
func (r *Rewrite) ToNew(offset int) int { return shifted(offset, r.Old, r.New) }

// ToOld is the reverse of ToNew.
func (r *Rewrite) ToOld(offset int) int { return shifted(offset, r.New, r.Old) }

func shifted(offset int, from, to []peg.Span) int {
	switch i := lastFrom(from, offset); {
	case i < 0:
		return offset
	case offset < from[i].End:
		return to[i].Start
	default:
		return offset - from[i].End + to[i].End
	}
}

// lastFrom returns the index of the last span that starts at or before an offset, or -1.
func lastFrom(spans []peg.Span, offset int) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].Start > offset }) - 1
}
