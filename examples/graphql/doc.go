// Package graphql parses GraphQL's schema language to a typed tree.
//
// All of it is generated from graphql.peg. Strings and numbers are kept as they are written.
package graphql

//go:generate go run github.com/atoll-peg/atoll/cmd/atoll gen -o graphql.go graphql.peg
