package notation

import (
	"iter"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// captures is the values that a match has found since its rule began: none if it is nil, or one,
// or those of two parts. It never changes, so the memo can share it, and joining takes constant time.
type captures struct {
	first, second *captures
	value         Value
	label         string // "" for an item, which is the value of a rule that was called
	isSeveral     bool   // value is a list of the label's own items
}

func join(first, second *captures) *captures {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	default:
		return &captures{first: first, second: second}
	}
}

// all yields each single value, in order.
func (cs *captures) all() iter.Seq[*captures] {
	return func(yield func(*captures) bool) {
		for pending := append(make([]*captures, 0, 16), cs); len(pending) > 0; {
			next := pending[len(pending)-1]
			switch pending = pending[:len(pending)-1]; {
			case next == nil:
			case next.first != nil:
				pending = append(pending, next.second, next.first)
			case !yield(next):
				return
			}
		}
	}
}

// under gives one item a label.
func (cs *captures) under(label string) *captures {
	if cs == nil {
		return nil
	}
	return &captures{label: label, value: cs.value}
}

func (cs *captures) object(rule string, labels []pegmodel.LabelCount) *Object {
	fields := make([]Field, len(labels))
	for i, label := range labels {
		if fields[i].Label = label.Name; label.Count == pegmodel.Several {
			fields[i].Value = List{}
		}
	}
	for found := range cs.all() {
		if found.label == "" {
			continue
		}
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Label == found.label })
		if labels[i].Count != pegmodel.Several {
			fields[i].Value = found.value
			continue
		}
		values, _ := fields[i].Value.(List)
		if several, _ := found.value.(List); found.isSeveral {
			values = append(values, several...)
		} else {
			values = append(values, found.value)
		}
		fields[i].Value = values
	}
	return &Object{Rule: rule, Fields: fields}
}

// valueOf returns the value of a match of e.
func (cs *captures) valueOf(e *expr, text string) Value {
	if e.Items == pegmodel.None {
		return Text(text)
	}
	items := List{}
	for found := range cs.all() {
		if found.label == "" && e.Items == pegmodel.One {
			return found.value
		} else if found.label == "" {
			items = append(items, found.value)
		}
	}
	switch {
	case e.Items == pegmodel.Several:
		return slices.Clip(items)
	case text != "":
		return Text(text)
	default:
		return nil
	}
}

// withValue passes the captures of p, which matches e, to use, together with the value of e.
func withValue(e *expr, p parser, use func(*captures, Value) *captures) parser {
	convert := func(cs *captures, text string) *captures { return use(cs, cs.valueOf(e, text)) }
	switch {
	case e.Items == pegmodel.Several || e.Items == pegmodel.One && !e.BareText:
		return c.Map(p, func(cs *captures) *captures { return convert(cs, "") })
	case e.Trims:
		return c.MapTrimmedText(p, convert)
	}
	// Unlike c.MapText, this costs a recogniser nothing.
	return lowered(graph.Wrap(graph.Map, p), func(l *lower.Lowerer, n *graph.Node) lower.Func[*captures] {
		parse := lower.Lower[*captures](l, n.Kids[0])
		return func(s *lower.State, pos int) (*captures, int) {
			cs, end := parse(s, pos)
			if end < 0 {
				return nil, end
			}
			return convert(cs, s.Excerpt(pos, end)), end
		}
	})
}

func lowered(n *graph.Node, build lower.Builder[*captures]) parser {
	n.Build = build
	return graph.As[*captures](n)
}

// asItem replaces the captures of p by the value of e.
func asItem(e *expr, p parser) parser {
	return withValue(e, p, func(_ *captures, value Value) *captures { return &captures{value: value} })
}

// asLabel adds the value of e to the captures of p.
func asLabel(label string, e *expr, p parser) parser {
	return withValue(e, p, func(cs *captures, value Value) *captures {
		return join(cs, &captures{label: label, value: value, isSeveral: e.Items == pegmodel.Several})
	})
}

// asField gives p a node in trees.
func asField(label string, trims bool, p parser) parser {
	n := graph.Wrap(graph.Map, p)
	n.Field, n.Trims = label, trims
	return graph.As[*captures](n)
}

// asRule replaces the captures of a rule's body by the rule's value.
func asRule(rule *pegmodel.Rule, body parser) parser {
	if len(rule.Body.Labels) == 0 {
		return asItem(rule.Body, body)
	}
	return c.Spanned(body, func(cs *captures, span peg.Span) *captures {
		object := cs.object(rule.Name, rule.Body.Labels)
		object.Span = span
		return &captures{value: object}
	})
}

func joined(p peg.Parser[[]*captures]) parser {
	return c.Map(p, func(rounds []*captures) (all *captures) {
		for _, round := range rounds {
			all = join(all, round)
		}
		return all
	})
}

func sequence(items ...parser) parser {
	return ofEveryItem(&graph.Node{Kind: graph.Seq, Kids: graph.OfEach(items...)})
}

// ofEveryItem gives a sequence of parsers the captures of them all.
func ofEveryItem(seq *graph.Node) parser {
	return lowered(seq, func(l *lower.Lowerer, n *graph.Node) lower.Func[*captures] {
		items := make([]lower.Func[*captures], len(n.Kids))
		for i := range items {
			items[i] = lower.Child[*captures](l, n, i)
		}
		return func(s *lower.State, pos int) (all *captures, end int) {
			for _, item := range items {
				var cs *captures
				if cs, pos = item(s, pos); pos < 0 {
					return nil, pos
				}
				all = join(all, cs)
			}
			return all, pos
		}
	})
}

func list(e *expr, item, separator parser) parser {
	some := c.SepBy1(item, separator)
	if rounds := graph.Of(some).Kids[1]; e.Kids[1].Captures() {
		ofEveryItem(rounds.Kids[0])
	}
	if e.Min == 0 {
		some = c.Maybe(some)
	}
	return joined(some)
}

// keepingCaptures returns a parser that matches as user does, which takes only the text of p, and has the captures of p.
func keepingCaptures(e *expr, p parser, user peg.Matcher) peg.Matcher {
	if !e.Captures() {
		return user
	}
	path := 0
	for n := graph.Of(user); n != graph.Of(p); n = n.Kids[0] {
		path++
	}
	return lowered(graph.Wrap(graph.Map, user), func(l *lower.Lowerer, n *graph.Node) lower.Func[*captures] {
		inner := n.Kids[0]
		for range path {
			inner = inner.Kids[0]
		}
		parse, match := lower.Lower[*captures](l, inner), lower.Lower[lower.None](l, n.Kids[0])
		return func(s *lower.State, pos int) (*captures, int) {
			mark := s.Mark()
			cs, end := parse(s, pos)
			if end >= 0 {
				s.Backtrack(mark)
				_, end = match(s, pos)
			}
			return cs, end
		}
	})
}
