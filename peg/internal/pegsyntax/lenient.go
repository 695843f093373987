package pegsyntax

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
)

// Grammar returns the grammar of .peg files, for a tool that reads one file alone. Its parses need [AnyCalls].
func Grammar() *peg.Grammar[File] { return grammars().whole }

// AnyCalls has each name that a bracket follows read as a call. What it is may depend on other files, or on a program.
func (s *Sketch) AnyCalls() peg.Option {
	return peg.WithSetup(func(ctx *context.Context) {
		for _, word := range s.Words {
			switch {
			case word.Called && word.Prefix != "":
				callables.Add(ctx, word.Prefix+"."+word.Text)
			case word.Called:
				callables.Add(ctx, word.Text)
			}
		}
	})
}
