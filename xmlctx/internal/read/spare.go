package read

import (
	"sync"

	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/stops"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// spare is the working memory of a reader, which is much beside a short document.
type spare struct {
	index   stops.Index
	builder tree.Builder
	pieces  []piece.Piece
}

var spares = sync.Pool{New: func() any { return new(spare) }}

// borrow takes the memory that an earlier reader has left, until release is called.
func (r *Reader) borrow() (release func()) {
	s := &r.scanner
	m, _ := spares.Get().(*spare)
	s.Index, s.builder, r.pieces = &m.index, m.builder, m.pieces
	return func() {
		m.index.Use("")
		s.builder.Reset(nil)
		m.builder, m.pieces = s.builder, piece.Wiped(r.pieces)
		s.Index, s.builder, r.pieces, r.item.Outside, r.item.Damaged = nil, tree.Builder{}, nil, nil, nil
		spares.Put(m)
	}
}
