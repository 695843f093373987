package main

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/a-h/parse"
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// unquote gives the peers the same shortcut for strings without escapes that our grammar has.
func unquote(quoted string) (text string, err error) {
	if text = quoted[1 : len(quoted)-1]; strings.IndexByte(text, '\\') >= 0 || !utf8.ValidString(text) {
		err = json.Unmarshal([]byte(quoted), &text)
	}
	return text, err
}

func keepSecond[A, B any](a parse.Parser[A], b parse.Parser[B]) parse.Parser[B] {
	return parse.Convert(parse.Then(a, b), func(t parse.Tuple2[A, B]) (B, error) { return t.B, nil })
}

func token[T any](p parse.Parser[T]) parse.Parser[T] {
	return parse.Convert(parse.Then(p, parse.OptionalWhitespace), func(t parse.Tuple2[T, string]) (T, error) { return t.A, nil })
}

func listOf[T any](opener, closer rune, item parse.Parser[T], collect func([]T) any) parse.Parser[any] {
	items := parse.Optional(parse.Then(item, parse.ZeroOrMore(keepSecond(token(parse.Rune(',')), item))))
	return parse.Convert(parse.SequenceOf3(token(parse.Rune(opener)), items, parse.Rune(closer)),
		func(t parse.Tuple3[string, parse.Result[parse.Tuple2[T, []T]], string]) (any, error) {
			if !t.B.OK {
				return collect([]T{}), nil
			}
			return collect(append([]T{t.B.Value.A}, t.B.Value.B...)), nil
		})
}

var parseGrammar = sync.OnceValue(func() parse.Parser[any] {
	var value parse.Parser[any]
	nested := parse.Func(func(in *parse.Input) (any, bool, error) { return value.Parse(in) })
	constant := func(word string, v any) parse.Parser[any] {
		return parse.Convert(parse.String(word), func(string) (any, error) { return v, nil })
	}
	character := parse.Any(parse.RuneNotIn(`"\`), parse.StringFrom(parse.Rune('\\'), parse.AnyRune))
	text := parse.Convert(parse.StringFrom(parse.Rune('"'), parse.ZeroOrMore(character), parse.Rune('"')), unquote)
	number := parse.Convert(parse.StringFrom(parse.OneOrMore(parse.RuneIn("0123456789.-+eE"))),
		func(digits string) (any, error) { return strconv.ParseFloat(digits, 64) })
	member := parse.Then(token(text), keepSecond(token(parse.Rune(':')), nested))
	value = token(parse.Any(
		parse.Convert(text, func(s string) (any, error) { return s, nil }),
		number,
		listOf('{', '}', member, func(members []parse.Tuple2[string, any]) any {
			object := make(map[string]any, len(members))
			for _, m := range members {
				object[m.A] = m.B
			}
			return object
		}),
		listOf('[', ']', nested, func(values []any) any { return values }),
		constant("true", true), constant("false", false), constant("null", nil),
	))
	return keepSecond(parse.OptionalWhitespace, value)
})

func readWithParse(f jsonFile) (any, error) {
	value, ok, err := parseGrammar().Parse(parse.NewInput(f.data))
	if !ok && err == nil {
		err = errors.New("no match")
	}
	return value, err
}

type participleValue struct {
	Text   *string           `parser:"  @String"`
	Number *float64          `parser:"| @Number"`
	Word   string            `parser:"| @Word"`
	Object *participleObject `parser:"| @@"`
	Array  *participleArray  `parser:"| @@"`
}

type participleObject struct {
	Members []participleMember `parser:"'{' (@@ (',' @@)*)? '}'"`
}

type participleMember struct {
	Name  string          `parser:"@String ':'"`
	Value participleValue `parser:"@@"`
}

type participleArray struct {
	Values []participleValue `parser:"'[' (@@ (',' @@)*)? ']'"`
}

var participleGrammar = sync.OnceValue(func() *participle.Parser[participleValue] {
	return participle.MustBuild[participleValue](participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Punctuation", Pattern: `[][{}:,]`},
		{Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`},
		{Name: "space", Pattern: `\s+`},
		{Name: "Number", Pattern: `-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`},
		{Name: "Word", Pattern: `true|false|null`},
	})))
})

func readWithParticiple(f jsonFile) (any, error) {
	tree, err := participleGrammar().ParseString("", f.text)
	if err != nil {
		return nil, err
	}
	return tree.plain(), nil
}

// plain ignores bad escapes: the comparison with encoding/json would show one.
func (v participleValue) plain() any {
	switch {
	case v.Text != nil:
		text, _ := unquote(*v.Text)
		return text
	case v.Number != nil:
		return *v.Number
	case v.Object != nil:
		object := make(map[string]any, len(v.Object.Members))
		for _, m := range v.Object.Members {
			name, _ := unquote(m.Name)
			object[name] = m.Value.plain()
		}
		return object
	case v.Array != nil:
		values := make([]any, len(v.Array.Values))
		for i, item := range v.Array.Values {
			values[i] = item.plain()
		}
		return values
	case v.Word == "null":
		return nil
	default:
		return v.Word == "true"
	}
}
