// Package ahead runs a producer of values on another goroutine, a few batches ahead of their consumer.
package ahead

import "io"

// waiting is how many batches may lie between the two. It lets each side ride out a pause of the other.
const waiting = 4

// Batcher collects the values of a producer.
type Batcher[T any] struct {
	batch   []T
	batches chan []T
	stopped chan struct{}
}

// Add adds a value to the batch.
func (b *Batcher[T]) Add(value T) { b.batch = append(b.batch, value) }

// Send passes on the batch, and reports whether more values are wanted. If not, the producer must return.
func (b *Batcher[T]) Send() (wanted bool) {
	select {
	case <-b.stopped:
		return false
	default:
	}
	if len(b.batch) > 0 {
		b.batches <- b.batch
		b.batch = make([]T, 0, len(b.batch)+len(b.batch)/8)
	}
	return true
}

// Run gives each value to consume, until that returns false. Otherwise it returns the producer's error.
// However it ends, the producer has returned by then.
func Run[T any](produce func(*Batcher[T]) error, consume func(T) bool) error {
	b := &Batcher[T]{batches: make(chan []T, waiting), stopped: make(chan struct{})}
	var panicked any
	err := io.ErrUnexpectedEOF // in case the producer ends its goroutine
	go func() {
		defer func() {
			panicked = recover()
			b.Send()
			close(b.batches)
		}()
		err = produce(b)
	}()
	defer func() {
		close(b.stopped)
		for range b.batches {
			continue
		}
	}()
	for batch := range b.batches {
		for _, value := range batch {
			if !consume(value) {
				return nil
			}
		}
	}
	if panicked != nil {
		panic(panicked) // where the caller can recover it
	}
	return err
}
