package lower

import (
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
)

// shortRun is the length up to which a loop over a table is the quickest way through a run.
// The processor runs ahead of such a loop, and has to wait for the result of vector instructions.
const shortRun = 16

// run skips any number of characters of a class.
type run struct {
	may    charset.Table  // bytes that may begin a member
	sure   *charset.Table // bytes that need no decoding
	others *charset.Finder
	class  *charset.Class
	slot   int
}

func (p *Program) runOf(class *charset.Class) *run {
	key := class.Key()
	if p.runs[key] == nil {
		p.runs[key] = &run{
			may:    *p.table(class.First()),
			sure:   p.table(class.Sure()),
			others: charset.NewFinder(class.Sure().Not()),
			class:  class,
			slot:   nextSlot(&p.runSlots),
		}
	}
	return p.runs[key]
}

// skip is small enough to be inlined, so that an empty run costs no call.
func (r *run) skip(s *State, pos int) int {
	if pos >= len(s.in) || r.may[s.in[pos]] {
		pos = r.scan(s, pos)
	}
	return pos
}

func (r *run) scan(s *State, pos int) int {
	near, sure := s.in[:min(len(s.in), pos+shortRun)], r.sure
	for ; uint(pos) < uint(len(near)); pos++ {
		if b := near[pos]; !sure[b] {
			if !r.may[b] {
				return pos
			}
			break
		}
	}
	return r.scanFar(s, pos)
}

// scanFar remembers the run, because a search tries a parser at every position inside it.
func (r *run) scanFar(s *State, from int) int {
	in, known := s.in, &s.runs[r.slot]
	if known.Start <= from && from < known.End && (r.sure[in[from]] || utf8.RuneStart(in[from])) {
		return known.End
	}
	pos := from
	for {
		pos += r.others.Index(in[pos:])
		if pos == len(in) {
			if !s.ReadMore(0) {
				break
			}
			in = s.in
			continue
		}
		if !r.may[in[pos]] {
			break
		}
		char, size := utf8.DecodeRuneInString(in[pos:])
		if !r.class.Has(char) {
			break
		}
		pos += size
	}
	*known = context.Span{Start: from, End: pos}
	return pos
}
