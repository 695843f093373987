package peg

import (
	"cmp"
	stdcontext "context"
	"errors"
	"io"
	"runtime"
	"slices"
)

// EventParser is [Grammar.Events] for a caller who is handed the input in chunks, and has no reader.
// It is not safe for concurrent use.
type EventParser struct {
	worker  *eventWorker
	grammar *grammar
	options []Option
	err     error // once the parse has ended, what any further call returns
}

// ErrClosed is the error for an [EventParser] that is used after its input has ended, or after Close.
var ErrClosed = errors.New("the event parser is closed")

// EventParser starts a parse, whose input the caller then adds. It must end with [EventParser.Finish] or [EventParser.Close].
func (g *Grammar[T]) EventParser(options ...Option) *EventParser {
	return &EventParser{grammar: g.untyped, options: options}
}

// Add takes the next chunk, which may end anywhere, and returns the events that it has made certain.
// With an error, it returns those that came before that. The parse is then over.
func (p *EventParser) Add(chunk string) ([]Event, error) {
	return p.step(turn{chunk: chunk})
}

// Finish ends the input, and returns the last events. Its error is as that of [Grammar.Events].
func (p *EventParser) Finish() ([]Event, error) { return p.step(turn{isLast: true}) }

// Close gives up a parse that is not finished, and frees what it holds. It may be called more than once.
func (p *EventParser) Close() {
	if p.worker != nil {
		p.worker.stop()
		<-p.worker.done
	}
	if p.err == nil {
		p.err = ErrClosed
	}
}

func (p *EventParser) step(next turn) ([]Event, error) {
	if p.err != nil {
		return nil, p.err
	}
	if p.worker == nil {
		p.worker = startWorker(p.grammar, p.options)
		// A caller who forgets Close loses nothing for good.
		runtime.AddCleanup(p, func(stop stdcontext.CancelFunc) { stop() }, p.worker.stop)
	}
	events, isOver := p.worker.take(next)
	runtime.KeepAlive(p)
	if !isOver {
		return events, nil
	}
	p.err = p.worker.err
	p.Close()
	if p.worker.thrown != nil {
		panic(p.worker.thrown)
	}
	return events, p.worker.err
}

type turn struct {
	chunk  string
	isLast bool
}

// eventWorker lets a parse wait in the middle of a token. Its goroutine parses only while the caller waits
// for it. A coroutine of iter.Pull would be quicker, but ends the program if a caller has locked its thread.
type eventWorker struct {
	turns   chan turn
	results chan []Event
	stopped <-chan struct{}
	stop    stdcontext.CancelFunc
	done    chan struct{}

	// These belong to the goroutine until it is done.
	current   turn
	events    []Event
	lastCount int // of the events of the chunk before
	err       error
	thrown    any // a panic of a function of the grammar
}

func startWorker(g *grammar, options []Option) *eventWorker {
	ctx, stop := stdcontext.WithCancel(cmp.Or(g.config.with(options).cancel, stdcontext.Background()))
	w := &eventWorker{turns: make(chan turn), results: make(chan []Event, 1), stopped: ctx.Done(), stop: stop, done: make(chan struct{})}
	go func() {
		defer close(w.done)
		defer func() { w.thrown = recover() }()
		w.await()
		for e, err := range g.events(w, options) {
			if err != nil {
				w.err = err
			} else {
				w.add(e)
			}
		}
	}()
	return w
}

// add expects chunks to be alike. It doubles the room, since append would copy a long list many times.
func (w *eventWorker) add(e Event) {
	if count := len(w.events); count == cap(w.events) {
		w.events = slices.Grow(w.events, max(count, w.lastCount+w.lastCount/4, 1))
	}
	w.events = append(w.events, e)
}

// take hands a turn to the goroutine, and waits until that is used up.
func (w *eventWorker) take(next turn) (events []Event, isOver bool) {
	select {
	case w.turns <- next:
	case <-w.done:
	}
	select {
	case events = <-w.results:
		return events, false
	case <-w.done:
		// It may have been cancelled just after its answer.
		if len(w.results) > 0 {
			return <-w.results, false
		}
		return w.events, true
	}
}

func (w *eventWorker) await() (goesOn bool) {
	select {
	case w.current = <-w.turns:
		return true
	case <-w.stopped:
		return false
	}
}

// Read hands the events back once a chunk is used up, and waits for the next.
func (w *eventWorker) Read(into []byte) (int, error) {
	for w.current == (turn{}) {
		w.results <- w.events
		w.events, w.lastCount = nil, len(w.events)
		if !w.await() {
			return 0, ErrClosed
		}
	}
	if w.current.isLast {
		return 0, io.EOF
	}
	count := copy(into, w.current.chunk)
	w.current.chunk = w.current.chunk[count:]
	return count, nil
}
