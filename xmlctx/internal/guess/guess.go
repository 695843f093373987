// Package guess finds the likeliest record of a document that may be broken.
//
// A format that is known by its root has its usual record. Any other goes by its shape.
package guess

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// SampleSize is how much of a document a guess rests on.
const SampleSize = 1 << 20

// Record returns the likeliest record of a sample, and whether it is repeated, so that more input is unlikely to change the guess.
func Record(sample string) (name string, repeated bool) {
	candidates := survey(sample)
	if len(candidates) == 0 {
		return "", false
	}
	usual := recordsOfFormat(candidates)
	for _, names := range usual {
		if c := best(candidates, func(c *candidate) bool { return names.has(c.key) }); c != nil {
			return c.name, c.siblings
		}
	}
	if c := best(candidates, (*candidate).mayBeRecord); c != nil {
		// In a known format, the fields of a header may come before the first record.
		return c.name, c.siblings && (usual == nil || !usualFields.has(c.key))
	}
	if rows := slices.IndexFunc(candidates, func(c *candidate) bool { return c.followsSchema }); rows >= 0 {
		return candidates[rows].name, false
	}
	return slices.MaxFunc(candidates, func(a, b *candidate) int { return cmp.Compare(a.bytes, b.bytes) }).name, false
}

func best(candidates []*candidate, admits func(*candidate) bool) (found *candidate) {
	highest := -1.0
	for _, c := range candidates {
		if !admits(c) {
			continue
		}
		if score := c.score(); score > highest {
			found, highest = c, score
		}
	}
	return found
}

// mayBeRecord allows for a document with only one record, if its name says what it is.
func (c *candidate) mayBeRecord() bool {
	return c.siblings || (c.kinds > 0 || c.hasAttrs) && (usualRecords.has(c.key) || c.isListed())
}

// isListed reports whether the parent's name is the plural of this one.
func (c *candidate) isListed() bool { return c.parent != nil && isPlural(c.parent.key, c.key) }

// isPartOfRecord reports whether an element around this one has fields of its own, and only a few of these.
func (c *candidate) isPartOfRecord() bool {
	const fields, few = 3, 30
	for outer, steps := c.parent, 0; outer != nil && steps < maxNesting; outer, steps = outer.parent, steps+1 {
		if outer.mayBeRecord() && (outer.kinds >= fields || usualRecords.has(outer.key)) && c.count < few*outer.count {
			return true
		}
	}
	return false
}

func (c *candidate) score() float64 {
	// Covering the file counts most. The count decides between records and the groups that hold them.
	score := float64(c.bytes) * math.Log2(float64(c.count)+1)
	for _, sign := range [...]struct {
		holds  bool
		weight float64
	}{
		{usualRecords.has(c.key) || c.isListed(), 2},
		{c.kinds == 0 && (c.hasText || !c.hasAttrs), 1. / 4}, // a value
		{c.kinds == 0 && usualFields.has(c.key), 1. / 4},
		{2*c.inText > c.count || prose.has(c.key), 1. / 16},
		{c.isPartOfRecord(), 1. / 3},
	} {
		if sign.holds {
			score *= sign.weight
		}
	}
	return score
}

// ClosedRoot returns the name of the first element, if the sample ends with an end tag for that.
func ClosedRoot(sample string) string {
	sc := scan.Scanner{Window: syntax.Window{Src: sample}}
	_, root, _ := sc.NextTag(0, len(sample))
	if !strings.HasSuffix(scan.Trim(sample), "</"+root+">") {
		return ""
	}
	return root
}
