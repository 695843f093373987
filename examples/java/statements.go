package java

import (
	"errors"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// statementComponent is chapter 14 of the specification.
func statementComponent(triggered *c.Point[none]) *component.Component {
	statements := component.New("statement", lex)
	use := func(name string) syntax { return component.Import[none](statements, name) }
	expression := component.Import[Form](statements, "expression.any")
	statement, blockStatement := peg.NewRule[none]("_statement"), peg.NewRule[none]("_blockStatement")

	block, condition := rule("block", braces(many(blockStatement))), parens(expression)
	modifiers, dimensions := many(use("class.variableModifier")), many(use("type.dimension"))
	localType := seq(modifiers, alt(use("type.any"), contextual("var")))
	variables := rule("variables", seq(localType, use("class.declarators")))
	// The form is judged once the token after it has matched, so that a broken expression is reported as that.
	actionThen := func(next peg.Matcher) syntax { return having(Action, c.Left(expression, next), errNotStatement) }
	actions := list(actionThen(c.And(c.Class(",;)"))))
	expressionStatement := rule("expression", actionThen(semicolon))

	label := rule("label", alt(seq(keyword("case"), list(use("expression.constant"))), keyword("default")))
	switchBody := func(arm syntax) syntax {
		afterArrow := seq(arrow, alt(block, rule("throw", seq(keyword("throw"), expression, semicolon)), arm))
		afterColon := seq(colon, many(blockStatement))
		return seq(condition, braces(maybe(label, alt(
			seq(afterArrow, many(label, afterArrow)),
			seq(afterColon, many(label, afterColon)),
		))))
	}

	forEach := seq(localType, name, dimensions, colon, expression)
	forSteps := seq(maybe(alt(variables, actions)), semicolon, maybe(expression), semicolon, maybe(actions))

	resource := rule("resource", alt(
		seq(localType, name, sym("="), expression),
		having(Variable, c.Left(expression, c.And(c.Class(";)"))), errNotResource),
		keyword("this"),
	))
	resources := parens(resource, many(semicolon, resource), maybe(semicolon))
	caught := seq(modifiers, use("type.class"), many(sym("|"), use("type.class")), name, dimensions)
	catch := rule("catch", seq(keyword("catch"), parens(caught), block))
	finally := rule("finally", seq(keyword("finally"), block))

	add := func(word string, rest ...peg.Matcher) {
		triggered.Add(c.Construct[none]{Parser: rule(word, seq(keyword(word), seq(rest...)))})
	}
	add("if", condition, statement, maybe(keyword("else"), statement))
	add("while", condition, statement)
	add("do", statement, keyword("while"), condition, semicolon)
	add("for", parens(alt(forEach, forSteps)), statement)
	add("switch", switchBody(expressionStatement))
	add("return", maybe(expression), semicolon)
	add("break", maybe(name), semicolon)
	add("continue", maybe(name), semicolon)
	add("throw", expression, semicolon)
	add("assert", expression, maybe(colon, expression), semicolon)
	add("synchronized", condition, block)
	add("try", alt(
		seq(resources, block, many(catch), maybe(finally)),
		seq(block, alt(seq(many1(catch), maybe(finally)), finally)),
	))
	yield := rule("yield", seq(contextual("yield"), expression, semicolon))
	triggered.Add(c.Construct[none]{Parser: alt(block, semicolon, yield)})

	labeled := rule("labeled", seq(ahead(name, colon), name, colon, statement))
	localClass := seq(c.Not(oneOf(keyword, access)), component.Import[Declaration](statements, "class.declaration"))
	statement.Define(c.Label(alt(triggered, expressionStatement, labeled), "a statement"))
	member := c.Reject[none](oneOf(keyword, access), `a member cannot start among statements: is a "}" missing above?`)
	blockStatement.Define(c.Recover(c.Label(alt(triggered, member, seq(variables, semicolon), expressionStatement, labeled, localClass), "a statement"), nil))

	component.Export(statements, "any", blockStatement)
	component.Export(statements, "block", block)
	component.Export(statements, "switchExpression", rule("switch", seq(keyword("switch"), switchBody(seq(expression, semicolon)))))
	return statements
}

var (
	errNotStatement = errors.New("not a statement: only an assignment, a call, ++, -- or new can stand alone")
	errNotResource  = errors.New("a resource must be a declaration or a variable")
)

// having matches an expression of one form.
func having(wanted Form, expression peg.Parser[Form], otherwise error) syntax {
	return c.MapErr(expression, func(form Form) (none, error) {
		if form != wanted {
			return none{}, otherwise
		}
		return none{}, nil
	})
}
