package conformance

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
)

// table interprets an operator table by precedence climbing.
type table struct {
	*naive
	*expr
	at place
}

// kidsOf returns the prefixes or the other operators, in the order in which they are tried.
func (t table) kidsOf(prefixes bool) (kids []int) {
	for i, row := range t.rows {
		if (row.Fixity == graph.Prefix) == prefixes {
			kids = append(kids, i+1)
		}
	}
	return kids
}

func (t table) inOrder(prefixes bool) []int {
	kids := t.kidsOf(prefixes)
	slices.SortStableFunc(kids, func(a, b int) int { return len(t.kids[b].text) - len(t.kids[a].text) })
	return kids
}

// items returns each kid as an item of a boundary, with its own.
func (t table) items() []item {
	afterOperand, beforeOperand := new([]item), new([]item)
	items := []item{{expr: t.kids[0], boundary: afterOperand}}
	for i, row := range t.rows {
		items = append(items, item{expr: t.kids[i+1], boundary: beforeOperand, operator: true})
		if row.Fixity == graph.Postfix {
			items[i+1].boundary = afterOperand
		}
	}
	for _, i := range append(t.kidsOf(true), 0) {
		*beforeOperand = append(*beforeOperand, items[i])
	}
	for _, i := range t.kidsOf(false) {
		if t.rows[i-1].Fixity.IsInfix() {
			items[i].then = slices.Clone(*beforeOperand)
		}
		*afterOperand = append(*afterOperand, items[i])
	}
	*afterOperand = append(*afterOperand, *t.at.boundary...)
	if t.soft[t.kids[0]] {
		*beforeOperand = append(*beforeOperand, *afterOperand...)
	}
	return items
}

func (t table) kid(i item, w world) outcome { return t.eval(i.expr, w, t.at.under(i.boundary)) }

// firstOpener returns where the first prefix that consumes something ends, or else the operand, or -1.
func firstOpener(openers []item, w world, eval func(item, world) outcome) (end int) {
	for _, opener := range openers {
		o := eval(opener, w)
		end = -1
		if o.ok {
			end = o.pos
		}
		if end > w.pos {
			break
		}
	}
	return end
}

const anyPrecedence = 100

func (t table) climb(w world, floor int) outcome {
	left, ceiling := t.apply(w.pos, matched(w, 0, ""), true, 0, anyPrecedence)
	if left.committed {
		return outcome{}
	}
	if !left.ok {
		if left, ceiling = t.kid(t.items()[0], w), anyPrecedence; !left.ok {
			return left
		}
	}
	for {
		next, nextCeiling := t.apply(w.pos, left, false, floor, ceiling)
		if !next.ok {
			return when(!next.committed, left)
		}
		left, ceiling = next, nextCeiling
	}
}

func (t table) apply(start int, left outcome, prefixes bool, floor, ceiling int) (applied outcome, next int) {
	items := t.items()
	for _, i := range t.inOrder(prefixes) {
		row, op := t.rows[i-1], t.kid(items[i], left.world)
		precedence, empty := 2*row.Precedence, op.ok && op.pos == left.pos
		if precedence < floor || precedence > ceiling {
			if op.ok && !empty || empty && row.Fixity.IsInfix() && firstOpener(items[i].then, op.world, t.kid) > op.pos {
				break
			}
			continue
		}
		if op.committed {
			return op, 0
		}
		if !op.ok || empty && (!row.Fixity.IsInfix() || left.pos == start) {
			continue
		}
		right, next := op, anyPrecedence
		right.value = ""
		if row.Fixity != graph.Postfix {
			tighter := map[graph.Fixity]int{graph.InfixLeft: 1, graph.InfixNone: 1}[row.Fixity]
			right, next = t.climb(op.world, precedence+tighter), precedence-map[graph.Fixity]int{graph.InfixNone: 1}[row.Fixity]
		}
		if right.ok && right.pos > left.pos {
			right.value = "<" + left.value + "," + op.value + "," + right.value + ">" + fmt.Sprint(peg.Span{Start: start, End: max(right.content, start)})
			return right, next
		}
		if right.committed || !empty {
			return outcome{committed: right.committed}, 0
		}
	}
	return outcome{}, 0
}
