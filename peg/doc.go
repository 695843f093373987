// Package peg compiles typed parsers into grammars and runs them.
//
// A compiled [Grammar] is immutable and safe for concurrent use. No input makes it panic or
// overflow the stack: what it rejects comes back as an [*Error] with a place. Its memo never
// changes a result, whatever state the parsers keep in their context. Rules may be left-recursive.
// Text values are slices of the input.
//
// In return, the functions that a grammar calls must be pure. They may run more than once for one
// piece of input, or not at all if nobody needs their value, and must not change what they are given.
//
// Build parsers with the combinators package, name them with [NewRule] or [Named],
// and pass the first one to [Compile].
package peg
