package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/archive"
)

// xmlInput is a file or standard input, which may hold several documents.
type xmlInput struct {
	name      string
	file      io.Reader
	isRegular bool
	// beforeRead, if set, is told whether a Read may have to wait. AfterRead is told how much any read has got.
	beforeRead func(mayWait bool) error
	afterRead  func(n int)
}

func inputName(path string) string {
	if path == stdinArg {
		return stdinName
	}
	return path
}

func (in *xmlInput) Read(p []byte) (n int, err error) {
	if in.beforeRead != nil {
		err = in.beforeRead(!in.isRegular)
	}
	if err == nil {
		n, err = in.file.Read(p)
	}
	in.afterRead(n)
	return n, err
}

// ReadAt is for a zip archive in a regular file.
func (in *xmlInput) ReadAt(p []byte, offset int64) (n int, err error) {
	file, ok := in.file.(io.ReaderAt)
	if !ok {
		return 0, errors.ErrUnsupported
	}
	n, err = file.ReadAt(p, offset)
	in.afterRead(n)
	return n, err
}

// Stat tells the reader that a regular file is worth waiting for.
func (in *xmlInput) Stat() (fs.FileInfo, error) {
	if file, ok := in.file.(fs.File); ok {
		return file.Stat()
	}
	return nil, errors.ErrUnsupported
}

// documentWork is what a command does with the documents of its inputs.
type documentWork struct {
	*xmlFlags
	bar  *progress
	read func(archive.Document, *repairNotes) error
	say  func(line string)
	// fail reports an error, and whether to go on.
	fail func(name string, err error) (goesOn bool)
}

// readPath opens in and does the work. A member of an archive that has no records is no failure, unless none has any.
func (w documentWork) readPath(cmd *cobra.Command, path string, in *xmlInput) {
	in.name, in.file = inputName(path), cmd.InOrStdin()
	if path != stdinArg {
		file, err := os.Open(path)
		if err != nil {
			w.fail(in.name, err)
			return
		}
		defer file.Close() //nolint:errcheck // it is only read
		in.file = file
	}
	if info, err := in.Stat(); err == nil {
		in.isRegular = info.Mode().IsRegular()
	}
	notXML, withoutRecords, auxiliary := w.newMemberList(), w.newMemberList(), w.newMemberList()
	var none *xmlctx.NoRecordsError
	documents, whole := 0, &repairNotes{flags: w.xmlFlags, file: in.name, say: w.say}
	warnings := archive.WithWarnings(func(message string) { whole.note(": " + message) })
	options := []archive.Option{archive.WithSkipped(notXML.add), warnings}
	if w.skipsAuxiliary {
		options = append(options, archive.WithMainContent(auxiliary.add))
	}
	for doc, err := range archive.Documents(in, in.name, options...) {
		name := in.name
		if doc.IsPacked {
			w.bar.packed.Store(true)
		}
		if err == nil {
			notes := &repairNotes{flags: w.xmlFlags, file: doc.Name, say: w.say}
			name, err, documents = doc.Name, w.read(doc, notes), documents+1
			notes.finish()
			if err == nil {
				w.unmatched.add(notes.unmatched)
			}
		}
		if own, ok := errors.AsType[*xmlctx.NoRecordsError](err); ok && doc.IsMember {
			withoutRecords.add(name)
			none = withNamesOf(none, own)
		} else if err != nil && !w.fail(name, err) {
			return
		}
	}
	notXML.report(whole, "members that are not XML")
	auxiliary.report(whole, "members beside the main content, which are read only with --record")
	if none != nil && withoutRecords.count == documents {
		w.fail(in.name, none)
	} else {
		withoutRecords.report(whole, "members with no records")
	}
}

// withNamesOf adds the elements of another member. The two take turns, since only the first are shown.
func withNamesOf(all, own *xmlctx.NoRecordsError) *xmlctx.NoRecordsError {
	if all == nil {
		return own
	}
	const kept = 1000
	var seen []string
	has := map[string]bool{}
	for i := 0; i < max(len(all.Seen), len(own.Seen)) && len(seen) < kept; i++ {
		for _, names := range [][]string{all.Seen, own.Seen} {
			if i < len(names) && !has[names[i]] {
				seen, has[names[i]] = append(seen, names[i]), true
			}
		}
	}
	all.Seen = seen
	return all
}

// memberList is the first few of what may be thousands.
type memberList struct {
	first         []string
	count, listed int
}

func (f *xmlFlags) newMemberList() *memberList {
	if f.verbose {
		return &memberList{listed: math.MaxInt}
	}
	return &memberList{listed: 5}
}

func (l *memberList) add(name string) {
	l.count++
	if l.count <= l.listed {
		l.first = append(l.first, name)
	}
}

func (l *memberList) report(notes *repairNotes, what string) {
	names := make([]string, len(l.first))
	for i, name := range l.first {
		names[i] = strings.TrimPrefix(name, notes.file+"/")
	}
	if more := l.count - len(names); more > 0 {
		names = append(names, fmt.Sprintf("and %d more (--verbose)", more))
	}
	if l.count > 0 {
		notes.note(": " + what + ": " + strings.Join(names, ", "))
	}
}

// inTurn reads the documents of files one after another, with a progress bar, and returns the worst status.
func (f *xmlFlags) inTurn(cmd *cobra.Command, paths []string, stopsAtFailure bool, read func(archive.Document, *repairNotes) error) (worst exitStatus) {
	bar := newProgress(cmd, paths, f.quiet)
	defer bar.clear()
	say := func(line string) {
		bar.clear()
		_, _ = io.WriteString(cmd.ErrOrStderr(), line) // there is nowhere left to report to
	}
	work := documentWork{xmlFlags: f, bar: bar, read: read, say: say, fail: func(name string, err error) bool {
		if _, writeErr := cmd.OutOrStdout().Write(nil); writeErr != nil {
			worst = statusTrouble // run reports it
			return false
		}
		bar.clear()
		worst = max(worst, xmlFailure(cmd, name, err))
		return !stopsAtFailure
	}}
	for i := 0; i < len(paths) && (!stopsAtFailure || worst == statusDone); i++ {
		work.readPath(cmd, paths[i], &xmlInput{afterRead: func(n int) { bar.add(n); bar.draw() }})
	}
	bar.clear()
	f.unmatched.warn(cmd)
	return worst
}
