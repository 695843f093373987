//nolint:unused // Generated code is the caller.
package support

import (
	"cmp"
	"slices"
)

// anyNode is a pointer to one of the structs.
type anyNode interface {
	atollExtent() span
	atollInner(nodes []anyNode) []anyNode
}

// spanOfNode returns the field Span of a node.
func spanOfNode(node anyNode) span { return node.atollExtent() }

// inspectNodes goes over the nodes in root in the order of the input, as go/ast.Inspect does. It calls visit for each;
// if that returns true it goes on with the nodes inside, and then calls visit with nil. root is the result of Parse,
// a node, or the value of a field. Any depth is safe.
func inspectNodes(root any, visit func(anyNode) bool) {
	waiting := appendNodes(nil, root)
	slices.Reverse(waiting)
	for len(waiting) > 0 {
		last := len(waiting) - 1
		node := waiting[last]
		waiting = waiting[:last]
		if visit(node) && node != nil {
			waiting = nodesInside(append(waiting, nil), node)
			slices.Reverse(waiting[last+1:])
		}
	}
}

// nodesInside appends the nearest nodes inside one, in the order of the input.
func nodesInside(nodes []anyNode, node anyNode) []anyNode {
	before := len(nodes)
	nodes = node.atollInner(nodes)
	inner := nodes[before:]
	slices.SortStableFunc(inner, func(a, b anyNode) int { return cmp.Compare(spanOfNode(a).Start, spanOfNode(b).Start) })
	return nodes[:before+len(slices.Compact(inner))] // A label inside another has the same node.
}
