package peg

import (
	"errors"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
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
		p := g.open("", options)
		st := &stream[T]{parse: &p, item: g.repeated[p.mode()](), mended: g.mendedItem, input: feed{reader: r, limit: p.maxItemSize}}
		p.explainer = func() lower.Match { return lower.Entry[lower.None](g.program, lower.Explain, true) }
		p.state.More, p.readLine = st.more, st.readLine
		if err := st.run(yield); err != nil {
			var none T
			yield(none, err)
		}
		p.close()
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

type stream[T any] struct {
	*parse
	item   lower.Func[T]
	mended func() lower.Func[[]T]
	input  feed
	// restarts says that an item which reaches the end of the window is parsed again from its start.
	restarts, starved bool
}

func (st *stream[T]) run(yield func(T, error) bool) error {
	s, in := st.state, &st.input
	for s.Begin(); ; {
		if in.item == len(s.Input()) {
			if !in.grow(0) {
				break
			}
			s.Lengthen(in.window())
		}
		// With the memo off nothing rests on functions being pure, and so this does not either.
		st.restarts, st.starved = st.memo == memo.Off, false
		properties := s.Save()
		v, end, halt := lower.Run(s, st.item, in.item)
		switch {
		case halt != nil && halt.Err != nil && !errors.Is(halt.Err, ErrTooLarge):
			st.halted = true
			return halt.Err
		case halt != nil:
			return st.haltError(halt)
		case st.starved:
			if !in.grow(len(s.Input())-in.item) && in.failure() != nil {
				return st.inputError()
			}
			s.Restore(properties)
			s.LoadNext(in.window(), s.Locate(s.Base()))
			s.Begin()
		case end <= in.item && !st.recovers():
			st.restarts = false
			return st.explain(properties, in.item)
		default:
			var errs error
			if end <= in.item {
				s.Restore(properties)
				if v, end, errs = st.recoverItem(); end < 0 {
					return errs
				}
			}
			s.Forget()
			if s.Rewind(); !yield(v, errs) {
				return nil
			}
			in.startItem(end)
			st.slide()
		}
	}
	if in.failure() != nil {
		return st.inputError()
	}
	st.finishAt(in.item)
	return nil
}

func (st *stream[T]) recoverItem() (value T, end int, err error) {
	st.restarts = false
	values, end, err := recoverFrom(st.parse, st.mended(), st.input.item, repair.Item, false)
	if len(values) > 0 {
		value = values[0]
	}
	if !st.halted {
		st.state.Begin()
	}
	return value, end, err
}

// more is called in the middle of a parse, by whatever has reached the end of the window.
func (st *stream[T]) more(rescanned int) (window string, ok bool) {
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
func (st *stream[T]) inputError() error {
	if err := st.input.failure(); !errors.Is(err, ErrTooLarge) {
		return err
	}
	return st.errorAt(st.state.Base()+st.input.item, st.input.failure())
}

// slide drops what lies before the next item, once that is worth it.
func (st *stream[T]) slide() {
	s, in := st.state, &st.input
	// What is before the item would be copied with it when the buffer runs out.
	if nearlyOut := cap(in.buffer)-in.item < slideAfter/4; in.item < slideAfter && (!nearlyOut || in.item < 2*lookBehind) {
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
func (st *stream[T]) readLine(offset int) {
	s, in := st.state, &st.input
	for {
		rest := s.Input()[min(max(offset-s.Base(), 0), len(s.Input())):]
		if end := strings.IndexAny(rest, "\r\n"); end >= 0 && rest != "\r" || len(rest) >= lookAhead || !in.grow(0) {
			return
		}
		s.Lengthen(in.window())
	}
}
