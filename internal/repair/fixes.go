package repair

import (
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/repair/search"
)

// A repair is a note for the parser, and a fix is a change of the text. They can differ: without the
// `)` in `b)#on`, the tokens on its sides are one. So each fix is made on a copy, and read again.

const (
	// readBeyond is how much text a lookahead may see after the place that a fix has to get to.
	readBeyond = 2048
	// To check a fix copies the input before it. That may take so many bytes in all, and so many for each of the input.
	copiedAtMost, copiedPerByte = 1 << 26, 256
)

// editable is a lower.Source that can show another text without a copy of its own.
type editable interface {
	// WithEnd calls f while the text from a position on is another.
	WithEnd(from int, end string, f func())
}

// Mends reports whether the input with a fix is read up to what is now at reach, or matches if that is past its end.
func (r *Searcher) Mends(fix *search.Fix, reach int) (mends bool) {
	r.copied += int64(fix.Start)
	if r.copied > copiedAtMost+copiedPerByte*int64(reach) {
		return false
	}
	// The repairs further on have the places of the text as it is.
	reach = min(reach, r.plan.Next(fix.Start+1))
	if reach < fix.End {
		return false
	}
	end := reach
	if r.goal != search.Item {
		end += readBeyond
	}
	end = min(end, r.Len())
	rest := fix.Text + r.Reveal(fix.End, end)[fix.End:end]
	limit := reach + len(fix.Text) - (fix.End - fix.Start)
	changed := max(search.LineStart(r.Around(fix.Start), fix.Start), r.start)
	r.withEnd(fix.Start, rest, func() {
		mends = r.runGuarded(&attempt{changed: changed, limit: limit, hasOtherText: true}, explain.Nowhere).Reach >= limit
	})
	return mends
}

func (r *Searcher) withEnd(from int, end string, f func()) {
	if source, ok := r.Source.(editable); ok {
		source.WithEnd(from, end, f)
		return
	}
	input, origin, more, readLine := r.Input(), r.Locate(r.Base()), r.State.More, r.ReadLine
	defer func() {
		r.State.More, r.ReadLine = more, readLine
		r.LoadNext(input, origin)
	}()
	r.State.More, r.ReadLine = nil, nil
	r.LoadNext(input[:from]+end, origin)
	f()
}
