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
//	item    <- water (record / doctype / island / EOF)
//	record  <- &recordStart island (&intact / ~(!limit island)~* limit ownEnd?)
//	island  <- leaf / element / looseMarkup
//	element <- OPENTAG text ((leaf / element) text)* (CLOSETAG / giveUp)
//
// Element is strict, and is all that intact input needs. At a fault it gives up and keeps what it
// has, so nothing is parsed twice and the memo is not needed. The rest of that record is a sea,
// with damaged text for water, and limit keeps it from running into the next record.
var itemGrammar = sync.OnceValue(func() *peg.Grammar[item] {
	island := c.Or(
		scanner("island", (*parser).sameIsland, atTag),
		then(c.Or(c.Map(strictElement(), asIsland), scanner("markup", (*parser).looseMarkup, atTag)), (*parser).keepIsland),
	)
	limit := c.Alt(c.EOF(), c.And(scanner("the end of the record", (*parser).atLimit, atTag)))
	damaged := c.Seq3(seas.All(c.Right(c.Not(limit), island)), limit, c.Maybe(scanner("its end tag", (*parser).ownEnd, atTag)), withEnd)
	whole := c.Seq2(c.Right(scanner("a record", (*parser).startRecord), island), c.Or(scanner("", (*parser).intact), damaged), asRecord)
	// Damage inside it can show that what looked like nesting was a lost end tag.
	record := c.Or(then(whole, (*parser).confirmNesting), whole)

	doctype := c.Right(c.And(scanner("a DTD", (*parser).atDoctype, atTag)), then(dtd.Parser(), (*parser).asDoctype))
	shore := c.Seq(seas.Water(), c.Alt(c.EOF(), c.And(scanner("markup", (*parser).atMarkup, atTag))))
	next := c.Or(record, doctype, c.Map(island, alone), c.Value(c.Lit(""), item{}))
	return peg.MustCompile(then(c.Right(c.Seq(scanner("", (*parser).startItem), shore), next), (*parser).finishItem), peg.WithMemo(memo.Off))
})

func strictElement() peg.Parser[*Element] {
	element := peg.NewRule[*Element]("element")
	child := c.Or(
		c.Func("a leaf", func(ctx *context.Context) (*Element, bool) { return parsing.Get(ctx).leaf(ctx, true) }, atTag),
		then(element, (*parser).addTail),
	)
	ending := c.Or(then(CloseTag(), (*parser).closed), scanner("", (*parser).giveUp))
	element.Define(c.Seq2(c.Fold(then(OpenTag(), (*parser).opened), child, family.adopt), ending, family.finish))
	leaf := c.Func("a leaf", func(ctx *context.Context) (*Element, bool) { return parsing.Get(ctx).leaf(ctx, false) }, atTag)
	return c.Or(leaf, element)
}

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
	element *Element
	token   *scan.Token
}

func asIsland(e *Element) island { return island{element: e} }

// item is some water and what follows it. The parser holds its place.
type item struct {
	first   island
	rest    []island
	record  bool
	doctype *dtd.Doctype
}

func alone(only island) item { return item{first: only} }

func asRecord(first island, rest []island) item { return item{first: first, rest: rest, record: true} }

func withEnd(islands []island, _ string, end *scan.Token) []island {
	if end != nil {
		return append(islands, island{token: end})
	}
	return islands
}

// family is an element whose children are being added.
type family struct{ parent, last *Element }

func (f family) adopt(child *Element) family {
	if f.last == nil {
		f.parent.first = child
	} else {
		f.last.next = child
	}
	return family{f.parent, child}
}

// ending is where an element ends, and whether the grammar gave up there.
type ending struct {
	offset   int
	unclosed bool
}

func (f family) finish(at ending) *Element {
	f.parent.end, f.parent.unclosed = at.offset, at.unclosed
	return f.parent
}
