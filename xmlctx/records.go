package xmlctx

import (
	"errors"
	"io"
	"iter"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/transcode"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// Records yields each record of a document as soon as it has been read, whether or not the
// document is well-formed. It takes any encoding, and gzip. Package archive unpacks other formats.
//
// An error is the last thing yielded. It is one from r; a [*peg.Error] about a limit or, with
// [WithStrict], a fault; one that wraps [ErrNotXML]; or a [*NoRecordsError].
//
// To mend a record it may look ahead. If r then pauses, as a pipe or a connection may, it yields
// the record anyway, while that one Read goes on in another goroutine.
func Records(r io.Reader, options ...Option) iter.Seq2[*Record, error] {
	return func(yield func(*Record, error) bool) {
		p := &pipeline{config: newConfig(options), yield: func(record *Record) bool { return yield(record, nil) }}
		var err error
		if live := transcode.MayPause(r); p.readAhead && !live && !p.ancestors {
			err = p.runAhead(r)
		} else {
			err = p.run(r, live)
		}
		if err == nil && p.yielded == 0 {
			err = &NoRecordsError{Wanted: p.wanted, Seen: append(p.otherPaths, p.reader.Seen()...)}
		}
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

// Record is an element with the name of a record: an outermost one, unless [WithNested] is given.
// It is safe for concurrent reading.
//
// It and its strings share memory with the input around it. To keep a few values of many records,
// clone them.
type Record struct {
	Element
	// Repairs is empty if the record is intact. It lists up to 100, and then says that there are more.
	Repairs []Repair

	parent *around.Ancestor
}

// AppendJSON appends the record as one line of JSON, without a line break.
//
// An attribute is "@name", a child is "name", and an element's own text is "#text". A child with
// neither attributes nor children is its text. A repeated child is an array, and so is every
// child that lists names, as for [WithList]. The outermost element with both text and children also has "#xml", its
// content in order. A damaged record also has "#repairs".
func (r *Record) AppendJSON(out []byte, lists ...string) []byte {
	json := write.JSON{Lists: lists}
	out = json.AppendMembers(append(out, '{'), r.node())
	if len(r.Repairs) > 0 {
		out = append(out, `"#repairs":[`...)
		for _, repair := range r.Repairs {
			out = write.AppendRepair(out, string(repair.Kind), repair.Position, repair.Message)
		}
		out = append(write.CloseWith(out, ']'), ',')
	}
	return write.CloseWith(out, '}')
}

// MarshalJSON lets encoding/json write a record as [Record.AppendJSON] does.
func (r Record) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil), nil }
