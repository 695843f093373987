package graph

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
