package mend

import (
	"github.com/atoll-peg/atoll/xmlctx/internal/piece"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file learns the shape of intact elements.

const (
	// Learning costs time, so it waits for damage. Of a longer wait only a sample is learnt.
	maxBacklog     = 128
	maxBacklogSize = 1 << 20
	sampleEvery    = 16
)

// backlog holds intact elements until their shape is needed.
type backlog struct {
	nodes     []tree.Node
	pieces    []piece.Piece
	size      int
	assembler piece.Assembler
}

// LearnLater takes an intact element.
func (s *Shape) LearnLater(n tree.Node) {
	s.nodes = append(s.nodes, n)
	s.grow(len(n.Written()))
}

// LearnPiece takes an Element.
func (s *Shape) LearnPiece(pc *piece.Piece) {
	s.pieces = append(s.pieces, *pc)
	s.grow(len(pc.Written))
}

func (s *Shape) grow(size int) {
	if s.size += size; len(s.nodes)+len(s.pieces) >= maxBacklog || s.size >= maxBacklogSize {
		s.learnEvery(sampleEvery)
	}
}

// CatchUp learns all that has been put off.
func (s *Shape) CatchUp() {
	if len(s.nodes)+len(s.pieces) > 0 {
		s.learnEvery(1)
	}
}

func (s *Shape) learnEvery(step int) {
	for i := 0; i < len(s.nodes); i += step {
		s.learn(s.Of(s.nodes[i].Name()), s.nodes[i])
	}
	for i := 0; i < len(s.pieces); i += step {
		s.assembler.Assemble(s.pieces[i : i+1])
		s.learn(s.Of(s.pieces[i].Name), s.assembler.Root())
	}
	s.nodes, s.pieces, s.size = piece.Wiped(s.nodes), piece.Wiped(s.pieces), 0
}

func (s *Shape) learn(kind *Kind, n tree.Node) {
	var at Cursor
	text := !scan.IsBlank(n.Lead())
	for child := range n.Children() {
		var of *Kind
		of, at = s.Child(kind, at, child.Name())
		s.learn(of, child)
		text = text || !scan.IsBlank(child.Tail())
	}
	kind.End(at, n.AttrCount() > 0, text)
}
