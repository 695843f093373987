package lower

import (
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

func (l *Lowerer) sequence(n *graph.Node, want values.Type) Match {
	switch a := n.Action; {
	case want == values.None:
		return l.Items(n, 0, len(n.Kids))
	case a == nil:
		return l.picking(n, want)
	case a.Needs == graph.NeedsRounds:
		return collecting(l.Child(n, 0, a.Takes[0]), l.Loop(n.Kids[1], a.Takes[1], true), a.Run)
	case a.Needs == graph.FoldsRounds:
		return l.folding(n)
	default:
		return l.combining(n)
	}
}

// Items returns a recogniser for the items of a sequence from one index up to another.
func (l *Lowerer) Items(n *graph.Node, from, to int) Match {
	return following(l.steps(l.items(n, from, to)))
}

// dropped is items of a sequence whose values are not wanted. Mostly they are a punctuation mark, or
// trivia, or one and then the other, and so take no call unless there is some of that trivia.
type dropped struct {
	mark  *charset.Table // the bytes at which it is of that kind
	width int            // 1 if it takes such a byte, and otherwise 0
	busy  *charset.Table // the bytes at which rest has work to do
	rest  Match          // what comes after the mark
	whole Match
}

// droppedOf also returns the symbols outside which the items match nothing and have no effect.
func (l *Lowerer) droppedOf(items []edge) (d dropped, concerns charset.Symbols) {
	steps := l.steps(items)
	general := dropped{mark: l.table(charset.Symbols{}), whole: following(steps)}
	if !l.Optimises() {
		return general, charset.AllSymbols
	}
	d = dropped{mark: l.table(charset.AllSymbols), rest: general.whole, whole: general.whole}
	if len(items) > 0 {
		if class := l.ClassOf(items[0].node()); class != nil && !class.HasWide() {
			d.mark, d.width, items = l.table(class.Sure()), 1, items[1:]
		}
	}
	for _, item := range items {
		guard, guarded := l.guardOf(l.Core(item.node()))
		if !guarded {
			return general, charset.AllSymbols
		}
		concerns = concerns.Or(guard)
	}
	d.busy = l.table(concerns)
	switch {
	case len(items) == 1 && len(steps) == 1 && steps[0].call != nil:
		d.rest = steps[0].call // busy is its guard
	case d.width > 0:
		d.rest = following(l.steps(items))
	}
	if d.width > 0 {
		concerns = charset.AllSymbols
	}
	return d, concerns
}

// next returns what is left to call, if anything, and where. It is small enough to be inlined.
func (d *dropped) next(in string, pos int) (Match, int) {
	if uint(pos+1) >= uint(len(in)) || !d.mark[in[pos]] {
		return d.whole, pos
	}
	pos += d.width
	if d.busy[in[pos]] {
		return d.rest, pos
	}
	return nil, pos
}

// picking lowers a sequence whose value is that of one of its kids.
func (l *Lowerer) picking(n *graph.Node, want values.Type) Match {
	leading, trailing := l.items(n, 0, n.Pick), l.items(n, n.Pick+1, len(n.Kids))
	before, opens := l.droppedOf(leading)
	picked := l.Child(n, n.Pick, want)
	after, goesOn := l.droppedOf(trailing)
	hasLeading, hasTrailing := len(leading) > 0, len(trailing) > 0
	return l.relaying(func(s *State, pos int) int {
		var rest Match
		if hasLeading {
			if rest, pos = before.next(s.in, pos); rest != nil {
				if pos = rest(s, pos); pos < 0 {
					return pos
				}
			}
		}
		end := picked(s, pos)
		if end < 0 || !hasTrailing {
			return end
		}
		if rest, end = after.next(s.in, end); rest != nil {
			if end = rest(s, end); end < 0 {
				s.Values.Drop(want, 1)
			}
		}
		return end
	}, relay{
		branches: []branch{{opens.Not(), &picked}},
		goesOn:   goesOn,
		resume: func(s *State, _, _, end int) int {
			if end = after.whole(s, end); end < 0 {
				s.Values.Drop(want, 1)
			}
			return end
		},
	})
}

// part is an item of a sequence whose value an action takes, or some items in a row whose values it does not.
type part struct {
	match   Match
	value   values.Type
	dropped *dropped
}

// combining lowers a sequence whose action makes its value of those of its kids.
func (l *Lowerer) combining(n *graph.Node) Match {
	var parts []part
	takes, action := n.Action.Takes, n.Action.Run
	for i := 0; i < len(takes); {
		from := i
		for i < len(takes) && takes[i] == values.None {
			i++
		}
		if i > from {
			items, _ := l.droppedOf(l.items(n, from, i))
			parts = append(parts, part{dropped: &items})
		} else {
			parts = append(parts, part{match: l.Child(n, i, takes[i]), value: takes[i]})
			i++
		}
	}
	return func(s *State, pos int) int {
		for i := range parts {
			match := parts[i].match
			if match == nil {
				if match, pos = parts[i].dropped.next(s.in, pos); match == nil {
					continue
				}
			}
			if pos = match(s, pos); pos < 0 {
				for j := range i {
					s.Values.Drop(parts[j].value, 1)
				}
				return pos
			}
		}
		action(&s.Values)
		return pos
	}
}
