package python

import (
	"strings"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

var (
	semicolon  = c.Label(symbol(";"), "")
	simpleLine = c.Left(c.SepEndBy1(simpleStatement, semicolon), newline)

	simpleStatement = peg.Named("simple_statement", c.Label(located(c.Or(
		c.Map(keyword("pass"), func(string) ast.Stmt { return new(ast.Pass) }),
		c.Map(keyword("break"), func(string) ast.Stmt { return new(ast.Break) }),
		c.Map(keyword("continue"), func(string) ast.Stmt { return new(ast.Continue) }),
		c.Map(c.Right(keyword("return"), c.Maybe(expressionList)), func(v ast.Expr) ast.Stmt { return &ast.Return{Value: v} }),
		c.Map(c.Right(keyword("del"), c.SepEndBy1(delTarget, comma)), func(t []ast.Expr) ast.Stmt { return &ast.Delete{Targets: t} }),
		c.Map(c.Right(keyword("global"), nameList), func(names []string) ast.Stmt { return &ast.Global{Names: names} }),
		c.Map(c.Right(keyword("nonlocal"), nameList), func(names []string) ast.Stmt { return &ast.Nonlocal{Names: names} }),
		raiseStatement,
		assertStatement,
		importStatement,
		fromStatement,
		expressionOrAssignment,
	)), "a statement"))

	nameList = c.SepBy1(identifier, comma)

	raiseStatement = c.Right(keyword("raise"), c.Or(
		c.Seq2(expression, c.Maybe(c.Right(keyword("from"), expression)),
			func(exc, cause ast.Expr) ast.Stmt { return &ast.Raise{Exc: exc, Cause: cause} }),
		c.Map(c.Lit(""), func(string) ast.Stmt { return new(ast.Raise) }),
	))

	assertStatement = c.Seq2(c.Right(keyword("assert"), expression), c.Maybe(c.Right(comma, expression)),
		func(test, message ast.Expr) ast.Stmt { return &ast.Assert{Test: test, Msg: message} })
)

// located gives a statement its span.
func located(statement peg.Parser[ast.Stmt]) peg.Parser[ast.Stmt] {
	return c.Spanned(statement, func(s ast.Stmt, span peg.Span) ast.Stmt {
		s.SetSpan(span)
		return s
	})
}

// Imports.
var (
	importStatement = c.Map(c.Right(keyword("import"), c.SepBy1(aliased(dottedName), comma)),
		func(names []ast.Alias) ast.Stmt { return &ast.Import{Names: names} })

	fromStatement = c.Seq2(c.Right(keyword("from"), relativeModule), c.Right(keyword("import"), importedNames),
		func(relative string, names []ast.Alias) ast.Stmt {
			module := strings.TrimLeft(relative, ".")
			return &ast.ImportFrom{Module: module, Names: names, Level: len(relative) - len(module)}
		})
	relativeModule = c.Or(dottedName, c.Seq2(c.Many1(dot), c.Maybe(dottedName),
		func(dots []string, module string) string { return strings.Join(dots, "") + module }))
	importedNames = c.Or(
		c.SepBy1(aliased(identifier), comma),
		enclosed("()", c.SepEndBy1(aliased(identifier), comma)),
		c.Repeat(c.Value(star, ast.Alias{Name: "*"}), 1, 1),
	)
	dottedName = c.Map(c.SepBy1(identifier, dot), func(parts []string) string { return strings.Join(parts, ".") })
	asName     = c.Maybe(c.Right(keyword("as"), identifier))
)

func aliased(name peg.Parser[string]) peg.Parser[ast.Alias] {
	return c.Seq2(name, asName, func(name, as string) ast.Alias { return ast.Alias{Name: name, Asname: as} })
}

// Assignments. They start as an expression statement does, so what follows decides.
var (
	assignedValue = c.Or(yieldExpression, expressionList)

	expressionOrAssignment = c.MapErr(c.MapText(
		c.Seq2(assignedValue, c.Maybe(c.Or(plainAssignment, augmentedAssignment, annotatedAssignment)),
			func(first ast.Expr, rest completion) assignment { return assignment{first: first, rest: rest} }),
		assignment.written), assignment.complete)

	plainAssignment = c.Map(c.Many1(c.Right(equals, assignedValue)), func(values []ast.Expr) completion {
		return func(a assignment) (ast.Stmt, error) {
			last := len(values) - 1
			targets := prepend(a.first, values[:last])
			_, err := assignable(&ast.Tuple{Elts: targets})
			return &ast.Assign{Targets: targets, Value: values[last]}, err
		}
	})

	augmentedAssignment = c.Seq2(augmentedOperator(), assignedValue, func(op ast.Operator, value ast.Expr) completion {
		return func(a assignment) (ast.Stmt, error) {
			return &ast.AugAssign{Target: a.first, Op: op, Value: value}, checkSingleTarget(a.first, "an augmented assignment")
		}
	})

	annotatedAssignment = c.Seq2(c.Right(c.Label(colon, ""), expression), c.Maybe(c.Right(equals, assignedValue)),
		func(annotation, value ast.Expr) completion {
			return func(a assignment) (ast.Stmt, error) {
				simple := is[*ast.Name](a.first) && !a.parenthesized
				return &ast.AnnAssign{Target: a.first, Annotation: annotation, Value: value, Simple: simple},
					checkSingleTarget(a.first, "an annotation")
			}
		})
)

func augmentedOperator() peg.Parser[ast.Operator] {
	var options []peg.Parser[ast.Operator]
	for _, row := range binaryOperators {
		options = append(options, operator(row.symbol+"=", row.op))
	}
	return c.Label(c.Or(options...), "operator")
}

// assignment is a statement that starts with an expression. If rest is nil, that is all of it.
type assignment struct {
	first         ast.Expr
	rest          completion
	parenthesized bool
}

type completion func(assignment) (ast.Stmt, error)

func (a assignment) written(text string) assignment {
	return assignment{a.first, a.rest, text[0] == '('}
}

func (a assignment) complete() (ast.Stmt, error) {
	if a.rest == nil {
		return &ast.ExprStmt{Value: a.first}, nil
	}
	return a.rest(a)
}
