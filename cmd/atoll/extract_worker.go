package main

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
	"github.com/atoll-peg/atoll/xmlctx/query"
)

// worker reads one file.
type worker struct {
	*extraction
	queue chan<- batch

	// On a pipe, a Read may still be waiting in another goroutine when the next record comes.
	lock    sync.Mutex
	results []byte
	reading bool // only reads change it, and they come one at a time

	unflushed int // how much has been read since the results were last let out
}

var errAbandoned = errors.New("the output is no longer wanted")

// send needs the lock.
func (w *worker) send(b batch) error {
	if len(w.results) > 0 {
		b.results = w.results
		select {
		case w.results = <-w.printed:
		default:
			w.results = make([]byte, 0, cap(b.results))
		}
	}
	select {
	case w.queue <- b:
		return nil
	case <-w.stopped:
		return errAbandoned
	}
}

func (w *worker) say(b batch) (wanted bool) {
	w.lock.Lock()
	defer w.lock.Unlock()
	return w.send(b) == nil
}

// flushEvery is how much of a regular file may be read while a few results wait for others to fill their batch.
const flushEvery = 4 << 20

// beforeRead lets the results out, because a pipe may keep the Read waiting.
func (w *worker) beforeRead(mayWait bool) error {
	if !mayWait && w.unflushed < flushEvery {
		return nil
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	w.reading, w.unflushed = mayWait, 0
	if len(w.results) == 0 {
		return nil
	}
	return w.send(batch{})
}

// afterRead takes no lock for a regular file, so that reading ahead does not wait for printing.
func (w *worker) afterRead(n int) {
	w.bar.add(n)
	w.unflushed += n
	if w.reading {
		w.lock.Lock()
		defer w.lock.Unlock()
		w.reading = false
	}
}

func (w *worker) work(path string) {
	defer close(w.queue)
	documentWork{
		xmlFlags: &w.xmlFlags, bar: w.bar, read: w.extract,
		say:  func(line string) { w.say(batch{message: line}) },
		fail: func(name string, err error) bool { return w.say(batch{failed: name, err: err}) && !w.strict },
	}.readPath(w.cmd, path, &xmlInput{beforeRead: w.beforeRead, afterRead: w.afterRead})
	w.say(batch{})
}

// add appends a row to the results.
func (w *worker) add(row query.Row) (err error) {
	if w.table != nil {
		return w.table.Add(row.Record)
	}
	w.lock.Lock()
	switch w.format {
	case "csv":
		w.results = w.appendCSV(w.results, row.Cells())
	case "xml":
		w.results = append(row.Record.AppendXML(w.results), '\n')
	default:
		w.results = append(row.AppendJSON(w.results, w.lists...), '\n')
	}
	if len(w.results) >= batchSize || w.reading {
		err = w.send(batch{})
	}
	w.lock.Unlock()
	return err
}

func (w *worker) extract(doc archive.Document, notes *repairNotes) error {
	warn := func(message string) { notes.warn(": " + message) }
	q, err := w.compile(warn)
	if err != nil {
		return err
	}
	options := append(w.options(notes), xmlctx.WithGuess(func(record string) { notes.note(": taking <" + record + "> as the record (--record)") }))
	options = append(append(options, xmlctx.WithWarnings(warn)), w.readingOptions()...)
	left, listsRepairs := 0, w.format != "json" && !slices.Contains(q.Names(), "#repairs")
	for row, err := range q.Rows(doc.Content, options...) {
		if err != nil {
			return err
		}
		repairs := row.Record.Repairs
		notes.suggestSGML(row.Record)
		if w.intactOnly && len(repairs) > 0 {
			left++
			continue
		}
		for i := 0; listsRepairs && i < len(repairs); i++ {
			notes.add(repairs[i])
		}
		if err := w.add(row); err != nil {
			return err
		}
	}
	if left > 0 {
		notes.note(fmt.Sprintf(": repaired records left out: %d (--intact-only)", left))
	}
	return nil
}
