package session

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/uri"

	"github.com/atoll-peg/atoll/internal/textfile"
	"github.com/atoll-peg/atoll/peg/lsp/internal/buffer"
	"github.com/atoll-peg/atoll/peg/lsp/internal/service"
	"github.com/atoll-peg/atoll/peg/lsp/internal/watch"
)

// files is what the editor has open, for every document to see.
type files struct {
	encoding buffer.Encoding
	mutex    sync.Mutex
	open     map[string]service.File // by identity
	folders  []string
}

func newFiles() *files { return &files{open: map[string]service.File{}} }

func (f *files) changeFolders(added, removed []folder) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	for _, changed := range slices.Concat(removed, added) {
		f.folders = slices.DeleteFunc(f.folders, func(path string) bool { return path == pathOf(changed.URI) })
	}
	for _, folder := range added {
		if path := pathOf(folder.URI); path != "" {
			f.folders = append(f.folders, path)
		}
	}
}

// locate returns the path of a document, and the identity under which others see it. They do not see one that
// is neither a file nor going to be one, such as an old version, which a rename could not change.
func (f *files) locate(address string) (path, identity string) {
	if path = pathOf(address); path != "" {
		return path, identify(path)
	}
	home, _ := os.Getwd() // Without one, imports are not found.
	f.mutex.Lock()
	if len(f.folders) > 0 {
		home = f.folders[0]
	}
	f.mutex.Unlock()
	if path = standInPath(address, home); hasScheme(address, "untitled") {
		identity = identify(path)
	}
	return path, identity
}

// set notes the text of an open file, or with nil that it is closed.
func (f *files) set(identity string, file *service.File) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	delete(f.open, identity)
	if file != nil && identity != "" {
		f.open[identity] = *file
	}
}

// workspace is the files as one document sees them. It remembers which it has read.
type workspace struct {
	*files
	disk      watch.Files
	read      sync.Map    // of identities
	hasListed atomic.Bool // the open files, so any that is opened matters
}

func (*workspace) Identify(path string) string { return identify(path) }

func (w *workspace) Read(path string) (*service.File, error) {
	identity := identify(path)
	w.read.Store(identity, true)
	w.mutex.Lock()
	file, isOpen := w.open[identity]
	w.mutex.Unlock()
	if isOpen {
		return &file, nil
	}
	data, err := w.disk.Read(path)
	if err != nil {
		return nil, err
	}
	text, _ := textfile.Decode(data)
	return &service.File{URI: string(uri.File(path)), Path: path, Text: buffer.New(text, w.encoding)}, nil
}

func (w *workspace) dependsOn(identity string) bool {
	_, found := w.read.Load(identity)
	return found || identity != "" && w.hasListed.Load()
}

func (w *workspace) forget() {
	w.read.Clear()
	w.hasListed.Store(false)
	w.disk.Forget()
}

func (w *workspace) Find(ctx context.Context, extension string, inFolders bool, beside ...string) (paths []string, err error) {
	w.hasListed.Store(true)
	w.mutex.Lock()
	for _, file := range w.open {
		paths = append(paths, file.Path)
	}
	folders := slices.Clone(w.folders)
	w.mutex.Unlock()
	slices.Sort(paths)

	// What cannot be listed is passed over, as the editor's own search would.
	search := func(folder string, deep bool) {
		_ = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil || name == ".":
			case entry.IsDir() && (!deep || strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
				return fs.SkipDir
			case !entry.IsDir() && filepath.Ext(name) == extension:
				paths = append(paths, filepath.Join(folder, filepath.FromSlash(name)))
			}
			return ctx.Err()
		})
	}
	if inFolders {
		for _, folder := range folders {
			search(folder, true)
		}
	}
	for _, path := range beside {
		if filepath.IsAbs(path) {
			search(filepath.Dir(path), false)
		}
	}
	return paths, ctx.Err()
}
