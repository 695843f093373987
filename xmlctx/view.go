package xmlctx

import (
	"fmt"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/selection"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
	"github.com/atoll-peg/atoll/xmlctx/internal/write"
)

// This file has the options that change how a record is shown, and not how it is read.

// key is the arguments of WithKey.
type key struct {
	name, written string
	path          selection.Path
}

// newView returns nil if records are shown as they are written.
func (c *config) newView() *tree.View {
	if !c.noPrefixes && len(c.lists)+len(c.keys) == 0 {
		return nil
	}
	view, keys := &tree.View{NoPrefixes: c.noPrefixes, Lists: c.lists}, c.keys
	if len(keys) > 0 {
		view.Key = func(n tree.Node) (found tree.Key, isKeyed bool) {
			for i := 0; i < len(keys) && !found.Holder.Exists(); i++ {
				if n.IsAt(keys[i].name) {
					found, isKeyed = keys[i].path.KeyIn(n), true
				}
			}
			return found, isKeyed
		}
	}
	return view
}

// collisions finds the names that stand for two once their prefixes are dropped.
type collisions struct {
	warn  func(message string)
	first map[shownName]*meaning
}

// shownName is what decides a key or a column.
type shownName struct{ parent, mark, label string }

type meaning struct {
	name, uri string
	isSaid    bool
}

// maxShownNames bounds the memory, where names are made up from data.
const maxShownNames = 1 << 16

// check is for an element in a parent with a label, and for all that is in it.
func (c *collisions) check(n tree.Node, parent string, scope *tree.Namespaces) {
	for i := range n.AttrCount() {
		if name, uri := n.Attr(i); tree.IsDeclaration(name) {
			scope = &tree.Namespaces{Attr: Attr{name, uri}, Outer: scope}
		}
	}
	c.note(shownName{parent, "", n.Label()}, n.Name(), scope)
	for i := range n.AttrCount() {
		if name, _ := n.Attr(i); !tree.IsDeclaration(name) {
			c.note(shownName{n.Label(), "@", syntax.Local(name)}, name, scope)
		}
	}
	for child := range n.Children() {
		c.check(child, n.Label(), scope)
	}
}

func (c *collisions) note(shown shownName, name string, scope *tree.Namespaces) {
	uri := write.SplitName(name).Space
	if uri != "" || shown.mark == "" {
		uri = scope.Resolve(uri)
	}
	switch first := c.first[shown]; {
	case first == nil && len(c.first) < maxShownNames:
		own := shownName{strings.Clone(shown.parent), shown.mark, strings.Clone(shown.label)}
		c.first[own] = &meaning{name: strings.Clone(name), uri: strings.Clone(uri)}
	case first != nil && first.uri != uri && !first.isSaid:
		first.isSaid = true
		c.warn(fmt.Sprintf("without prefixes, %s%s (%q) and %[1]s%[4]s (%q) are both %[1]s%[6]s",
			shown.mark, syntax.Clip(first.name), syntax.Clip(first.uri), syntax.Clip(name), syntax.Clip(uri), syntax.Clip(shown.label)))
	}
}

// checkPrefixes is for the element that the reader has taken for a record.
func (p *pipeline) checkPrefixes(element tree.Node) {
	if p.noPrefixes && p.onWarning != nil {
		if p.collisions.first == nil {
			p.collisions = collisions{p.onWarning, map[shownName]*meaning{}}
		}
		p.collisions.check(element, "", element.Setting().Namespaces)
	}
}
