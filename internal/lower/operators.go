package lower

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

// Fixity is where an operator stands, and how it groups.
type Fixity uint8

// The fixities.
const (
	Postfix Fixity = iota
	Prefix
	InfixLeft
	InfixRight
	InfixNone
)

// Operator is a row of an operator table, without its node.
type Operator[T any] struct {
	Fixity     Fixity
	precedence int
	lower      func(l *Lowerer, seq *graph.Node, c *climber[T]) application[T]
}

// application matches an operator and any operand after it. It returns noOperand if only the first matched.
type application[T any] func(s *State, pos int, left T) (T, int)

const noOperand = -3

// NewOperator returns a row whose operator has a value of type O.
// For an operand that the operator does not have, apply gets the zero value.
func NewOperator[T, O any](fixity Fixity, precedence int, apply func(left T, op O, right T) T) Operator[T] {
	// Doubled, so that "tighter than" is a number too.
	precedence = 2 * min(max(precedence, math.MinInt/4), math.MaxInt/4)
	floor := precedence
	if fixity == InfixLeft || fixity == InfixNone {
		floor++
	}
	return Operator[T]{fixity, precedence, func(l *Lowerer, seq *graph.Node, c *climber[T]) application[T] {
		parse := Child[O](l, seq, 0)
		operand := func(s *State, pos int) (T, int) { return c.climb(s, pos, floor) }
		return func(s *State, pos int, left T) (right T, end int) {
			op, end := parse(s, pos)
			if end < 0 || end == pos && fixity == Postfix {
				return left, min(end, Fail)
			}
			if fixity != Postfix {
				if right, end = Nested(s, operand, end); end == Committed {
					return left, end
				} else if end < 0 || end == pos {
					return left, noOperand
				}
			}
			return apply(left, op, right), end
		}
	}}
}

// Valueless returns the same rows for a recogniser.
func Valueless[T any](rows []Operator[T]) []Operator[None] {
	converted := make([]Operator[None], len(rows))
	for i, row := range rows {
		converted[i] = NewOperator(row.Fixity, row.precedence/2, func(None, None, None) None { return None{} })
	}
	return converted
}

// climber parses expressions by precedence climbing.
type climber[T any] struct {
	operand            Func[T]
	prefixes, suffixes *[charset.End + 1]*candidateOperators[T]
	dirties, explains  bool
}

// candidateOperators is the operators that may start at one symbol, in the order to try them.
type candidateOperators[T any] struct {
	operators []loweredOperator[T]
	tightest  int
	label     report.Miss
}

type loweredOperator[T any] struct {
	prefix
	apply      application[T]
	match      Match
	precedence int
	ceiling    int // the highest precedence that may come next
}

// Climb lowers an operator table. The kid of n is a sequence of a loop over the prefixes,
// the operand, and a loop over the other operators, each a sequence that starts with its parser.
func Climb[T any](l *Lowerer, n *graph.Node, prefixes, suffixes []Operator[T]) Func[T] {
	shape := n.Kids[0]
	c := &climber[T]{operand: Child[T](l, shape, 1), dirties: l.Dirties(n), explains: l.mode == Explain}
	c.prefixes = c.dispatch(l, shape.Kids[0], prefixes, wantPrefix)
	c.suffixes = c.dispatch(l, shape.Kids[2], suffixes, wantSuffix)
	return func(s *State, pos int) (T, int) { return c.climb(s, pos, math.MinInt) }
}

func (c *climber[T]) dispatch(l *Lowerer, loop *graph.Node, rows []Operator[T], label report.Miss) *[charset.End + 1]*candidateOperators[T] {
	seqs := loop.Kids[0].Unwrapped().Kids
	lowered := make([]loweredOperator[T], len(rows))
	for i, row := range rows {
		ceiling := row.precedence
		switch row.Fixity {
		case Postfix:
			ceiling = math.MaxInt
		case InfixNone:
			ceiling--
		default:
		}
		lowered[i] = loweredOperator[T]{l.prefixOf(seqs[i]), row.lower(l, seqs[i], c), Child[None](l, seqs[i], 0), row.precedence, ceiling}
	}
	return Dispatch(l, seqs, func(indexes []int) *candidateOperators[T] {
		if len(indexes) == 0 {
			return nil
		}
		slices.SortStableFunc(indexes, func(a, b int) int { return cmp.Compare(literalLength(seqs[b], 0), literalLength(seqs[a], 0)) })
		found := &candidateOperators[T]{tightest: math.MinInt, label: label}
		for _, i := range indexes {
			found.operators = append(found.operators, lowered[i])
			found.tightest = max(found.tightest, lowered[i].precedence)
		}
		return found
	})
}

// literalLength returns the length of the longest literal that n can start with.
func literalLength(n *graph.Node, depth int) (length int) {
	switch n = n.Leading(); {
	case n.Kind == graph.Literal:
		return len(n.Text)
	case n.Kind == graph.Choice && depth < 3:
		for _, option := range n.Kids {
			length = max(length, literalLength(option, depth+1))
		}
	}
	return length
}

// climb matches an expression whose operators all have a precedence of at least floor.
func (c *climber[T]) climb(s *State, pos, floor int) (left T, end int) {
	end, ceiling := Fail, math.MaxInt
	if prefixes := c.prefixes[s.Symbol(pos)]; prefixes != nil {
		if left, end, ceiling = c.apply(s, pos, left, prefixes, math.MinInt, math.MaxInt); end == Committed {
			return left, Fail
		}
	}
	if end < 0 {
		if left, end = c.operand(s, pos); end < 0 {
			return left, end
		}
	}
	for {
		suffixes := c.suffixes[s.Symbol(end)]
		if suffixes == nil || suffixes.tightest < floor {
			return left, end
		}
		v, next, nextCeiling := c.apply(s, end, left, suffixes, floor, ceiling)
		switch next {
		case Committed:
			return left, Fail
		case Fail:
			return left, end
		}
		left, end, ceiling = v, next, nextCeiling
		s.poll(end)
	}
}

// In errors, the operators after an operand go by one name, and those before it go without saying.
var (
	wantSuffix = report.Miss{Want: &report.Want{Failure: context.Failure{Expected: "operator"}}}
	wantPrefix = report.Miss{Want: new(report.Want)}
)

// apply applies the first operator that matches, if its precedence is from floor to ceiling.
// One that is above the ceiling has been refused by the operand on its left.
func (c *climber[T]) apply(s *State, pos int, left T, from *candidateOperators[T], floor, ceiling int) (v T, end, next int) {
	if !c.explains {
		return c.applyFirst(s, pos, left, from, floor, ceiling)
	}
	outer := s.openFrame()
	v, end, next = c.applyFirst(s, pos, left, from, floor, ceiling)
	s.relabel(pos, pos, from.label)
	s.closeFrame(outer)
	return v, end, next
}

func (c *climber[T]) applyFirst(s *State, pos int, left T, from *candidateOperators[T], floor, ceiling int) (v T, end, next int) {
	mark := s.Mark()
	ahead, known := s.word(pos)
	for i := range from.operators {
		op := &from.operators[i]
		if known && !op.admits(ahead) {
			continue
		}
		if floor <= op.precedence && op.precedence <= ceiling {
			if v, end = op.apply(s, pos, left); end >= 0 || end == Committed {
				return v, end, op.ceiling
			}
		} else if _, end = op.match(s, pos); end >= 0 {
			// Only an operator that does not chain leaves an odd ceiling.
			if c.explains && op.precedence == ceiling+1 && ceiling%2 != 0 {
				s.missChain(pos, end)
			}
			end = noOperand
		}
		if c.dirties {
			s.Backtrack(mark)
		}
		if end == noOperand {
			break
		}
	}
	return left, Fail, ceiling
}

func (s *State) missChain(pos, end int) {
	symbol, _, _ := strings.Cut(s.in[pos:end], " ")
	cause := fmt.Errorf("%s does not chain with the operator before it; use brackets", report.Quote(strings.TrimSpace(symbol)))
	s.clearFrame()
	s.miss(pos, report.Miss{Want: &report.Want{Failure: context.Failure{Offset: s.base + pos, Cause: cause}, Placed: true}})
}
