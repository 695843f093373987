package expression

import (
	"math"
	"strconv"
	"strings"

	"github.com/antchfx/xpath"

	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// The library has no variables, so a formula is evaluated on a document of its own. The children
// of its root are the variables, and theirs are the nodes: "v0/*" is the first variable.

type variable struct {
	name     string
	selected selector
	// isSummed makes a value that is no number NaN, where the library would pass over it.
	isSummed bool
}

// variables is those of one formula. Each is evaluated when it is first needed, as "and" and "or" require.
type variables struct {
	owner  *Expression
	all    []variable
	focus  focus
	places [][]place
	known  []bool
}

func (v *variables) add(selected selector, isSummed bool) (path string) {
	name := "v" + strconv.Itoa(len(v.all))
	v.all, v.places, v.known = append(v.all, variable{name, selected, isSummed}), append(v.places, nil), append(v.known, false)
	return name + "/*"
}

// root starts an evaluation.
func (v *variables) root(f focus) *variableNavigator {
	v.focus = f
	clear(v.known)
	return &variableNavigator{v, -1, -1}
}

func (v *variables) get(i int) []place {
	if !v.known[i] {
		v.places[i], v.known[i] = v.all[i].selected(v.focus), true
	}
	return v.places[i]
}

// variableNavigator has -1 for a level that it has not gone down to.
type variableNavigator struct {
	*variables
	variable, node int
}

func (n *variableNavigator) at() *place { return &n.places[n.variable][n.node] }

func (*variableNavigator) NodeType() xpath.NodeType { return xpath.ElementNode }

func (n *variableNavigator) LocalName() string {
	if n.node < 0 {
		return n.all[n.variable].name
	}
	return write.SplitName(n.at().name()).Local
}

func (n *variableNavigator) Prefix() string {
	if n.node < 0 {
		return ""
	}
	return write.SplitName(n.at().name()).Space
}

func (n *variableNavigator) NamespaceURL() string { return n.owner.namespaceOf(n.at()) }

func (n *variableNavigator) Value() string {
	value := n.owner.valueOf(n.at())
	if !n.all[n.variable].isSummed {
		return value
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil {
		number = math.NaN()
	}
	return strconv.FormatFloat(number, 'g', -1, 64)
}

func (n *variableNavigator) Copy() xpath.NodeNavigator { return new(*n) }

func (n *variableNavigator) MoveTo(other xpath.NodeNavigator) bool {
	target, ok := other.(*variableNavigator)
	if ok {
		*n = *target
	}
	return ok
}

func (n *variableNavigator) MoveToChild() bool {
	switch {
	case n.variable < 0:
		return advance(&n.variable, len(n.all))
	case n.node < 0:
		return advance(&n.node, len(n.get(n.variable)))
	default:
		return false
	}
}

func (n *variableNavigator) MoveToNext() bool {
	if n.node < 0 {
		return advance(&n.variable, len(n.all))
	}
	return advance(&n.node, len(n.places[n.variable]))
}

func advance(index *int, count int) bool {
	if *index+1 == count {
		return false
	}
	*index++
	return true
}

// A formula only goes down and on.

func (*variableNavigator) MoveToRoot()               {}
func (*variableNavigator) MoveToParent() bool        { return false }
func (*variableNavigator) MoveToNextAttribute() bool { return false }
func (*variableNavigator) MoveToFirst() bool         { return false }
func (*variableNavigator) MoveToPrevious() bool      { return false }
