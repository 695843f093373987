package pegmodel

import "github.com/atoll-peg/atoll/internal/graph"

// NewParser builds a grammar again after a change to its model, and returns a rule as the start of a parse.
// Package notation sets it, since exporting it there would make the model a part of the API.
var NewParser func(start *Rule) graph.Untyped
