package grammartest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg"
)

// caseFile is a file of cases.
type caseFile struct {
	path  string
	data  []byte // as it is on disk
	text  string
	cases []*testCase
}

// readFiles reads the files that the paths name or hold, each once, and returns the first mistake of each.
func readFiles(paths []string, shared attributes) ([]*caseFile, error) {
	if len(paths) == 0 {
		return nil, errors.New("no file of cases is given")
	}
	w := walker{shared: shared, seen: map[string]bool{}}
	for _, path := range paths {
		before := w.reached
		if err := w.visit(path, true); err != nil {
			return nil, err
		}
		if w.reached == before {
			return nil, fmt.Errorf("%s has no files of cases", path)
		}
	}
	if len(w.mistakes) > 0 {
		return nil, w.mistakes
	}
	return w.files, nil
}

type walker struct {
	shared   attributes
	seen     map[string]bool // by the path without links, so that a circle of them ends
	reached  int             // how many files have been met, and folders again
	files    []*caseFile
	mistakes peg.ErrorList
}

func (w *walker) visit(path string, isNamed bool) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !isNamed && !info.IsDir() && !info.Mode().IsRegular(): // A pipe or a device may never end.
		return nil
	case !w.isNew(path):
		w.reached++
		return nil
	case !info.IsDir():
		w.reached++
		return w.read(path)
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasPrefix(name, ".") || strings.HasSuffix(name, "~") || strings.HasSuffix(name, ".peg") {
			continue
		}
		if err := w.visit(filepath.Join(path, entry.Name()), false); err != nil {
			return err
		}
	}
	return nil
}

func (w *walker) isNew(path string) bool {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	seen := w.seen[path]
	w.seen[path] = true
	return !seen
}

func (w *walker) read(path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	f := &caseFile{path: path, data: data}
	f.text, _ = textfile.Decode(data)
	var mistake *peg.Error
	if f.cases, mistake = readCases(path, f.text, w.shared); mistake != nil {
		w.mistakes = append(w.mistakes, mistake)
	}
	w.files = append(w.files, f)
	return nil
}

// save writes the results that have been updated, if there are any.
func (f *caseFile) save() error {
	var text strings.Builder
	copied := 0
	for _, c := range f.cases {
		if c.update != nil {
			text.WriteString(f.text[copied:c.result.Start])
			text.WriteString(c.before + strings.Join(append(c.update, c.comments...), c.lineEnd) + c.after)
			copied = c.result.End
		}
	}
	if copied == 0 {
		return nil
	}
	if string(textfile.EncodeLike(f.data, f.text)) != string(f.data) {
		return fmt.Errorf("cannot update %s: its UTF-16 is damaged", f.path)
	}
	return textfile.Replace(f.path, textfile.EncodeLike(f.data, text.String()+f.text[copied:]))
}
