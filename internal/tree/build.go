package tree

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/matchlog"
)

// shape is what all the nodes of one place in the grammar have in common.
type shape struct {
	number uint32
	flags  matchlog.Flags
	trims  bool // it ends before its trailing trivia, which comes after it in its parent
}

// fewEntries is how many entries are worth moving or going over. More are sealed first, and then are one.
// Otherwise each level of a deep nesting would go over all that is inside it.
const fewEntries = 8

// addNode adds a node that has the entries from first on inside it.
func addNode(log *matchlog.Log, own shape, first, start, end int) {
	length := log.Len()
	if own.trims && length > first {
		last := log.At(length - 1)
		// Nearly always there is no trivia, or one stretch of it with no comments.
		if last.Flags&^matchlog.Shed == matchlog.Trivia && last.Inside == 0 && last.End() == end &&
			(length-1 == first || endsTail(log.At(length-2), last.Start())) {
			trivia := *last
			trivia.Flags |= matchlog.Shed
			last.Set(own.number, own.flags, start, trivia.Start())
			last.Inside = uint32(length - 1 - first)
			log.Add(trivia)
			return
		}
		if !endsTail(last, end) {
			addBeforeTrivia(log, own, first, start, end)
			return
		}
	}
	node := log.Next()
	node.Set(own.number, own.flags, start, end)
	node.Inside = uint32(length - first)
}

// endsTail reports whether an entry is sure to be no part of the trivia and empty nodes that lead up to end.
func endsTail(e *matchlog.Entry, end int) bool {
	if e.Is(matchlog.Link | matchlog.Mark) {
		return false
	}
	return e.End() != end || !e.Is(matchlog.Trivia|matchlog.Foreign) && e.Start() < end
}

// taken is an entry that has been taken off the log, and a link to what is inside it.
type taken struct{ entry, inside matchlog.Entry }

func takeLast(log *matchlog.Log) taken {
	last := *log.At(log.Len() - 1)
	log.Truncate(log.Len() - 1)
	inside := log.Seal(log.Len() - int(last.Inside))
	last.Inside = min(last.Inside, 1)
	return taken{last, inside}
}

func (t *taken) putBack(log *matchlog.Log) {
	log.AddLink(t.inside)
	log.Add(t.entry)
}

// addBeforeTrivia is addNode for any tail. The empty nodes among the trivia stay inside, with the
// positions that they have; Children moves them.
func addBeforeTrivia(log *matchlog.Log, own shape, first, start, end int) {
	tail := make([]taken, 0, 4)
	for log.Len() > first {
		last := log.At(log.Len() - 1)
		if endsTail(last, end) {
			break
		}
		if last.Is(matchlog.Link | matchlog.Foreign) {
			log.OpenLast()
			continue
		}
		if !last.Is(matchlog.Mark) {
			end = last.Start()
		}
		tail = append(tail, takeLast(log))
	}
	slices.Reverse(tail)
	for i := range tail {
		if !tail[i].entry.Is(matchlog.Trivia) {
			tail[i].putBack(log)
		}
	}
	own.trims = false
	addNode(log, own, first, start, end)
	for i := range tail {
		if tail[i].entry.Is(matchlog.Trivia) {
			tail[i].entry.Flags |= matchlog.Shed
			tail[i].putBack(log)
		}
	}
}

// addApplication makes one node of an operator and its operands. That on the right has its label by now.
func addApplication(log *matchlog.Log, table *graph.Node, a lower.Application) {
	if a.HasLeft {
		if log.Len()-a.LogOperator > fewEntries {
			log.Add(log.Seal(a.LogOperator))
		}
		rest := make([]matchlog.Entry, 0, fewEntries)
		for i := a.LogOperator; i < log.Len(); i++ {
			rest = append(rest, *log.At(i))
		}
		log.Truncate(a.LogOperator)
		addNode(log, shape{number: matchlog.LeftOperand, trims: table.Trims}, a.LogStart, a.Start, a.Operator)
		for _, e := range rest {
			log.Add(e)
		}
	}
	addNode(log, shape{number: matchlog.NumberOf(table), trims: table.Trims}, a.LogStart, a.Start, a.End)
}

// markIsland marks the outermost entries from first on.
func markIsland(log *matchlog.Log, first int) {
	for last, count := log.Len()-1, 0; last >= first; last, count = last-1-int(log.At(last).Inside), count+1 {
		if count == fewEntries {
			link := log.Seal(first)
			link.Flags |= matchlog.Island
			log.Add(link)
			return
		}
		log.At(last).JoinIsland(matchlog.Island)
	}
}
