// Package observe lets the packages above peg use a *peg.Grammar with modes of their own.
// Package peg sets the functions, since exporting them there would make the engine a part of the API.
package observe

import (
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// ProgramOf returns what a grammar is compiled to.
var ProgramOf func(grammar graph.Untyped) *lower.Program

// Parse recognises a whole input in a mode, and returns the error that the grammar's Parse would. If there is
// none it first calls read, which must not keep the log. The options are a []peg.Option.
var Parse func(grammar graph.Untyped, input string, options any, mode lower.Mode, read func(*matchlog.Log)) error

// FileOf returns the name that a []peg.Option gives the input in errors.
var FileOf func(options any) string
