package tree

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// View is how the names of a record are shown in JSON, in tables and to queries.
type View struct {
	NoPrefixes bool
	// Lists is the paths of the elements that are arrays even where there is one.
	Lists []string
	// Key is nil, or finds the key of an element that goes by one.
	Key func(Node) (_ Key, isKeyed bool)
}

// Key is a value in an element that stands for its name. The zero value is for an element that lacks it.
type Key struct {
	Text string
	// Holder is the element that is the key, or that has it as the attribute with the index Attr.
	Holder Node
	Attr   int // or else -1
}

// maxKeyDepth is how many elements with keys may lie inside each other, since each costs a copy of all in it.
const maxKeyDepth = 64

// Key returns the key of an element, if those with its name have keys.
func (n Node) Key() (_ Key, isKeyed bool) {
	if view := n.tree.View; view != nil && view.Key != nil && n.tree.copies < maxKeyDepth {
		return view.Key(n)
	}
	return Key{}, false
}

// DropsPrefixes reports whether names are shown without their prefixes.
func (s *Setting) DropsPrefixes() bool { return s.View != nil && s.View.NoPrefixes }

// Label returns the name as it is shown.
func (n Node) Label() string {
	if n.tree.DropsPrefixes() {
		return syntax.Local(n.Name())
	}
	return n.Name()
}

// ShownAttrs yields the label and the value of each attribute that is shown.
// Two that differ only in their prefixes keep those, since one key cannot stand for both.
func (n Node) ShownAttrs(yield func(label, value string) bool) {
	dropsPrefixes, uses := n.tree.DropsPrefixes(), map[string]int{}
	for i := 0; dropsPrefixes && i < n.AttrCount(); i++ {
		if name, _ := n.Attr(i); !IsDeclaration(name) {
			uses[syntax.Local(name)]++
		}
	}
	for i := range n.AttrCount() {
		name, value := n.Attr(i)
		switch {
		case !dropsPrefixes:
		case IsDeclaration(name):
			continue
		case uses[syntax.Local(name)] == 1:
			name = syntax.Local(name)
		}
		if !yield(name, value) {
			return
		}
	}
}

// Without returns the element without its key, which may be a copy.
func (n Node) Without(key Key) Node {
	if !key.Holder.Exists() {
		return n
	}
	var b Builder
	b.Reset(n.tree.Source)
	b.Setting, b.copies = n.tree.Setting, n.tree.copies+1
	b.elements = slices.Grow(b.elements, int(n.element().size))
	b.copyWithout(n, key)
	return b.Root()
}

func (b *Builder) copyWithout(n Node, key Key) {
	attrs := make([]scan.Attr, 0, 8)
	for i := range n.AttrCount() {
		if name, value := n.Attr(i); n != key.Holder || i != key.Attr {
			attrs = append(attrs, scan.Attr{Name: name, Value: value})
		}
	}
	b.Open(n.Offset(), n.Name(), attrs)
	text := n.Lead()
	for child := range n.Children() {
		if child == key.Holder && key.Attr < 0 {
			text += child.Tail()
			continue
		}
		b.SetText(text)
		b.copyWithout(child, key)
		text = child.Tail()
	}
	b.SetText(text)
	b.Close()
}

// IsAt reports whether a path such as "author", "authors/author" or "book//name" ends at the element.
// Steps before the name of the outermost element are taken on trust.
func (n Node) IsAt(path string) bool {
	slash := strings.LastIndexByte(path, '/')
	step, rest := path[slash+1:], path[:max(slash, 0)]
	switch parent := n.Parent(); {
	case step == "": // any number of elements
		for outer := n; outer.Exists() && rest != ""; outer = outer.Parent() {
			if outer.IsAt(rest) {
				return true
			}
		}
		return rest == ""
	case step != "*" && !syntax.AnswersTo(n.Name(), step):
		return false
	case !parent.Exists():
		return rest == "" || step != "*" || rest[0] == '/'
	default:
		return rest == "" || parent.IsAt(rest)
	}
}
