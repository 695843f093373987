package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/xmlctx"
)

// extraction is one run of the extract command.
type extraction struct {
	xmlFlags
	lists, fields []string
	format        string
	intactOnly    bool
	keepSpace     bool

	cmd     *cobra.Command
	table   table
	bar     *progress
	stopped chan struct{}
	printed chan []byte // buffers that can be used again
}

func newExtractCommand() *cobra.Command {
	x := new(extraction)
	x.cmd = &cobra.Command{
		Use:   "extract [flags] [FILE...]",
		Short: "Print the records of XML files, broken or not, as JSON Lines or CSV",
		Long: `Print the records of XML files, broken or not, as JSON Lines or CSV.

An attribute is "@name", a child is "name", and an element's own text is "#text".
An element with both text and children also has "#xml", its content in order.
A damaged record also has "#repairs". Damage outside records goes to standard error.
Files may be in any encoding, and gzipped. Repairs alone do not change the exit status.`,
		Example: `  atoll extract --record item feed.xml
  atoll extract --record item --format csv --field title --field price/@currency *.xml.gz
  atoll extract --record item --html description feed.xml
  atoll extract --record STMTTRN --sgml statement.ofx
  atoll extract --record answer --raw code < reply.txt`,
		RunE: func(_ *cobra.Command, args []string) error { return x.run(orStdin(args)) },
	}
	x.addTo(x.cmd)
	addChoiceFlag(x.cmd, &x.format, "format", "how to print the records", "json", "csv")
	flags := x.cmd.Flags()
	flags.StringSliceVar(&x.lists, "list", nil, "make `NAME` an array even where there is only one")
	flags.StringSliceVar(&x.fields, "field", nil, "a column of the CSV: a `PATH` such as price/@currency, or #repairs")
	flags.BoolVar(&x.keepSpace, "keep-space", false, "do not trim the white space around values")
	flags.BoolVar(&x.intactOnly, "intact-only", false, "leave out repaired records")
	return x.cmd
}

func (x *extraction) checkUsage(paths []string) error {
	switch first := slices.Index(paths, stdinArg); {
	case x.format == "csv" && len(x.fields) == 0:
		return usageError(x.cmd, errors.New("--format csv needs a --field for each column"))
	case x.format != "csv" && len(x.fields) > 0:
		return usageError(x.cmd, errors.New("--field needs --format csv"))
	case first >= 0 && slices.Contains(paths[first+1:], stdinArg):
		return usageError(x.cmd, errors.New("standard input can be read only once"))
	default:
		return x.check(x.cmd)
	}
}

// batch is what a worker has to say about its file, in this order.
type batch struct {
	results []byte
	message string
	err     error
}

const (
	batchSize = 64 << 10
	// batchesAhead bounds what is held for a file whose turn has not come.
	batchesAhead = 64
	maxWorkers   = 8
)

// run reads several files at once, and prints what they give in order.
func (x *extraction) run(paths []string) error {
	if err := x.checkUsage(paths); err != nil {
		return err
	}
	x.bar, x.stopped = newProgress(x.cmd, paths, x.quiet), make(chan struct{})
	x.printed = make(chan []byte, batchesAhead)
	defer close(x.stopped)
	defer x.bar.clear()
	if x.format == "csv" {
		x.table = table{fields: x.fields, terminal: isTerminal(x.cmd.OutOrStdout())}
		if err := x.print(x.table.appendHeader(nil)); err != nil {
			return err
		}
	}

	workers, started := min(runtime.GOMAXPROCS(0), maxWorkers), 0
	queues := make([]chan batch, len(paths))
	var status exitStatus
	for i, path := range paths {
		for ; started < min(i+workers, len(paths)); started++ {
			// The first file has no turn to wait for, and its buffers stay in the cache if it keeps in step.
			queues[started] = make(chan batch, min(started, 1)*batchesAhead)
			go (&worker{extraction: x, queue: queues[started]}).work(paths[started])
		}
		own, err := x.relay(queues[i], inputName(path))
		if status, queues[i] = max(status, own), nil; err != nil {
			return err
		}
		if x.strict && own == statusRejected {
			break
		}
	}
	if status != statusDone {
		return status
	}
	return nil
}

// relay prints one file's batches. Its error is one in writing.
func (x *extraction) relay(queue <-chan batch, name string) (status exitStatus, err error) {
	tick := time.NewTicker(progressInterval)
	defer tick.Stop()
	for {
		select {
		case <-tick.C:
			x.bar.draw()
		case b, more := <-queue:
			if err := x.print(b.results); err != nil || !more {
				return status, err
			}
			select {
			case x.printed <- b.results[:0]:
			default:
			}
			if b.message != "" {
				x.bar.clear()
				_, _ = io.WriteString(x.cmd.ErrOrStderr(), b.message) // there is nowhere left to report to
			}
			if b.err != nil {
				x.bar.clear()
				status = xmlFailure(x.cmd, name, b.err)
			}
		}
	}
}

func (x *extraction) print(results []byte) error {
	_, err := x.cmd.OutOrStdout().Write(results)
	if buffered, ok := x.cmd.OutOrStdout().(*output); ok && err == nil {
		return buffered.Flush()
	}
	return err
}

// worker reads one file.
type worker struct {
	*extraction
	queue chan<- batch
	file  io.Reader

	// On a pipe, a Read may still be waiting in another goroutine when the next record comes.
	lock    sync.Mutex
	results []byte
	reading bool
}

var errAbandoned = errors.New("the output is no longer wanted")

// send needs the lock.
func (w *worker) send(b batch) (wanted bool) {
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
		return true
	case <-w.stopped:
		return false
	}
}

func (w *worker) say(b batch) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.send(b)
}

// setReading lets the results so far out before a Read, because a pipe may keep that waiting.
func (w *worker) setReading(reading bool) (wanted bool) {
	w.lock.Lock()
	defer w.lock.Unlock()
	w.reading = reading
	return len(w.results) == 0 || w.send(batch{})
}

func (w *worker) Read(p []byte) (int, error) {
	defer w.setReading(false)
	if !w.setReading(true) {
		return 0, errAbandoned
	}
	return watchedReader{w.file, w.bar.add}.Read(p)
}

// Stat tells the reader that a regular file is worth waiting for.
func (w *worker) Stat() (fs.FileInfo, error) {
	if file, ok := w.file.(fs.File); ok {
		return file.Stat()
	}
	return nil, errors.ErrUnsupported
}

func (w *worker) work(path string) {
	defer close(w.queue)
	var err error
	if w.file = w.cmd.InOrStdin(); path == stdinArg {
		err = w.extract(stdinName)
	} else if file, failure := os.Open(path); failure == nil {
		w.file = file
		err = errors.Join(w.extract(path), file.Close())
	} else {
		err = failure
	}
	w.say(batch{err: err})
}

// add appends a record to the results.
func (w *worker) add(record *xmlctx.Record, found []bool) (wanted bool) {
	w.lock.Lock()
	if w.format == "csv" {
		w.results = w.table.appendRow(w.results, record, found)
	} else {
		w.results = append(record.AppendJSON(w.results, w.lists...), '\n')
	}
	wanted = len(w.results) < batchSize && !w.reading || w.send(batch{})
	w.lock.Unlock()
	return wanted
}

func (w *worker) extract(name string) error {
	notes := &repairNotes{flags: &w.xmlFlags, file: name, say: func(line string) { w.say(batch{message: line}) }}
	defer notes.finish()
	options := append(w.options(name, notes), xmlctx.WithGuess(func(record string) { notes.note(": taking <" + record + "> as the record (--record)") }))
	if w.keepSpace {
		options = append(options, xmlctx.WithKeepSpace())
	}
	left, found := 0, make([]bool, len(w.fields))
	listsRepairs := w.format == "csv" && !slices.Contains(w.fields, repairsField)
	for record, err := range xmlctx.Records(w, options...) {
		if err != nil {
			return err
		}
		if w.intactOnly && len(record.Repairs) > 0 {
			left++
			continue
		}
		for i := 0; listsRepairs && i < len(record.Repairs); i++ {
			notes.add(record.Repairs[i])
		}
		if !w.add(record, found) {
			return errAbandoned
		}
	}
	if left > 0 {
		notes.note(fmt.Sprintf(": repaired records left out: %d (--intact-only)", left))
	}
	for i, field := range w.fields {
		if !found[i] && field != repairsField {
			notes.note(": no record has the field " + field)
		}
	}
	return nil
}
