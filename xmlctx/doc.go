// Package xmlctx reads XML that may be broken, and has nonterminals for matching tags.
//
// Its guarantees:
//
//   - Well-formed XML 1.0 gives the standard result. External entities and DTDs are never read.
//   - Damage stays local: other records come out unchanged, and no value moves to another record.
//   - No text is lost silently and nothing is guessed silently. Each [Repair] has a kind and a place.
//   - Time is linear in the input, and memory depends on the largest record, not on the file.
//
// [Records] iterates over the records of a feed or an export. [NewDecoder] makes a program
// that uses encoding/xml tolerant, and [Mend] writes a document again as well-formed XML.
// An [Outline] says what a document holds. Package query filters records and picks values from them,
// and package archive unpacks more than gzip.
// [OpenTag], [CloseTag] and [EmptyTag] are for grammars of your own.
package xmlctx
