package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/query"
)

// extraction is one run of the extract command.
type extraction struct {
	xmlFlags
	lists, keys, fields, conditions           []string
	format                                    string
	intactOnly, keepSpace, nested, noPrefixes bool
	csv                                       query.CSV
	delimiter                                 rune // 0 unless it is given

	cmd      *cobra.Command
	table    *query.Table // nil unless the columns are found from the records
	terminal bool
	// spareCores says that each worker can have a second core, on which to read ahead.
	spareCores bool
	bar        *progress
	stopped    chan struct{}
	printed    chan []byte // buffers that can be used again
}

func newExtractCommand() *cobra.Command {
	x := new(extraction)
	x.cmd = &cobra.Command{
		Use:   "extract [flags] [FILE...]",
		Short: "Print the records of XML files, broken or not, as JSON Lines, CSV or XML",
		Long: `Print the records of XML files, broken or not, as JSON Lines, CSV or XML.

An attribute is "@name", a child is "name", and an element's own text is "#text".
An element with both text and children also has "#xml", its content in order.
A damaged record also has "#repairs". Damage outside records goes to standard error.
Files may be in any encoding, compressed, or archives. Repairs alone do not change the exit status.

An EXPR is a path such as price/@currency, or XPath 1.0 at the record. It sees the record, and
its ancestors with what they have held so far. #file, #line and #repairs are fields too.
Without --field, CSV has a column for each path that has a value.`,
		Example: `  atoll extract --record item feed.xml
  atoll extract --record item --format csv --field title --field price/@currency *.xml.gz
  atoll extract --record testcase --where failure --field suite=../@name,test=@name reports.zip
  atoll extract --record channel/item --format csv feed.xml
  atoll extract --record item --html description feed.xml
  atoll extract --record Event --key Data=@Name --format csv events.xml
  atoll extract --record '/dblp/*' --where 'year = 2020' --format xml dblp.xml.gz
  atoll extract --record STMTTRN --sgml statement.ofx
  atoll extract --record answer --raw code < reply.txt`,
		RunE: func(_ *cobra.Command, args []string) error { return x.run(orStdin(args)) },
	}
	x.addTo(x.cmd)
	addChoiceFlag(x.cmd, &x.format, "format", "how to print the records", "json", "csv", "xml")
	flags := x.cmd.Flags()
	flags.StringSliceVar(&x.lists, "list", nil, "make the elements at `PATH`, or that field, an array even where there is only one")
	flags.StringArrayVar(&x.keys, "key", nil, "for `NAME=PATH`, make the elements NAME one object, keyed by their values at PATH")
	flags.BoolVar(&x.noPrefixes, "no-prefixes", false, "drop the prefixes of names in keys, columns and queries")
	flags.Var((*delimiterFlag)(&x.delimiter), "delimiter", `the character between the cells of CSV, or "tab" (default ",")`)
	flags.StringArrayVar(&x.fields, "field", nil, "a column or a key, as `[NAME=]EXPR`; commas separate several")
	flags.StringArrayVar(&x.conditions, "where", nil, "print only the records for which `EXPR` is true")
	flags.BoolVar(&x.nested, "nested", false, "also print the records inside records")
	flags.BoolVar(&x.csv.Verbatim, "verbatim", false, "put no ' before CSV cells that look like formulas")
	flags.BoolVar(&x.keepSpace, "keep-space", false, "do not trim the white space around values")
	flags.BoolVar(&x.intactOnly, "intact-only", false, "leave out repaired records")
	return x.cmd
}

func (x *extraction) compile(warn func(string)) (*query.Query, error) {
	q, err := query.Compile(query.Fields(x.fields...), query.Where(x.conditions...), query.WithWarnings(warn))
	if placed, ok := errors.AsType[*peg.Error](err); ok {
		placed.File = strings.NewReplacer("field", "--field", "condition", "--where").Replace(placed.File)
	}
	return q, err
}

// fieldNames finds wrong usage before any file is read.
func (x *extraction) fieldNames() ([]string, error) {
	q, err := x.compile(nil)
	if err != nil {
		return nil, err
	}
	names := q.Names()
	for i, name := range names {
		if x.format == "json" && slices.Contains(names[:i], name) {
			return nil, usageError(x.cmd, fmt.Errorf("two fields are called %q", name))
		}
	}
	for _, list := range x.lists {
		if len(names) > 0 && !q.HasField(list) {
			_, _ = io.WriteString(x.cmd.ErrOrStderr(), "atoll: --list "+report.Escape(list)+" matches no field\n") // there is nowhere left to report to
		}
	}
	return names, nil
}

var keyFlag = regexp.MustCompile(`^[^=@\[\]()]+=([^=@\[\]()]+/)?@?[^=@\[\]()/#]+$`)

func (x *extraction) checkShape() error {
	for _, key := range x.keys {
		if _, path, _ := strings.Cut(key, "="); !keyFlag.MatchString(key) || path == "." || strings.Contains(path, "..") {
			return fmt.Errorf("got --key %q, want a name and the path to an attribute or a child, as in Data=@Name or property=key", key)
		}
	}
	switch {
	case x.delimiter != 0 && x.format != "csv":
		return errors.New("--delimiter needs --format csv")
	case x.format == "xml" && len(x.fields) > 0:
		return errors.New("--format xml prints whole records, and takes no --field")
	}
	return nil
}

// readingOptions are those beyond what every command has.
func (x *extraction) readingOptions() (options []xmlctx.Option) {
	for _, given := range []struct {
		isSet  bool
		option xmlctx.Option
	}{
		{x.keepSpace, xmlctx.WithKeepSpace()}, {x.nested, xmlctx.WithNested()}, {x.spareCores, xmlctx.WithReadAhead()},
		{x.noPrefixes, xmlctx.WithoutPrefixes()}, {len(x.fields) == 0, xmlctx.WithList(x.lists...)},
	} {
		if given.isSet {
			options = append(options, given.option)
		}
	}
	for _, key := range x.keys {
		name, path, _ := strings.Cut(key, "=")
		options = append(options, xmlctx.WithKey(name, path))
	}
	return options
}

// batch is what a worker has to say about its file, in this order.
type batch struct {
	results []byte
	message string
	failed  string // the name of the document, if there is an error
	err     error
}

const (
	batchSize = 64 << 10
	// batchesAhead bounds what is held for a file whose turn has not come.
	batchesAhead = 64
	maxWorkers   = 8
	// ballastSize is added to the heap, and never touched. With little else alive, the collector would run
	// after each megabyte of input. A higher GOGC would cost much more memory where records are large.
	ballastSize = 8 << 20
)

func (x *extraction) run(paths []string) error {
	if err := x.check(x.cmd, paths); err != nil {
		return err
	}
	if err := x.checkShape(); err != nil {
		return usageError(x.cmd, err)
	}
	names, err := x.fieldNames()
	if err != nil {
		return err
	}
	x.bar, x.stopped = newProgress(x.cmd, paths, x.quiet), make(chan struct{})
	x.printed, x.terminal = make(chan []byte, batchesAhead), isTerminal(x.cmd.OutOrStdout())
	defer runtime.KeepAlive(make([]byte, ballastSize))
	defer close(x.stopped)
	defer x.unmatched.warn(x.cmd)
	defer x.bar.clear()
	x.skipsAuxiliary = len(x.records) == 0
	var head, foot []byte
	switch {
	case x.format == "csv" && len(names) == 0:
		return x.runToTable(paths)
	case x.format == "csv":
		head = x.appendCSV(nil, names)
	case x.format == "xml":
		head, foot = []byte(`<?xml version="1.0" encoding="UTF-8"?>`+"\n<records>\n"), []byte("</records>\n")
	}
	if err := x.printFrame(head); err != nil {
		return err
	}
	status, err := x.readAll(paths, min(runtime.GOMAXPROCS(0), maxWorkers))
	return cmp.Or(err, x.printFrame(foot), status.asError())
}

// runToTable reads one file at a time, because the order of the records decides that of the columns.
func (x *extraction) runToTable(paths []string) error {
	x.table = new(query.Table)
	defer x.table.Close() //nolint:errcheck // it has been read by then
	status, err := x.readAll(paths, 1)
	x.bar.clear()
	if err != nil || len(x.table.Names()) == 0 {
		if status == statusDone && !x.quiet {
			_, _ = io.WriteString(x.cmd.ErrOrStderr(), "atoll: the table has no columns, since no record with a value was chosen\n") // there is nowhere left to report to
		}
		return cmp.Or(err, status.asError())
	}
	out := x.appendCSV(nil, x.table.Names())
	for cells, err := range x.table.Rows() {
		if err == nil && len(out) >= batchSize {
			out, err = out[:0], x.print(out)
		}
		if err != nil {
			return err
		}
		out = x.appendCSV(out, cells)
	}
	return cmp.Or(x.print(out), status.asError())
}

// appendCSV may change the cells.
func (x *extraction) appendCSV(out []byte, cells []string) []byte {
	for i := 0; x.terminal && i < len(cells); i++ {
		cells[i] = report.Escape(cells[i])
	}
	return x.csv.AppendDelimited(out, cells, cmp.Or(x.delimiter, ','))
}

// readAll reads several files at once, and prints what they give in order. Its error is one in writing.
func (x *extraction) readAll(paths []string, workers int) (status exitStatus, _ error) {
	started := 0
	x.spareCores = 2*min(workers, len(paths)) <= runtime.GOMAXPROCS(0)
	queues := make([]chan batch, len(paths))
	for i := range paths {
		for ; started < min(i+workers, len(paths)); started++ {
			// The first file has no turn to wait for, and its buffers stay in the cache if it keeps in step.
			queues[started] = make(chan batch, min(started, 1)*batchesAhead)
			go (&worker{extraction: x, queue: queues[started]}).work(paths[started])
		}
		own, err := x.relay(queues[i])
		status, queues[i] = max(status, own), nil
		if err != nil {
			return status, err
		}
		if x.strict && own == statusRejected {
			break
		}
	}
	return status, nil
}

// relay prints one file's batches. Its error is one in writing.
func (x *extraction) relay(queue <-chan batch) (status exitStatus, err error) {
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
				status = max(status, xmlFailure(x.cmd, b.failed, b.err))
			}
		}
	}
}

// printFrame is for what a format has before or after its records, if anything.
func (x *extraction) printFrame(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	return x.print(text)
}

func (x *extraction) print(results []byte) error {
	if x.terminal && x.format == "json" {
		results = escapeJSON(results)
	} else if x.terminal && x.format == "xml" {
		results = escapeXML(results)
	}
	_, err := x.cmd.OutOrStdout().Write(results)
	if buffered, ok := x.cmd.OutOrStdout().(*output); ok && err == nil {
		return buffered.Flush()
	}
	return err
}
