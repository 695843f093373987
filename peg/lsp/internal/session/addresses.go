package session

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"go.lsp.dev/uri"
)

// pathOf returns the path of a file: URI, and "" for what is not on disk.
func pathOf(address string) string {
	parsed, err := uri.Parse(address)
	if err != nil || !hasScheme(address, "file") {
		return ""
	}
	return filepath.FromSlash(slashedPath(parsed, runtime.GOOS == "windows"))
}

func hasScheme(address, scheme string) bool {
	written, _, _ := strings.Cut(address, ":")
	return strings.EqualFold(written, scheme)
}

var ownHost = sync.OnceValue(func() string {
	name, _ := os.Hostname() // Without one, only "localhost" is this machine.
	return name
})

// slashedPath returns the absolute path in a URI with forward slashes, or "" if it has none.
func slashedPath(parsed uri.URI, onWindows bool) string {
	host, name := parsed.Authority(), parsed.Path()
	if onWindows {
		name = strings.ReplaceAll(name, `\`, "/")
		// Editors differ in the case of a drive's letter, and in the number of slashes before it.
		if onDrive := strings.TrimPrefix(host+name, "/"); startsWithDrive(onDrive) {
			host, name = "", "/"+onDrive
		}
	}
	isHere := host == "" || strings.EqualFold(host, "localhost") || strings.EqualFold(host, ownHost())
	switch {
	case !path.IsAbs(name):
		return ""
	case !onWindows && isHere:
		return path.Clean(name)
	case !onWindows:
		return ""
	case isHere && startsWithDrive(name[1:]):
		return strings.ToUpper(name[1:3]) + path.Clean("/"+name[3:])
	case host != "" || strings.HasPrefix(name, "//"): // a share
		return "/" + path.Clean("/"+host+name)
	default:
		return path.Clean(name)
	}
}

func startsWithDrive(name string) bool {
	return len(name) >= 2 && name[1] == ':' && 'a' <= name[0]|0x20 && name[0]|0x20 <= 'z'
}

// keyOf is the same for all spellings of an address.
func keyOf(address string) string { return cmp.Or(pathOf(address), address) }

// standInPath returns a path for a document that is not on disk, from which its imports start. No file has
// that path. It is in the folder that the address names, if there is one, and else in home.
func standInPath(address, home string) string {
	scheme, name, _ := strings.Cut(address, ":")
	if parsed, err := uri.Parse(address); err == nil {
		name = parsed.Path()
		if meant := filepath.FromSlash(slashedPath(parsed, runtime.GOOS == "windows")); meant != "" {
			home = filepath.Dir(meant)
		}
	}
	return filepath.Join(home, scheme+":"+filepath.Base(name))
}

// identify follows links, as far as the path exists.
func identify(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return filepath.Clean(path)
}
