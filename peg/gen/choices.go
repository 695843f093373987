package gen

import (
	"github.com/atoll-peg/atoll/internal/charset"
)

// option is one way through a choice.
type option struct {
	start charset.Symbols // where it is worth trying
	over  []*node         // what it may have to backtrack over
	// emit is told whether any option after this one is worth trying where it fails.
	emit func(at site, isLast bool)
	// mayRefuseMatch says that it may fail after its nodes have matched.
	mayRefuseMatch bool
}

func (f *function) optionsOf(n *node, at site) (options []option) {
	for _, kid := range n.Kids {
		options = append(options, option{start: f.Of(kid).Start.Any(), over: []*node{kid}, emit: func(at site, _ bool) { f.emit(kid, at) }})
	}
	if grown := f.growing[n]; grown != nil && at.mode == matching {
		return f.withBaseOnce(grown, n, options)
	}
	return options
}

// choice goes straight to the first option that is worth trying at the next symbol, and from there to the next such.
func (f *function) choice(options []option, at site) {
	entries, reached := make([]*label, len(options)), make([]charset.Symbols, len(options))
	for i := range options {
		entries[i] = newLabel("option")
		if at.mode == explaining {
			options[i].start = charset.AllSymbols
		}
	}
	waysFrom := func(first int, symbols charset.Symbols) (ways []way, indexes []int) {
		for i := first; i < len(options) && !symbols.IsEmpty(); i++ {
			if here := symbols.And(options[i].start); !here.IsEmpty() {
				ways, indexes, symbols = append(ways, way{entries[i], here}), append(indexes, i), symbols.And(here.Not())
			}
		}
		if !symbols.IsEmpty() {
			ways = append(ways, way{at.fail, symbols})
		}
		return ways, indexes
	}
	follow := func(ways []way, indexes []int) {
		for i, index := range indexes {
			reached[index] = reached[index].Or(ways[i].symbols)
		}
		f.dispatch(ways)
	}
	gap, done := f.gap(), newLabel("done")
	follow(waysFrom(0, at.ahead))
	for i, o := range options {
		if reached[i].IsEmpty() {
			continue
		}
		f.place(entries[i])
		ways, indexes := waysFrom(i+1, reached[i])
		before, back, inner := f.mark(o.over...), newLabel("back"), at.failingTo(at.fail, at.fail)
		inner.ahead = reached[i]
		if len(indexes) > 0 {
			inner.fail = back
		}
		o.emit(inner, len(indexes) == 0)
		f.jump(done)
		if back.uses > 0 {
			before.backtrack(back, o.mayRefuseMatch)
			follow(ways, indexes)
		}
	}
	f.keepReachable(gap, done)
	f.place(done)
}
