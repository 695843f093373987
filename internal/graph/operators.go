package graph

import "slices"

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

// IsInfix reports whether the operator has an operand on each side.
func (f Fixity) IsInfix() bool { return f >= InfixLeft }

// Table is what an Operators node knows besides its kids. If the node has an Action, that gets the
// result and the span of each application.
type Table struct {
	Rows []Row // for the kids from the second on
	// Applications has an action for each row. It takes the operands that the row has, and between
	// them the value of the operator, whose type is the first in Takes.
	Applications []*Action
}

// Row is an operator, without its parser.
type Row struct {
	Fixity     Fixity
	Precedence int
}

// RowOf returns the row of kid i of an Operators node, where i is at least 1.
func (n *Node) RowOf(i int) Row { return n.Table.Rows[i-1] }

// Prefixes returns which kids of an Operators node stand before an operand.
func (n *Node) Prefixes() []int { return n.operators(true) }

// Suffixes returns which kids of an Operators node stand after an operand.
func (n *Node) Suffixes() []int { return n.operators(false) }

// Openers returns which kids an expression can start with: the prefixes, and the operand.
func (n *Node) Openers() []int { return append(n.Prefixes(), 0) }

func (n *Node) operators(prefix bool) (kids []int) {
	for i, row := range n.Table.Rows {
		if (row.Fixity == Prefix) == prefix {
			kids = append(kids, i+1)
		}
	}
	return kids
}

// KidsAt returns the kids with these indexes.
func (n *Node) KidsAt(indexes []int) []*Node {
	kids := make([]*Node, len(indexes))
	for i, index := range indexes {
		kids[i] = n.Kids[index]
	}
	return kids
}

// InOrderToTry sorts some operators so that where two match, the one that starts with the longer literal comes first.
func (n *Node) InOrderToTry(kids []int) (sorted []int) {
	literals, longest, longerThan := map[int][]*Node{}, map[int]int{}, map[string][]int{}
	for _, kid := range kids {
		literals[kid] = leadingLiterals(n.Kids[kid], 0)
		for _, literal := range literals[kid] {
			longest[kid] = max(longest[kid], len(literal.Text))
			for end := 1; end < len(literal.Text); end++ {
				longerThan[literal.Text[:end]] = append(longerThan[literal.Text[:end]], kid)
			}
		}
	}
	slices.SortStableFunc(kids, func(a, b int) int { return longest[b] - longest[a] })
	// Lengths are not enough for choices: '<=' / '<' has to wait for '<<', unless each would hide a part of the other.
	hiddenBy := func(kid int) (hidden []int) {
		for _, literal := range literals[kid] {
			if !literal.IsKeyword() {
				hidden = append(hidden, longerThan[literal.Text]...)
			}
		}
		return hidden
	}
	placed := map[int]bool{}
	var place func(kid int)
	place = func(kid int) {
		placed[kid] = true
		hidden := hiddenBy(kid)
		for _, other := range kids {
			if !placed[other] && slices.Contains(hidden, other) && !slices.Contains(hiddenBy(other), kid) {
				place(other)
			}
		}
		sorted = append(sorted, kid)
	}
	for _, kid := range kids {
		if !placed[kid] {
			place(kid)
		}
	}
	return sorted
}

// leadingLiterals returns those that n can start with.
func leadingLiterals(n *Node, depth int) (literals []*Node) {
	switch n = n.leading(true); {
	case n.Kind == Literal:
		return []*Node{n}
	case n.Kind == Choice && depth < 3:
		for _, option := range n.Kids {
			literals = append(literals, leadingLiterals(option, depth+1)...)
		}
	}
	return literals
}
