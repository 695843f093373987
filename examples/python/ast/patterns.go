package ast

// Pattern is what a case clause matches.
type Pattern interface{ isPattern() }

type pattern struct{}

func (pattern) isPattern() {}

// MatchValue is a literal or a dotted name.
type MatchValue struct {
	pattern
	Value Expr
}

// MatchSingleton is None, True or False.
type MatchSingleton struct {
	pattern
	Value ConstantKind
}

// MatchSequence is "[a, b]".
type MatchSequence struct {
	pattern
	Patterns []Pattern
}

// MatchStar is "*a" in a sequence, or "*_".
type MatchStar struct {
	pattern
	Name string
}

// MatchMapping is "{a: b, **c}".
type MatchMapping struct {
	pattern
	Keys     []Expr
	Patterns []Pattern
	Rest     string
}

// MatchClass is "a(b, c=d)".
type MatchClass struct {
	pattern
	Cls         Expr
	Patterns    []Pattern
	KwdAttrs    []string
	KwdPatterns []Pattern
}

// MatchAs is "a as b", a name alone, or "_".
type MatchAs struct {
	pattern
	Pattern Pattern
	Name    string
}

// MatchOr is a list of alternatives.
type MatchOr struct {
	pattern
	Patterns []Pattern
}
