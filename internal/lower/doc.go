// Package lower turns an analysed graph into closures, and holds the state that they run on.
//
// A closure takes a position and returns the next one, or a negative code. It knows no types: values
// are on the stacks of package values. It knows no modes either. Trees, explanations, repairs and the
// rest are packages that wrap the closures, at the seams in mode.go. File names show the role:
//
//	mode   what a mode can do
//	run_   the state of a parse: its input and its depth
//	node_  one kind of node each
//	rule_  calls, the memo and left recursion
//	sea_   boundaries and water
//	opt_   short cuts, which change no result
//
// # Invariants
//
//   - The modes agree on acceptance, the end position, the properties, the errors and the limits.
//   - A closure that matches has pushed one value, if one is wanted. One that fails has pushed none.
//   - A closure that fails may leave changes in the properties and the log. Whoever backtracks undoes
//     them, unless the analyses say that there can be none.
//   - All that a rule learns from its caller goes through something that a recording sees: a property,
//     ReadBoundary or readLinks, a seed, or the bits of its key. So the memo changes no result.
//   - Every recursion passes through nested or a rule that adds depth, and every loop polls.
//   - Whatever reaches the end of the window calls ReadMore before it takes that for the end of the input.
//   - A part of the window becomes a value only through Excerpt.
//
// # Glossary
//
//	window      the input that is in memory; positions are indexes into it
//	recogniser  a closure that makes no value
//	seam        a place at which a mode may wrap a closure
//	mark        what backtracking restores: the properties, the length of the log and the last trivia
//	recording   the noting of what a rule consults, for its memo entry
//	seed        the best match so far of a left-recursive rule that is under way
//	boundary    what may come next on the call path, as a chain of links
//	link        the part of a boundary that one place in the grammar adds
//	stop        an item of a boundary; water ends where one matches
//	probe       a stop, lowered to say only whether it matches
package lower
