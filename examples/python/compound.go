package python

import (
	"errors"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/indent"
	"github.com/atoll-peg/atoll/peg"
)

// blocks is the part of the grammar that nests statements. It is made once with recovery and once without.
type blocks struct {
	layout *indent.Layout
	// guard makes an item of a block out of a compound statement or a line of simple ones.
	guard func(peg.Parser[[]ast.Stmt]) peg.Parser[[]ast.Stmt]
	suite peg.Parser[[]ast.Stmt]
}

func strict() blocks {
	return blocks{layout: layout, guard: func(item peg.Parser[[]ast.Stmt]) peg.Parser[[]ast.Stmt] { return item }}
}

func (b blocks) module() peg.Parser[*ast.Module] {
	statement := peg.NewRule[[]ast.Stmt]("_statement")
	item := b.guard(statement)
	b.suite = peg.Named("suite", c.Right(colon, c.Map(indent.Body(b.layout, simpleLine, item), flatten)))

	function, class := b.function(), b.class()
	compound := c.Or(
		b.ifStatement(), b.whileStatement(), b.forStatement(), b.tryStatement(), b.withStatement(), b.matchStatement(),
		function, class, b.decorated(c.Or(function, class)),
	)
	statement.Define(c.Label(c.Or(only(compound), simpleLine), "a statement"))
	return peg.Named("module", c.Map(indent.Lines(b.layout, item), func(lines [][]ast.Stmt) *ast.Module {
		return &ast.Module{Body: flatten(lines)}
	}))
}

func only(statement peg.Parser[ast.Stmt]) peg.Parser[[]ast.Stmt] { return c.Repeat(statement, 1, 1) }

func flatten(lines [][]ast.Stmt) []ast.Stmt {
	if len(lines) == 1 {
		return lines[0]
	}
	return slices.Concat(lines...)
}

func compoundStatement(name string, body peg.Parser[ast.Stmt]) peg.Parser[ast.Stmt] {
	return peg.Named(name, located(body))
}

// clause matches a further part of a statement, which starts with word. After the word it must match.
func clause[T any](b blocks, word string, whole peg.Parser[T]) peg.Parser[T] {
	return c.Right(c.Seq(b.layout.Align(), c.And(keyword(word))), c.Cut(whole))
}

// plainClause matches "else" or "finally" with its suite.
func (b blocks) plainClause(word string) peg.Parser[[]ast.Stmt] {
	return clause(b, word, c.Right(keyword(word), b.suite))
}

func (b blocks) ifStatement() peg.Parser[ast.Stmt] {
	elif := peg.NewRule[ast.Stmt]("elif")
	orelse := c.Maybe(c.Or(clause(b, "elif", only(elif)), b.plainClause("else")))
	branch := func(word string) peg.Parser[ast.Stmt] {
		return c.Seq3(c.Right(keyword(word), namedExpression), b.suite, orelse,
			func(test ast.Expr, body, orelse []ast.Stmt) ast.Stmt {
				return &ast.If{Test: test, Body: body, Orelse: orelse}
			})
	}
	elif.Define(located(branch("elif")))
	return compoundStatement("if", branch("if"))
}

func (b blocks) whileStatement() peg.Parser[ast.Stmt] {
	return compoundStatement("while", c.Seq3(c.Right(keyword("while"), namedExpression), b.suite, c.Maybe(b.plainClause("else")),
		func(test ast.Expr, body, orelse []ast.Stmt) ast.Stmt {
			return &ast.While{Test: test, Body: body, Orelse: orelse}
		}))
}

// maybeAsync matches word, perhaps after "async", and says whether it is.
func maybeAsync(word string) peg.Parser[bool] {
	return c.Left(present(keyword("async")), keyword(word))
}

func (b blocks) forStatement() peg.Parser[ast.Stmt] {
	return compoundStatement("for", c.Seq5(
		maybeAsync("for"), targetList, c.Right(keyword("in"), expressionList), b.suite, c.Maybe(b.plainClause("else")),
		func(async bool, target, iter ast.Expr, body, orelse []ast.Stmt) ast.Stmt {
			loop := &ast.For{Target: target, Iter: iter, Body: body, Orelse: orelse}
			if async {
				return (*ast.AsyncFor)(loop)
			}
			return loop
		}))
}

func (b blocks) withStatement() peg.Parser[ast.Stmt] {
	item := c.Seq2(expression, c.Maybe(c.Right(keyword("as"), target)),
		func(manager, target ast.Expr) ast.WithItem {
			return ast.WithItem{ContextExpr: manager, OptionalVars: target}
		})
	items := c.Or(c.Left(enclosed("()", c.SepEndBy1(item, comma)), c.And(colon)), c.SepBy1(item, comma))
	return compoundStatement("with", c.Seq3(maybeAsync("with"), items, b.suite,
		func(async bool, items []ast.WithItem, body []ast.Stmt) ast.Stmt {
			with := &ast.With{Items: items, Body: body}
			if async {
				return (*ast.AsyncWith)(with)
			}
			return with
		}))
}

func (b blocks) tryStatement() peg.Parser[ast.Stmt] {
	except := clause(b, "except", c.Right(keyword("except"), c.Or(
		c.Map(b.suite, func(body []ast.Stmt) handler { return handler{ExceptHandler: ast.ExceptHandler{Body: body}} }),
		c.Seq4(present(star), expression, asName, b.suite, func(group bool, class ast.Expr, name string, body []ast.Stmt) handler {
			return handler{ast.ExceptHandler{Type: class, Name: name, Body: body}, group}
		}),
	)))
	body, finally := c.Right(keyword("try"), b.suite), b.plainClause("finally")
	clauses := c.Or(
		c.Seq3(c.Many1(except), c.Maybe(b.plainClause("else")), c.Maybe(finally),
			func(handlers []handler, orelse, final []ast.Stmt) attempt {
				return attempt{nil, handlers, orelse, final}
			}),
		c.Map(finally, func(final []ast.Stmt) attempt { return attempt{final: final} }),
	)
	return compoundStatement("try", c.MapErr(c.Seq2(body, clauses, newAttempt), attempt.complete))
}

type handler struct {
	ast.ExceptHandler
	group bool // it is "except*"
}

// attempt is a try statement whose handlers have yet to be checked.
type attempt struct {
	body          []ast.Stmt
	handlers      []handler
	orelse, final []ast.Stmt
}

func newAttempt(body []ast.Stmt, rest attempt) attempt {
	rest.body = body
	return rest
}

var errMixedHandlers = errors.New("this try has both except and except*")

func (a attempt) complete() (ast.Stmt, error) {
	try := &ast.Try{Body: a.body, Orelse: a.orelse, Finalbody: a.final}
	for _, h := range a.handlers {
		try.Handlers = append(try.Handlers, h.ExceptHandler)
		if h.group != a.handlers[0].group {
			return nil, errMixedHandlers
		}
	}
	if a.handlers != nil && a.handlers[0].group {
		return (*ast.TryStar)(try), nil
	}
	return try, nil
}

// matchStatement reserves neither of its words: a line that is not one is tried as a simple statement.
func (b blocks) matchStatement() peg.Parser[ast.Stmt] {
	subject := c.Filter(tupleOf(element), "a subject", func(e ast.Expr) bool { return !is[*ast.Starred](e) })
	matchCase := c.Seq3(c.Right(softKeyword("case"), casePatterns), c.Maybe(c.Right(keyword("if"), namedExpression)), b.suite,
		func(pattern ast.Pattern, guard ast.Expr, body []ast.Stmt) ast.MatchCase {
			return ast.MatchCase{Pattern: pattern, Guard: guard, Body: body}
		})
	return compoundStatement("match", c.Seq2(c.Between(softKeyword("match"), subject, c.Seq(colon, newline)), indent.Block(b.layout, matchCase),
		func(subject ast.Expr, cases []ast.MatchCase) ast.Stmt {
			return &ast.Match{Subject: subject, Cases: cases}
		}))
}

func (b blocks) function() peg.Parser[ast.Stmt] {
	return compoundStatement("def", c.Seq5(
		maybeAsync("def"), identifier, enclosed("()", functionParameters), c.Maybe(c.Right(symbol("->"), expression)), b.suite,
		func(async bool, name string, args *ast.Arguments, returns ast.Expr, body []ast.Stmt) ast.Stmt {
			def := &ast.FunctionDef{Name: name, Args: args, Returns: returns, Body: body}
			if async {
				return (*ast.AsyncFunctionDef)(def)
			}
			return def
		}))
}

func (b blocks) class() peg.Parser[ast.Stmt] {
	return compoundStatement("class", c.Seq3(c.Right(keyword("class"), identifier), c.Maybe(enclosed("()", classArguments)), b.suite,
		func(name string, bases arguments, body []ast.Stmt) ast.Stmt {
			return &ast.ClassDef{Name: name, Bases: bases.positional, Keywords: bases.keywords, Body: body}
		}))
}

func (b blocks) decorated(definition peg.Parser[ast.Stmt]) peg.Parser[ast.Stmt] {
	decorator := c.Between(symbol("@"), namedExpression, c.Seq(newline, b.layout.Align()))
	return c.Seq2(c.Many1(decorator), definition, withDecorators)
}

// withDecorators makes a copy, because the memo may hold the definition.
func withDecorators(decorators []ast.Expr, definition ast.Stmt) ast.Stmt {
	switch d := definition.(type) {
	case *ast.FunctionDef:
		d = new(*d)
		d.DecoratorList = decorators
		return d
	case *ast.AsyncFunctionDef:
		d = new(*d)
		d.DecoratorList = decorators
		return d
	case *ast.ClassDef:
		d = new(*d)
		d.DecoratorList = decorators
		return d
	default:
		return definition
	}
}
