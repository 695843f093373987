// Package input lets the reader look ahead of the parse, without getting stuck on a live stream.
//
// Looking ahead only improves a guess. So it gives up if the source has nothing to say for a while,
// and leaves that one Read running. The parse itself waits as long as it takes.
package input

import (
	"io"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// Source is text with notes about its encoding.
type Source interface {
	io.Reader
	TakeNotes() []transcode.Note
}

// Input is the document as UTF-8. To the parse it always ends with io.EOF, so that all that came
// before an error is read. Err has the error.
type Input struct {
	// Notes has what the source has said and the reader has not dealt with yet.
	Notes []transcode.Note
	// BeforeWaiting, if set, is called before the parse may have to wait. An error from it ends the input.
	BeforeWaiting func() error
	// Copy, if set, grows by all that the parse reads.
	Copy *[]byte

	src  Source
	live bool // a Read may wait for long

	ahead     []byte
	err       error
	delivered int
	last      []byte // the end of what has been delivered
	drained   bool

	running chan chunk
	buffer  []byte
	waited  time.Duration // the most patience that the running Read has outlasted
	paused  bool

	doubted int           // the offset of the last record in doubt
	doubt   time.Duration // how long that has been waited for
}

// chunk is the outcome of a Read on another goroutine.
type chunk struct {
	size     int
	err      error
	notes    []transcode.Note
	panicked any
}

// New returns the input from src. Unless it is live, looking ahead waits for it.
func New(src Source, live bool) *Input { return &Input{src: src, live: live} }

// Err returns the error that has ended the input, if any.
func (in *Input) Err() error {
	if in.err == io.EOF { //nolint:errorlint // an error that wraps io.EOF says that something went wrong
		return nil
	}
	return in.err
}

// IsLive reports whether the source may pause.
func (in *Input) IsLive() bool { return in.live }

// HasPaused reports whether looking ahead has ever had to give up.
func (in *Input) HasPaused() bool { return in.paused }

func (in *Input) Read(p []byte) (n int, err error) {
	if len(in.ahead) == 0 && in.err == nil && in.BeforeWaiting != nil {
		if err := in.BeforeWaiting(); err != nil {
			return 0, err
		}
	}
	if len(in.ahead) == 0 && in.running != nil {
		in.receive(<-in.running)
	}
	switch {
	case len(in.ahead) > 0:
		n = copy(p, in.ahead)
		if in.ahead = in.ahead[n:]; len(in.ahead) == 0 {
			in.ahead = nil
		}
	case in.err == nil:
		n, in.err = in.src.Read(p)
		in.Notes = append(in.Notes, in.src.TakeNotes()...)
	}
	if in.Copy != nil {
		*in.Copy = append(*in.Copy, p[:n]...)
	}
	in.last = append(in.last, p[max(n-utf8.UTFMax, 0):n]...)
	in.last = slices.Delete(in.last, 0, max(len(in.last)-utf8.UTFMax, 0))
	in.delivered += n
	if len(in.ahead) == 0 && in.err != nil {
		in.drained = true
		return n, io.EOF
	}
	return n, nil
}

// EndsAt reports whether the parse has been told that the input ends at an offset.
func (in *Input) EndsAt(offset int) bool { return in.drained && offset == in.delivered }

// Patience is long enough for a source that is only busy, and short enough to seem at once.
const Patience = 50 * time.Millisecond

// GoesOn reports whether it is worth asking for the input beyond an offset that the parse has reached.
func (in *Input) GoesOn(offset int) bool { return offset < in.delivered || !in.live || in.HasMore() }

// LongPatience is for where more input would likely change the result.
const LongPatience = 10 * Patience

// GoesOnInDoubt is GoesOn for the record at an offset, which seems to have ended. The waits for one
// record add up, so that a steady trickle of later records cannot hold it back.
func (in *Input) GoesOnInDoubt(offset, record int) bool {
	if record != in.doubted {
		in.doubted, in.doubt = record, 0
	}
	if in.doubt >= LongPatience {
		return false
	}
	if offset < in.delivered || !in.live || len(in.ahead) > 0 {
		return true
	}
	began := time.Now()
	if !in.Fetch(LongPatience-in.doubt) && in.err == nil {
		in.doubt = LongPatience
		return false
	}
	in.doubt += time.Since(began)
	return true
}

// HasMore reports whether the parse could read on without waiting for long.
func (in *Input) HasMore() bool { return len(in.ahead) > 0 || in.Fetch(Patience) }

// Forever is the patience that never ends.
const Forever time.Duration = 1<<63 - 1

// Fetch reads ahead, and reports whether it has got anything.
func (in *Input) Fetch(patience time.Duration) bool {
	for had := len(in.ahead); in.err == nil; {
		if in.running == nil {
			in.makeRoom()
		}
		if in.running == nil && (!in.live || patience == Forever) {
			in.receive(readChunk(in.src, in.buffer))
		} else if !in.await(patience) {
			return false
		}
		if len(in.ahead) > had {
			return true
		}
	}
	return false
}

// makeRoom starts small, so that a short document pays for little more than it uses.
func (in *Input) makeRoom() {
	const least, most = 4 << 10, 64 << 10
	if size := min(max(in.delivered+len(in.ahead), least), most); size >= 2*len(in.buffer) {
		in.buffer = make([]byte, size)
	}
}

func readChunk(src Source, buffer []byte) (c chunk) {
	c.size, c.err = src.Read(buffer)
	c.notes = src.TakeNotes()
	return c
}

func (in *Input) await(patience time.Duration) bool {
	if in.running == nil {
		in.running = make(chan chunk, 1)
		go func(done chan<- chunk, src Source, buffer []byte) {
			c := chunk{err: io.ErrUnexpectedEOF} // in case the source ends its goroutine
			defer func() {
				c.panicked = recover()
				done <- c
			}()
			c = readChunk(src, buffer)
		}(in.running, in.src, in.buffer)
	}
	if len(in.running) == 0 && patience <= in.waited {
		return false
	}
	timer := time.NewTimer(patience - in.waited)
	defer timer.Stop()
	select {
	case c := <-in.running:
		in.receive(c)
		return true
	case <-timer.C:
		if len(in.running) > 0 { // the machine was busy, and not the source
			return in.await(Forever)
		}
		in.waited, in.paused = patience, true
		return false
	}
}

func (in *Input) receive(c chunk) {
	in.running, in.waited = nil, 0
	if c.panicked != nil {
		panic(c.panicked) // where the caller can recover it
	}
	in.ahead, in.err, in.Notes = append(in.ahead, in.buffer[:c.size]...), c.err, append(in.Notes, c.notes...)
}

// Ahead returns what has been fetched and not yet read, and whether that is all there is.
func (in *Input) Ahead() (text []byte, all bool) { return in.ahead, in.err != nil }

// Preview reads from an offset, which is at most a character before what the parse has been given.
// It ends where the source pauses for longer than patience.
func (in *Input) Preview(offset int, patience time.Duration) io.Reader {
	missed := min(in.delivered-offset, len(in.last))
	return &preview{in: in, missed: slices.Clone(in.last[len(in.last)-missed:]), patience: patience}
}

type preview struct {
	in       *Input
	missed   []byte
	at       int
	patience time.Duration
}

func (v *preview) Read(p []byte) (n int, err error) {
	if len(v.missed) > 0 {
		n = copy(p, v.missed)
		v.missed = v.missed[n:]
		return n, nil
	}
	if v.at == len(v.in.ahead) && !v.in.Fetch(v.patience) {
		return 0, io.EOF // the parse meets any error when it gets there
	}
	n = copy(p, v.in.ahead[v.at:])
	v.at += n
	return n, nil
}

// Decoded is a source that is UTF-8 already.
type Decoded struct{ io.Reader }

// TakeNotes returns none.
func (Decoded) TakeNotes() []transcode.Note { return nil }
