package lower

import (
	"math"

	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/values"
)

// Application is an operator and its operands, which have matched.
type Application struct {
	Start, Operator, End  int // positions; the left operand, if there is one, ends at the operator
	LogStart, LogOperator int // the lengths of the log at the first two
	HasLeft               bool
}

// noOperand is the code of an operator that has consumed something, and has no operand.
const noOperand = -3

// climber parses expressions by precedence climbing.
type climber struct {
	value              values.Type
	operand            Match
	operandAhead       Match
	prefixes, suffixes operatorTable
	spanned            func(*values.Stacks)
	applied            func(*State, Application)
	insists            func(*State, int) bool
	dirties            bool
}

type operatorTable struct {
	bySymbol *bySymbol[*viableOperators]
	all      *viableOperators
}

// viableOperators is the operators that may start at one symbol, in the order to try them.
type viableOperators struct {
	operators []*operator
	tightest  int
}

type operator struct {
	prefix
	fixity     graph.Fixity
	precedence int
	ceiling    int // the highest precedence that may come next

	value              values.Type
	match, right       Match // the operator with its value, and the operand after it
	refused, unchained Match // the operator alone, where it cannot be applied
	action             func(*values.Stacks)
}

func (l *Lowerer) operators(n *graph.Node, want values.Type) Match {
	c := &climber{value: want, operand: l.Child(n, 0, want), dirties: l.dirties(n), insists: l.insistence(n)}
	if want != values.None && n.Action != nil {
		c.spanned = n.Action.Run
	}
	if l.needs.Applied != nil {
		c.applied = l.needs.Applied(n)
	}
	quiet := l.upTo(Alters, l.isPlain)
	c.operandAhead = quiet.opener(n, quiet.Recognise)
	c.prefixes, c.suffixes = c.table(l, n, n.Prefixes()), c.table(l, n, n.Suffixes())
	return l.relaying(func(s *State, pos int) int { return c.climb(s, pos, math.MinInt) }, relay{
		branches: []branch{{c.prefixes.starts().Not(), &c.operand}},
		goesOn:   c.suffixes.starts(),
		resume: func(s *State, start, logStart, end int) int {
			s.noOperator = false
			return c.onward(s, start, logStart, end, math.MinInt, math.MaxInt)
		},
	})
}

func (t *operatorTable) starts() (starts charset.Symbols) {
	for symbol := range t.bySymbol.index {
		if *t.bySymbol.at(symbol) != nil {
			starts.Add(symbol)
		}
	}
	return starts
}

// opener matches what an expression of the table n starts with: a prefix, or else the operand.
func (l *Lowerer) opener(n *graph.Node, lower func(*graph.Node) Match) Match {
	var openers []Match
	for _, i := range n.Openers() {
		openers = append(openers, l.Bounded(n, i, lower(n.Kids[i])))
	}
	return func(s *State, pos int) (end int) {
		mark := s.Mark()
		for i := 0; i < len(openers) && (i == 0 || end <= pos); i++ {
			end = openers[i](s, pos)
			s.Backtrack(mark)
		}
		return max(end, Fail)
	}
}

func (c *climber) table(l *Lowerer, n *graph.Node, kids []int) operatorTable {
	kids = n.InOrderToTry(kids)
	lowered, starts := make([]*operator, len(kids)), make([]charset.Symbols, len(kids))
	all := make([]int, len(kids))
	for i, kid := range kids {
		start := l.Of(n.Kids[kid]).Start
		lowered[i], starts[i], all[i] = c.operator(l, n, kid), start.Consuming, i
		if lowered[i].fixity.IsInfix() {
			starts[i] = starts[i].Or(start.Empty.And(l.Of(n).Start.Consuming))
		}
	}
	viable := func(indexes []int) *viableOperators {
		if len(indexes) == 0 {
			return nil
		}
		found := &viableOperators{tightest: math.MinInt}
		for _, i := range indexes {
			found.operators = append(found.operators, lowered[i])
			found.tightest = max(found.tightest, lowered[i].precedence)
		}
		return found
	}
	return operatorTable{dispatch(starts, viable), viable(all)}
}

func (c *climber) operator(l *Lowerer, n *graph.Node, kid int) *operator {
	row := n.RowOf(kid)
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
	op := &operator{fixity: row.Fixity, precedence: precedence, ceiling: ceiling}
	if apply := n.Table.Applications[kid-1]; c.value != values.None {
		op.value, op.action = apply.Takes[0], apply.Run
	}
	op.match = l.Child(n, kid, op.value)
	op.right = l.wrap(Seam{Operand, n, kid, c.value}, func(s *State, pos int) int { return c.climb(s, pos, floor) })
	op.refused = l.wrap(Seam{Kind: Refused, Node: n, Kid: kid}, l.Child(n, kid, values.None))
	op.unchained = l.wrap(Seam{Kind: Unchained, Node: n, Kid: kid}, op.refused)
	if c.insists == nil {
		op.prefix = l.prefixOf(n.Kids[kid])
	}
	return op
}

// viable returns the operators of a table to try at pos, or nil.
func (c *climber) viable(s *State, t *operatorTable, pos int) *viableOperators {
	viable := *t.bySymbol.at(s.Symbol(pos))
	if c.insists != nil && t.all != nil && c.insists(s, pos) {
		return t.all
	}
	return viable
}

// climb matches an expression whose operators all have a precedence of at least floor.
func (c *climber) climb(s *State, pos, floor int) int {
	end, ceiling, logStart := Fail, math.MaxInt, s.Log.Len()
	if prefixes := c.viable(s, &c.prefixes, pos); prefixes != nil {
		if end, ceiling = c.apply(s, pos, logStart, pos, prefixes, math.MinInt, math.MaxInt); end == Committed {
			return Fail
		}
	}
	if end < 0 {
		if end = c.operand(s, pos); end < 0 {
			return end
		}
		s.noOperator = false
	}
	return c.onward(s, pos, logStart, end, floor, ceiling)
}

// onward applies the operators after an operand that has matched from start to end.
func (c *climber) onward(s *State, start, logStart, end, floor, ceiling int) int {
	// What the operand on the right has tried in vain is not tried again, by each level of a long chain.
	for !s.noOperator {
		suffixes := c.viable(s, &c.suffixes, end)
		if suffixes == nil || suffixes.tightest < floor {
			s.noOperator = suffixes == nil
			break
		}
		next, nextCeiling := c.apply(s, start, logStart, end, suffixes, floor, ceiling)
		switch next {
		case Committed:
			s.Values.Drop(c.value, 1)
			return Fail
		case Fail:
			return end
		}
		end, ceiling = next, nextCeiling
		s.Poll(end)
	}
	return end
}

// apply applies the first operator that matches at pos, if its precedence is from floor to ceiling.
// One that is above the ceiling has been refused by the operand on its left, which begins at start.
func (c *climber) apply(s *State, start, logStart, pos int, from *viableOperators, floor, ceiling int) (end, nextCeiling int) {
	mark, triedAll := s.Mark(), true
	ahead, known := s.word(pos)
	for i, op := range from.operators {
		if known && !op.admits(ahead) {
			continue
		}
		fits := floor <= op.precedence && op.precedence <= ceiling
		if fits && (pos > start || !op.fixity.IsInfix() || op.consumes(s, pos)) {
			end = c.withOperand(s, op, pos)
			if end >= 0 && op.action != nil {
				op.action(&s.Values)
				if c.spanned != nil {
					s.Values.Span = s.Span(start, end)
					c.spanned(&s.Values)
				}
			}
			if end >= 0 && c.applied != nil {
				c.applied(s, Application{start, pos, end, logStart, mark.Logged, op.fixity != graph.Prefix})
			}
			if end >= 0 || end == Committed {
				return end, op.ceiling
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
	return Fail, ceiling
}

// withOperand matches an operator and any operand after it. Together they must consume something.
func (c *climber) withOperand(s *State, op *operator, pos int) int {
	after := op.match(s, pos)
	switch {
	case after < 0:
		return after
	case after == pos && !op.fixity.IsInfix():
		s.Values.Drop(op.value, 1)
		return Fail
	case op.fixity == graph.Postfix:
		s.noOperator = false
		return after
	}
	end := s.nested(op.right, after)
	if end > pos {
		return end
	}
	if end >= 0 {
		s.Values.Drop(c.value, 1)
	}
	s.Values.Drop(op.value, 1)
	switch {
	case end == Committed:
		return end
	case after == pos:
		return Fail
	default:
		return noOperand
	}
}

// consumes keeps an empty operator from following an empty operand, which could go on for ever.
func (op *operator) consumes(s *State, pos int) bool {
	mark := s.Mark()
	end := op.refused(s, pos)
	s.Backtrack(mark)
	return end != pos
}

// blocks reports whether an operator that does not fit here is there, so that no later one is tried.
func (c *climber) blocks(s *State, op *operator, pos, ceiling int, last bool) bool {
	if last && c.insists == nil {
		return false
	}
	match := op.refused
	if op.precedence == ceiling+1 && ceiling%2 != 0 {
		match = op.unchained // Only an operator that does not chain leaves an odd ceiling.
	}
	end := match(s, pos)
	if end == pos && op.fixity.IsInfix() {
		end = c.operandAhead(s, pos)
	}
	return end > pos
}
