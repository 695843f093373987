package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

func choice[T any](l *Lowerer, options []*graph.Node, lower func(*graph.Node) Func[T]) Func[T] {
	inOrder := func(indexes []int) Func[T] {
		var tried []option[T]
		dirties := false
		for _, i := range indexes {
			tried = append(tried, option[T]{l.prefixOf(options[i]), lower(options[i])})
			dirties = dirties || l.Dirties(options[i])
			if l.Of(options[i]).Infallible {
				break
			}
		}
		if len(tried) == 1 && !l.commits(options[indexes[0]]) {
			return tried[0].parse
		}
		return firstOf(tried, dirties)
	}
	table := Dispatch(l, options, inOrder)
	return func(s *State, pos int) (T, int) { return table[s.Symbol(pos)](s, pos) }
}

// Dispatch returns, for each symbol, what build makes of the options that are worth trying there.
// It calls build once for each distinct list of them.
func Dispatch[V any](l *Lowerer, options []*graph.Node, build func(indexes []int) V) *[charset.End + 1]V {
	type group struct {
		symbols charset.Symbols
		indexes []int
	}
	groups := []group{{symbols: charset.AllSymbols}}
	for i, option := range options {
		start := charset.AllSymbols
		if l.Optimises() {
			start = l.Of(option).Start.Any()
		}
		for g := range groups {
			inside, outside := groups[g].symbols.And(start), groups[g].symbols.And(start.Not())
			if inside.IsEmpty() {
				continue
			}
			if !outside.IsEmpty() {
				groups = append(groups, group{outside, slices.Clone(groups[g].indexes)})
			}
			groups[g] = group{inside, append(groups[g].indexes, i)}
		}
	}
	table := new([charset.End + 1]V)
	for _, g := range groups {
		built := build(g.indexes)
		for symbol := range g.symbols.All() {
			table[symbol] = built
		}
	}
	return table
}

type option[T any] struct {
	prefix
	parse Func[T]
}

func firstOf[T any](options []option[T], dirties bool) Func[T] {
	return func(s *State, pos int) (v T, end int) {
		var mark Mark
		if dirties {
			mark = s.Mark()
		}
		ahead, known := s.word(pos)
		for i := range options {
			if known && !options[i].admits(ahead) {
				continue
			}
			if v, end = options[i].parse(s, pos); end != Fail {
				return v, max(end, Fail)
			}
			if dirties {
				s.Backtrack(mark)
			}
		}
		return v, Fail
	}
}
