package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

// printer writes a tree as JSON.
type printer struct {
	out   []byte
	lines *context.Locator
}

func errorLine(err error) []byte {
	p := printer{out: []byte(`{"error":`)}
	p.text(err.Error())
	return append(p.out, "}\n"...)
}

func moduleLine(module *ast.Module, source string, recovered peg.ErrorList) []byte {
	p := printer{lines: context.NewLocator(source)}
	p.fields(reflect.ValueOf(module).Elem())
	if recovered != nil {
		p.out = append(p.out, `,"errors":`...)
		p.value(reflect.ValueOf(strings.Split(recovered.Error(), "\n")))
	}
	return append(p.out, "}\n"...)
}

func (p *printer) value(v reflect.Value) {
	switch value := v.Interface().(type) {
	case nil:
		p.out = append(p.out, "null"...)
	case string:
		p.text(value)
	case int:
		p.out = strconv.AppendInt(p.out, int64(value), 10)
	case bool: // Python's ast module has its flags as integers.
		p.out = append(p.out, map[bool]byte{false: '0', true: '1'}[value])
	case ast.Operator:
		p.out = fmt.Appendf(p.out, `{"_type":%q}`, value)
	case ast.ConstantKind:
		p.out = append(p.out, singletons[value]...)
	case *ast.Constant:
		p.constant(value)
	default:
		p.composite(reflect.ValueOf(value))
	}
}

func (p *printer) composite(v reflect.Value) {
	if v.Kind() == reflect.Slice {
		p.out = append(p.out, '[')
		for i := range v.Len() {
			if i > 0 {
				p.out = append(p.out, ',')
			}
			p.value(v.Index(i))
		}
		p.out = append(p.out, ']')
		return
	}
	p.fields(reflect.Indirect(v))
	if statement, ok := v.Interface().(ast.Stmt); ok {
		span := statement.Span()
		p.out = fmt.Appendf(p.out, `,"lineno":%d,"end_lineno":%d`, p.lines.At(span.Start).Line, p.lines.At(span.End-1).Line)
	}
	p.out = append(p.out, '}')
}

// fields writes a node without its closing brace.
func (p *printer) fields(node reflect.Value) {
	names := namesOf(node.Type())
	p.out = fmt.Appendf(p.out, `{"_type":%q`, names.node)
	for i, name := range names.fields {
		if field := node.Field(i); name != "" && !isAbsent(field) {
			p.out = fmt.Appendf(p.out, `,%q:`, name)
			p.value(field)
		}
	}
}

func isAbsent(field reflect.Value) bool {
	switch field.Kind() {
	case reflect.Slice, reflect.String:
		return field.Len() == 0
	case reflect.Pointer, reflect.Interface:
		return field.IsNil()
	default:
		return false
	}
}

var singletons = map[ast.ConstantKind]string{ast.None: "null", ast.True: "true", ast.False: "false"}

var pythonTypes = [...]string{
	ast.None: "NoneType", ast.True: "bool", ast.False: "bool", ast.Ellipsis: "ellipsis",
	ast.Int: "int", ast.Float: "float", ast.Imaginary: "complex", ast.Str: "str", ast.Bytes: "bytes",
}

// constant gives a number as it is written, and bytes as Latin-1, since JSON can hold neither exactly.
func (p *printer) constant(c *ast.Constant) {
	p.out = fmt.Appendf(p.out, `{"_type":"Constant","type":%q,"value":`, pythonTypes[c.Kind])
	switch c.Kind {
	case ast.None, ast.True, ast.False:
		p.out = append(p.out, singletons[c.Kind]...)
	case ast.Bytes:
		characters := make([]rune, len(c.Value))
		for i := range characters {
			characters[i] = rune(c.Value[i])
		}
		p.text(string(characters))
	default:
		p.text(c.Value)
	}
	p.out = append(p.out, '}')
}

func (p *printer) text(s string) {
	quoted, _ := json.Marshal(s) // A string always has an encoding.
	p.out = append(p.out, quoted...)
}

// names is what Python calls a node and its fields. A field that it does not have is "".
type names struct {
	node   string
	fields []string
}

var (
	knownNames = map[reflect.Type]names{}
	irregular  = map[string]string{
		"ExprStmt": "Expr", "Arguments": "arguments", "Arg": "arg", "Keyword": "keyword", "Alias": "alias",
		"Comprehension": "comprehension", "WithItem": "withitem", "MatchCase": "match_case",
	}
	wordBreak = regexp.MustCompile(`([a-z])([A-Z])`)
)

func namesOf(t reflect.Type) names {
	found, known := knownNames[t]
	if known {
		return found
	}
	found = names{cmp.Or(irregular[t.Name()], t.Name()), make([]string, t.NumField())}
	for i := range found.fields {
		if field := t.Field(i); field.IsExported() {
			found.fields[i] = strings.ToLower(wordBreak.ReplaceAllString(field.Name, "${1}_$2"))
		}
	}
	knownNames[t] = found
	return found
}
