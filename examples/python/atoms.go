package python

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

var (
	atom = c.Or(
		adjacentStrings,
		name,
		number,
		constantOf(c.Or(singleton, c.Value(symbol("..."), ast.Ellipsis))),
		enclosed("()", c.Or(yieldExpression, c.MapErr(c.Maybe(displayOf(element)), parenthesized))),
		enclosed("[]", c.MapErr(c.Maybe(displayOf(element)), listDisplay)),
		enclosed("{}", c.MapErr(c.Maybe(displayOf(entry)), braceDisplay)),
	)
	singleton = c.Or(c.Value(keyword("None"), ast.None), c.Value(keyword("True"), ast.True), c.Value(keyword("False"), ast.False))

	element = starredOr(namedExpression)
	entry   = c.Or(
		c.Map(c.Right(doubleStar, bitwise), func(mapping ast.Expr) ast.Expr { return &pair{Expr: mapping} }),
		starred(bitwise),
		assignmentExpression,
		c.Suffixed(expression, c.Right(colon, expression), func(key, value ast.Expr) ast.Expr { return &pair{value, key} }),
	)

	forClause = c.Seq4(present(keyword("async")), c.Between(keyword("for"), targetList, keyword("in")), disjunction,
		c.Many(c.Right(keyword("if"), disjunction)),
		func(async bool, target, iter ast.Expr, ifs []ast.Expr) ast.Comprehension {
			return ast.Comprehension{Target: target, Iter: iter, Ifs: ifs, IsAsync: async}
		})
)

func constantOf(kind peg.Parser[ast.ConstantKind]) peg.Parser[ast.Expr] {
	return c.Map(kind, func(kind ast.ConstantKind) ast.Expr { return &ast.Constant{Kind: kind} })
}

// pair stands for an entry of a dictionary until its display ends. With no key, it is "**mapping".
type pair struct {
	ast.Expr
	key ast.Expr
}

// display is what brackets hold: a list of items, or a comprehension.
type display struct {
	items         []ast.Expr
	trailingComma bool
	clauses       []ast.Comprehension
}

func displayOf(item peg.Parser[ast.Expr]) peg.Parser[display] {
	return c.Seq3(c.SepBy1(item, comma), present(comma), c.Many(c.Label(forClause, "")),
		func(items []ast.Expr, trailingComma bool, clauses []ast.Comprehension) display {
			return display{items, trailingComma, clauses}
		})
}

var (
	errTupleComprehended = errors.New("a tuple before the for of a comprehension needs parentheses")
	errStarComprehended  = errors.New("a comprehension cannot unpack with * or **")
	errLoneStar          = errors.New("a starred expression needs a comma after it here")
	errMixedDisplay      = errors.New(`some of these items are "key: value" and some are not`)
)

func (d display) isSingle() bool { return len(d.items) == 1 && !d.trailingComma }

// comprehended checks the item before the clauses of a comprehension.
func (d display) comprehended() error {
	if !d.isSingle() {
		return errTupleComprehended
	}
	if entry, isPair := d.items[0].(*pair); isPair && entry.key == nil || is[*ast.Starred](d.items[0]) {
		return errStarComprehended
	}
	return nil
}

func is[T any](node any) bool {
	_, ok := node.(T)
	return ok
}

func parenthesized(d display) (ast.Expr, error) {
	switch {
	case d.clauses != nil:
		return &ast.GeneratorExp{Elt: d.items[0], Generators: d.clauses}, d.comprehended()
	case !d.isSingle():
		return &ast.Tuple{Elts: d.items}, nil
	case is[*ast.Starred](d.items[0]):
		return nil, errLoneStar
	default:
		return d.items[0], nil
	}
}

func listDisplay(d display) (ast.Expr, error) {
	if d.clauses != nil {
		return &ast.ListComp{Elt: d.items[0], Generators: d.clauses}, d.comprehended()
	}
	return &ast.List{Elts: d.items}, nil
}

func braceDisplay(d display) (ast.Expr, error) {
	dict := &ast.Dict{Keys: make([]ast.Expr, 0, len(d.items)), Values: make([]ast.Expr, 0, len(d.items))}
	for _, item := range d.items {
		if entry, ok := item.(*pair); ok {
			dict.Keys, dict.Values = append(dict.Keys, entry.key), append(dict.Values, entry.Expr)
		}
	}
	switch isDict := len(dict.Keys) == len(d.items); {
	case isDict && d.clauses != nil:
		return &ast.DictComp{Key: dict.Keys[0], Value: dict.Values[0], Generators: d.clauses}, d.comprehended()
	case isDict:
		return dict, nil
	case len(dict.Keys) > 0:
		return nil, errMixedDisplay
	case d.clauses != nil:
		return &ast.SetComp{Elt: d.items[0], Generators: d.clauses}, d.comprehended()
	default:
		return &ast.Set{Elts: d.items}, nil
	}
}
