// Package starlark parses Starlark, the language of Bazel's build files, to a typed tree.
//
// All of it is generated from starlark.peg. Strings and numbers are kept as they are written.
package starlark

//go:generate go run github.com/atoll-peg/atoll/cmd/atoll gen -o starlark.go starlark.peg
