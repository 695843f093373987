package csharp

import (
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

func (l *Language) predefinedType() peg.Parser[Node] {
	return leaf("predefined", oneOf(l.word, "bool byte char decimal double float int long object sbyte short string uint ulong ushort"))
}

// types returns the syntax of a type, in which a question mark must be followed by afterNullable.
func (l *Language) types(afterNullable peg.Matcher) peg.Parser[Node] {
	segment := suffixed(l.Name, l.typeArguments())
	nullable := Make("nullable", l.sym("?"), c.And(c.Skip(afterNullable)))
	named := c.Fold(segment, Make(".", l.sym("."), segment), Postfix)
	rank := Make("array", l.sym("["), c.Many(leaf("rank", l.sym(","))), l.sym("]"))
	return c.Label(c.Fold(suffixed(c.Or(l.predefinedType(), named), nullable), rank, Postfix), "a type")
}

func (l *Language) typeArguments() peg.Parser[Node] {
	return Make("generic", l.sym("<"), l.list(l.Type), l.sym(">"))
}

// suffixed is operand, or its suffix with operand as the first child.
func suffixed(operand, suffix peg.Parser[Node]) peg.Parser[Node] {
	return c.Seq2(operand, c.Maybe(suffix), func(operand, suffix Node) Node {
		if suffix.Kind == "" {
			return operand
		}
		return Postfix(operand, suffix)
	})
}

// modified matches modifiers, and makes them the first children of the declaration after them.
func (l *Language) modified(declaration peg.Parser[Node]) peg.Parser[Node] {
	modifier := c.Or(
		oneOf(l.word, "public protected internal private static abstract virtual override sealed readonly const extern volatile new"),
		c.Left(l.contextual("partial"), c.And(oneOf(l.word, "class struct interface void"))),
	)
	return spanned(c.Seq2(c.Many(leaf("modifier", c.Label(modifier, "a modifier"))), declaration, func(modifiers []Node, n Node) Node {
		n.Children = slices.Concat(modifiers, n.Children)
		return n
	}))
}

func (l *Language) typeParameters() peg.Parser[Node] {
	return c.Maybe(Make("typeParameters", l.sym("<"), l.list(l.Name), l.sym(">")))
}

func (l *Language) typeDeclaration() peg.Parser[Node] {
	bases := c.Maybe(Make("bases", l.sym(":"), l.list(l.Type)))
	members := c.Many(c.Label(l.modified(l.Members), "a member"))
	var kinds []peg.Parser[Node]
	for _, kind := range []string{"class", "struct", "interface"} {
		kinds = append(kinds, Make(kind, l.word(kind), l.Name, l.typeParameters(), bases, l.sym("{"), members, l.sym("}")))
	}
	return c.Or(kinds...)
}

func (l *Language) variables() peg.Parser[[]Node] {
	return l.list(Make("variable", l.Name, c.Maybe(c.Right(l.sym("="), c.Or(l.initializer(), l.Expression)))))
}

func (l *Language) parameters() peg.Parser[Node] {
	mode := c.Maybe(leaf("modifier", oneOf(l.word, "ref out in params this")))
	parameter := Make("parameter", mode, l.Type, l.Name, c.Maybe(c.Right(l.sym("="), l.Expression)))
	return Make("parameters", l.sym("("), c.Maybe(l.list(parameter)), l.sym(")"))
}

func (l *Language) addMembers() {
	semicolon := l.sym(";")
	arrowBody := Make("=>", l.sym("=>"), l.Expression, semicolon)
	body := c.Within(Function, c.Or(l.Block, arrowBody, c.Value(semicolon, Node{})))
	accessors := func(of *c.Region) peg.Parser[[]Node] {
		return c.Between(l.sym("{"), c.Within(of, c.Many1(l.modified(l.Accessors))), l.sym("}"))
	}
	accessor := func(word string, of *c.Region) c.Construct[Node] {
		return c.Construct[Node]{Trigger: l.contextual(word), Parser: Make(word, body), Regions: []*c.Region{of}}
	}
	l.Accessors.Add(accessor("get", Property), accessor("set", Property), accessor("add", Event), accessor("remove", Event))

	result := c.Or(leaf("predefined", l.word("void")), l.Type)
	delegation := Make("delegation", l.sym(":"), leaf("keyword", oneOf(l.word, "base this")), l.arguments())
	l.Members.Add(
		c.Construct[Node]{Parser: l.typeDeclaration()},
		triggered(l.word("event"), "event", l.Type, l.Name, accessors(Event)),
		triggered(l.word("event"), "event", l.Type, l.variables(), semicolon),
		triggered(nil, "constructor", l.Name, l.parameters(), c.Maybe(delegation), body),
		triggered(nil, "method", result, l.Name, l.typeParameters(), l.parameters(), body),
		triggered(nil, "property", l.Type, l.Name, accessors(Property), c.Maybe(c.Between(l.sym("="), l.Expression, semicolon))),
		triggered(nil, "property", l.Type, l.Name, arrowBody),
		triggered(nil, "field", l.Type, l.variables(), semicolon),
	)
}
