package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
)

// Operator lowers the operator at e, with the operand after it if it has one.
type Operator[T any] func(l *Lowerer, e edge, right Func[T]) application[T]

// application matches an operator and any operand after it.
type application[T any] func(s *State, pos int, left T) (T, int)

// noOperand is the code of an application whose operator has consumed something, and has no operand.
const noOperand = -3

// Applying returns an operator whose own value is an O.
// For an operand that the operator does not have, apply gets the zero value.
func Applying[T, O any](apply func(left T, op O, right T) T) Operator[T] {
	return func(l *Lowerer, e edge, operand Func[T]) application[T] {
		parse, fixity := explainOperator(l, e, Child[O](l, e.parent, e.index)), e.parent.RowOf(e.index).Fixity
		return func(s *State, pos int, left T) (right T, end int) {
			op, after := parse(s, pos)
			if after < 0 || after == pos && !fixity.IsInfix() {
				return left, min(after, Fail)
			}
			if fixity == graph.Postfix {
				s.noOperator = false
				return apply(left, op, right), after
			}
			switch right, end = Nested(s, operand, after); {
			case end > pos:
				return apply(left, op, right), end
			case end == Committed:
				return left, end
			case after == pos:
				return left, Fail
			default:
				return left, noOperand
			}
		}
	}
}

// climber parses expressions by precedence climbing.
type climber[T any] struct {
	operand            Func[T]
	operandAhead       Match
	prefixes, suffixes operatorTable[T]
	spanned            func(T, context.Span) T
	log                *applicationLog
	dirties, explains  bool
	careful            bool // it may have to try operators that cannot match the input
}

type operatorTable[T any] struct {
	bySymbol *[charset.End + 1]*candidateOperators[T]
	all      *candidateOperators[T] // for explaining and mending
}

// candidateOperators is the operators that may start at one symbol, in the order to try them.
type candidateOperators[T any] struct {
	operators []loweredOperator[T]
	tightest  int
}

type loweredOperator[T any] struct {
	prefix
	apply      application[T]
	match      Match
	infix      bool
	hasLeft    bool
	precedence int
	ceiling    int // the highest precedence that may come next
}

func (l *Lowerer) operators(n *graph.Node) Match {
	valueless := Applying(func(None, None, None) None { return None{} })
	return Climb(l, n, slices.Repeat([]Operator[None]{valueless}, len(n.Table.Rows)), nil)
}

// Climb lowers an operator table. If spanned is not nil, it gets the result of each application.
func Climb[T any](l *Lowerer, n *graph.Node, rows []Operator[T], spanned func(T, context.Span) T) Func[T] {
	c := &climber[T]{operand: Child[T](l, n, 0), spanned: spanned, dirties: l.Dirties(n), explains: l.mode == Explain}
	silent := l
	if l.mode != plain {
		silent = l.lowerer(Fast)
	}
	c.careful, c.log = c.explains || l.mends, newApplicationLog(l, n)
	c.operandAhead = silent.opener(n, silent.match)
	c.prefixes, c.suffixes = c.table(l, n, n.Prefixes(), rows), c.table(l, n, n.Suffixes(), rows)
	whole := func(s *State, pos int) (T, int) { return c.climb(s, pos, math.MinInt) }
	if c.log != nil {
		return withOwnLog(whole)
	}
	return whole
}

// opener matches what an expression of the table n starts with: a prefix, or else the operand.
func (l *Lowerer) opener(n *graph.Node, lower func(*graph.Node) Match) Match {
	var openers []Match
	for _, i := range n.Openers() {
		openers = append(openers, bounded(l, edge{n, i}, lower(n.Kids[i])))
	}
	return func(s *State, pos int) (_ None, end int) {
		mark := s.Mark()
		for i := 0; i < len(openers) && (i == 0 || end <= pos); i++ {
			_, end = openers[i](s, pos)
			s.Backtrack(mark)
		}
		return None{}, max(end, Fail)
	}
}

func (c *climber[T]) table(l *Lowerer, n *graph.Node, kids []int, rows []Operator[T]) operatorTable[T] {
	slices.SortStableFunc(kids, func(a, b int) int { return cmp.Compare(literalLength(n.Kids[b], 0), literalLength(n.Kids[a], 0)) })
	lowered, starts := make([]loweredOperator[T], len(kids)), make([]charset.Symbols, len(kids))
	all := make([]int, len(kids))
	for i, kid := range kids {
		lowered[i], all[i] = c.operator(l, edge{n, kid}, rows[kid-1]), i
		start := l.Of(n.Kids[kid]).Start
		if starts[i] = start.Consuming; lowered[i].infix {
			starts[i] = starts[i].Or(start.Empty.And(l.Of(n).Start.Consuming))
		}
	}
	candidates := func(indexes []int) *candidateOperators[T] {
		if len(indexes) == 0 {
			return nil
		}
		found := &candidateOperators[T]{tightest: math.MinInt}
		for _, i := range indexes {
			found.operators = append(found.operators, lowered[i])
			found.tightest = max(found.tightest, lowered[i].precedence)
		}
		return found
	}
	return operatorTable[T]{dispatch(starts, candidates), candidates(all)}
}

func (c *climber[T]) operator(l *Lowerer, e edge, lower Operator[T]) loweredOperator[T] {
	row := e.parent.RowOf(e.index)
	// Doubled, so that "tighter than" is a number too.
	precedence := 2 * min(max(row.Precedence, math.MinInt/4), math.MaxInt/4)
	floor, ceiling := precedence, precedence
	switch row.Fixity {
	case graph.Postfix:
		ceiling = math.MaxInt
	case graph.InfixLeft:
		floor++
	case graph.InfixNone:
		floor, ceiling = floor+1, ceiling-1
	default:
	}
	right := explainOperand(l, e.parent, func(s *State, pos int) (T, int) { return c.climb(s, pos, floor) })
	if c.log != nil {
		right = logged(l, c.log.right, right)
	}
	op := loweredOperator[T]{
		apply: lower(l, e, right), match: negating(l, explainOperator(l, e, Child[None](l, e.parent, e.index))),
		infix: row.Fixity.IsInfix(), hasLeft: row.Fixity != graph.Prefix, precedence: precedence, ceiling: ceiling,
	}
	if !c.careful {
		op.prefix = l.prefixOf(e.node())
	}
	return op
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

// worthShowing returns the operators to try at pos in a pass that explains or mends.
func (t *operatorTable[T]) worthShowing(s *State, pos int, explains bool) *candidateOperators[T] {
	if t.all == nil || s.recovery != nil && s.siteAt(pos) != nil || explains && s.matters(pos) {
		return t.all
	}
	if explains {
		s.reach(pos)
	}
	return t.bySymbol[s.Symbol(pos)]
}

// climb matches an expression whose operators all have a precedence of at least floor.
func (c *climber[T]) climb(s *State, pos, floor int) (left T, end int) {
	end, ceiling := Fail, math.MaxInt
	prefixes := c.prefixes.bySymbol[s.Symbol(pos)]
	if c.careful {
		prefixes = c.prefixes.worthShowing(s, pos, c.explains)
	}
	if prefixes != nil {
		if left, end, ceiling = c.apply(s, pos, pos, left, prefixes, math.MinInt, math.MaxInt); end == Committed {
			return left, Fail
		}
	}
	if end < 0 {
		if left, end = c.operand(s, pos); end < 0 {
			return left, end
		}
		s.noOperator = false
	}
	// What the operand on the right has tried in vain is not tried again, by each level of a long chain.
	for !s.noOperator {
		suffixes := c.suffixes.bySymbol[s.Symbol(end)]
		if c.careful {
			suffixes = c.suffixes.worthShowing(s, end, c.explains)
		}
		if suffixes == nil || suffixes.tightest < floor {
			s.noOperator = suffixes == nil
			break
		}
		v, next, nextCeiling := c.apply(s, pos, end, left, suffixes, floor, ceiling)
		switch next {
		case Committed:
			return left, Fail
		case Fail:
			return left, end
		}
		left, end, ceiling = v, next, nextCeiling
		s.Poll(end)
	}
	return left, end
}

// apply applies the first operator that matches at pos, if its precedence is from floor to ceiling.
// One that is above the ceiling has been refused by the operand on its left, which begins at start.
func (c *climber[T]) apply(s *State, start, pos int, left T, from *candidateOperators[T], floor, ceiling int) (v T, end, next int) {
	mark, triedAll := s.Mark(), true
	ahead, known := s.word(pos)
	for i := range from.operators {
		op := &from.operators[i]
		if known && !op.admits(ahead) {
			continue
		}
		fits := floor <= op.precedence && op.precedence <= ceiling
		if fits && (pos > start || !op.infix || op.consumes(s, pos)) {
			if v, end = op.apply(s, pos, left); end >= 0 && c.spanned != nil {
				v = c.spanned(v, s.Span(start, end))
			}
			if c.log != nil && end >= 0 {
				c.log.add(s, mark.log, start, pos, end, op.hasLeft)
			}
			if end >= 0 || end == Committed {
				return v, end, op.ceiling
			}
		} else {
			triedAll, end = false, Fail
			if !fits && c.blocks(s, op, pos, ceiling, i == len(from.operators)-1) {
				end = noOperand
			}
		}
		if c.dirties {
			s.Backtrack(mark)
		}
		if end == noOperand {
			break
		}
	}
	s.noOperator = triedAll
	return left, Fail, ceiling
}

// consumes keeps an empty operator from following an empty operand, which could go on for ever.
func (op *loweredOperator[T]) consumes(s *State, pos int) bool {
	mark := s.Mark()
	_, end := op.match(s, pos)
	s.Backtrack(mark)
	return end != pos
}

// blocks reports whether an operator that does not fit here is there, so that no later one is tried.
func (c *climber[T]) blocks(s *State, op *loweredOperator[T], pos, ceiling int, last bool) bool {
	if c.explains && op.precedence == ceiling+1 && ceiling%2 != 0 {
		// Only an operator that does not chain leaves an odd ceiling.
		s.explainChain(op.match, pos)
	}
	if last && !c.explains {
		return false
	}
	_, end := op.match(s, pos)
	if end == pos && op.infix {
		_, end = c.operandAhead(s, pos)
	}
	return end > pos
}
