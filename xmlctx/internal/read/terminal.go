package read

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file connects the hand-written terminals to the grammar, by the rules that hold for any c.Func.

var (
	// progressOfItem is all the state that a terminal leaves for the next, so backtracking rewinds it.
	progressOfItem = context.NewKey("xml", &noProgress)
	noProgress     progress
	// scanners has the reader's scanner, which is the same for every item of a stream.
	scanners = context.NewKey[*scanner]("xml scanner", nil)
)

// progress is what has been found out so far within one item.
type progress struct {
	record    string   // its name, or "" outside records
	start     int      // the offset of its start tag
	opened    []string // the last few elements in it to be left without their end tags
	closesAt  int      // the offset of the end tag that balances its start tag; only sought if a record starts inside it
	endAhead  int      // the offset after its end tag, if endsAhead has found that
	partCount int      // how many tags and elements it has been taken apart into
	spent     int      // of the budget for entities

	nested   bool // it holds a record
	doubtful bool // it holds a record that looks more like the next one
	isWhole  bool // the last island was a whole element
	broken   bool
	vouched  bool
}

// scanner is what the terminals work with. What a terminal returns depends only on the input, on
// progress, and on the options and the history, which do not change within an item. The rest is
// memory to use again, and notes about the input that would come out the same a second time.
type scanner struct {
	Options
	history
	stream Stream

	scan.Scanner
	progress // a working copy of loaded
	loaded   *progress
	changed  bool

	source  *scan.Source // the window
	builder tree.Builder
	gate    tree.Gate
	scratch scratch
	arena   tree.Arena
	token   scan.Token
	tokenIn *scan.Source // set if token would be the same a second time
	isAhead bool         // of the record that the item started with
	runFrom int          // where the elements start that are being scanned outside records

	pairings map[string]*pairing
}

// overrun is how far past the limit on a record the scanners see, to find its end.
const overrun = 8 << 10

// terminal makes a parser of a function from one position in the window to the next, which is negative for no match.
func terminal[T any](name string, match func(s *scanner, i int) (T, int), hints ...c.Hint) peg.Parser[T] {
	return c.Func(name, func(ctx *context.Context) (T, bool) {
		for s := scanners.Get(ctx); ; {
			i := s.load(ctx)
			value, next := match(s, i)
			if ahead := len(s.source.Text) - i; s.Starved && !s.isClipped() && len(ctx.Ahead(ahead+1)) > ahead {
				continue
			}
			if next >= 0 {
				s.store(ctx)
				ctx.Seek(s.Base + next)
			}
			return value, next >= 0
		}
	}, hints...)
}

// load prepares the scanner for a terminal, and returns the position.
func (s *scanner) load(ctx *context.Context) int {
	offset := ctx.Offset()
	if s.source == nil || offset+len(ctx.Ahead(0)) != s.source.End() {
		ctx.Seek(0)
		s.Base, s.source = ctx.Offset(), &scan.Source{File: s.File, Text: ctx.Ahead(0), Origin: ctx.Position()}
		ctx.Seek(offset)
	}
	if now := progressOfItem.Get(ctx); now != s.loaded || s.changed {
		s.progress, s.loaded, s.changed = *now, now, false
	} else if now == &noProgress {
		s.record = "" // which is all that an intact record has left
	}
	s.Starved, s.Broken, s.Vouched = false, s.broken || s.Known.Broken, s.vouched || s.hasVouched
	s.Defs.Budget = s.allowance - s.spent
	if s.record != "" {
		s.seeFrom(s.start - s.Base)
	} else {
		s.seeFrom(offset - s.Base)
	}
	return offset - s.Base
}

func (s *scanner) store(ctx *context.Context) {
	s.settle()
	if s.changed {
		s.loaded, s.changed = s.savedProgress(), false
		progressOfItem.Set(ctx, s.loaded)
	}
}

func (s *scanner) savedProgress() *progress {
	saved := s.scratch.progresses.next()
	*saved = s.progress
	return saved
}

// settle takes over what the leaf scanners have found out.
func (s *scanner) settle() {
	if spent := s.allowance - s.Defs.Budget; spent != s.spent || s.Broken != (s.broken || s.Known.Broken) || s.Vouched != (s.vouched || s.hasVouched) {
		s.spent, s.broken, s.vouched, s.changed = spent, s.Broken, s.Vouched, true
	}
}

// seeFrom lets the scanners see no more than may belong to what starts at i.
func (s *scanner) seeFrom(i int) {
	s.Src = s.source.Text[:i+min(len(s.source.Text)-i, s.MaxRecord+overrun)]
}

// isClipped reports whether the limit on a record, and not the window, is where the scanners' view ends.
func (s *scanner) isClipped() bool { return len(s.Src) < len(s.source.Text) }

// IsRecord reports whether a name is that of a record.
func (s *scanner) IsRecord(name string) bool {
	return s.Records.Has(name) || s.Known.AllAreRecords && name != "" && (s.record == "" || name == s.record)
}

// InRoot reports whether any element is open.
func (s *scanner) InRoot() bool { return s.record != "" || s.Known.Ancestors != nil }

// IsOpen reports whether an element with a name may be open.
func (s *scanner) IsOpen(name string) bool {
	return slices.Contains(s.opened, name) || s.Known.Ancestors.Find(name) != nil
}

// HasHad reports whether an earlier record has had an element with a name that XML forbids.
func (s *scanner) HasHad(name string) bool { return s.oddNames[name] }

// RecordStart returns the position of the record that is being read, or -1.
func (s *scanner) RecordStart() int {
	if s.record == "" {
		return -1
	}
	return s.start - s.Base
}

// MoreFollows reports whether input beyond the window can be had without a long wait.
func (s *scanner) MoreFollows() bool { return s.isClipped() || s.stream.GoesOn(s.source.End()) }

// OutlastsDoubt reports whether to wait for more of a record that seems to have ended.
func (s *scanner) OutlastsDoubt() bool {
	return s.Strict || s.record == "" || s.isClipped() || s.stream.GoesOnInDoubt(s.source.End(), s.start)
}

// maxOpened is how many names of unclosed elements are kept for one record.
const maxOpened = 32

func (s *scanner) open(name string) {
	if s.record == "" || slices.Contains(s.opened, name) {
		return
	}
	if len(s.opened) == maxOpened {
		s.opened = slices.Concat(s.opened[:maxOpened/2], s.opened[maxOpened/2+1:])
	}
	s.opened, s.changed = append(slices.Clip(s.opened), name), true
}
