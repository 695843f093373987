package peg

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"unicode/utf8"
	"unsafe"

	"github.com/atoll-peg/atoll/internal/lower"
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
		st := stream[T]{parse: &p, reader: r, item: g.repeated[p.mode()]()}
		p.explainer = func() lower.Match { return lower.Entry[lower.None](g.program, lower.Explain, true) }
		if err := st.run(yield); err != nil {
			var none T
			yield(none, err)
		}
		p.close()
	}
}

const (
	// Buffers start small, so that a short stream pays for little more than it uses.
	firstReadSize = 4 << 10
	smallReadSize = 30 << 10
	readSize      = 256 << 10
	// lookBehind is the input kept before an item, for the start of its line in an error.
	lookBehind = 256
	// eagerRetries is how often an item is tried again after any read at all. From then on its
	// input has to double first, so that a long item costs linear time however it arrives.
	eagerRetries = 4
	// hopefulRetries is how often it is tried again when the reader seems to have run dry.
	hopefulRetries = 24
	// smallItem is the size below which trying again is too cheap to be worth a delay.
	smallItem = 4096
	// maxEmptyReads is when a reader that returns neither data nor an error counts as stuck.
	maxEmptyReads = 100
)

type stream[T any] struct {
	*parse
	item     lower.Func[T]
	reader   io.Reader
	buffer   []byte // only ever appended to, because values are strings over it
	pos      int
	readErr  error
	chunk    int // the least room in the last buffer
	lastRead int
}

func (st *stream[T]) run(yield func(T, error) bool) error {
	s := st.state
	s.Begin()
	for retries := 0; ; {
		properties, complete := s.Save(), st.readErr != nil && errors.Is(st.readErr, io.EOF)
		if st.pos < len(s.Input()) {
			v, end, halt := lower.Run(s, st.item, st.pos)
			switch {
			case halt != nil:
				return st.haltError(halt)
			case s.SawEnd() && !complete:
				s.Restore(properties)
			case end <= st.pos:
				return st.explain(properties, st.pos)
			default:
				st.pos, retries = end, 0
				s.Forget()
				if !yield(v, st.recovered()) || st.halted {
					return nil
				}
				continue
			}
		} else if complete {
			st.finishAt(st.pos)
			return nil
		}
		if err := st.refill(retries); err != nil {
			return err
		}
		retries++
	}
}

// refill lengthens the window, and keeps the properties.
func (st *stream[T]) refill(retries int) error {
	if st.readErr != nil {
		return st.readErr
	}
	s, pending := st.state, len(st.buffer)-st.pos
	if pending > st.maxItemSize {
		return st.errorAt(s.Base()+st.pos, fmt.Errorf("%w: the limit is %d bytes (peg.WithMaxItemSize)", ErrTooLarge, st.maxItemSize))
	}
	wanted := 1
	if pending > smallItem && retries >= eagerRetries {
		wanted = max(min(pending, st.maxItemSize-pending), 1)
	}
	kept := max(st.pos-lookBehind, 0)
	for kept < st.pos && !utf8.RuneStart(st.buffer[kept]) {
		kept++
	}
	origin := s.Locate(s.Base() + kept)
	st.buffer, st.pos = st.buffer[kept:], st.pos-kept
	if cap(st.buffer)-len(st.buffer) < wanted {
		st.buffer = append(make([]byte, 0, len(st.buffer)+st.room(pending)), st.buffer...)
	}
	st.read(wanted, retries < hopefulRetries)

	properties := s.Save()
	s.Load(st.window(), origin)
	s.Restore(properties)
	s.Begin()
	return nil
}

// room returns how much to read into a new buffer, after the pending bytes of an item.
func (st *stream[T]) room(pending int) int {
	// The item that is cut off by the end of a buffer is parsed twice, so buffers suit the items.
	st.chunk = min(max(8*st.chunk, firstReadSize), max(16*pending, smallReadSize), readSize)
	left := st.maxItemSize - pending
	if pending > st.maxItemSize/8 {
		// Going straight to the limit saves the copies that would be largest.
		return left + st.chunk
	}
	return max(pending, st.chunk)
}

// read adds the wanted bytes to the buffer. If it is hopeful, it also stops at a read that is
// shorter than the last, because then the next one is likely to wait.
func (st *stream[T]) read(wanted int, hopeful bool) {
	for empty := 0; wanted > 0 && st.readErr == nil; {
		var n int
		n, st.readErr = st.reader.Read(st.buffer[len(st.buffer):cap(st.buffer)])
		st.buffer, wanted = st.buffer[:len(st.buffer)+n], wanted-n
		if n == 0 {
			if empty++; empty == maxEmptyReads && st.readErr == nil {
				st.readErr = io.ErrNoProgress
			}
			continue
		}
		if hopeful && n < st.lastRead {
			wanted = 0
		}
		empty, st.lastRead = 0, n
	}
}

// window returns the buffer without a character that has only partly arrived.
func (st *stream[T]) window() string {
	end := len(st.buffer)
	for last := end - 1; st.readErr == nil && last >= max(end-utf8.UTFMax+1, st.pos); last-- {
		if utf8.RuneStart(st.buffer[last]) {
			if !utf8.FullRune(st.buffer[last:]) {
				end = last
			}
			break
		}
	}
	return unsafe.String(unsafe.SliceData(st.buffer), end) // these bytes are never written again
}
