//nolint:unused // Generated code is the caller.
package support

import (
	"errors"
	"math"
)

// A rule that starts further on than it ever has cannot be in the memo, and most never come back.
// So a rule asks the memo only when it is entered again, and it runs at most twice at one place.

// outcome is the result of a call.
type outcome struct {
	end    int
	after  state
	values []any
}

type memoKey struct {
	pos     int
	context uint64 // what the call gets from its boundary and from seeds
	props   properties
	slot    int32
}

type memoEntry struct {
	key memoKey
	outcome
	next int32 // in its bucket, counted from 1
}

type memoTable struct {
	entries []memoEntry
	buckets []int32
	values  []any // what is left of the array that those of entries are cut from
	calls   []memoCall
	reruns  int // how many of those are not the first at their place
	watches []watch
}

// memoCall is a call under way whose result is to be stored.
type memoCall struct {
	key     memoKey
	isRerun bool
}

// watch keeps the last result of a rule that has lately been entered again. Under a <- b '+' a / b,
// that spares the second run of each b, and its entry.
type watch struct {
	last   memoEntry
	credit int // for how many more calls
	fresh  int // stands in for the parser's, which is out of reach while there is credit
}

const watchedCalls = 16

func (m *memoTable) forget(inputSize int) {
	clear(m.watches)
	m.watches = m.watches[:0]
	if len(m.entries) > 0 {
		m.entries, m.buckets, m.values = emptied(m.entries, inputSize), emptied(m.buckets, inputSize), nil
	}
}

// keyOf leaves out the properties that a call does not touch. Those from number 63 on share a bit.
func (p *parser) keyOf(slot, pos int, touches, context uint64) memoKey {
	key := memoKey{pos: pos, context: context, slot: int32(slot)}
	copyProperties(&key.props, &p.props, touches)
	return key
}

func copyProperties(to, from *properties, which uint64) {
	for i := range from {
		if which>>min(i, 63)&1 != 0 {
			to[i] = from[i]
		}
	}
}

// recall returns the result of a call, and repeats its changes to the state. If it returns nil, remember must follow.
func (p *parser) recall(slot, pos int, touches, context uint64) *outcome {
	m, key := &p.memo, p.keyOf(slot, pos, touches, context)
	if len(m.watches) == 0 {
		m.watches = append(m.watches, make([]watch, slotCount)...)
	}
	w := &m.watches[slot]
	if w.credit > 0 && pos >= w.fresh {
		w.fresh = pos + 1
		w.credit--
		if w.credit == 0 {
			p.fresh[slot] = w.fresh
		}
		m.calls = append(m.calls, memoCall{key: key})
		return nil
	}
	known := &w.last.outcome
	if w.credit > 0 && w.last.key == key {
		w.credit = watchedCalls
	} else if known = m.find(&key); known == nil {
		if m.reruns == 0 && w.credit == 0 {
			w.credit, w.fresh, w.last.key.pos = watchedCalls, p.fresh[slot], failed
			p.fresh[slot] = math.MaxInt
		}
		m.reruns++
		m.calls = append(m.calls, memoCall{key, true})
		return nil
	}
	if known.end >= 0 {
		copyProperties(&p.props, &known.after.props, touches)
	}
	if trivia := known.after.trivia; trivia.End == known.end && known.end > pos {
		p.skipped(max(trivia.Start, pos), known.end)
	}
	return known
}

func (p *parser) remember(end int, values ...any) {
	m := &p.memo
	call := &m.calls[len(m.calls)-1]
	m.calls = m.calls[:len(m.calls)-1]
	if !call.isRerun {
		last := &m.watches[call.key.slot].last
		last.key, last.end, last.after, last.values = call.key, end, p.state, append(last.values[:0], values...)
		return
	}
	m.reruns--
	if len(m.values) < len(values) {
		m.values = make([]any, len(values)+min(len(m.entries), 1024))
	}
	kept := m.values[:copy(m.values, values)]
	m.values = m.values[len(kept):]
	p.store(call.key, outcome{end, p.state, kept})
}

var errTooManyStates = errors.New("too much backtracking: the same text is read again and again with other stacks or names")

// A rule has a few entries for one position, unless the properties differ. Those can differ in exponentially many ways.
const (
	entriesPerPlace = 8
	spareEntries    = 1 << 18
)

func (p *parser) store(key memoKey, result outcome) {
	m := &p.memo
	if (len(m.entries)-spareEntries)/(entriesPerPlace*max(slotCount, 1)) > len(p.in) || len(m.entries) == math.MaxInt32 {
		panic(&halt{key.pos, errTooManyStates})
	}
	m.entries = append(m.entries, memoEntry{key: key, outcome: result})
	unchained := len(m.entries) - 1
	if len(m.entries) > len(m.buckets) {
		m.buckets, unchained = append(m.buckets[:0], make([]int32, max(4*len(m.buckets), 64))...), 0
	}
	for i := unchained; i < len(m.entries); i++ {
		bucket := m.bucketOf(&m.entries[i].key)
		m.entries[i].next, *bucket = *bucket, int32(i+1)
	}
}

// bucketOf keeps the entries of a rule for nearby positions close together, for the processor's cache.
func (m *memoTable) bucketOf(key *memoKey) *int32 {
	const mixer = 0x9E3779B97F4A7C15
	hash := (key.context*mixer>>32 + key.context + uint64(key.slot)<<20) * mixer
	for _, content := range key.props {
		hash = (hash + uint64(content)) * mixer
	}
	return &m.buckets[(int(hash>>33)+key.pos)&(len(m.buckets)-1)]
}

func (m *memoTable) find(key *memoKey) *outcome {
	if len(m.buckets) == 0 {
		return nil
	}
	for i := *m.bucketOf(key); i > 0; i = m.entries[i-1].next {
		if entry := &m.entries[i-1]; entry.key == *key {
			return &entry.outcome
		}
	}
	return nil
}
