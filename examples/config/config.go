// Package config reads a small configuration language of maps, lists and text. It looks like YAML,
// but is not YAML. docs/tutorial-go.md builds it step by step.
//
// A value is a map[string]any, an []any, a string, an int, a float64, a bool or nil.
package config

import (
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// Grammar matches a whole file, which is a map.
var Grammar = peg.MustCompile(document())

var (
	layout  = indent.New(indent.WithComment(c.LineComment("#")), indent.WithoutTabs())
	lex     = layout.Lexer()
	newline = layout.Newline()
)

// scalar matches one value, up to a comment, the end of the line or one of the stops.
func scalar(stops string) peg.Parser[any] {
	word := c.Run1(`^ \t\r\n` + stops)
	moreWords := c.Seq(c.Run1(` \t`), c.Not(c.Lit("#")), word)
	alone := c.Not(c.Alt(word, moreWords))
	return c.Label(c.Token(lex, c.Or(
		c.As[any](c.Quoted('"')),
		c.Left(c.Or(c.Value[any](c.Lit("true"), true), c.Value[any](c.Lit("false"), false), c.Value[any](c.Lit("null"), nil)), alone),
		c.Right(c.And(c.Seq(integer, alone)), c.Cut(c.As[any](c.Int()))),
		c.Right(c.And(c.Seq(integer, c.Lit("."), c.Run1("0-9"), alone)), c.Cut(c.As[any](c.Float()))),
		c.As[any](c.Seq(c.Not(c.Class(`"#[|`)), word, c.Many(moreWords))),
	)), "a value")
}

// integer has no leading zero, so that 007 stays text.
var integer = c.Seq(c.Maybe(c.Lit("-")), c.Alt(c.Lit("0"), c.Run1("0-9")))

// marker matches punctuation that needs a blank after it, so that -1 and http://x are scalars.
func marker(text string) peg.Parser[string] {
	blank := c.Label(c.And(c.Alt(c.Space(), c.EOF())), "a blank")
	return c.Token(lex, c.Left(c.Lit(text), blank))
}

func document() peg.Parser[map[string]any] {
	inline := peg.NewRule[any]("inline list")
	elements := c.SepEndBy(c.Or(inline, scalar(`,[\]`)), lex.Symbol(","))
	inline.Define(asList(indent.Brackets(layout, lex.Symbol("["), elements, lex.Symbol("]"))))

	item, entry := peg.NewRule[any]("item"), peg.NewRule[pair]("entry")
	block := c.Or(asList(indent.Block(layout, item)), c.As[any](asMap(indent.Block(layout, entry))))
	value := c.Or(
		c.Right(newline, c.Maybe(block)),
		c.As[any](c.Right(lex.Symbol("|"), layout.Text())),
		c.Left(c.Or(inline, scalar("")), newline),
	)

	key := c.Label(c.Token(lex, c.Or(c.Quoted('"'), c.Seq(c.Class(`\p{L}\p{N}_`), c.Run(`\p{L}\p{M}\p{N}_.\-`)))), "a key")
	keyAndColon := c.Left(c.Spanned(key, newPair), marker(":"))
	levelList := c.Right(newline, asList(c.Many1(c.Right(layout.Align(), item))))
	entry.Define(c.Seq2(keyAndColon, c.Or(levelList, value), pair.with))

	item.Define(c.Right(marker("-"), c.Or(
		c.Right(c.And(marker("-")), c.Cut(asList(indent.Hanging(layout, item)))),
		c.Right(c.And(keyAndColon), c.Cut(c.As[any](asMap(indent.Hanging(layout, entry))))),
		value,
	)))
	return asMap(indent.Lines(layout, entry))
}

type pair struct {
	key    string
	offset int
	value  any
}

func newPair(key string, at peg.Span) pair { return pair{key: key, offset: at.Start} }

func (p pair) with(value any) pair { return pair{p.key, p.offset, value} }

func asList(items peg.Parser[[]any]) peg.Parser[any] {
	return c.Map(items, func(items []any) any { return append([]any{}, items...) })
}

func asMap(pairs peg.Parser[[]pair]) peg.Parser[map[string]any] {
	return c.Then(pairs, func(ctx *context.Context, pairs []pair, _ int) (map[string]any, bool) {
		values, offsets := map[string]any{}, map[string]int{}
		for _, p := range pairs {
			if first, seen := offsets[p.key]; seen {
				cause := fmt.Errorf("the key %q is given twice", p.key)
				ctx.Report(context.Failure{Offset: p.offset, Cause: cause, Note: "first here", NoteOffset: first})
				return nil, false
			}
			values[p.key], offsets[p.key] = p.value, p.offset
		}
		return values, true
	})
}
