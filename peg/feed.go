package peg

import (
	"fmt"
	"io"
	"unicode/utf8"
	"unsafe"
)

const (
	// Buffers start small, so that a short stream pays for little more than it uses.
	firstReadSize = 4 << 10
	smallReadSize = 30 << 10
	readSize      = 256 << 10
	// Where the last reads are kept, each is only a part of its buffer, so that little has to be copied.
	keptReadSize = 32 << 10
	keptReads    = 12
	// What is scanned again after each read would take quadratic time in a long item that arrives in
	// small pieces. Beyond freeRescans bytes, and rescanFactor for each of its own, the input has to double first.
	freeRescans  = 256 << 20
	rescanFactor = 8
	// Events come in far smaller pieces. They have less for free, and in return wait only for an eighth more.
	freeEventRescans = 1 << 20
	// hopefulReads is how often it is then enough that the reader seems to have run dry.
	hopefulReads = 24
	// maxEmptyReads is when a reader that returns neither data nor an error counts as stuck.
	maxEmptyReads = 100
)

// feed is the part of a stream that is in memory.
type feed struct {
	reader io.Reader
	limit  int    // on the size of an item
	buffer []byte // only ever appended to, because values are strings over it
	whole  int    // how much of it is whole characters
	item   int    // where the current item starts
	err    error
	// forEvents says that the item is what is held back. The last reads stay in the window before it, and are copied with it.
	forEvents bool

	chunk     int // the least room in the last buffer
	lastRead  int
	rescanned int64 // for the current item
	hopes     int
}

func (f *feed) window() string {
	return unsafe.String(unsafe.SliceData(f.buffer), f.whole) // these bytes are never written again
}

func (f *feed) startItem(at int) { f.item, f.rescanned, f.hopes = at, 0, 0 }

func (f *feed) drop(count int) {
	f.buffer, f.whole, f.item = f.buffer[count:], f.whole-count, f.item-count
}

// ended reports whether the window runs to the end of the stream.
func (f *feed) ended() bool { return f.err == io.EOF } //nolint:errorlint // an error that wraps it is no clean end

// failure returns what keeps the window from growing, other than the end of the stream.
func (f *feed) failure() error {
	if f.ended() {
		return nil
	}
	return f.err
}

// grow lengthens the window, and reports whether it could. It reads only once, unless too much has
// been scanned again.
func (f *feed) grow(rescanned int) bool {
	before, pending := f.whole, len(f.buffer)-f.item
	if f.err == nil && pending > f.limit {
		f.err = fmt.Errorf("%w: the limit is %d bytes (peg.WithMaxItemSize)", ErrTooLarge, f.limit)
	}
	wanted := 1
	free, growth := int64(freeRescans), rescanned
	if f.forEvents {
		free, growth = freeEventRescans, rescanned/rescanFactor
	}
	if f.rescanned += int64(rescanned); f.rescanned > free+rescanFactor*int64(pending) {
		wanted = max(min(growth, f.limit-pending), 1)
	}
	for f.err == nil && f.whole == before {
		if cap(f.buffer)-len(f.buffer) < wanted {
			f.buffer = append(make([]byte, 0, len(f.buffer)+f.room(pending)), f.buffer...)
		}
		f.read(wanted)
		f.whole, wanted = f.wholeCharacters(), 1
	}
	return f.whole > before
}

// room returns how much to read into a new buffer, after the pending bytes of an item.
func (f *feed) room(pending int) int {
	// The item that is cut off by the end of a buffer is copied, so buffers suit the items.
	f.chunk = min(max(8*f.chunk, firstReadSize), max(16*pending, smallReadSize), readSize)
	if f.forEvents {
		f.chunk = min(max(4*len(f.buffer), firstReadSize), keptReads*keptReadSize)
	}
	if pending > f.limit/8 {
		// Going straight to the limit saves the copies that would be largest.
		return f.limit - pending + f.chunk
	}
	return max(pending, f.chunk)
}

// read adds the wanted bytes to the buffer. While it has hope, it also stops at a read that is
// shorter than the last, because then the next one is likely to wait.
func (f *feed) read(wanted int) {
	for empty := 0; wanted > 0 && f.err == nil; {
		var n int
		room := f.buffer[len(f.buffer):cap(f.buffer)]
		if f.forEvents {
			room = room[:min(len(room), keptReadSize)]
		}
		n, f.err = f.reader.Read(room)
		f.buffer, wanted = f.buffer[:len(f.buffer)+n], wanted-n
		if n == 0 {
			if empty++; empty == maxEmptyReads && f.err == nil {
				f.err = io.ErrNoProgress
			}
			continue
		}
		if wanted > 0 && n < f.lastRead && f.hopes < hopefulReads {
			wanted, f.hopes = 0, f.hopes+1
		}
		empty, f.lastRead = 0, n
	}
}

// wholeCharacters returns the length of the buffer without a character that has only partly arrived.
func (f *feed) wholeCharacters() int {
	end := len(f.buffer)
	for last := end - 1; f.err == nil && last >= max(end-utf8.UTFMax+1, f.whole); last-- {
		if utf8.RuneStart(f.buffer[last]) {
			if !utf8.FullRune(f.buffer[last:]) {
				return last
			}
			break
		}
	}
	return end
}
