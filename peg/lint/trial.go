package lint

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

type verdict uint8

const (
	unknown verdict = iota
	fails           // without having passed a cut
	matches
)

// outcome is what a node does on every input that starts with one prefix.
type outcome struct {
	verdict verdict
	end     int // of a match; if it is not exact, the least that it can be
	exact   bool
}

var failure = outcome{verdict: fails}

func matchTo(end int) outcome     { return outcome{matches, end, true} }
func matchBeyond(end int) outcome { return outcome{matches, end, false} }

// trial runs nodes on input of which only a prefix is known.
type trial struct {
	*linter
	input prefix
	known map[entry]outcome
}

// try returns what the items, in turn, do at the start of input.
func (l *linter) try(input prefix, items ...*graph.Node) outcome {
	return (&trial{l, input, map[entry]outcome{}}).sequence(items, 0)
}

// eachCharacter is inputs that between them start with every character: one for each in ASCII, then one for the rest.
var eachCharacter = func() []prefix {
	var inputs []prefix
	for r := range rune(utf8.RuneSelf) {
		inputs = append(inputs, prefix{}.then(charset.Of(string(r)), ""))
	}
	return append(inputs, prefix{}.then(charset.New(charset.Range{Lo: utf8.RuneSelf, Hi: unicode.MaxRune}), ""))
}()

func (t *trial) run(n *graph.Node, at int) outcome {
	n = n.Unwrapped()
	call := entry{n, at}
	result, done := t.known[call]
	if !done {
		t.known[call] = outcome{}
		if result = t.evaluate(n, at); result.verdict == unknown && t.Of(n).Infallible {
			result = matchBeyond(at)
		}
		t.known[call] = result
	}
	return result
}

func (t *trial) evaluate(n *graph.Node, at int) outcome {
	if start := t.Of(n).Start.Any(); at < len(t.input.classes) && start.And(t.input.classes[at].First()).IsEmpty() {
		return failure
	}
	switch n.Kind {
	case graph.Literal:
		return t.literal(n, at)
	case graph.Char:
		return t.char(n.Class, at)
	case graph.End, graph.Func, graph.Water, graph.AtBoundary, graph.Operators:
		return outcome{}
	case graph.Seq:
		return t.sequence(n.Kids, at)
	case graph.Choice:
		return t.choice(n.Kids, at)
	case graph.Repeat:
		return t.repetition(n, at)
	default:
	}
	if n.Kind == graph.Rule && t.Of(n).LeftCycle != nil || t.input.ended && isEnd(n) {
		return outcome{}
	}
	kid := t.run(n.Kids[0], at)
	switch {
	case n.Kind == graph.Not && kid.verdict == matches:
		return failure
	case n.Kind == graph.Not && kid.verdict == fails, n.Kind == graph.And && kid.verdict == matches:
		return matchTo(at)
	case (n.Kind == graph.Cut || n.Kind == graph.Recover) && kid.verdict == fails,
		n.Kind == graph.Then && kid.verdict == matches && !onlyWrites(n):
		return outcome{}
	default:
		return kid
	}
}

// isEnd reports whether n asks for the end of the input. A trial leaves that question open at the
// end, so that what is empty there on purpose does not count as matching the empty string.
func isEnd(n *graph.Node) bool {
	if n.Kind != graph.Not {
		return n.Kind == graph.End
	}
	kid := n.Kids[0].Unwrapped()
	return kid.Kind == graph.Char && kid.Class.Not().IsEmpty()
}

func (t *trial) char(class *charset.Class, at int) outcome {
	if at >= len(t.input.classes) {
		if t.input.ended {
			return failure
		}
		return outcome{}
	}
	here := t.input.classes[at]
	pair := [2]*charset.Class{here, class}
	result, done := t.overlaps[pair]
	if !done {
		if here.Minus(class).IsEmpty() {
			result = matches
		} else if here.Minus(class.Not()).IsEmpty() {
			result = fails
		}
		t.overlaps[pair] = result
	}
	if result == matches {
		return matchTo(at + 1)
	}
	return outcome{verdict: result}
}

func (t *trial) literal(n *graph.Node, at int) outcome {
	if !isText(n) {
		return outcome{}
	}
	for _, r := range n.Text {
		if result := t.char(classAt(n, r), at); result.verdict != matches {
			return result
		}
		at++
	}
	if n.Class != nil {
		switch t.char(n.Class, at).verdict {
		case matches:
			return failure
		case unknown:
			return outcome{}
		default:
		}
	}
	return matchTo(at)
}

func (t *trial) sequence(items []*graph.Node, at int) outcome {
	for i, item := range items {
		result := t.run(item, at)
		if result.verdict != matches {
			return result
		}
		at = result.end
		if !result.exact {
			if slices.ContainsFunc(items[i+1:], func(n *graph.Node) bool { return !t.Of(n).Infallible }) {
				return outcome{}
			}
			return result
		}
	}
	return matchTo(at)
}

func (t *trial) choice(options []*graph.Node, at int) outcome {
	doubt := false
	for _, option := range options {
		switch result := t.run(option, at); {
		case result.verdict == matches && doubt:
			return matchBeyond(at)
		case result.verdict == matches:
			return result
		case result.verdict == unknown && t.Of(option).Commits:
			return outcome{}
		case result.verdict == unknown:
			doubt = true
		}
	}
	if doubt {
		return outcome{}
	}
	return failure
}

func (t *trial) repetition(n *graph.Node, at int) outcome {
	for count := 0; count < n.Max; count++ {
		result := t.run(n.Kids[0], at)
		if result.verdict == matches {
			if result.exact && result.end > at {
				at = result.end
				continue
			}
			if result.exact {
				break
			}
			at, count = result.end, count+1
		}
		switch {
		case result.verdict == fails && count < n.Min:
			return failure
		case result.verdict == fails:
			return matchTo(at)
		case count < n.Min || t.Of(n.Kids[0]).Commits:
			return outcome{}
		default:
			return matchBeyond(at)
		}
	}
	return matchTo(at)
}
