package incremental

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/intervals"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// tokenPages is where the searches for repairs in a document keep their tokens.
type tokenPages struct{ *Document }

type pageEntry = intervals.Entry[*search.Page]

// savedPerPage is the size of a page, in units of Document.minSaved.
const savedPerPage = 8

// Pages returns where a search is to keep its tokens, or nil. What a comment is may depend on the
// first properties, so these must be the same in each parse.
func (d *Document) Pages() search.PageStore {
	if d.setUpByText {
		return nil
	}
	return tokenPages{d}
}

func (d tokenPages) PageSize() int { return savedPerPage * d.minSaved }

func (d tokenPages) Examined() (from, to int) { return int(d.s.Examined.From), int(d.s.Examined.To) }

func (d tokenPages) PageAt(pos int) *search.Page {
	for _, e := range d.pages.At(pos) {
		if pos+e.Ahead < d.sameUpTo {
			return e.Value
		}
	}
	return nil
}

func (d tokenPages) KeepPage(page *search.Page, pos int) {
	if pos+page.Ahead >= d.sameUpTo {
		return
	}
	d.pages.Update(pos, func(entries []pageEntry) []pageEntry {
		// A page is joined from the longest that is there. Any other starts its line in another state.
		entries = slices.DeleteFunc(entries, func(e pageEntry) bool { return !page.StartsWith(e.Value) })
		return slices.Insert(entries, 0, pageEntry{Value: page, Behind: page.Behind, Ahead: page.Ahead})
	})
}
