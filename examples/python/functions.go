package python

import (
	"errors"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

// Arguments. All kinds are read in one list, and their order is checked afterwards.
var (
	argument = c.Label(c.Or(
		c.Map(c.Right(doubleStar, expression), func(v ast.Expr) ast.Expr { return &keywordArgument{Expr: v} }),
		starred(expression),
		c.Seq3(identifier, c.Label(c.Or(c.Right(c.Not(c.Lit("==")), equals), walrus), ""), expression, namedArgument),
		expression,
	), "an argument")
	callArguments  = c.MapErr(c.Maybe(displayOf(argument)), withGenerator)
	classArguments = c.MapErr(c.SepEndBy(argument, comma), sortArguments)
)

// keywordArgument stands for "name=value", or "**value", until its list ends.
type keywordArgument struct {
	ast.Expr
	name string
}

func namedArgument(name, mark string, value ast.Expr) ast.Expr {
	if mark == "=" {
		return &keywordArgument{value, name}
	}
	return namedExpr(name, value)
}

type arguments struct {
	positional []ast.Expr
	keywords   []ast.Keyword
}

var (
	errBareGenerator  = errors.New("a generator expression needs its own parentheses unless it is the only argument")
	errLatePositional = errors.New("in these arguments, a positional one follows a keyword or **")
	errLateStar       = errors.New("in these arguments, * follows **")
)

func withGenerator(d display) (arguments, error) {
	if d.clauses == nil {
		return sortArguments(d.items)
	}
	if !d.isSingle() || is[*keywordArgument](d.items[0]) {
		return arguments{}, errBareGenerator
	}
	generator, err := parenthesized(d)
	return arguments{positional: []ast.Expr{generator}}, err
}

func sortArguments(list []ast.Expr) (arguments, error) {
	first := slices.IndexFunc(list, func(e ast.Expr) bool { return is[*keywordArgument](e) })
	if first < 0 {
		return arguments{positional: list}, nil
	}
	sorted, unpacking := arguments{list[:first:first], make([]ast.Keyword, 0, len(list)-first)}, false
	for _, item := range list[first:] {
		switch item := item.(type) {
		case *keywordArgument:
			sorted.keywords = append(sorted.keywords, ast.Keyword{Arg: item.name, Value: item.Expr})
			unpacking = unpacking || item.name == ""
		case *ast.Starred:
			if unpacking {
				return sorted, errLateStar
			}
			sorted.positional = append(sorted.positional, item)
		default:
			return sorted, errLatePositional
		}
	}
	return sorted, nil
}

func call(function ast.Expr, given arguments) ast.Expr {
	return &ast.Call{Func: function, Args: given.positional, Keywords: given.keywords}
}

// Parameters.
var (
	functionParameters = parameters(c.Maybe(c.Right(colon, expression)), c.Maybe(c.Right(colon, starredOr(expression))))

	noAnnotation = c.Value[ast.Expr](c.Lit(""), nil)
	lambda       = c.Seq2(c.Between(keyword("lambda"), parameters(noAnnotation, noAnnotation), colon), expression,
		func(args *ast.Arguments, body ast.Expr) ast.Expr { return &ast.Lambda{Args: args, Body: body} })
)

// parameter is one item of a parameter list. Its mark is "", "/", "*" or "**".
type parameter struct {
	mark     string
	arg      *ast.Arg
	fallback ast.Expr
}

func parameters(annotation, starAnnotation peg.Parser[ast.Expr]) peg.Parser[*ast.Arguments] {
	arg := func(annotation peg.Parser[ast.Expr]) peg.Parser[*ast.Arg] {
		return c.Seq2(identifier, annotation, func(id string, a ast.Expr) *ast.Arg { return &ast.Arg{Arg: id, Annotation: a} })
	}
	marked := func(mark string, arg *ast.Arg) parameter { return parameter{mark: mark, arg: arg} }
	item := c.Label(c.Or(
		c.Seq2(arg(annotation), c.Maybe(c.Right(equals, expression)),
			func(arg *ast.Arg, fallback ast.Expr) parameter { return parameter{arg: arg, fallback: fallback} }),
		c.Value(symbol("/"), parameter{mark: "/"}),
		c.Seq2(doubleStar, arg(annotation), marked),
		c.Seq2(star, c.Maybe(arg(starAnnotation)), marked),
	), "a parameter")
	return c.MapErr(c.SepEndBy(item, comma), sortParameters)
}

var (
	errAfterKwarg = errors.New("in these parameters, one follows **")
	errSlash      = errors.New("in these parameters, / can come only once, after a parameter and before any *")
	errTwoStars   = errors.New("in these parameters, * comes twice")
	errNoDefault  = errors.New("in these parameters, one without a default follows one with a default")
	errBareStar   = errors.New("in these parameters, a bare * needs a named one after it")
)

func sortParameters(list []parameter) (*ast.Arguments, error) {
	sorted, afterStar := new(ast.Arguments), false
	for _, p := range list {
		switch {
		case sorted.Kwarg != nil:
			return nil, errAfterKwarg
		case p.mark == "/" && (afterStar || sorted.Args == nil || sorted.Posonlyargs != nil):
			return nil, errSlash
		case p.mark == "/":
			sorted.Posonlyargs, sorted.Args = sorted.Args, nil
		case p.mark == "*" && afterStar:
			return nil, errTwoStars
		case p.mark == "*":
			sorted.Vararg, afterStar = p.arg, true
		case p.mark == "**":
			sorted.Kwarg = p.arg
		case afterStar:
			sorted.Kwonlyargs, sorted.KwDefaults = append(sorted.Kwonlyargs, p.arg), append(sorted.KwDefaults, p.fallback)
		case p.fallback != nil:
			sorted.Args, sorted.Defaults = append(sorted.Args, p.arg), append(sorted.Defaults, p.fallback)
		case sorted.Defaults != nil:
			return nil, errNoDefault
		default:
			sorted.Args = append(sorted.Args, p.arg)
		}
	}
	if afterStar && sorted.Vararg == nil && sorted.Kwonlyargs == nil {
		return nil, errBareStar
	}
	return sorted, nil
}
