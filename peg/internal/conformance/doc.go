// Package conformance tests the engine against a naive interpreter of the documented semantics,
// on random grammars. It has only tests.
package conformance
