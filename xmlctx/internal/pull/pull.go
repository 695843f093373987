// Package pull lets a caller take values one by one from a function that pushes them in batches.
//
// It is not iter.Pull, whose coroutine can only be stopped on the thread that made it if that was
// locked. A queue that is dropped is stopped from the collector's goroutine.
package pull

import (
	"cmp"
	"errors"
	"io"
	"runtime"
)

// Queue runs its producer in a goroutine, but only while Next waits for it. It may be dropped at any point.
type Queue[T any] struct {
	produce Producer[T]
	cleanup runtime.Cleanup
	wanted  chan struct{}
	results chan result[T]
	batch   []T
	err     error
}

// Producer may use a batch again once yield has returned. It returns its last one, so that nothing
// is left running for a caller that takes the last value and asks no further.
type Producer[T any] func(yield func([]T) error) (last []T, err error)

type result[T any] struct {
	batch    []T
	err      error
	panicked any
}

var errDropped = errors.New("the queue has been dropped")

// NewQueue returns the values of produce.
func NewQueue[T any](produce Producer[T]) *Queue[T] {
	return &Queue[T]{produce: produce}
}

// Next returns the next value. After the last it returns the producer's error, or io.EOF.
func (q *Queue[T]) Next() (value T, err error) {
	for len(q.batch) == 0 {
		if q.err != nil {
			return value, q.err
		}
		q.fill()
	}
	value, q.batch = q.batch[0], q.batch[1:]
	return value, nil
}

func (q *Queue[T]) fill() {
	if q.results == nil {
		q.wanted, q.results = make(chan struct{}), make(chan result[T], 1)
		q.cleanup = runtime.AddCleanup(q, func(wanted chan struct{}) { close(wanted) }, q.wanted)
		go run(q.produce, q.wanted, q.results)
	} else {
		q.wanted <- struct{}{}
	}
	got := <-q.results
	if q.batch, q.err = got.batch, got.err; q.err != nil {
		q.cleanup.Stop()
	}
	if got.panicked != nil {
		panic(got.panicked) // where the caller can recover it
	}
}

func run[T any](produce Producer[T], wanted <-chan struct{}, results chan<- result[T]) {
	last := result[T]{err: io.ErrUnexpectedEOF} // in case the producer ends its goroutine
	defer func() {
		last.panicked = recover()
		results <- last
	}()
	dropped := false
	last.batch, last.err = produce(func(batch []T) error {
		if !dropped {
			results <- result[T]{batch: batch}
			_, open := <-wanted
			dropped = !open
		}
		if dropped {
			return errDropped
		}
		return nil
	})
	last.err = cmp.Or(last.err, io.EOF)
}
