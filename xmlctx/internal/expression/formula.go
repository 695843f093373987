package expression

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/antchfx/xpath"
)

// formula writes a term again for the library, which then evaluates it.
type formula struct {
	*compiler
	variables variables
	in        scope
}

// formula compiles a term for a value that is no node-set.
func (c *compiler) formula(t *term, want Kind, in scope) func(focus) Value {
	f := &formula{c, variables{owner: c.Expression}, in}
	compiled, err := xpath.Compile(f.write(t, want))
	if err != nil {
		c.fail(t.offset, "%w", err)
	}
	return func(at focus) Value {
		switch value := compiled.Evaluate(f.variables.root(at)).(type) {
		case string:
			return Value{Kind: String, Texts: []string{value}}
		case float64:
			return Value{Kind: Number, Number: value}
		default:
			return Value{Kind: Boolean, Boolean: value == true}
		}
	}
}

// write returns a term converted to a type.
func (f *formula) write(t *term, want Kind) string {
	if want == Nodes {
		selected, _ := f.nodes(t, f.in)
		return f.variables.add(selected, false)
	}
	switch text, have := f.writeAsItIs(t), t.kind(); {
	case have == want:
		return text
	case want == String:
		return "string(" + text + ")"
	case want == Number:
		return "number(" + text + ")"
	case have == Number: // to the library NaN is true
		return "not(contains('|0|NaN|', concat('|', " + text + ", '|')))"
	default:
		return "boolean(" + text + ")"
	}
}

func (f *formula) writeAsItIs(t *term) string {
	switch {
	case t.kind() == Nodes:
		return f.write(t, Nodes)
	case t.form == numberForm:
		return t.text
	case t.form == stringForm && strings.Contains(t.text, "'"):
		return `"` + t.text + `"`
	case t.form == stringForm:
		return "'" + t.text + "'"
	case t.form == callForm:
		return f.writeCall(t)
	case t.form == operatorForm:
		return f.writeOperation(t)
	case t.text == "#file":
		return f.text(func(focus) string { return f.subject.Element.Setting().Source.File })
	default:
		return f.number(func(focus) int { return f.subject.Element.Setting().Source.Locate(f.subject.Element.Offset()).Line })
	}
}

// text returns what stands for a string that is worked out here.
func (f *formula) text(value func(focus) string) string {
	return "string(" + f.variables.add(func(at focus) []place { return []place{literal(value(at))} }, false) + ")"
}

func (f *formula) number(value func(focus) int) string {
	return "number(" + f.text(func(at focus) string { return strconv.Itoa(value(at)) }) + ")"
}

// shared returns a string that may be written several times, and is evaluated once.
func (f *formula) shared(t *term) string {
	value := f.formula(t, String, f.in)
	return f.text(func(at focus) string { return value(at).Texts[0] })
}

var mirrored = map[string]string{"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

func (f *formula) writeOperation(t *term) string {
	left, operator, right := t.args[0], t.text, t.args[1]
	a, b := left.kind(), right.kind()
	switch isEquality := operator == "=" || operator == "!="; {
	case mirrored[operator] == "":
		a, b = t.kind(), t.kind()
	case (a == Boolean || b == Boolean) && isEquality:
		a, b = Boolean, Boolean
	case a == Boolean || b == Boolean:
		return f.writeBesideBoolean(left) + " " + operator + " " + f.writeBesideBoolean(right)
	case a != Nodes && b == Nodes: // the library would look at the first node only
		left, a, operator, right, b = right, b, mirrored[operator], left, a
	}
	first := f.write(left, a)
	if left.form != operatorForm || left.text != operator { // a long chain must not become deep nesting
		first = "(" + first + ")"
	}
	return first + " " + operator + " (" + f.write(right, b) + ")"
}

func (f *formula) writeBesideBoolean(t *term) string {
	if t.kind() == Nodes {
		return "number(" + f.write(t, Boolean) + ")"
	}
	return "(" + f.write(t, Number) + ")"
}

var (
	theContext  = &term{form: pathForm}
	xmlLang     = stepTerm{axis: "attribute", test: nodeTest{kind: named, name: "xml:lang"}}
	theLanguage = &term{form: pathForm, steps: []stepTerm{
		{axis: "ancestor-or-self", predicates: []*term{{form: pathForm, steps: []stepTerm{xmlLang}}, {form: numberForm, text: "1"}}}, xmlLang,
	}}
)

func (f *formula) writeCall(t *term) string {
	args, ok := f.argumentsOf(t)
	if !ok {
		return "''"
	}
	switch t.text {
	case "position":
		return f.number(func(at focus) int { return at.position })
	case "last":
		if !f.in.inPredicate {
			f.fail(t.offset, "a stream does not know how many records there will be")
		}
		return f.number(func(at focus) int { return at.size })
	case "sum":
		selected, _ := f.nodes(args[0], f.in)
		return "sum(" + f.variables.add(selected, true) + ")"
	case "lang":
		return "starts-with(concat(lower-case(" + f.write(theLanguage, String) + "), '-'), concat(lower-case(" + f.write(args[0], String) + "), '-'))"
	case "normalize-space": // the library takes all the spaces of Unicode
		return `replace(replace(` + f.write(args[0], String) + `, '[ \t\r\n]+', ' '), '^ | $', '')`
	case "substring-after": // the library finds nothing after ''
		text, mark := f.shared(args[0]), f.shared(args[1])
		return "concat(substring-after(" + text + ", " + mark + "), substring(" + text + ", 1, number(" + mark + " = '') div 0))"
	case "matches", "replace":
		if _, err := regexp.Compile(args[1].text); args[1].form == stringForm && err != nil {
			f.fail(args[1].offset, "%w", err)
		}
	}
	written, parameters := make([]string, len(args)), functions[t.text].parameters
	for i, arg := range args {
		written[i] = f.write(arg, parameters[min(i, len(parameters)-1)])
	}
	if t.text == "substring" && len(args) == 2 { // without a length, the library panics at NaN
		written = append(written, "1 div 0")
	}
	return t.text + "(" + strings.Join(written, ", ") + ")"
}

func (f *formula) argumentsOf(call *term) (args []*term, ok bool) {
	s, known := functions[call.text]
	most, got := len(s.parameters), len(call.args)
	switch {
	case call.text == "comment" || call.text == "processing-instruction":
		f.fail(call.offset, notKept)
	case !known:
		f.fail(call.offset, "there is no function %s; there are %s", call.text, strings.Join(slices.Sorted(maps.Keys(functions)), ", "))
	case got < most-s.optional:
		f.fail(call.offset, "too few arguments for %s: got %d, want %d", call.text, got, most-s.optional)
	case got > most && call.text != "concat":
		f.fail(call.offset, "too many arguments for %s: got %d, want %d", call.text, got, most)
	case got == 0 && s.ofContext:
		return []*term{theContext}, true
	default:
		return call.args, true
	}
	return nil, false
}
