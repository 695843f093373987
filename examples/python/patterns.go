package python

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

var (
	pattern      = peg.NewRule[ast.Pattern]("pattern")
	casePatterns = c.MapErr(c.Seq2(c.SepBy1(sequenceItem, comma), present(comma), openSequence), notStarred)

	wildcard = softKeyword("_")
	capture  = c.Right(c.Not(wildcard), identifier)
	binding  = c.Or(c.Value(wildcard, ""), identifier)

	sequenceItem = c.Or(c.Map(c.Right(star, binding), func(name string) ast.Pattern { return &ast.MatchStar{Name: name} }), pattern)
)

func init() {
	closed := c.Label(c.Or(
		c.Map(singleton, func(kind ast.ConstantKind) ast.Pattern { return &ast.MatchSingleton{Value: kind} }),
		c.Map(literalPattern, func(value ast.Expr) ast.Pattern { return &ast.MatchValue{Value: value} }),
		c.Map(wildcard, func(string) ast.Pattern { return new(ast.MatchAs) }),
		c.Seq2(dottedValue, c.Maybe(enclosed("()", classPatterns)), namedPattern),
		enclosed("()", c.Or(casePatterns, c.Map(c.Value[[]ast.Pattern](c.Lit(""), nil), sequencePattern))),
		enclosed("[]", c.Map(c.SepEndBy(sequenceItem, comma), sequencePattern)),
		enclosed("{}", mappingPattern),
	), "a pattern")
	alternatives := c.Suffixed(closed, c.Many1(c.Right(symbol("|"), closed)),
		func(first ast.Pattern, rest []ast.Pattern) ast.Pattern {
			return &ast.MatchOr{Patterns: prepend(first, rest)}
		})
	pattern.Define(c.Suffixed(alternatives, c.Right(keyword("as"), c.Label(capture, "a name other than _")),
		func(p ast.Pattern, name string) ast.Pattern { return &ast.MatchAs{Pattern: p, Name: name} }))
}

func sequencePattern(items []ast.Pattern) ast.Pattern { return &ast.MatchSequence{Patterns: items} }

func openSequence(items []ast.Pattern, trailingComma bool) ast.Pattern {
	if len(items) == 1 && !trailingComma {
		return items[0]
	}
	return sequencePattern(items)
}

var errLoneStarPattern = errors.New("a star pattern needs a comma after it here")

func notStarred(p ast.Pattern) (ast.Pattern, error) {
	if is[*ast.MatchStar](p) {
		return nil, errLoneStarPattern
	}
	return p, nil
}

// Literals and values.
var (
	realNumber      = c.Filter(number, "a real number", func(e ast.Expr) bool { return !isImaginary(e) })
	imaginaryNumber = c.Filter(number, "an imaginary number", isImaginary)
	complexNumber   = c.Seq3(signed(realNumber), c.Or(operator("+", ast.Add), operator("-", ast.Sub)), imaginaryNumber, binOp)
	literalPattern  = c.Or(complexNumber, signed(number), adjacentStrings)

	dottedValue = c.Fold(name, c.Right(dot, identifier), attribute)
)

func signed(number peg.Parser[ast.Expr]) peg.Parser[ast.Expr] {
	return c.Or(c.Seq2(operator("-", ast.USub), number, unaryOp), number)
}

func isImaginary(e ast.Expr) bool {
	number, ok := e.(*ast.Constant)
	return ok && number.Kind == ast.Imaginary
}

// namedPattern makes a class pattern, a capture or a value pattern.
func namedPattern(name ast.Expr, class *ast.MatchClass) ast.Pattern {
	if class != nil {
		class.Cls = name
		return class
	}
	if plain, ok := name.(*ast.Name); ok {
		return &ast.MatchAs{Name: plain.ID}
	}
	return &ast.MatchValue{Value: name}
}

// keyed is an item of a class pattern or a mapping pattern.
type keyed[K any] struct {
	key     K
	pattern ast.Pattern
}

func newKeyed[K any](key K, p ast.Pattern) keyed[K] { return keyed[K]{key, p} }

var (
	classPatterns = c.MapErr(c.SepEndBy(c.Seq2(c.Maybe(nameBefore(equals)), pattern, newKeyed), comma), sortPatterns)

	mappingKey = c.Label(c.Or(constantOf(singleton), literalPattern,
		c.Filter(dottedValue, "", func(e ast.Expr) bool { return is[*ast.Attribute](e) })), "a literal, a dotted name")
	mappingItem    = c.Left(c.Seq2(c.Left(mappingKey, colon), pattern, newKeyed), c.Alt(comma, c.And(c.Lit("}"))))
	mappingPattern = c.Seq2(c.Many(mappingItem), c.Maybe(c.Between(doubleStar, capture, c.Maybe(comma))),
		func(items []keyed[ast.Expr], rest string) ast.Pattern {
			mapping := &ast.MatchMapping{Rest: rest}
			for _, item := range items {
				mapping.Keys, mapping.Patterns = append(mapping.Keys, item.key), append(mapping.Patterns, item.pattern)
			}
			return mapping
		})
)

var errLatePattern = errors.New("in these patterns, a positional one follows a keyword")

func sortPatterns(items []keyed[string]) (*ast.MatchClass, error) {
	class := new(ast.MatchClass)
	for _, item := range items {
		switch {
		case item.key != "":
			class.KwdAttrs, class.KwdPatterns = append(class.KwdAttrs, item.key), append(class.KwdPatterns, item.pattern)
		case class.KwdAttrs != nil:
			return nil, errLatePattern
		default:
			class.Patterns = append(class.Patterns, item.pattern)
		}
	}
	return class, nil
}
