package xmlctx

import (
	"io"

	"github.com/atoll-peg/atoll/xmlctx/internal/ahead"
)

// This file runs the pipeline on a goroutine of its own, for WithReadAhead.

// batchSize is how much is read between two hand-overs. Waking a goroutine costs as much as reading some kilobytes.
const batchSize = 128 << 10

// event is a record, or else a call of one of the caller's functions.
type event struct {
	record *Record
	call   func()
}

// runAhead is run for input that does not pause. All of the caller's functions but Read stay on its goroutine.
func (p *pipeline) runAhead(r io.Reader) error {
	yield, onRepair, onGuess := p.yield, p.onRepair, p.onGuess
	return ahead.Run(func(events *ahead.Batcher[event]) error {
		due := int64(batchSize)
		sendIfDue := func() (wanted bool) {
			progress := p.reader.Progress()
			if progress < due {
				return true
			}
			due = progress + batchSize
			return events.Send()
		}
		p.yield = func(record *Record) bool {
			events.Add(event{record: record})
			return sendIfDue()
		}
		p.onRepair = func(repair Repair) { events.Add(event{call: func() { onRepair(repair) }}) }
		p.onGuess = func(name string) { events.Add(event{call: func() { onGuess(name) }}) }
		if warn := p.onWarning; warn != nil {
			p.onWarning = func(message string) { events.Add(event{call: func() { warn(message) }}) }
		}
		if unmatched := p.onUnmatched; unmatched != nil {
			p.onUnmatched = func(option, name string) { events.Add(event{call: func() { unmatched(option, name) }}) }
		}
		// A long stretch without records must not hold back those before it, or a caller that has stopped.
		p.beforeRead = func() error {
			if !sendIfDue() {
				return errStopped
			}
			return nil
		}
		return p.run(r, false)
	}, func(e event) bool {
		if e.record == nil {
			e.call()
			return true
		}
		return yield(e.record)
	})
}
