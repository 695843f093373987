// Package watch reads files, and later tells whether they have changed. It asks the file system
// each time, which works on every kind of it, and whether or not a file is replaced as a whole.
package watch

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"
	"time"
)

const (
	// MaxFile bounds a grammar's file, since its path may be anything that somebody is typing.
	MaxFile = 16 << 20
	// coarsestClock is how long two writes may lie apart and still give a file the same time.
	coarsestClock = 2 * time.Second
)

// Files is the files that have been read. It is safe for concurrent use, and its zero value is ready.
type Files struct {
	mutex sync.Mutex
	seen  map[string]reading
}

type reading struct {
	when time.Time
	info fs.FileInfo
	data []byte
	err  error
}

func read(path string) (r reading) {
	r.when = time.Now()
	switch r.info, r.err = os.Stat(path); {
	case r.err != nil:
	case !r.info.Mode().IsRegular(): // A pipe or a device may never end.
		r.err = &fs.PathError{Op: "read", Path: path, Err: errors.New("not a regular file")}
	case r.info.Size() > MaxFile:
		r.err = &fs.PathError{Op: "read", Path: path, Err: fmt.Errorf("too large: the limit is %d bytes", MaxFile)}
	default:
		r.data, r.err = os.ReadFile(path)
	}
	return r
}

// Read returns a file's content, and remembers it, or that it could not be read.
func (f *Files) Read(path string) ([]byte, error) {
	r := read(path)
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.seen == nil {
		f.seen = map[string]reading{}
	}
	if _, known := f.seen[path]; !known { // Something may depend on the first reading.
		f.seen[path] = r
	}
	return r.data, r.err
}

// Forget starts afresh.
func (f *Files) Forget() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	clear(f.seen)
}

// Changed reports whether any file has changed since it was first read, or since the last call.
func (f *Files) Changed() (changed bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for path, was := range f.seen {
		if !was.holds(path) {
			now := read(path)
			f.seen[path] = now
			changed = changed || !bytes.Equal(was.data, now.data) || (was.err == nil) != (now.err == nil)
		}
	}
	return changed
}

// holds reports whether the file's attributes show that it is as it was.
func (r reading) holds(path string) bool {
	info, err := os.Stat(path)
	return err == nil && r.err == nil && os.SameFile(info, r.info) && info.Size() == r.info.Size() &&
		info.ModTime().Equal(r.info.ModTime()) && r.when.Sub(info.ModTime()).Abs() > coarsestClock
}
