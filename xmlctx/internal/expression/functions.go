package expression

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

var theContext = &term{form: pathForm}

// argumentsOf checks a call.
func (c *compiler) argumentsOf(call *term) (args []*term, ok bool) {
	s, known := functions[call.text]
	switch got := len(call.args); {
	case call.text == "comment" || call.text == "processing-instruction":
		c.fail(call.offset, notKept)
	case !known:
		c.fail(call.offset, "there is no function %s; there are %s", call.text, strings.Join(slices.Sorted(maps.Keys(functions)), ", "))
	case got < s.least:
		c.fail(call.offset, "too few arguments for %s: got %d, want %d", call.text, got, s.least)
	case got > s.most:
		c.fail(call.offset, "too many arguments for %s: got %d, want %d", call.text, got, s.most)
	case got == 0:
		return []*term{theContext}, true
	default:
		return call.args, true
	}
	return nil, false
}

func (c *compiler) booleanCall(t *term, in scope) func(focus) bool {
	args, ok := c.argumentsOf(t)
	if !ok {
		return nil
	}
	switch t.text {
	case "true", "false":
		return func(focus) bool { return t.text == "true" }
	case "boolean":
		return c.boolean(args[0], in)
	case "not":
		holds := c.boolean(args[0], in)
		return func(f focus) bool { return !holds(f) }
	case "lang":
		c.doc.leavesRecord = true
		wanted := c.string(args[0], in)
		return func(f focus) bool {
			language, found := c.doc.inherited(f.at.at, "xml:lang")
			return found && strings.HasPrefix(strings.ToLower(language)+"-", strings.ToLower(wanted(f))+"-")
		}
	case "matches":
		text, pattern := c.string(args[0], in), c.pattern(args[1], in)
		return func(f focus) bool { return pattern(f).MatchString(text(f)) }
	}
	text, part := c.string(args[0], in), c.string(args[1], in)
	has := map[string]func(text, part string) bool{"starts-with": strings.HasPrefix, "ends-with": strings.HasSuffix, "contains": strings.Contains}[t.text]
	return func(f focus) bool { return has(text(f), part(f)) }
}

// pattern compiles a regular expression again only when its text changes.
func (c *compiler) pattern(t *term, in scope) func(focus) *regexp.Regexp {
	if _, err := regexp.Compile(t.text); t.form == stringForm && err != nil {
		c.fail(t.offset, "%w", err)
	}
	text, last := c.string(t, in), regexp.MustCompile("")
	return func(f focus) *regexp.Regexp {
		if wanted := text(f); wanted != last.String() {
			compiled, err := regexp.Compile(wanted)
			c.failure, last = cmp.Or(c.failure, err), cmp.Or(compiled, last)
		}
		return last
	}
}

func (c *compiler) numberCall(t *term, in scope) func(focus) float64 {
	args, ok := c.argumentsOf(t)
	if !ok {
		return nil
	}
	switch t.text {
	case "position":
		return func(f focus) float64 { return float64(f.position) }
	case "last":
		if !in.inPredicate {
			c.fail(t.offset, "a stream does not know how many records there will be")
		}
		return func(f focus) float64 { return float64(f.size) }
	case "count":
		set := c.nodes(args[0], in).cursor
		return func(f focus) float64 { return float64(count(set, f)) }
	case "string-length":
		text := c.string(args[0], in)
		return func(f focus) float64 { return float64(utf8.RuneCountInString(text(f))) }
	case "number":
		return c.number(args[0], in)
	case "sum":
		texts := c.texts(args[0], in, c.stringValue)
		return func(f focus) float64 { return c.sum(texts(f)) }
	}
	number := c.checkedNumber(args[0], in)
	apply := map[string]func(float64) float64{"floor": math.Floor, "ceiling": math.Ceil, "round": round}[t.text]
	return func(f focus) float64 { return apply(number(f)) }
}

func (e *Expression) sum(texts []string) (sum float64) {
	for _, text := range texts {
		if len(texts) > 1 && scan.IsBlank(text) {
			e.warn(noNumber, `has no sum where a value is empty; leave those out, as in sum(price[. != ""])`, "")
		}
		sum += e.forArithmetic(text)
	}
	return sum
}

// round takes a half upwards.
func round(number float64) float64 {
	if whole := math.Floor(number); number-whole < 0.5 {
		return whole
	}
	return math.Ceil(number)
}

func (c *compiler) stringCall(t *term, in scope) func(focus) string {
	args, ok := c.argumentsOf(t)
	if !ok {
		return nil
	}
	switch t.text {
	case "name", "local-name":
		return c.ofFirst(args[0], in, func(n node) string {
			if t.text == "local-name" || c.doc.element.Setting().DropsPrefixes() {
				return syntax.Local(c.doc.name(n))
			}
			return c.doc.name(n)
		})
	case "namespace-uri":
		return c.ofFirst(args[0], in, c.doc.namespaceOf)
	case "string":
		return c.string(args[0], in)
	case "string-join":
		texts, separator := c.texts(args[0], in, c.stringValue), c.string(args[1], in)
		return func(f focus) string { return strings.Join(texts(f), separator(f)) }
	case "substring":
		return c.substring(args, in)
	case "replace":
		text, pattern, with := c.string(args[0], in), c.pattern(args[1], in), c.string(args[2], in)
		return func(f focus) string { return pattern(f).ReplaceAllString(text(f), braceGroups(with(f))) }
	}
	parts, texts, apply := make([]func(focus) string, len(args)), make([]string, len(args)), ofStrings[t.text]
	for i, arg := range args {
		parts[i] = c.string(arg, in)
	}
	return func(f focus) string {
		for i, part := range parts {
			texts[i] = part(f)
		}
		return apply(texts)
	}
}

// ofStrings is the functions from strings to a string.
var ofStrings = map[string]func(args []string) string{
	"concat":     func(args []string) string { return strings.Join(args, "") },
	"lower-case": func(args []string) string { return strings.ToLower(args[0]) },
	"normalize-space": func(args []string) string {
		return strings.Join(strings.FieldsFunc(args[0], func(r rune) bool { return strings.ContainsRune(scan.Space, r) }), " ")
	},
	"substring-before": func(args []string) string { return args[0][:max(strings.Index(args[0], args[1]), 0)] },
	"substring-after": func(args []string) string {
		_, after, _ := strings.Cut(args[0], args[1])
		return after
	},
	"translate": func(args []string) string {
		old, replacements := []rune(args[1]), []rune(args[2])
		return strings.Map(func(r rune) rune {
			switch i := slices.Index(old, r); {
			case i < 0:
				return r
			case i < len(replacements):
				return replacements[i]
			default:
				return -1
			}
		}, args[0])
	},
}

var groupNumber = regexp.MustCompile(`\$\$|\$\d+`)

// braceGroups keeps Go from taking "$1a" for a group with the name "1a".
func braceGroups(replacement string) string {
	return groupNumber.ReplaceAllStringFunc(replacement, func(group string) string {
		if group == "$$" {
			return group
		}
		return "${" + group[1:] + "}"
	})
}

func (c *compiler) substring(args []*term, in scope) func(focus) string {
	whole, start := c.string(args[0], in), c.number(args[1], in)
	var length func(focus) float64
	if len(args) > 2 {
		length = c.number(args[2], in)
	}
	return func(f focus) string {
		text, first, end := whole(f), round(start(f)), math.Inf(1)
		if length != nil {
			end = first + round(length(f))
		}
		if !(first < end) { // so also if either is NaN
			return ""
		}
		return text[offsetOfCharacter(text, first):offsetOfCharacter(text, end)]
	}
}

// offsetOfCharacter counts from 1.
func offsetOfCharacter(text string, position float64) int {
	for offset := range text {
		if position <= 1 {
			return offset
		}
		position--
	}
	return len(text)
}
