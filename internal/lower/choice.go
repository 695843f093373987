package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

func choice[T any](l *Lowerer, options []*graph.Node, lower func(*graph.Node) Func[T]) Func[T] {
	inOrder := func(indexes []int) Func[T] {
		var tried []Func[T]
		dirties := false
		for _, i := range indexes {
			tried = append(tried, lower(options[i]))
			dirties = dirties || l.Dirties(options[i])
			if l.Of(options[i]).Infallible {
				break
			}
		}
		if len(tried) == 1 && !l.commits(options[indexes[0]]) {
			return tried[0]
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

func firstOf[T any](options []Func[T], dirties bool) Func[T] {
	if !dirties {
		return func(s *State, pos int) (v T, end int) {
			for _, option := range options {
				if v, end = option(s, pos); end != Fail {
					return v, max(end, Fail)
				}
			}
			return v, Fail
		}
	}
	return func(s *State, pos int) (v T, end int) {
		mark := s.Mark()
		for _, option := range options {
			if v, end = option(s, pos); end != Fail {
				return v, max(end, Fail)
			}
			s.Backtrack(mark)
		}
		return v, Fail
	}
}
