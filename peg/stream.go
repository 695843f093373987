package peg

import (
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/memo"
)

// Items matches the grammar again and again until r ends, and yields each value as soon as enough
// has been read to be sure of it. The results are those of a repetition over the whole input, with
// properties passed from each item to the next, but memory holds little more than one item.
//
// An item in which the grammar recovered comes with an [ErrorList]. Any other error ends the stream.
// Text values share memory with their neighbours in the input: clone those that you keep for long.
func (g *Grammar[T]) Items(r io.Reader, options ...Option) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		st := g.untyped.stream(r, options)
		for st.next() {
			var item T
			if st.hasValue {
				item = values.Pop(&st.state.Values, g.yields)
			}
			if !yield(item, st.err) {
				break
			}
		}
		st.close()
	}
}

const (
	// lookBehind is the input kept before an item, for the start of its line in an error.
	lookBehind = 256
	// lookAhead is the most that is read after an error, for the rest of its line.
	lookAhead = 256
	// slideAfter is how much of the window is used up before it moves on.
	slideAfter = 8 << 10
)

type stream struct {
	parse
	item  lower.Match
	input feed
	// restarts says that an item which reaches the end of the window is parsed again from its start.
	restarts, starved bool

	// What next has found. Without a value, the error ends the stream.
	hasValue bool
	end      int
	err      error
}

func (g *grammar) stream(r io.Reader, options []Option) *stream {
	st := &stream{parse: g.open("", options)}
	st.isStream, st.input = true, feed{reader: r, limit: st.maxItemSize}
	if st.tracer != nil {
		st.item = st.traced(g.yields, true)
	} else {
		st.item = g.entry(nil, g.yields, true)
	}
	st.state.More, st.state.ReadLine = st.more, st.readLine
	st.state.Begin()
	return st
}

// next reports whether there is another item, or an error.
func (st *stream) next() bool {
	switch {
	case st.hasValue:
		gap := st.state.GapBefore(st.end)
		st.state.Forget()
		st.state.Rewind()
		st.input.startItem(st.end)
		st.slide()
		st.state.StartAfter(st.input.item, gap)
	case st.err != nil:
		return false
	}
	st.end, st.err = st.matchItem()
	st.hasValue = st.end >= 0
	return st.hasValue || st.err != nil
}

// matchItem returns a negative end and no error at the end of the stream.
func (st *stream) matchItem() (end int, err error) {
	s, in := st.state, &st.input
	if in.item == len(s.Input()) {
		if !in.grow(0) {
			if in.failure() != nil {
				return lower.Fail, st.inputError()
			}
			st.finishAt(in.item)
			return lower.Fail, nil
		}
		s.Lengthen(in.window())
	}
	for {
		// With the memo off nothing rests on functions being pure, and so this does not either.
		st.restarts, st.starved = st.memo == memo.Off, false
		properties := s.Save()
		end, halt := s.Run(st.item, in.item)
		st.restarts = false
		switch {
		case halt != nil && halt.Err != nil && !errors.Is(halt.Err, ErrTooLarge):
			st.halted = true
			return lower.Fail, halt.Err
		case halt != nil:
			return lower.Fail, st.haltError(halt)
		case st.starved:
			if !in.grow(len(s.Input())-in.item) && in.failure() != nil {
				return lower.Fail, st.inputError()
			}
			s.Restore(properties)
			s.LoadNext(in.window(), s.Locate(s.Base()))
			s.Begin()
		case end > in.item:
			return end, nil
		case !st.recovers():
			return lower.Fail, st.explain(properties, in.item)
		default:
			s.Restore(properties)
			end, err = st.recoverFrom(in.item, search.Item, pass{want: st.grammar.yields})
			if !st.halted {
				s.Begin()
			}
			return end, err
		}
	}
}

// more is called in the middle of a parse, by whatever has reached the end of the window.
func (st *stream) more(rescanned int) (window string, ok bool) {
	in := &st.input
	switch {
	case in.ended():
	case st.restarts:
		st.starved = true
	case in.grow(rescanned):
		return in.window(), true
	case in.failure() != nil:
		panic(&lower.Halt{Pos: in.item, Err: in.failure()})
	}
	return "", false
}

// inputError returns why the input cannot go on. An error of the reader is passed on as it is.
func (st *stream) inputError() error {
	if err := st.input.failure(); !errors.Is(err, ErrTooLarge) {
		return err
	}
	return st.errorAt(st.state.Base()+st.input.item, st.input.failure())
}

// slide drops what lies before the next item, once that is worth it. That goes by the items alone, and
// not by the buffer, since a note about an earlier place is shown only while that is in the window.
func (st *stream) slide() {
	s, in := st.state, &st.input
	if in.item < slideAfter {
		return
	}
	kept := in.item - lookBehind
	for kept < in.item && !utf8.RuneStart(in.buffer[kept]) {
		kept++
	}
	origin := s.Locate(s.Base() + kept)
	in.drop(kept)
	s.LoadNext(in.window(), origin)
	s.Begin()
}

// readLine reads the rest of the line that an error is in, so that its message is the same however the input arrives.
func (st *stream) readLine(pos int) {
	s, in := st.state, &st.input
	for {
		rest := s.Input()[min(max(pos, 0), len(s.Input())):]
		if end := strings.IndexAny(rest, "\r\n"); end >= 0 && rest != "\r" || len(rest) >= lookAhead || !in.grow(0) {
			return
		}
		s.Lengthen(in.window())
	}
}
