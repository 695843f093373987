package read

import (
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// itemParser is the grammar of one item of a stream. The names in capitals are written by hand.
//
//	item    <- INTACT_RECORDS / INTACT_OUTSIDE / CODE / damaged / outside
//	damaged <- RECORD_START island (COMPLETE / (water GOES_ON island)* water OWN_END?)
//	outside <- water (doctype / NO_RECORD (ELEMENTS / MARKUP))?
//	island  <- ELEMENT / MARKUP
//	water   <- BLANKS / ~&(MARKUP / EOF)
//
// The first two options are all that intact input needs.
// A damaged record is a sea, with damaged text for water. GOES_ON keeps it from running into the next.
func itemParser() peg.Parser[item] {
	atTag := c.StartsWith("<")
	markup := terminal("markup", (*scanner).markup, atTag)
	shore := c.Alt(c.EOF(), c.And(terminal("markup", (*scanner).startOfMarkup, atTag)))
	water := c.Or(terminal("blanks", (*scanner).blanks), c.Skip(c.Seq(seas.Water(), shore)))

	island := peg.Named("island", c.Or(terminal("an element", (*scanner).element, atTag), markup))
	later := c.Many(c.Right(water, c.Right(terminal("more of the record", (*scanner).goesOn), island)))
	sea := c.Seq2(c.Left(later, water), c.Maybe(terminal("its end tag", (*scanner).ownEnd, atTag)), withLast)
	record := c.Seq2(island, c.Or(terminal("", (*scanner).complete), sea), asRecord)
	damaged := c.Right(terminal("a record", (*scanner).recordStart), c.Or(
		c.Then(record, confirmNesting),
		// Damage has shown that what looked like nesting was a lost end tag.
		c.Right(terminal("", (*scanner).assumeBroken), record),
	))

	code := c.Map(terminal("code", (*scanner).code), asOutside)
	doctype := c.Right(c.And(terminal("a DTD", (*scanner).startOfDoctype, atTag)), c.Spanned(dtd.Parser(), asDoctype))
	other := c.Right(terminal("no record", (*scanner).noRecord), c.Or(terminal("elements", (*scanner).elements, atTag), markup))
	outside := c.Right(water, c.Or(doctype, c.Map(c.Maybe(other), asOutside)))

	return c.Or(
		terminal("an intact record", (*scanner).intactRecords),
		terminal("intact markup", (*scanner).intactOutside),
		c.Scope(progressOfItem, c.Then(c.Or(code, damaged, outside), finish)),
	)
}

// No rule is tried twice at one place in one context, so the memo would only cost time.
var itemGrammar = sync.OnceValue(func() *peg.Grammar[item] { return peg.MustCompile(itemParser(), peg.WithMemo(memo.Off)) })

// item is the value of the grammar. It has an intact record, or findings, or both.
type item struct {
	intact    tree.Node
	followers int // how many more intact records come after it in its tree, each an Item of its own
	*findings
}

// findings is all there is to say about an item, other than a plain intact record.
type findings struct {
	first    island
	rest     []island
	isRecord bool
	doctype  *dtd.Doctype
	end      int
	*progress
}

// island is a piece of markup, or what the strict scanner has read. Its positions are offsets, and
// the water between two islands is known from them. The zero value is none.
type island struct {
	start, end int
	token      *scan.Token
	parts      []tree.Part // like the token, they have positions in the window of the time
}

type none = struct{}

func asRecord(first island, rest []island) findings {
	return findings{first: first, rest: rest, isRecord: true}
}

func asOutside(only island) findings { return findings{first: only} }

func asDoctype(d *dtd.Doctype, span peg.Span) findings {
	return findings{first: island{start: span.Start, end: span.End}, doctype: d}
}

func withLast(islands []island, last island) []island {
	if last.end == 0 {
		return islands
	}
	return append(islands[:len(islands):len(islands)], last)
}

func confirmNesting(ctx *context.Context, found findings, _ int) (findings, bool) {
	return found, !progressOfItem.Get(ctx).doubtful || len(found.rest) == 0 || scanners.Get(ctx).Strict
}

func finish(ctx *context.Context, found findings, _ int) (item, bool) {
	kept := scanners.Get(ctx).scratch.findings.next()
	*kept = found
	kept.end, kept.progress = ctx.Offset(), progressOfItem.Get(ctx)
	return item{findings: kept}, true
}
