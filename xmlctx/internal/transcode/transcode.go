// Package transcode turns the bytes of an XML stream, compressed or not, into UTF-8. Each document
// in the stream has its own encoding.
//
// Input that is meant to be UTF-8 passes unchanged, with its bad bytes. In other encodings, what
// cannot be decoded becomes one bad byte. Either way the scanner finds the place and reports it.
package transcode

import (
	"bufio"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
)

// Note is something found out about the bytes. Its offset is one in the output.
// A note with no kind only ends a guess.
type Note struct {
	fault.Fault
	// Guess says that the text beyond ASCII rests on a guess, from here to the next note.
	Guess bool
}

// Reader yields UTF-8.
type Reader struct {
	// IsProse says that a declaration after the start is only quoted, and so changes no encoding. Set it before reading.
	IsProse bool

	bytes    *textBytes
	docs     splitter
	named    string
	literal  bool
	current  io.Reader // the text of one document
	buffered *bufio.Reader
	root     rootReader // of a document in a legacy encoding
	offset   int
	notes    []Note
	guessing bool
	last     statement
}

// NewReader detects the encodings of src, unless one is named. If literal is set, it takes a
// declaration at its word wherever the bytes allow that. It reads nothing yet.
func NewReader(src io.Reader, named string, literal bool) (*Reader, error) {
	r := &Reader{bytes: &textBytes{src: src}, named: named, literal: literal}
	r.docs.src = r.bytes
	if named == "" {
		return r, nil
	}
	_, err := Lookup(named)
	return r, err
}

// TakeNotes returns the notes made since the last call.
func (r *Reader) TakeNotes() (notes []Note) {
	notes, r.notes = r.notes, nil
	return notes
}

func (r *Reader) note(kind *fault.Kind, guess bool, words ...string) {
	r.notes, r.guessing = append(r.notes, Note{kind.At(r.offset, words...), guess}), guess
}

func (r *Reader) Read(p []byte) (n int, err error) {
	for {
		if r.current == nil {
			r.current = r.startDocument()
		}
		n, err = r.current.Read(p)
		r.offset += n
		if !isEnd(err) {
			return n, err
		}
		if r.root.ended {
			r.current = r.judged(r.last.label, r.last.encoding, true)
			if n > 0 {
				return n, nil
			}
			continue
		}
		if !r.docs.atNext {
			if r.bytes.flaw != nil {
				r.note(r.bytes.flaw, r.guessing)
				r.bytes.flaw = nil
			}
			return n, err
		}
		r.current = nil
		if n > 0 {
			return n, nil
		}
	}
}

// isEnd is not errors.Is, because an error that wraps io.EOF says that something went wrong.
func isEnd(err error) bool { return err == io.EOF } //nolint:errorlint // see above

func (r *Reader) endGuess() {
	if r.guessing {
		r.notes, r.guessing = append(r.notes, Note{Fault: fault.Fault{Offset: r.offset}}), false
	}
}

func (r *Reader) startDocument() io.Reader {
	r.endGuess()
	shown := sniff(r.docs.peek(sniffSize))
	if r.named != "" {
		return decode(&r.docs.peeker, r.namedEncoding(shown))
	}
	header := headerOf(&r.docs.peeker, shown)
	label, declared := r.stated(header)
	r.docs.begin(shown, header, (label == "" || declared == unicode.UTF8) && shown == nil)
	if r.IsProse {
		r.docs.signs = nil
	}
	switch {
	case shown == charmap.CodePage037:
		return r.followEBCDIC(label, declared)
	case shown != nil:
		if label != "" && !agrees(declared, shown) {
			r.note(fault.WrongEncoding, false, label, "its first bytes show")
		}
		return decode(&r.docs, shown)
	case label == "" || declared == unicode.UTF8:
	case declared == nil:
		r.note(fault.UnknownEncoding, true, label, "UTF-8")
	case unitSize(declared) > 1 || isEBCDIC(declared):
		r.note(fault.WrongEncoding, false, label, "UTF-8")
	case r.literal && declared != ascii, isMadeOfASCII(declared):
		return decode(&r.docs, declared)
	default:
		return r.judged(label, declared, false)
	}
	return &r.docs
}

// judged reads up to the end of the next root. Inherited says that the declaration is an earlier document's.
func (r *Reader) judged(label string, declared encoding.Encoding, inherited bool) io.Reader {
	if r.buffered == nil {
		r.buffered = bufio.NewReader(nil)
	}
	// UTF-8 is the reading of ASCII either way.
	r.root = rootReader{docs: &r.docs, unsearched: r.root.unsearched[:0], gaveUp: declared == ascii}
	r.buffered.Reset(&r.root)
	return &declarationJudge{in: r.buffered, declared: declared, label: label, inherited: inherited, owner: r}
}

func (r *Reader) namedEncoding(shown encoding.Encoding) encoding.Encoding {
	named, _ := Lookup(r.named) // NewReader has checked it
	if unitSize(named) > 1 && unitSize(named) == unitSize(shown) && !strings.HasSuffix(strings.ToLower(r.named), "e") {
		return shown // the name leaves the byte order open
	}
	if superset := windowsSupersets[named]; superset != nil {
		return superset
	}
	return named
}

func (r *Reader) followEBCDIC(label string, declared encoding.Encoding) io.Reader {
	switch {
	case isEBCDIC(declared):
		return decode(&r.docs, declared)
	case label != "" && declared == nil:
		r.note(fault.UnknownEncoding, true, label, "IBM037")
	case label != "":
		r.note(fault.WrongEncoding, true, label, "IBM037")
	}
	return decode(&r.docs, charmap.CodePage037)
}

// agrees reports whether a declaration fits the kind of Unicode that the first bytes show.
func agrees(declared, shown encoding.Encoding) bool {
	if shown == unicode.UTF8 {
		return declared == shown || declared == ascii
	}
	return unitSize(declared) == unitSize(shown)
}

// statement is what a header says. The encoding is nil if the label is unknown.
type statement struct {
	header, label string
	encoding      encoding.Encoding
}

// stated remembers the last header, because a log may have a million like it.
func (r *Reader) stated(header string) (label string, _ encoding.Encoding) {
	if header != r.last.header {
		if r.last = (statement{header: header, label: labelIn(header)}); r.last.label != "" {
			r.last.encoding, _ = Lookup(r.last.label)
		}
	}
	return r.last.label, r.last.encoding
}
