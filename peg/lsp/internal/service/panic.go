package service

import (
	"fmt"
	"runtime/debug"

	"github.com/atoll-peg/atoll/internal/report"
)

// Panic is the error for a function that panicked.
type Panic struct{ Message, Stack string }

func (p *Panic) Error() string { return p.Message }

// Guard calls work, and turns a panic into a [*Panic].
func Guard[T any](work func() (T, error)) (result T, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = &Panic{"panic: " + report.Escape(fmt.Sprint(value)), string(debug.Stack())}
		}
	}()
	return work()
}
