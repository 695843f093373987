package python

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/examples/python/ast"
)

// The functions here give string literals their values.

var (
	errNotUTF8    = errors.New("this string is not UTF-8, and the file declares no other encoding")
	errWideBytes  = errors.New("a bytes literal can hold only ASCII characters")
	errMixedBytes = errors.New("bytes cannot be joined to a string")
)

func rawString(body string) (ast.Expr, error)    { return constant(ast.Str, body, true) }
func cookedString(body string) (ast.Expr, error) { return constant(ast.Str, body, false) }
func rawBytes(body string) (ast.Expr, error)     { return constant(ast.Bytes, body, true) }
func cookedBytes(body string) (ast.Expr, error)  { return constant(ast.Bytes, body, false) }

func constant(kind ast.ConstantKind, body string, raw bool) (_ ast.Expr, err error) {
	switch {
	case kind == ast.Bytes && strings.ContainsFunc(body, func(r rune) bool { return r >= utf8.RuneSelf }):
		return nil, errWideBytes
	case !utf8.ValidString(body):
		return nil, errNotUTF8
	}
	value := withLF(body)
	if !raw && strings.Contains(value, `\`) {
		value, err = unescape(value, kind)
	}
	return &ast.Constant{Kind: kind, Value: value}, err
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func withLF(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	return lineBreaks.Replace(text)
}

func unescape(text string, kind ast.ConstantKind) (string, error) {
	var b strings.Builder
	b.Grow(len(text))
	for {
		plain, rest, found := strings.Cut(text, `\`)
		b.WriteString(plain)
		if !found {
			return b.String(), nil
		}
		r, size, err := escape(rest, kind)
		switch {
		case err != nil:
			return "", err
		case r == noCharacter:
		case kind == ast.Bytes:
			b.WriteByte(byte(r))
		default:
			b.WriteRune(r)
		}
		text = rest[size:]
	}
}

const noCharacter = -1

// escape reads what follows a backslash. One that starts no escape stands for itself.
func escape(text string, kind ast.ConstantKind) (r rune, size int, err error) {
	if text == "" {
		return '\\', 0, nil
	}
	if i := strings.IndexByte(`\'"abfnrtv`, text[0]); i >= 0 {
		return rune("\\'\"\a\b\f\n\r\t\v"[i]), 1, nil
	}
	switch letter := text[0]; {
	case letter == '\n':
		return noCharacter, 1, nil
	case '0' <= letter && letter <= '7':
		for ; size < min(3, len(text)) && '0' <= text[size] && text[size] <= '7'; size++ {
			r = r*8 + rune(text[size]-'0')
		}
		return r, size, nil
	case letter == 'x':
		return hexEscape(text, 2)
	case letter == 'u' && kind == ast.Str:
		return hexEscape(text, 4)
	case letter == 'U' && kind == ast.Str:
		return hexEscape(text, 8)
	case letter == 'N' && kind == ast.Str:
		return namedEscape(text)
	default:
		return '\\', 0, nil
	}
}

func hexEscape(text string, digits int) (r rune, size int, err error) {
	size = min(1+digits, len(text))
	code, err := strconv.ParseUint(text[1:size], 16, 32)
	switch {
	case err != nil || size <= digits:
		return 0, 0, fmt.Errorf(`in this string, \%c needs %d hexadecimal digits`, text[0], digits)
	case code > utf8.MaxRune:
		return 0, 0, fmt.Errorf(`in this string, \%s is beyond Unicode`, text[:size])
	}
	return rune(code), size, nil
}

var errNamedEscape = errors.New(`in this string, \N needs a name in braces`)

func namedEscape(text string) (r rune, size int, err error) {
	rest, opened := strings.CutPrefix(text, "N{")
	name, _, closed := strings.Cut(rest, "}")
	if !opened || !closed {
		return 0, 0, errNamedEscape
	}
	r, known := characterNamed(name)
	if !known {
		return 0, 0, fmt.Errorf("no character is called %.100q", name)
	}
	return r, len("N{}") + len(name), nil
}

// concatenate joins string literals that stand side by side.
func concatenate(literals []ast.Expr) (ast.Expr, error) {
	if len(literals) == 1 {
		return literals[0], nil
	}
	var texts []string
	bytes := 0
	for _, literal := range literals {
		if plain, ok := literal.(*ast.Constant); ok {
			texts = append(texts, plain.Value)
			if plain.Kind == ast.Bytes {
				bytes++
			}
		}
	}
	switch {
	case bytes == len(literals):
		return &ast.Constant{Kind: ast.Bytes, Value: strings.Join(texts, "")}, nil
	case bytes > 0:
		return nil, errMixedBytes
	case len(texts) == len(literals):
		return &ast.Constant{Kind: ast.Str, Value: strings.Join(texts, "")}, nil
	default:
		return joinedStr(literals), nil
	}
}

// joinedStr flattens the parts of an f-string, and makes one constant of each run of text.
func joinedStr(parts []ast.Expr) *ast.JoinedStr {
	joined := new(ast.JoinedStr)
	var text []string
	endText := func() {
		if run := strings.Join(text, ""); run != "" {
			joined.Values = append(joined.Values, &ast.Constant{Kind: ast.Str, Value: run})
		}
		text = text[:0]
	}
	var add func(parts []ast.Expr)
	add = func(parts []ast.Expr) {
		for _, part := range parts {
			switch part := part.(type) {
			case *ast.Constant:
				text = append(text, part.Value)
			case *ast.JoinedStr:
				add(part.Values)
			default:
				endText()
				joined.Values = append(joined.Values, part)
			}
		}
	}
	add(parts)
	endText()
	return joined
}
