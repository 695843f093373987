// Package ast declares the syntax tree of Python 3.11.
//
// Types and fields are named as in Python's own ast module, which documents them. Statements have
// spans; expressions have neither spans nor a load or store context. A part that is absent is nil,
// or "" if it is a name. Names are in Unicode's normal form NFKC.
package ast

// Expr is an expression.
type Expr interface{ isExpr() }

type expr struct{}

func (expr) isExpr() {}

// Operator is the name that Python's ast module has for an operator, such as "Add" or "NotIn".
type Operator string

// The operators.
const (
	Or  Operator = "Or"
	And Operator = "And"
	Not Operator = "Not"

	Eq    Operator = "Eq"
	NotEq Operator = "NotEq"
	Lt    Operator = "Lt"
	LtE   Operator = "LtE"
	Gt    Operator = "Gt"
	GtE   Operator = "GtE"
	Is    Operator = "Is"
	IsNot Operator = "IsNot"
	In    Operator = "In"
	NotIn Operator = "NotIn"

	BitOr    Operator = "BitOr"
	BitXor   Operator = "BitXor"
	BitAnd   Operator = "BitAnd"
	LShift   Operator = "LShift"
	RShift   Operator = "RShift"
	Add      Operator = "Add"
	Sub      Operator = "Sub"
	Mult     Operator = "Mult"
	MatMult  Operator = "MatMult"
	Div      Operator = "Div"
	FloorDiv Operator = "FloorDiv"
	Mod      Operator = "Mod"
	Pow      Operator = "Pow"

	UAdd   Operator = "UAdd"
	USub   Operator = "USub"
	Invert Operator = "Invert"
)

// ConstantKind is the type of a [Constant].
type ConstantKind uint8

// The kinds of constant.
const (
	None ConstantKind = iota
	True
	False
	Ellipsis
	Int
	Float
	Imaginary
	Str
	Bytes
)

// Constant is a literal.
type Constant struct {
	expr
	Kind  ConstantKind
	Value string // a number as written, or what a string stands for, with a lone surrogate as U+FFFD
}

// Name is an identifier.
type Name struct {
	expr
	ID string
}

// JoinedStr is an f-string, with any strings that are joined to it.
type JoinedStr struct {
	expr
	Values []Expr // each a *Constant or a *FormattedValue
}

// FormattedValue is a field of an f-string.
type FormattedValue struct {
	expr
	Value      Expr
	Conversion int // 's', 'r', 'a' or -1
	FormatSpec *JoinedStr
}

// Tuple is "a, b".
type Tuple struct {
	expr
	Elts []Expr
}

// List is "[a, b]".
type List struct {
	expr
	Elts []Expr
}

// Set is "{a, b}".
type Set struct {
	expr
	Elts []Expr
}

// Dict is "{a: b, **c}".
type Dict struct {
	expr
	Keys   []Expr // nil for "**"
	Values []Expr
}

// GeneratorExp is "(a for b in c)".
type GeneratorExp struct {
	expr
	Elt        Expr
	Generators []Comprehension
}

// ListComp is "[a for b in c]".
type ListComp struct {
	expr
	Elt        Expr
	Generators []Comprehension
}

// SetComp is "{a for b in c}".
type SetComp struct {
	expr
	Elt        Expr
	Generators []Comprehension
}

// DictComp is "{a: b for c in d}".
type DictComp struct {
	expr
	Key, Value Expr
	Generators []Comprehension
}

// Comprehension is one "for" clause, with the "if" clauses after it.
type Comprehension struct {
	Target, Iter Expr
	Ifs          []Expr
	IsAsync      bool
}

// Attribute is "a.b".
type Attribute struct {
	expr
	Value Expr
	Attr  string
}

// Subscript is "a[b]".
type Subscript struct {
	expr
	Value, Slice Expr
}

// Slice is "a:b:c" in a subscript.
type Slice struct {
	expr
	Lower, Upper, Step Expr
}

// Call is "a(b, c=d)".
type Call struct {
	expr
	Func     Expr
	Args     []Expr
	Keywords []Keyword
}

// Keyword is the argument "a=b", or "**b".
type Keyword struct {
	Arg   string
	Value Expr
}

// Starred is "*a".
type Starred struct {
	expr
	Value Expr
}

// Await is "await a".
type Await struct {
	expr
	Value Expr
}

// UnaryOp is an operator before its operand.
type UnaryOp struct {
	expr
	Op      Operator
	Operand Expr
}

// BinOp is an arithmetic or bitwise operation.
type BinOp struct {
	expr
	Left  Expr
	Op    Operator
	Right Expr
}

// Compare is a chain such as "a < b <= c".
type Compare struct {
	expr
	Left        Expr
	Ops         []Operator
	Comparators []Expr
}

// BoolOp is a chain of "and", or of "or".
type BoolOp struct {
	expr
	Op     Operator
	Values []Expr
}

// IfExp is "a if b else c".
type IfExp struct {
	expr
	Test, Body, Orelse Expr
}

// Lambda is "lambda a: b".
type Lambda struct {
	expr
	Args *Arguments
	Body Expr
}

// NamedExpr is "a := b".
type NamedExpr struct {
	expr
	Target, Value Expr
}

// Yield is "yield a".
type Yield struct {
	expr
	Value Expr
}

// YieldFrom is "yield from a".
type YieldFrom struct {
	expr
	Value Expr
}

// Arguments is the parameters of a function.
type Arguments struct {
	Posonlyargs, Args []*Arg
	Defaults          []Expr // of the last of Posonlyargs and Args
	Vararg            *Arg
	Kwonlyargs        []*Arg
	KwDefaults        []Expr // one for each of Kwonlyargs
	Kwarg             *Arg
}

// Arg is one parameter.
type Arg struct {
	Arg        string
	Annotation Expr
}
