// Package lower turns an analysed graph into closures, and holds the state that they run on.
//
// A closure takes a position and returns a value and the next position, or a negative code. It is one
// package because the closures share private state. File names show the role:
//
//	run_      the state of a parse: input, depth, buffers and log
//	node_     one kind of node each
//	rule_     calls, the memo, left recursion and tracing
//	opt_      short cuts, which change no result
//	sea_      boundaries and water
//	explain_  what was expected where a parse failed
//	recover_  reading input that has repairs
//	edit_     parsing a document again after an edit
//	complete_ what may come at a cursor
//
// # Modes
//
// Each mode is lowered when it is first needed. Each can make values or only recognise.
//
//	Mode     Short cuts                               Also
//	Fast     all                                      nothing
//	Tree     all that keep the visible rules          logs a node for each
//	Explain  those before the horizon                 collects misses
//	Trace    makes the calls that they leave out      reports each call
//	plain    all but automata, which fall back on it  nothing
//
// Fast, Tree and Explain have a second family of closures, which mend: they obey a plan of repairs.
// Documents have a program of their own, in which only the plain mode takes short cuts.
//
// # Invariants
//
//   - The modes agree on acceptance, the end position, the properties, the errors and the limits.
//   - A closure that fails may leave changes in the state. Whoever backtracks undoes them, unless the
//     analyses say that there can be none.
//   - All that a rule learns from its caller goes through something that a recording sees: a property,
//     ReadBoundary or readLinks, a seed, or the two bits of its key. So the memo changes no result.
//   - Every recursion passes through Nested or a rule that adds depth, and every loop polls.
//   - Whatever reaches the end of the window calls more before it takes that for the end of the input.
//   - In a closure that mends, whatever a repair could change calls siteAt.
//   - A part of the window becomes a value only through Excerpt, unless the program is not for documents.
//
// # Glossary
//
//	window     the input that is in memory; positions are indexes into it
//	slot       an index into one of a State's arrays, given out when a closure is made
//	layer      a closure that mostly hands on what one other returns; a descent skips a path of them
//	filler     items of a sequence whose values are dropped
//	tape       the nodes of a tree that is only printed, as small records
//	mark       what backtracking restores: the properties, the log and the last trivia
//	log        the nodes and repairs so far, as an immutable list of events
//	recording  the noting of what a rule consults, for its memo entry
//	seed       the best match so far of a left-recursive rule that is under way
//	boundary   what may come next on the call path, as a chain of links
//	link       the part of a boundary that one place in the grammar adds
//	stop       an item of a boundary; water ends where one matches
//	fence      a stop at which no island is taken
//	probe      a stop, lowered to say only whether it matches
//	waypoint   a memo entry from which a scan of water jumps to its result
//	miss       something that was expected and was not there
//	frame      the misses of one parser, apart from those around it
//	reach      the furthest position of a miss
//	horizon    the position before which a miss counts only for its reach
//	site       the repairs at one position
//	hole       a name, a number or the like that a repair takes for granted
//	attempt    one run of the search for repairs; a trial is one whose repairs may not be kept
//	waymark    a round of a repetition from which a later attempt can go on
//	piece      what some rounds of a repetition did, kept across the edits of a document
//	grain      the least text in a piece
//	anchor     a rule call from which a later attempt can start
//	sounding   an attempt that notes what is tried at one position, for completion
//	asker      a parser whose texts depend on the properties, as those of Declared do
package lower
