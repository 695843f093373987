// Package search decides how a broken input is to be read. It runs no parser itself.
//
// At the furthest failure it proposes the readings that a person would: a token is wrong, a line is unfinished
// or junk, a block has not been closed, an item is broken. It has a [Parser] try each, and keeps the one that supposes
// least and agrees best with the indentation.
//
// The input is never changed: a repair is a note in a [Plan], which the
// parser obeys when it comes to that position. What a token, a comment or a closer is comes from the
// grammar alone; see [Shape].
package search

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
)

// Repair is one way to read the input at a position. What is assumed comes before what is skipped.
type Repair struct {
	At       int
	Assumed  []Assumption
	Skip     *Skip
	Finishes bool // every sequence that is open here counts as complete
}

func (r Repair) end() int {
	if r.Skip != nil {
		return r.Skip.End
	}
	return r.At
}

func endOf(repairs []Repair) int { return repairs[len(repairs)-1].end() }

// Assumption is a token that is taken to be there: a text, or whatever one parser would match.
type Assumption struct {
	Text string
	Hole *graph.Node
	Harm Harm
}

// Skip passes over text.
type Skip struct {
	End    int         // of the text that is wrong
	Resume int         // after the trivia that follows it
	Owner  *graph.Node // the repetition or Recover that loses an item; nil if the text is between tokens
}

// Harm is what a repair does to the items around it, as a set.
type Harm uint8

// The kinds of harm. A closer that indentation has placed does none.
const (
	Damaged Harm = 1 << iota // the item has a mistake, and yet a value that is true to the input
	Holed                    // it has no such value
)

// Site is all the repairs at one position.
type Site struct {
	Assumed  []Assumption
	Finishes bool
	skips    []*Skip
}

// SkipOf returns what an owner skips here, or nil.
func (s *Site) SkipOf(owner *graph.Node) *Skip {
	for _, skip := range slices.Backward(s.skips) {
		if skip.Owner == owner {
			return skip
		}
	}
	return nil
}

// Plan is the repairs of one input. The zero value has none.
type Plan struct {
	sites     map[int]*Site
	positions []int // those of the sites, in order
	// filter counts the sites by the low bits of their positions. Nearly every position has none, and is
	// asked about many times.
	filter []int32
}

// filterPerSite keeps the counts in the filter nearly all zero.
const filterPerSite = 64

// At returns the repairs at a position, or nil.
func (p *Plan) At(pos int) *Site {
	if len(p.filter) == 0 || p.filter[pos&(len(p.filter)-1)] == 0 {
		return nil
	}
	return p.sites[pos]
}

// Next returns the first position from pos on that has repairs, or the greatest int.
func (p *Plan) Next(pos int) int {
	if i, _ := slices.BinarySearch(p.positions, pos); i < len(p.positions) {
		return p.positions[i]
	}
	return math.MaxInt
}

func (p *Plan) set(pos int, site *Site) {
	if len(p.filter) <= filterPerSite*len(p.positions) {
		p.filter = make([]int32, max(4*len(p.filter), 16*filterPerSite))
		for _, known := range p.positions {
			p.filter[known&(len(p.filter)-1)]++
		}
	}
	i, isKnown := slices.BinarySearch(p.positions, pos)
	switch count := &p.filter[pos&(len(p.filter)-1)]; {
	case site == nil:
		delete(p.sites, pos)
		p.positions = slices.Delete(p.positions, i, i+1)
		*count--
	case isKnown:
		p.sites[pos] = site
	default:
		p.sites[pos], p.positions = site, slices.Insert(p.positions, i, pos)
		*count++
	}
}

// Add makes repairs part of the plan, and returns how to take them out again.
func (p *Plan) Add(repairs []Repair) (undo func()) {
	if p.sites == nil {
		p.sites = map[int]*Site{}
	}
	before := make([]*Site, len(repairs))
	for i, r := range repairs {
		site := new(Site)
		before[i] = p.sites[r.At]
		if before[i] != nil {
			*site = *before[i]
		}
		site.Assumed, site.Finishes = append(slices.Clip(site.Assumed), r.Assumed...), site.Finishes || r.Finishes
		if r.Skip != nil {
			site.skips = append(slices.Clip(site.skips), r.Skip)
		}
		p.set(r.At, site)
	}
	return func() {
		for i, r := range slices.Backward(repairs) {
			p.set(r.At, before[i])
		}
	}
}
