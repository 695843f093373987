package combinators

import (
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
)

// Queue holds values that are taken in the order in which they came, as the closers of several
// heredocs on one line are. It is made of properties, so it follows backtracking and the memo.
type Queue[T any] struct {
	// Values are pushed on added, and move to due, in reverse, when that is empty.
	added, due *context.Stack[T]
}

// NewQueue returns a queue, which is empty at the start of each parse. Traces show it as two
// stacks: under its name the values that were added last, and as "due" the oldest ones, with the next on top.
func NewQueue[T any](name string) *Queue[T] {
	return &Queue[T]{context.NewStack[T](name), context.NewStack[T](name + " (due)")}
}

// Enqueue matches p, and adds its value to the end of a queue.
func Enqueue[T any](queue *Queue[T], p peg.Parser[T]) peg.Parser[T] {
	if queue == nil {
		return misuse[T](nilProperty)
	}
	return using("QUEUE", queue.added, p, func(c *context.Context, v T, _ int) (T, bool) {
		queue.added.Push(c, v)
		return v, true
	})
}

// Dequeue matches nothing, and removes the oldest value of a queue, which is its own value.
// It fails if the queue is empty.
func Dequeue[T any](queue *Queue[T]) peg.Parser[T] {
	if queue == nil {
		return misuse[T](nilProperty)
	}
	return Local(Func("DEQUEUE", func(c *context.Context) (T, bool) {
		if _, isDue := queue.due.Top(c); !isDue {
			for v, ok := queue.added.Pop(c); ok; v, ok = queue.added.Pop(c) {
				queue.due.Push(c, v)
			}
		}
		oldest, ok := queue.due.Pop(c)
		if !ok {
			c.Report(context.Failure{Offset: c.Offset(), Cause: report.EmptyQueue})
		}
		return oldest, ok
	}, inPlace))
}
