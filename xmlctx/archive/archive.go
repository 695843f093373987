// Package archive finds the XML in compressed files and in archives, for package xmlctx to read.
//
// It knows gzip, bzip2, xz, zstd, zip and tar by their first bytes. It all streams, and nothing is
// extracted to a file. Only a zip archive that cannot be read at random, as on a pipe, is first copied
// to a temporary file, because its list of members is at its end.
package archive

import (
	"bytes"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
)

// Document is a whole input, or an XML member of an archive.
type Document struct {
	// Name is that of the input, and for a member also "/" and its path.
	Name     string
	IsMember bool
	// IsPacked says that it is a member, or was compressed, and so may be far larger than the input.
	IsPacked bool
	// IsAuxiliary says that it is a part of an office file other than its main content, such as its styles or settings.
	IsAuxiliary bool
	// Content is decompressed, and lasts until the next document. If the compressed data is cut off,
	// package xmlctx reads it as far as it goes, and reports that as a repair.
	Content io.Reader
}

// Option changes how documents are found.
type Option func(*finder)

// WithSkipped calls skipped with the name of each member that is not XML.
func WithSkipped(skipped func(name string)) Option { return func(f *finder) { f.skipped = skipped } }

// WithWarnings calls warn about what else is left out: a link in an archive, or data beside one.
func WithWarnings(warn func(message string)) Option { return func(f *finder) { f.warn = warn } }

type finder struct {
	warn     func(message string)
	name     string
	skipped  func(name string)
	yield    func(Document, error) bool
	found    bool
	isOffice bool
}

// Documents yields each XML member of an archive, in order. Archives of one kind may follow each other.
// Any other input is one document.
//
// A member that cannot be read fails when its Content is read, and the rest still follow. An error
// about the archive as a whole is the last thing yielded. If it has no XML, that wraps [xmlctx.ErrNotXML].
func Documents(r io.Reader, name string, options ...Option) iter.Seq2[Document, error] {
	return func(yield func(Document, error) bool) {
		f := &finder{name: name, yield: yield}
		for _, option := range options {
			option(f)
		}
		var err error
		switch in := transcode.Unpack(r, compressions...); {
		case isZip(r, in):
			err = f.readZip(r, in)
		case isTar(func(size int) []byte { start, _ := in.Peek(size); return start }):
			err = f.readTar(in)
		default:
			yield(Document{Name: name, IsPacked: in.WasCompressed, Content: in}, nil)
			return
		}
		if err == nil && !f.found {
			err = fmt.Errorf("%w, but an archive with no XML in it", xmlctx.ErrNotXML)
		}
		if err != nil && f.yield != nil {
			yield(Document{}, err)
		}
	}
}

// offer yields a member if it is XML, and reports whether more are wanted.
func (f *finder) offer(member string, content io.Reader, mayPause bool) bool {
	name, in := f.name+"/"+strings.TrimPrefix(member, "./"), transcode.Unpack(content, compressions...)
	in.MayPause = mayPause
	if !isXML(member, in) {
		if f.skipped != nil {
			f.skipped(name)
		}
		return true
	}
	f.found = true
	if !f.yield(Document{Name: name, IsMember: true, IsPacked: true, IsAuxiliary: f.isOffice && !isOfficeContent(member), Content: in}, nil) {
		f.yield = nil
	}
	return f.yield != nil
}

func (f *finder) leaveOut(what string) {
	if f.warn != nil {
		f.warn(what + "; left out")
	}
}

// xmlExtensions mark a member as XML even if it starts with junk.
var xmlExtensions = []string{".xml", ".rss", ".atom", ".ofx", ".qfx"}

// isXML is also true of a member that cannot be read, so that the failure is reported.
func isXML(name string, in *transcode.Unpacked) bool {
	const appleDouble = "\x00\x05" // the attributes that macOS stores beside each file, as "._data.xml"
	start, failed := in.Peek(1 << 10)
	if bytes.HasPrefix(start, []byte(appleDouble)) {
		return false
	}
	extension := strings.ToLower(path.Ext(name))
	if in.WasCompressed {
		extension = strings.ToLower(path.Ext(strings.TrimSuffix(name, path.Ext(name))))
	}
	// Without its zeros and its byte-order mark, the start of UTF-16 is ASCII too.
	start = bytes.ReplaceAll(start, []byte{0}, nil)
	for len(start) > 0 && strings.IndexByte("\xEF\xBB\xBF\xFE\xFF \t\r\n", start[0]) >= 0 {
		start = start[1:]
	}
	switch {
	case failed, slices.Contains(xmlExtensions, extension), bytes.HasPrefix(start, []byte("<?xml")), bytes.HasPrefix(start, []byte("OFXHEADER")):
		return true
	case extension == ".html" || extension == ".htm":
		return bytes.Contains(start, []byte("http://www.w3.org/1999/xhtml"))
	default:
		return bytes.HasPrefix(start, []byte("<")) && !slices.Contains([]string{".md", ".php"}, extension)
	}
}
