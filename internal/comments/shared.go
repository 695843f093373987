package comments

import _ "embed" // for Source

// Source is the code that generated parsers share with this package.
//
//go:embed attach.go
var Source string

// Attach is attachComments.
func Attach[N any](input string, comments []span, top []N, spanOf func(N) span, objectsIn func([]N, N) []N,
	give func(to N, comment span, isAfter bool),
) {
	attachComments(input, comments, top, spanOf, objectsIn, give)
}
