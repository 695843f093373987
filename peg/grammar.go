package peg

import (
	"io"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/repair/search"
	"github.com/atoll-peg/atoll/internal/values"
)

// Grammar is a compiled parser. It is immutable and safe for concurrent use.
// It is also a [Parser], and so can be part of a larger grammar.
type Grammar[T any] struct {
	expr[T]
	// The methods here are compiled for each T, in the caller's package. So they only take a value
	// off its stack, and leave the rest to this.
	untyped *grammar
	yields  values.Of[T]
}

// grammar is a Grammar of any type.
type grammar struct {
	program *lower.Program
	yields  values.Type
	config  *config

	// Most parses need one of these two. Any other closure for the start parser is lowered when it is first used.
	value      lower.Match
	recogniser func() lower.Match
	entries    sync.Map // by entryKey
}

type entryKey struct {
	modes    [2]lower.Mode
	want     values.Type
	repeated bool
}

// entry returns the closure for the start parser with some modes. If repeated, it is one item of a stream.
func (g *grammar) entry(modes []lower.Mode, want values.Type, repeated bool) lower.Match {
	key := entryKey{want: want, repeated: repeated}
	copy(key.modes[:], modes)
	known, _ := g.entries.Load(key)
	start, lowered := known.(lower.Match)
	if !lowered {
		start = g.program.Entry(modes, want, repeated)
		g.entries.Store(key, start)
	}
	return start
}

// Compile checks the grammar that start leads to, and makes it ready to run.
// Misuse, such as an undefined rule or a nil parser, is an error that names the rule.
func Compile[T any](start Parser[T], options ...Option) (*Grammar[T], error) {
	yields := values.TypeOf[T]()
	g, err := compile(start, yields.Type, options)
	if err != nil {
		return nil, err
	}
	return &Grammar[T]{graph.As[T](g.program.Start), g, yields}, nil
}

func compile(start Matcher, yields values.Type, options []Option) (*grammar, error) {
	program, err := lower.Compile(graph.Of(start), yields)
	if err != nil {
		return nil, err
	}
	defaults := config{maxDepth: DefaultMaxDepth, maxErrors: DefaultMaxErrors, maxItemSize: DefaultMaxItemSize}
	g := &grammar{program: program, yields: yields, config: defaults.with(options)}
	g.value, g.recogniser = program.Entry(nil, yields, false), sync.OnceValue(program.Recogniser)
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
	value, _, err := g.parse(input, search.Whole, options)
	return value, err
}

func (g *Grammar[T]) parse(input string, goal search.Goal, options []Option) (value T, rest string, err error) {
	p := g.untyped.open(input, options)
	end, err := p.once(p.forValue(), goal)
	if end >= 0 {
		value = values.Pop(&p.state.Values, g.yields)
	}
	return value, input[p.finishAndClose(end):], err
}

// ParseBytes is [Grammar.Parse] on a copy of input, so values stay valid if the caller reuses it.
func (g *Grammar[T]) ParseBytes(input []byte, options ...Option) (T, error) {
	return g.Parse(string(input), options...)
}

// ParseReader is [Grammar.Parse] on all that r holds. For bounded memory, see [Grammar.Items].
func (g *Grammar[T]) ParseReader(r io.Reader, options ...Option) (value T, err error) {
	input, err := readAll(r)
	if err != nil {
		return value, err
	}
	return g.Parse(input, options...)
}

func readAll(r io.Reader) (string, error) {
	var input strings.Builder
	_, err := io.Copy(&input, r)
	return input.String(), err
}

// ParsePrefix is like [Grammar.Parse], but matches only the start of input, and returns the rest.
func (g *Grammar[T]) ParsePrefix(input string, options ...Option) (value T, rest string, err error) {
	return g.parse(input, search.Prefix, options)
}

// Recognize returns the error that [Grammar.Parse] would. It makes only those values
// that decide whether something matches.
func (g *Grammar[T]) Recognize(input string, options ...Option) error {
	return g.untyped.recognize(input, options)
}

func (g *grammar) recognize(input string, options []Option) error {
	p := g.open(input, options)
	var start lower.Match
	if p.tracer != nil {
		start = p.traced(values.None, false)
	} else {
		start = g.recogniser()
	}
	end, err := p.once(pass{start: start}, search.Whole)
	p.finishAndClose(end)
	return err
}
