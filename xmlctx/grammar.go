package xmlctx

import (
	"sync"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/seas"
	"github.com/atoll-peg/atoll/xmlctx/internal/dtd"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// The grammar of one item of a stream:
//
//	item    <- water (record / doctype / asides / island / EOF)
//	record  <- &recordStart (leaf / element / island ~(!limit island)~* limit ownEnd?)
//	asides  <- leaves element*
//	island  <- leaf / element / looseMarkup
//	element <- OPENTAG leaves element* (CLOSETAG leaves / giveUp)
//	leaves  <- text (leaf text)*
//
// The leaves after an end tag are its siblings, so an outermost element has none. Element is
// strict, and is all that intact input needs. At a fault it gives up and keeps what it has, so nothing
// is parsed twice and the memo is not needed. The rest of that record is a sea, with damaged text for
// water, and limit keeps it from running into the next record.
var itemGrammar = sync.OnceValue(func() *peg.Grammar[*item] {
	element := peg.NewRule[none]("element")
	ending := c.Or(then(CloseTag(), (*parser).closed), scanner("", (*parser).giveUp))
	element.Define(c.Left(then(c.Skip(OpenTag()), (*parser).opened), c.Many(element), ending))
	strict := c.Or(scanner("a leaf", (*parser).onlyLeaf, atTag), element)

	island := c.Or(
		scanner("an island", (*parser).sameIsland, atTag),
		then(strict, (*parser).strictIsland),
		scanner("markup", (*parser).looseMarkup, atTag),
	)
	limit := c.Alt(c.EOF(), c.And(scanner("the end of the record", (*parser).atLimit, atTag)))
	sea := c.Seq3(seas.All(c.Right(c.Not(limit), island)), limit, c.Maybe(scanner("its end tag", (*parser).ownEnd, atTag)), withEnd)
	startRecord := scanner("a record", (*parser).startRecord)
	damaged := c.Seq2(c.Right(startRecord, island), c.Or(scanner("", (*parser).complete), sea), asRecord)
	record := c.Right(startRecord, c.Or(
		then(strict, (*parser).intactRecord),
		// Damage can show that what looked like nesting was a lost end tag. Then the record is read again.
		then(damaged, (*parser).confirmNesting),
		damaged,
	))

	asides := then(c.Left(scanner("", (*parser).startAsides), c.Many(element)), (*parser).asAsides)
	doctype := c.Right(c.And(scanner("a DTD", (*parser).atDoctype, atTag)), then(dtd.Parser(), (*parser).asDoctype))
	shore := c.Seq(seas.Water(), c.Alt(c.EOF(), c.And(scanner("markup", (*parser).atMarkup, atTag))))
	start := c.Or(scanner("", (*parser).startItem), c.Skip(shore))
	next := c.Or(record, asides, doctype, then(c.Maybe(island), (*parser).alone))
	return peg.MustCompile(then(c.Right(start, next), (*parser).finishItem), peg.WithMemo(memo.Off))
})

// parsing holds the parser of the reader that is at work, if any.
var parsing = context.NewKey[*parser]("xml", nil)

func scanner[T any](name string, match func(*parser, *context.Context) (T, bool), hints ...c.Hint) peg.Parser[T] {
	return c.Func(name, func(ctx *context.Context) (T, bool) { return match(parsing.Get(ctx), ctx) }, hints...)
}

func then[T, R any](p peg.Parser[T], accept func(*parser, *context.Context, T, int) (R, bool)) peg.Parser[R] {
	return c.Then(p, func(ctx *context.Context, v T, start int) (R, bool) { return accept(parsing.Get(ctx), ctx, v, start) })
}

// island is either an element, intact or given up on, or a piece of markup on its own.
// The water between two islands is known from their places.
type island struct {
	drafted int // 1 + the element's index in the draft
	token   *scan.Token
}

type none = struct{}

// item is some water and what follows it. The parser holds its place.
type item struct {
	first   island
	rest    []island
	record  bool
	asides  bool // first is the first of a run of siblings outside records
	doctype *dtd.Doctype
}

func asRecord(first island, rest []island) *item {
	return &item{first: first, rest: rest, record: true}
}

func withEnd(islands []island, _ string, end *scan.Token) []island {
	if end != nil {
		return append(islands, island{token: end})
	}
	return islands
}
