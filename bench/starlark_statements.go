package main

import (
	"go.starlark.net/syntax"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/starlark"
	"github.com/atoll-peg/atoll/peg"
)

// placedStatement is what both parsers know of a statement. The peer's idea of where one ends
// leaves out some closing brackets, so of the end only the line is compared.
type placedStatement struct {
	kind                   string
	depth                  int
	line, column, lastLine int
}

type statementList struct {
	lines *context.Locator
	found []placedStatement
}

func ourStatements(text string, file *starlark.File) []placedStatement {
	list := statementList{lines: context.NewLocator(text)}
	list.addAll(file.Statements, 0)
	return list.found
}

func (l *statementList) add(kind string, span peg.Span, depth int, body []starlark.Statement) {
	start := l.lines.At(span.Start)
	l.found = append(l.found, placedStatement{kind, depth, start.Line, start.Column, l.lines.At(span.End).Line})
	l.addAll(body, depth+1)
}

func (l *statementList) addAll(statements []starlark.Statement, depth int) {
	for _, statement := range statements {
		switch s := statement.(type) {
		case *starlark.Def:
			l.add("def", s.Span, depth, s.Body)
		case *starlark.If:
			l.add("if", s.Span, depth, s.Body)
			l.addElse(s.Elif, s.Else, depth+1)
		case *starlark.For:
			l.add("for", s.Span, depth, s.Body)
		case *starlark.While:
			l.add("while", s.Span, depth, s.Body)
		case *starlark.Return:
			l.add("return", s.Span, depth, nil)
		case *starlark.Branch:
			l.add(s.Keyword, s.Span, depth, nil)
		case *starlark.Load:
			l.add("load", s.Span, depth, nil)
		case *starlark.Evaluation:
			l.add("evaluation"+s.Op, s.Span, depth, nil)
		}
	}
}

// addElse lists an elif as the peer does: as an if inside the else.
func (l *statementList) addElse(elif *starlark.Elif, otherwise []starlark.Statement, depth int) {
	l.addAll(otherwise, depth)
	if elif != nil {
		l.add("if", elif.Span, depth, elif.Body)
		l.addElse(elif.Elif, elif.Else, depth+1)
	}
}

func theirStatements(found []placedStatement, statements []syntax.Stmt, depth int) []placedStatement {
	for _, statement := range statements {
		var kind string
		var body, otherwise []syntax.Stmt
		switch s := statement.(type) {
		case *syntax.DefStmt:
			kind, body = "def", s.Body
		case *syntax.IfStmt:
			kind, body, otherwise = "if", s.True, s.False
		case *syntax.ForStmt:
			kind, body = "for", s.Body
		case *syntax.WhileStmt:
			kind, body = "while", s.Body
		case *syntax.ReturnStmt:
			kind = "return"
		case *syntax.BranchStmt:
			kind = s.Token.String()
		case *syntax.LoadStmt:
			kind = "load"
		case *syntax.AssignStmt:
			kind = "evaluation" + s.Op.String()
		case *syntax.ExprStmt:
			kind = "evaluation"
		}
		start, end := statement.Span()
		found = append(found, placedStatement{kind, depth, int(start.Line), int(start.Col), int(end.Line)})
		found = theirStatements(theirStatements(found, body, depth+1), otherwise, depth+1)
	}
	return found
}
