// Package yaml parses YAML 1.2 to a typed tree.
//
// All the syntax is in yaml.peg, from which [Parse] and the types are generated. The tree keeps scalars and tags
// as they are written. The rest of the package says what they mean: see [Scalar] and [Handles].
// Start with [Read], which takes the bytes of a file.
//
// Nothing is decoded into Go values, and no schema is applied: the scalar 1 is the text "1", and a key may be repeated.
package yaml

//go:generate go run github.com/atoll-peg/atoll/cmd/atoll gen --inspect -o yaml.go yaml.peg
