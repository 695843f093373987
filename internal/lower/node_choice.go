package lower

import (
	"slices"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// viableOptions is the options of a choice that are worth trying at one symbol.
type viableOptions struct {
	only    Match // if there is one, and no cut to absorb
	options []option
	dirties bool
}

type option struct {
	prefix
	match Match
	index int
}

func (l *Lowerer) choice(n *graph.Node, options []*graph.Node, lower func(*graph.Node) Match) Match {
	starts, lowered := make([]charset.Symbols, len(options)), make([]option, len(options))
	for i, kid := range options {
		starts[i], lowered[i] = l.Of(kid).Start.Any(), option{l.prefixOf(kid), lower(kid), i}
	}
	table := dispatch(starts, func(indexes []int) (found viableOptions) {
		for _, i := range indexes {
			found.options = append(found.options, lowered[i])
			found.dirties = found.dirties || l.dirties(options[i])
			if l.Of(options[i]).Infallible {
				break
			}
		}
		if len(found.options) == 1 && !l.commits(options[indexes[0]]) {
			found.only = found.options[0].match
		}
		return found
	})
	if !l.Optimises() {
		return everyOption(lowered, table, l.insistence(n))
	}
	branches := make([]branch, len(options))
	for symbol := range table.index {
		if here := table.at(symbol); here.only != nil {
			taken := &branches[here.options[0].index]
			taken.on.Add(symbol)
			taken.inner = &here.only
		}
	}
	return l.relaying(func(s *State, pos int) int {
		here := table.at(s.Symbol(pos))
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
			if end := option.match(s, pos); end != Fail {
				return max(end, Fail)
			}
			if here.dirties {
				s.Backtrack(mark)
			}
		}
		return Fail
	}, relay{branches: branches})
}

// everyOption is a choice that also turns to the options that its table leaves out.
func everyOption(options []option, table *bySymbol[viableOptions], insists func(*State, int) bool) Match {
	return func(s *State, pos int) (end int) {
		here, mark := table.at(s.Symbol(pos)), s.Mark()
		ahead, known := s.word(pos)
		viable := here.options
		for i := range options {
			isViable := len(viable) > 0 && viable[0].index == i
			if isViable {
				viable = viable[1:]
				isViable = here.only != nil || !known || options[i].admits(ahead)
			}
			if isViable {
				end = options[i].match(s, pos)
			} else {
				end = s.ruledOut(insists, options[i].match, pos)
			}
			if end != Fail {
				return max(end, Fail)
			}
			s.Backtrack(mark)
		}
		return Fail
	}
}

// bySymbol has a value for each symbol. Few differ, and an index to those takes less of the cache than pointers would.
type bySymbol[V any] struct {
	values []V
	index  [charset.End + 1]uint16
}

func (t *bySymbol[V]) at(symbol int) *V { return &t.values[t.index[symbol]] }

func (t *bySymbol[V]) add(symbols charset.Symbols, value V) {
	for symbol := range symbols.All() {
		t.index[symbol] = uint16(len(t.values))
	}
	t.values = append(t.values, value)
}

// dispatch returns, for each symbol, what build makes of the options that are worth trying there.
// It calls build once for each distinct list of them.
func dispatch[V any](starts []charset.Symbols, build func(indexes []int) V) *bySymbol[V] {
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
	table := new(bySymbol[V])
	for _, g := range groups {
		table.add(g.symbols, build(g.indexes))
	}
	return table
}
