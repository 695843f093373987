package python

import (
	"errors"
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// fString is read twice: as any string is, to find its end, and then in place for its fields.
func fString(raw bool) peg.Parser[ast.Expr] {
	opening := c.Seq2(c.And(c.Token(lex, quoted)), c.Alt(c.Lit(`"""`), c.Lit(`'''`), c.Class(`"'`)),
		func(body, quotes string) extent { return extent{len(body), len(quotes)} })
	text := c.Or(literalText(raw), doubled("{"), doubled("}"))
	parts := c.Map(c.Many(c.Or(text, c.Right(c.Not(c.Lit("{{")), field(raw, field(raw, fieldTooDeep))))), joinedStr)
	return c.As[ast.Expr](c.Scope(enclosing, c.Between(c.Local(c.Then(opening, enterFString)), parts, c.Local(c.Func("", leaveFString), enclosing))))
}

func literalText(raw bool) peg.Parser[ast.Expr] {
	escape, decode := c.Seq(c.Lit(`\`), c.Maybe(c.Class(`^{}`))), rawString
	if !raw {
		escape, decode = c.Alt(c.Seq(c.Lit(`\N{`), c.Run(`^}"'`), c.Lit("}")), escape), cookedString
	}
	character := c.Alt(c.Class(`^{}\\"'`), escape, c.Local(c.Func("", quoteInText, c.StartsWith(`"'`)), enclosing))
	return c.MapErr(c.Text(c.Many1(c.Label(character, ""))), decode)
}

func doubled(brace string) peg.Parser[ast.Expr] {
	return c.Map(c.Label(c.Lit(brace+brace), ""), func(string) ast.Expr { return &ast.Constant{Kind: ast.Str, Value: brace} })
}

// field matches "{value=!r:spec}", where inner is a field of the spec.
func field(raw bool, inner peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	spec := c.Right(c.Lit(":"), c.Map(c.Many(c.Or(literalText(raw), inner)), joinedStr))
	content := c.Seq3(fieldStart, c.MaybeOr(conversion, -1), c.Maybe(spec), formatted)
	// The "{" is part of the content because "{ a = }" shows the blanks after it too.
	return c.Right(c.And(c.Lit("{")), indent.Brackets(layout, c.Lit(""), content, c.Lit("}")))
}

var (
	fieldStart = c.MapErr(c.MapText(
		c.Seq2(c.Right(symbol("{"), fieldExpression), present(equals), newFieldValue), fieldValue.written), fieldValue.checked)
	conversion = c.Right(c.Lit("!"),
		c.Or(c.Value[int](c.Lit("s"), 's'), c.Value[int](c.Lit("r"), 'r'), c.Value[int](c.Lit("a"), 'a')))
	fieldTooDeep = c.Reject[ast.Expr](c.Lit("{"), "the fields of an f-string nest at most two deep")

	// fieldExpression is as if in parentheses, except that a colon ends it: it has no bare lambda or ":=".
	fieldExpression = peg.NewRule[ast.Expr]("f_expression")
)

func init() {
	value := peg.NewRule[ast.Expr]("_f_value")
	value.Define(c.Label(conditional(value), "an expression"))
	item := starredOr(value)
	fieldExpression.Define(c.Or(yield(value), c.MapErr(displayOf(item), parenthesized)))
}

// fieldValue is the part of a field before its conversion.
type fieldValue struct {
	value  ast.Expr
	echoed bool // it ends with "=", so its text is shown too
	text   string
}

func newFieldValue(value ast.Expr, echoed bool) fieldValue {
	return fieldValue{value: value, echoed: echoed}
}

func (f fieldValue) written(text string) fieldValue {
	return fieldValue{f.value, f.echoed, text[len("{"):]}
}

func (f fieldValue) checked() (fieldValue, error) {
	if strings.Contains(f.text, `\`) {
		return f, errBackslashInField
	}
	return f, nil
}

func formatted(f fieldValue, conversion int, spec *ast.JoinedStr) ast.Expr {
	shown := &ast.FormattedValue{Value: f.value, Conversion: conversion, FormatSpec: spec}
	if !f.echoed {
		return shown
	}
	if conversion < 0 && spec == nil {
		shown.Conversion = 'r'
	}
	return &ast.JoinedStr{Values: []ast.Expr{&ast.Constant{Kind: ast.Str, Value: withLF(f.text)}, shown}}
}

// extent is where the text of an f-string ends, and how many quotes follow there.
type extent struct{ end, quotes int }

var (
	enclosing      = context.NewKey("f-string", extent{})
	outsideFString = c.Filter(c.Get(enclosing), "", func(e extent) bool { return e.quotes == 0 })

	errBackslashInField = errors.New("an expression in an f-string cannot have a backslash")
	errQuoteInField     = errors.New("this quote ends the f-string inside a field; use the other kind of quote there")
	errLoneBrace        = errors.New(`a "}" in the text of an f-string must be doubled`)
)

func enterFString(ctx *context.Context, ahead extent, _ int) (struct{}, bool) {
	enclosing.Set(ctx, extent{ctx.Offset() + ahead.end, ahead.quotes})
	return struct{}{}, true
}

func quoteInText(ctx *context.Context) (struct{}, bool) {
	ctx.Advance(1)
	return struct{}{}, ctx.Offset() <= enclosing.Get(ctx).end
}

func leaveFString(ctx *context.Context) (struct{}, bool) {
	switch text := enclosing.Get(ctx); {
	case ctx.Offset() == text.end:
		ctx.Advance(text.quotes)
		return struct{}{}, true
	case ctx.Offset() > text.end:
		ctx.Report(context.Failure{Offset: text.end, Cause: errQuoteInField})
	case strings.HasPrefix(ctx.Ahead(1), "}"):
		ctx.Report(context.Failure{Offset: ctx.Offset(), Cause: errLoneBrace})
	}
	return struct{}{}, false
}
