package peg

import (
	"io"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair"
)

// Grammar is a compiled parser. It is immutable and safe for concurrent use.
// It is also a [Parser], and so can be part of a larger grammar.
type Grammar[T any] struct {
	expr[T]
	program      *lower.Program
	config       *config
	value        entries[T]
	match        entries[lower.None]
	repeated     entries[T]
	mendedItem   func() lower.Func[[]T]
	forDocuments func() *documentGrammar
}

// entries is a start parser's closures, by mode. Each is lowered when it is first used.
type entries[T any] [lower.Trace + 1]func() lower.Func[T]

func newEntries[T any](program *lower.Program, repeated bool) (e entries[T]) {
	for mode := lower.Fast; mode <= lower.Trace; mode++ {
		e[mode] = sync.OnceValue(func() lower.Func[T] { return lower.Entry[T](program, mode, repeated) })
	}
	return e
}

// Compile checks the grammar that start leads to, and makes it ready to run.
// Misuse, such as an undefined rule or a nil parser, is an error that names the rule.
func Compile[T any](start Parser[T], options ...Option) (*Grammar[T], error) {
	program, err := lower.Compile(graph.Of(start))
	if err != nil {
		return nil, err
	}
	defaults := config{maxDepth: DefaultMaxDepth, maxErrors: DefaultMaxErrors, maxItemSize: DefaultMaxItemSize}
	g := &Grammar[T]{
		expr:         graph.As[T](program.Start),
		program:      program,
		config:       defaults.with(options),
		value:        newEntries[T](program, false),
		match:        newEntries[lower.None](program, false),
		repeated:     newEntries[T](program, true),
		mendedItem:   sync.OnceValue(func() lower.Func[[]T] { return lower.MendingItem[T](program) }),
		forDocuments: documentGrammarOf(program),
	}
	g.value[lower.Fast]()
	return g, nil
}

// MustCompile is like [Compile], but panics on misuse. It is for package variables.
func MustCompile[T any](start Parser[T], options ...Option) *Grammar[T] {
	g, err := Compile(start, options...)
	if err != nil {
		panic("peg: " + err.Error())
	}
	return g
}

// Parse matches the whole input and returns its value.
//
// The error is an [*Error]. If the grammar recovered from errors it is an [ErrorList] instead,
// and comes with the value of what could be read.
func (g *Grammar[T]) Parse(input string, options ...Option) (T, error) {
	p := g.open(input, options)
	v, _, err := parseOnce(&p, g.value[p.mode()](), lower.Fast, repair.Whole, nil)
	p.close()
	return v, err
}

// ParseBytes is [Grammar.Parse] on a copy of input, so values stay valid if the caller reuses it.
func (g *Grammar[T]) ParseBytes(input []byte, options ...Option) (T, error) {
	return g.Parse(string(input), options...)
}

// ParseReader is [Grammar.Parse] on all that r holds. For bounded memory, see [Grammar.Items].
func (g *Grammar[T]) ParseReader(r io.Reader, options ...Option) (value T, err error) {
	var input strings.Builder
	if _, err := io.Copy(&input, r); err != nil {
		return value, err
	}
	return g.Parse(input.String(), options...)
}

// ParsePrefix is like [Grammar.Parse], but matches only the start of input, and returns the rest.
func (g *Grammar[T]) ParsePrefix(input string, options ...Option) (value T, rest string, err error) {
	p := g.open(input, options)
	value, end, err := parseOnce(&p, g.value[p.mode()](), lower.Fast, repair.Prefix, nil)
	p.close()
	return value, input[end:], err
}

// Recognize returns the error that [Grammar.Parse] would. It makes only those values
// that decide whether something matches.
func (g *Grammar[T]) Recognize(input string, options ...Option) error {
	p := g.open(input, options)
	_, _, err := parseOnce(&p, g.match[p.mode()](), lower.Fast, repair.Whole, nil)
	p.close()
	return err
}
