package xmlctx

import (
	"math"
	"slices"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file chooses the records by their paths. The reader goes by names alone, so what it takes
// for a record may be none, and may hold others.

func (c *config) hasPaths() bool {
	return slices.ContainsFunc(c.paths, func(path around.Path) bool { return !path.IsName() })
}

// choice is the search for the records in one element that the reader has taken for a record.
type choice struct {
	*pipeline
	faults  []fault.Fault
	carried []bool // for each fault, whether a record has it
}

// choose yields the records in an element, which may be the element itself.
func (p *pipeline) choose(element tree.Node, parent *around.Ancestor, faults []fault.Fault) error {
	c, before := choice{p, faults, make([]bool, len(faults))}, p.yielded
	if err := c.visit(element, nil, parent, p.reader.Last().End); err != nil {
		return err
	}
	for i, f := range faults {
		if !c.carried[i] {
			p.report(element.Setting().Source, f)
		}
	}
	if p.yielded > before {
		p.tracker.Pass(element)
	} else {
		p.tracker.Keep(element)
	}
	return nil
}

// visit is for an element that ends before an offset. Node stands for it too, or is nil if it is the outermost.
func (c *choice) visit(element tree.Node, node *around.Node, parent *around.Ancestor, end int) error {
	if c.isAtPath(element.Name(), parent) {
		if err := c.yieldRecord(element, parent, c.faultsIn(element, end), end); err != nil || !c.nested {
			return err
		}
	}
	if node == nil {
		if !c.holdsRecordName(element) {
			return nil
		}
		node = around.FromTree(element)
	}
	for i, child := range node.Children() {
		inner, innerEnd := child.Tree(), end
		if !inner.Exists() || inner.IsLeaf() && !c.IsRecord(child.Name) {
			continue
		}
		if written := inner.Written(); written != "" {
			innerEnd = inner.Offset() + len(written)
		} else if inner.After() != element.After() {
			innerEnd = inner.After().Offset()
		}
		if err := c.visit(inner, child, around.Within(parent, node, i), innerEnd); err != nil {
			return err
		}
	}
	return nil
}

func (p *pipeline) holdsRecordName(element tree.Node) bool {
	for child := range element.Children() {
		if p.IsRecord(child.Name()) || p.holdsRecordName(child) {
			return true
		}
	}
	return false
}

func (p *pipeline) isAtPath(name string, parent *around.Ancestor) bool {
	if !p.IsRecord(name) {
		return false
	}
	if slices.ContainsFunc(p.paths, func(path around.Path) bool { return path.Matches(name, parent) }) {
		return true
	}
	const listed = 5
	if p.yielded == 0 && len(p.otherPaths) < listed {
		if path := around.PathOf(name, parent); !slices.Contains(p.otherPaths, path) {
			p.otherPaths = append(p.otherPaths, path)
		}
	}
	return false
}

func (c *choice) faultsIn(element tree.Node, end int) (own []fault.Fault) {
	start := element.Offset()
	if !element.Parent().Exists() {
		start, end = 0, math.MaxInt
	}
	for i, f := range c.faults {
		if start <= f.Offset && f.Offset < end && (!f.Warning || !c.carried[i]) {
			own, c.carried[i] = append(own, f), true
		}
	}
	return own
}
