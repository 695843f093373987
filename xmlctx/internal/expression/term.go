package expression

import "slices"

// term is an expression as it is written.
type term struct {
	form   form
	text   string // the string, the digits, the operator, the function or the fact
	args   []*term
	offset int

	// A path starts at its one argument if it has one, and else at the root or at the context.
	absolute   bool
	predicates []*term // of that argument
	steps      []stepTerm
}

type form uint8

const (
	stringForm form = iota
	numberForm
	operatorForm
	callForm
	pathForm
	factForm // #file, #line or #repairs
)

type stepTerm struct {
	axis       string
	test       nodeTest
	predicates []*term
	offset     int
}

// nodeTest says which nodes of an axis a step takes.
type nodeTest struct {
	kind testKind
	// name may be "*", or end in ":*". If inNamespace is set it has no prefix.
	name        string
	uri         string
	inNamespace bool
}

type testKind uint8

const (
	anyNode testKind = iota
	anyText
	named
	ownText // #text and #xml are the context itself, with another value
	markup
)

func (t *term) kind() Kind {
	switch t.form {
	case stringForm:
		return String
	case numberForm:
		return Number
	case callForm:
		if f, known := functions[t.text]; known {
			return f.result
		}
		return String // it is refused
	case factForm:
		return facts[t.text]
	case operatorForm:
		switch t.text {
		case "|":
			return Nodes
		case "+", "-", "*", "div", "mod":
			return Number
		}
		return Boolean
	default:
		return Nodes
	}
}

var facts = map[string]Kind{"#file": String, "#line": Number, "#repairs": Nodes}

// isPositional reports whether a predicate depends on where its node is among the others.
func (t *term) isPositional() bool { return t.kind() == Number || t.usesPosition() }

func (t *term) usesPosition() bool {
	return t.form == callForm && (t.text == "position" || t.text == "last") || slices.ContainsFunc(t.args, (*term).usesPosition)
}

// signature is what a function takes. The last parameter of concat is repeated.
type signature struct {
	result     Kind
	parameters []Kind
	optional   int
	// ofContext says that the context stands for a missing argument.
	ofContext bool
}

// functions is those of XPath 1.0 but id, and five of XPath 2.0.
var functions = map[string]signature{
	"position":      {result: Number},
	"last":          {result: Number},
	"count":         {Number, []Kind{Nodes}, 0, false},
	"name":          {String, []Kind{Nodes}, 1, true},
	"local-name":    {String, []Kind{Nodes}, 1, true},
	"namespace-uri": {String, []Kind{Nodes}, 1, true},

	"string":           {String, []Kind{String}, 1, true},
	"concat":           {String, []Kind{String, String}, 0, false},
	"starts-with":      {Boolean, []Kind{String, String}, 0, false},
	"contains":         {Boolean, []Kind{String, String}, 0, false},
	"substring-before": {String, []Kind{String, String}, 0, false},
	"substring-after":  {String, []Kind{String, String}, 0, false},
	"substring":        {String, []Kind{String, Number, Number}, 1, false},
	"string-length":    {Number, []Kind{String}, 1, true},
	"normalize-space":  {String, []Kind{String}, 1, true},
	"translate":        {String, []Kind{String, String, String}, 0, false},

	"boolean": {Boolean, []Kind{Boolean}, 0, false},
	"not":     {Boolean, []Kind{Boolean}, 0, false},
	"true":    {result: Boolean},
	"false":   {result: Boolean},
	"lang":    {Boolean, []Kind{String}, 0, false},

	"number":  {Number, []Kind{Number}, 1, true},
	"sum":     {Number, []Kind{Nodes}, 0, false},
	"floor":   {Number, []Kind{Number}, 0, false},
	"ceiling": {Number, []Kind{Number}, 0, false},
	"round":   {Number, []Kind{Number}, 0, false},

	"ends-with":   {Boolean, []Kind{String, String}, 0, false},
	"lower-case":  {String, []Kind{String}, 0, false},
	"matches":     {Boolean, []Kind{String, String}, 0, false},
	"replace":     {String, []Kind{String, String, String}, 0, false},
	"string-join": {String, []Kind{Nodes, String}, 0, false},
}
