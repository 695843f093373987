package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// contest is the options of a choice that are worth trying at one symbol.
type contest[T any] struct {
	only    Func[T] // if there is one, and no cut to absorb
	options []option[T]
	dirties bool
}

type option[T any] struct {
	prefix
	parse Func[T]
	index int
}

func choice[T any](l *Lowerer, options []*graph.Node, lower func(*graph.Node) Func[T]) Func[T] {
	starts, lowered := make([]charset.Symbols, len(options)), make([]option[T], len(options))
	for i, n := range options {
		starts[i], lowered[i] = l.Of(n).Start.Any(), option[T]{l.prefixOf(n), lower(n), i}
	}
	table := dispatch(starts, func(indexes []int) *contest[T] {
		found := new(contest[T])
		for _, i := range indexes {
			found.options = append(found.options, lowered[i])
			found.dirties = found.dirties || l.Dirties(options[i])
			if l.Of(options[i]).Infallible {
				break
			}
		}
		if len(found.options) == 1 && !l.commits(options[indexes[0]]) {
			found.only = found.options[0].parse
		}
		return found
	})
	if !l.Optimises() {
		return everyOption(l, lowered, table)
	}
	branches := make([]branch[T], len(options))
	for symbol, here := range table {
		if here.only != nil {
			taken := &branches[here.options[0].index]
			taken.on.Add(symbol)
			taken.inner = &here.only
		}
	}
	return layered(l, func(s *State, pos int) (v T, end int) {
		here := table[s.Symbol(pos)]
		if here.only != nil {
			return here.only(s, pos)
		}
		mark := s.Mark()
		ahead, known := s.word(pos)
		for i := range here.options {
			option := &here.options[i]
			if known && !option.admits(ahead) {
				continue
			}
			if v, end = option.parse(s, pos); end != Fail {
				return v, max(end, Fail)
			}
			if here.dirties {
				s.Backtrack(mark)
			}
		}
		return v, Fail
	}, layer[T]{branches: branches})
}

// everyOption is a choice that also turns to the options that its table leaves out.
func everyOption[T any](l *Lowerer, options []option[T], table *[charset.End + 1]*contest[T]) Func[T] {
	mode := l.mode
	return func(s *State, pos int) (v T, end int) {
		here, mark := table[s.Symbol(pos)], s.Mark()
		ahead, known := s.word(pos)
		worthwhile := here.options
		for i := range options {
			worth := len(worthwhile) > 0 && worthwhile[0].index == i
			if worth {
				worthwhile = worthwhile[1:]
				worth = here.only != nil || !known || options[i].admits(ahead)
			}
			if worth {
				v, end = options[i].parse(s, pos)
			} else {
				v, end = hopeless(s, mode, options[i].parse, pos)
			}
			if end != Fail {
				return v, max(end, Fail)
			}
			s.Backtrack(mark)
		}
		return v, Fail
	}
}

// dispatch returns, for each symbol, what build makes of the options that are worth trying there.
// It calls build once for each distinct list of them.
func dispatch[V any](starts []charset.Symbols, build func(indexes []int) V) *[charset.End + 1]V {
	type group struct {
		symbols charset.Symbols
		indexes []int
	}
	groups := []group{{symbols: charset.AllSymbols}}
	for i, start := range starts {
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
