package expression

import (
	"math"
	"slices"
	"strings"
)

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

func (t *term) isLoneName() bool {
	return t.form == pathForm && !t.absolute && len(t.args) == 0 && len(t.steps) == 1 && t.steps[0].axis == "child" && len(t.steps[0].predicates) == 0
}

// goesFar reports whether a path has a step that may give many nodes outside its context.
func (t *term) goesFar() bool {
	return slices.ContainsFunc(t.steps, func(s stepTerm) bool {
		return strings.HasPrefix(s.axis, "preceding") || strings.HasPrefix(s.axis, "following") || s.axis == "parent" || t.absolute
	})
}

// isPositional reports whether a predicate depends on where its node is among the others.
func (t *term) isPositional() bool {
	return t.kind() == Number || t.calls("position") || t.calls("last")
}

// calls reports whether a term calls a function, outside its own predicates.
func (t *term) calls(function string) bool {
	return t.isCall(function) || slices.ContainsFunc(t.args, func(arg *term) bool { return arg.calls(function) })
}

func (t *term) isCall(function string) bool { return t.form == callForm && t.text == function }

// lastPosition returns the position beyond which a predicate such as [1] or [position() < 3] cannot hold.
func (t *term) lastPosition() float64 {
	if t.form == operatorForm && (t.text == "=" || t.text[0] == '<') && t.args[0].isCall("position") {
		t = t.args[1]
	}
	if t.form != numberForm {
		return math.Inf(1)
	}
	return parseNumber(t.text)
}

// signature is what a function takes. Concat takes any number.
type signature struct {
	result      Kind
	least, most int
}

// functions is those of XPath 1.0 but id, and five of XPath 2.0. Where the only argument is left out, it is the context.
var functions = map[string]signature{
	"name": {String, 0, 1}, "local-name": {String, 0, 1}, "namespace-uri": {String, 0, 1}, "string": {String, 0, 1},
	"concat": {String, 2, math.MaxInt}, "substring-before": {String, 2, 2}, "substring-after": {String, 2, 2}, "substring": {String, 2, 3},
	"normalize-space": {String, 0, 1}, "translate": {String, 3, 3},
	"lower-case": {String, 1, 1}, "replace": {String, 3, 3}, "string-join": {String, 2, 2},

	"position": {Number, 0, 0}, "last": {Number, 0, 0}, "count": {Number, 1, 1}, "string-length": {Number, 0, 1},
	"number": {Number, 0, 1}, "sum": {Number, 1, 1}, "floor": {Number, 1, 1}, "ceiling": {Number, 1, 1}, "round": {Number, 1, 1},

	"boolean": {Boolean, 1, 1}, "not": {Boolean, 1, 1}, "true": {Boolean, 0, 0}, "false": {Boolean, 0, 0}, "lang": {Boolean, 1, 1},
	"starts-with": {Boolean, 2, 2}, "contains": {Boolean, 2, 2}, "ends-with": {Boolean, 2, 2}, "matches": {Boolean, 2, 2},
}
