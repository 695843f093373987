package ast

import "github.com/atoll-peg/atoll/peg"

// Stmt is a statement.
type Stmt interface {
	// Span returns the statement's offsets in the source, from its first token to its last.
	// A definition starts after its decorators.
	Span() peg.Span
	// SetSpan is for whoever makes the statement.
	SetSpan(peg.Span)
}

type stmt struct{ span peg.Span }

func (s *stmt) Span() peg.Span        { return s.span }
func (s *stmt) SetSpan(span peg.Span) { s.span = span }

// Module is a file.
type Module struct {
	Body []Stmt
}

// BadStmt is a statement that was skipped after an error. Its span is all that was skipped.
type BadStmt struct{ stmt }

// ExprStmt is an expression as a statement. Python calls it Expr.
type ExprStmt struct {
	stmt
	Value Expr
}

// Assign is "a = b = c".
type Assign struct {
	stmt
	Targets []Expr
	Value   Expr
}

// AugAssign is "a += b".
type AugAssign struct {
	stmt
	Target Expr
	Op     Operator
	Value  Expr
}

// AnnAssign is "a: b = c".
type AnnAssign struct {
	stmt
	Target, Annotation, Value Expr
	Simple                    bool // the target is a name without parentheses
}

// Delete is "del a, b".
type Delete struct {
	stmt
	Targets []Expr
}

// Return is "return a".
type Return struct {
	stmt
	Value Expr
}

// Raise is "raise a from b".
type Raise struct {
	stmt
	Exc, Cause Expr
}

// Assert is "assert a, b".
type Assert struct {
	stmt
	Test, Msg Expr
}

// Pass is "pass".
type Pass struct{ stmt }

// Break is "break".
type Break struct{ stmt }

// Continue is "continue".
type Continue struct{ stmt }

// Global is "global a, b".
type Global struct {
	stmt
	Names []string
}

// Nonlocal is "nonlocal a, b".
type Nonlocal struct {
	stmt
	Names []string
}

// Import is "import a.b as c".
type Import struct {
	stmt
	Names []Alias
}

// ImportFrom is "from .a import b as c".
type ImportFrom struct {
	stmt
	Module string
	Names  []Alias
	Level  int // the number of leading dots
}

// Alias is one imported name.
type Alias struct {
	Name, Asname string
}

// If is an if statement. An "elif" is an If that is alone in Orelse.
type If struct {
	stmt
	Test         Expr
	Body, Orelse []Stmt
}

// While is a while loop.
type While struct {
	stmt
	Test         Expr
	Body, Orelse []Stmt
}

// For is a for loop.
type For struct {
	stmt
	Target, Iter Expr
	Body, Orelse []Stmt
}

// With is a with statement.
type With struct {
	stmt
	Items []WithItem
	Body  []Stmt
}

// WithItem is "a as b" in a with statement.
type WithItem struct {
	ContextExpr, OptionalVars Expr
}

// Try is a try statement.
type Try struct {
	stmt
	Body              []Stmt
	Handlers          []ExceptHandler
	Orelse, Finalbody []Stmt
}

// ExceptHandler is an except clause.
type ExceptHandler struct {
	Type Expr
	Name string
	Body []Stmt
}

// FunctionDef is a def statement.
type FunctionDef struct {
	stmt
	Name          string
	Args          *Arguments
	Returns       Expr
	Body          []Stmt
	DecoratorList []Expr
}

// ClassDef is a class statement.
type ClassDef struct {
	stmt
	Name          string
	Bases         []Expr
	Keywords      []Keyword
	Body          []Stmt
	DecoratorList []Expr
}

// Match is a match statement.
type Match struct {
	stmt
	Subject Expr
	Cases   []MatchCase
}

// MatchCase is a case clause.
type MatchCase struct {
	Pattern Pattern
	Guard   Expr
	Body    []Stmt
}

// AsyncFor is "async for".
type AsyncFor For

// AsyncWith is "async with".
type AsyncWith With

// AsyncFunctionDef is "async def".
type AsyncFunctionDef FunctionDef

// TryStar is a try statement whose clauses are "except*".
type TryStar Try
