// Package matchlog is where modes note what has matched: the nodes of a tree, and repairs.
//
// The log is a list in which a node comes after all that is inside it, so to backtrack is to shorten it.
// What the memo or a seed may need again is sealed: it moves to a second list that only grows, and
// a link stands for it. Entries have no pointers, so the collector never reads them.
package matchlog

import "github.com/atoll-peg/atoll/internal/graph"

// Entry is a node, unless its flags say otherwise.
type Entry struct {
	start, end         uint32
	Inside             uint32 // how many of the entries just before it are inside it
	Ref                uint32 // for a node, its number; for a note or a foreign link, what its mode likes
	startHigh, endHigh uint8  // with these, a position has 40 bits and an entry 20 bytes
	Flags              Flags
	Tags               uint8 // bits for a mode's own use. A link has those of all its entries
}

// Flags says what an entry is.
type Flags uint8

// The flags.
const (
	Link    Flags = 1 << iota // stands for the sealed entries from its start to its end
	Foreign                   // stands for nodes that a mode keeps elsewhere; see Log.Unpack
	Note                      // is no node
	Mark                      // says where something has matched, and is no part of the shape of a tree
	Trivia
	Island // is part of the island of a sea; for a link, all that it stands for is
	Shed   // is trivia that has moved out of the end of a node, and so is not directly part of an island around that
)

// Spanning returns an entry for the text from start to end.
func Spanning(ref uint32, flags Flags, start, end int) (e Entry) {
	e.Set(ref, flags, start, end)
	return e
}

// Set makes e an entry with nothing inside it.
func (e *Entry) Set(ref uint32, flags Flags, start, end int) {
	e.start, e.end, e.Inside, e.Ref = uint32(start), uint32(end), 0, ref
	e.startHigh, e.endHigh, e.Flags, e.Tags = uint8(uint64(start)>>32), uint8(uint64(end)>>32), flags, 0
}

// Start returns where it starts.
func (e *Entry) Start() int { return int(uint64(e.startHigh)<<32 | uint64(e.start)) }

// End returns where it ends.
func (e *Entry) End() int { return int(uint64(e.endHigh)<<32 | uint64(e.end)) }

// JoinIsland adds the flag Island, if island is that and not 0.
func (e *Entry) JoinIsland(island Flags) {
	if !e.Is(Shed) {
		e.Flags |= island
	}
}

// Is reports whether it has any of some flags.
func (e *Entry) Is(flags Flags) bool { return e.Flags&flags != 0 }

const (
	chunkSize = 1 << 10
	// keptChunks is how many a list keeps from one parse to the next: 10 MB.
	keptChunks = 512
)

// List is a list of entries that grows without copying them.
type List struct {
	length int
	chunks []*[chunkSize]Entry
}

// Len returns the number of entries.
func (l *List) Len() int { return l.length }

// Truncate keeps the first so many entries.
func (l *List) Truncate(length int) { l.length = length }

// At returns an entry, which may be changed.
func (l *List) At(i int) *Entry { return &l.chunks[uint(i)/chunkSize][uint(i)%chunkSize] }

// Next adds an entry for the caller to set.
func (l *List) Next() *Entry {
	if l.length == len(l.chunks)*chunkSize {
		l.chunks = append(l.chunks, new([chunkSize]Entry))
	}
	l.length++
	return l.At(l.length - 1)
}

// Add adds an entry.
func (l *List) Add(e Entry) { *l.Next() = e }

func (l *List) reset() {
	l.length = 0
	if len(l.chunks) > keptChunks {
		l.chunks = nil
	}
}

// Log is the log of one parse.
type Log struct {
	List
	Sealed List
	// Unpack seals what a foreign link directly stands for, and returns an ordinary link to that.
	Unpack func(foreign Entry) Entry

	grammar []*graph.Node
	others  []*graph.Node
}

// The numbers of the nodes that are in no grammar.
const (
	Mistake      uint32 = iota // what recovery has skipped or assumed
	AfterMistake               // the trivia that it has skipped with that
	LeftOperand
	RightOperand
	firstOfGrammar
)

var fixedNodes = [firstOfGrammar]graph.Node{
	Mistake: {Kind: graph.Recover}, AfterMistake: {Kind: graph.Trivia},
	LeftOperand: {Kind: graph.Map, Field: "left"}, RightOperand: {Kind: graph.Map, Field: "right"},
}

// NumberOf returns the number of a node of the grammar.
func NumberOf(n *graph.Node) uint32 { return firstOfGrammar + uint32(n.ID) }

// NodesOf returns the nodes of a grammar by their numbers, for Init.
func NodesOf(g *graph.Graph) (nodes []*graph.Node) {
	for i := range fixedNodes {
		nodes = append(nodes, &fixedNodes[i])
	}
	return append(nodes, g.Nodes...)
}

// Init prepares a new log.
func (l *Log) Init(nodes []*graph.Node) { l.grammar = nodes }

// Reset empties the log. No link is of use afterwards.
func (l *Log) Reset() {
	l.reset()
	l.Sealed.reset()
	l.others = nil
}

// Number gives any node a number, until the next Reset.
func (l *Log) Number(n *graph.Node) uint32 {
	l.others = append(l.others, n)
	return uint32(l.Numbers() - 1)
}

// Numbers returns how many nodes have one.
func (l *Log) Numbers() int { return len(l.grammar) + len(l.others) }

// Node returns the node that has a number.
func (l *Log) Node(number uint32) *graph.Node {
	if int(number) < len(l.grammar) {
		return l.grammar[number]
	}
	return l.others[int(number)-len(l.grammar)]
}

// Seal removes the entries from an index on, and returns a link to them. If there are none, that is the zero entry.
func (l *Log) Seal(from int) (link Entry) {
	switch count := l.length - from; {
	case count == 1 && l.At(from).Is(Link):
		link = *l.At(from)
	case count > 0:
		link.Set(0, Link, l.Sealed.length, l.Sealed.length+count)
		for i := from; i < l.length; i++ {
			e := l.At(i)
			link.Tags |= e.Tags
			l.Sealed.Add(*e)
		}
	}
	l.length = from
	return link
}

// AddLink adds what Seal has returned.
func (l *Log) AddLink(link Entry) {
	if link.Flags != 0 {
		l.Add(link)
	}
}

// TagsSince returns the tags of the entries from an index on.
func (l *Log) TagsSince(from int) (tags uint8) {
	for i := from; i < l.length; i++ {
		tags |= l.At(i).Tags
	}
	return tags
}

// MoveTo makes e empty, at a position.
func (e *Entry) MoveTo(pos int) {
	e.start, e.startHigh = uint32(pos), uint8(uint64(pos)>>32)
	e.end, e.endHigh = e.start, e.startHigh
}
