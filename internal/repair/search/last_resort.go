package search

import (
	"math"
	"slices"
)

// This file has the repairs for a failure that no reading has mended.

// skipBlindly gets past the failure, by skipping twice as much each time.
func (s *search) skipBlindly(f *failure, edit *candidate) *candidate {
	if edit != nil && edit.Reach > f.Reach && s.blindSkips == 1 {
		edit.fix = nil
		return edit
	}
	last := f.index + 1<<min(s.blindSkips-1, 20) - 1
	for _, start := range s.startsOfSkips(f, f.Items) {
		if c := s.try(f, s.skipping(start, last, nil), s.limitAfter(last)); c.Reach > f.Reach {
			return c
		}
	}
	return s.skipRest(f)
}

func (s *search) startsOfSkips(f *failure, items []*Frame) []int {
	starts := []int{min(f.Reach, s.at(f.index).start)}
	for _, item := range items {
		starts = append(starts, item.Start)
	}
	return slices.Compact(starts)
}

// skipRest skips the rest of the input, from as late a place as will do.
func (s *search) skipRest(f *failure) *candidate {
	if !s.seesLines() {
		return nil
	}
	end := s.Parser.Len()
	for _, start := range slices.Compact(append(s.startsOfSkips(f, f.losableItems()), s.Start)) {
		rest := &candidate{repairs: []Repair{{At: start, Skip: &Skip{End: end, Resume: end}}, {At: end, Finishes: true}}}
		if s.try(f, rest, math.MaxInt).Passed {
			return rest
		}
	}
	return nil
}

// finish takes all that is open at the end of the input as complete.
func (s *search) finish(f *failure) *candidate {
	c := &candidate{repairs: []Repair{{At: s.Parser.Len(), Finishes: true}}}
	if !s.try(f, c, math.MaxInt).Passed {
		return nil
	}
	return c
}

// finishEarlier is finish without the last few tokens, for what has only just begun.
func (s *search) finishEarlier(f *failure) *candidate {
	for back := 1; back <= min(lookBack, f.index); back++ {
		c := s.skipping(s.at(f.index-back).start, f.index-1, nil)
		c.repairs = append(c.repairs, Repair{At: s.Parser.Len(), Finishes: true})
		if s.try(f, c, math.MaxInt).Passed {
			return c
		}
	}
	return nil
}
