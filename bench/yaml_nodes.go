package main

import (
	"fmt"

	peer "go.yaml.in/yaml/v4"

	"github.com/atoll-peg/atoll/examples/yaml"
)

// yamlNode is what the two parsers must agree on. Nodes are listed with parents first, so the counts of children give the tree.
type yamlNode struct {
	kind               peer.Kind
	style              peer.Style
	anchor, tag, value string
	children           int
}

func sameYAML(ours, theirs []yamlNode) error {
	for i := range min(len(ours), len(theirs)) {
		if ours[i] != theirs[i] {
			return fmt.Errorf("the parsers differ: %#v and %#v", ours[i], theirs[i])
		}
	}
	if len(ours) != len(theirs) {
		return fmt.Errorf("the parsers differ: %d and %d nodes", len(ours), len(theirs))
	}
	return nil
}

func appendTheirYAML(nodes []yamlNode, n *peer.Node) []yamlNode {
	node := yamlNode{kind: n.Kind, style: n.Style &^ peer.TaggedStyle, anchor: n.Anchor, value: n.Value, children: len(n.Content)}
	if n.Style&peer.TaggedStyle != 0 {
		node.tag = n.LongTag()
	}
	nodes = append(nodes, node)
	for _, child := range n.Content {
		nodes = appendTheirYAML(nodes, child)
	}
	return nodes
}

func visitOurYAML(file yamlFile, visit func(yamlNode)) error {
	read, err := yaml.Read(file.path, file.data)
	if err != nil {
		return err
	}
	for _, document := range read.Documents {
		visit(yamlNode{kind: peer.DocumentNode, children: 1})
		yamlVisitor{document.Handles(), visit}.node(document.Root)
	}
	return nil
}

type yamlVisitor struct {
	handles yaml.Handles
	visit   func(yamlNode)
}

func (v yamlVisitor) node(node yaml.BlockNode) {
	seen := yamlNode{kind: peer.ScalarNode}
	if annotated, ok := node.(*yaml.Annotated); ok {
		if annotated.Anchor != nil {
			seen.anchor = annotated.Anchor.Name
		}
		// The peer does not count a lone ! as a tag.
		if annotated.Tag != nil && annotated.Tag.Suffix != "" {
			seen.tag = v.handles.Resolve(annotated.Tag)
		}
		node = annotated.Content
	}
	switch n := node.(type) {
	case *yaml.Mapping:
		v.mapping(seen, n.Pairs)
	case *yaml.FlowMapping:
		seen.style = peer.FlowStyle
		v.mapping(seen, n.Pairs)
	case *yaml.Sequence:
		seen.kind, seen.children = peer.SequenceNode, len(n.Items)
		v.visit(seen)
		for _, item := range n.Items {
			v.node(item.Value)
		}
	case *yaml.FlowSequence:
		seen.kind, seen.style, seen.children = peer.SequenceNode, peer.FlowStyle, len(n.Items)
		v.visit(seen)
		for _, item := range n.Items {
			v.node(item)
		}
	case *yaml.Alias:
		seen.kind, seen.value = peer.AliasNode, n.Name
		v.visit(seen)
	case yaml.Scalar:
		seen.style, seen.value = yamlStyle(n), n.Value()
		v.visit(seen)
	case nil:
		v.visit(seen)
	}
}

func (v yamlVisitor) mapping(seen yamlNode, pairs []*yaml.Pair) {
	seen.kind, seen.children = peer.MappingNode, 2*len(pairs)
	v.visit(seen)
	for _, pair := range pairs {
		v.node(pair.Key)
		v.node(pair.Value)
	}
}

func yamlStyle(scalar yaml.Scalar) peer.Style {
	switch s := scalar.(type) {
	case *yaml.SingleQuoted:
		return peer.SingleQuotedStyle
	case *yaml.DoubleQuoted:
		return peer.DoubleQuotedStyle
	case *yaml.BlockScalar:
		if s.Style == ">" {
			return peer.FoldedStyle
		}
		return peer.LiteralStyle
	default:
		return 0
	}
}
