package lower

import (
	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/repair"
)

// tokenPages is where the searches for repairs in a document keep their tokens.
type tokenPages struct{ *Document }

type pageEntry = intervals.Entry[*repair.Page]

const grainsPerPage = 8

// Pages returns nil unless the input is a document. What a comment is may depend on the first
// properties, so these must be the same in each parse.
func (r *searcher) Pages() repair.PageStore {
	if d := r.document; d != nil && !d.afresh && !d.setUpByText {
		return tokenPages{d}
	}
	return nil
}

func (d tokenPages) PageSize() int { return grainsPerPage * d.grain }

func (d tokenPages) Examined() (from, to int) { return int(d.examined.from), int(d.examined.to) }

func (d tokenPages) PageAt(pos int) *repair.Page {
	for _, e := range d.pages.At(pos) {
		if pos+e.Ahead < d.sameUpTo {
			return e.Value
		}
	}
	return nil
}

func (d tokenPages) KeepPage(page *repair.Page, pos, from, to int) {
	if to < d.sameUpTo {
		d.pages.Update(pos, func([]pageEntry) []pageEntry { return []pageEntry{{Value: page, Behind: pos - from, Ahead: to - pos}} })
	}
}
