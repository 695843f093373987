package expression

import (
	"github.com/antchfx/xpath"

	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// navigator takes the library along the axis of one step, which it is given as "axis::*". Only the
// nodes that pass the step's test have the type that "*" stands for.
type navigator struct {
	place
	step *step
}

func (n *navigator) NodeType() xpath.NodeType {
	switch {
	case !n.step.passes(&n.place):
		return xpath.CommentNode
	case n.step.axis == "attribute":
		return xpath.AttributeNode
	default:
		return xpath.ElementNode
	}
}

func (*navigator) LocalName() string { return "" }
func (*navigator) Prefix() string    { return "" }
func (*navigator) Value() string     { return "" }

func (n *navigator) Copy() xpath.NodeNavigator { return new(*n) }

func (n *navigator) MoveTo(other xpath.NodeNavigator) bool {
	target, ok := other.(*navigator)
	if ok {
		*n = *target
	}
	return ok
}

func (n *navigator) MoveToRoot() {
	for n.parent != nil {
		n.place = *n.parent
	}
}

func (n *navigator) MoveToParent() bool {
	if n.parent == nil {
		return false
	}
	n.place = *n.parent
	return true
}

// MoveToNextAttribute passes over the declarations of namespaces, which are no attributes in XPath.
func (n *navigator) MoveToNextAttribute() bool {
	attrs, next := n.node.Attrs, 0
	if n.isAttr() {
		next = len(attrs) + n.index + 1
	}
	for next < len(attrs) && tree.IsDeclaration(attrs[next].Name) {
		next++
	}
	if next == len(attrs) {
		return false
	}
	if !n.isAttr() {
		n.place = place{node: n.node, parent: new(n.place), depth: n.depth + 1}
	}
	n.index = next - len(attrs)
	return true
}

func (n *navigator) MoveToChild() bool {
	if n.isAttr() || n.isText() {
		return false
	}
	if n.step.isDeep && !n.node.Thinned.IsEmpty() {
		n.step.owner.warnThinned(&n.place)
	}
	return n.moveTo(new(n.place), 0)
}

func (n *navigator) MoveToFirst() bool    { return n.moveToSibling(0) }
func (n *navigator) MoveToNext() bool     { return n.moveToSibling(n.index + 1) }
func (n *navigator) MoveToPrevious() bool { return n.moveToSibling(n.index - 1) }

func (n *navigator) moveToSibling(index int) bool {
	return n.parent != nil && !n.isAttr() && n.moveTo(n.parent, index)
}

func (n *navigator) moveTo(parent *place, index int) bool {
	child, exists := parent.child(index)
	if exists {
		n.place = child
	}
	return exists
}
