package xmlctx

import (
	"math"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/around"
	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// This file chooses the records by their paths. The reader goes by names alone, so what it takes
// for a record may be none, and may hold others.

func (c *config) hasPaths() bool {
	return slices.ContainsFunc(c.paths, func(path around.Path) bool { return !path.IsName() || path.Name == "*" })
}

// learnRecordName is for a path that ends in "*". Once the reader knows the name of such a record, it can tell where
// a damaged one ends. A field of a record that has lost its start tag looks like one too, and is not learnt.
func (p *pipeline) learnRecordName(name string) {
	const maxLearnt = 64
	if p.IsRecord(name) || len(p.records) >= maxLearnt {
		return
	}
	p.mender.Shape.CatchUp()
	if !slices.ContainsFunc(p.records, func(record string) bool { return p.mender.Shape.Allows(record, name) }) {
		p.records = append(slices.Clip(p.records), strings.Clone(name))
		p.reader.SetRecords(p.records)
	}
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
	if err := c.visit(element, parent, p.reader.Last().End); err != nil {
		return err
	}
	for i, f := range faults {
		switch {
		case c.carried[i]:
		case f.Kind == fault.AfterRoot: // its wording is for a record that is kept
			p.tracker.NoteDamage()
		default:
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

// visit is for an element that ends before an offset.
func (c *choice) visit(element tree.Node, parent *around.Ancestor, end int) error {
	if c.isAtPath(element, parent) {
		if err := c.yieldRecord(element, parent, c.faultsIn(element, end), end); err != nil || !c.nested {
			return err
		}
	}
	if element.IsLeaf() || !element.Parent().Exists() && !c.mayHoldRecords(element) {
		return nil
	}
	own := around.Within(parent, element.Name(), element.Attrs())
	for inner := range element.Children() {
		innerEnd := end
		if written := inner.Written(); written != "" {
			innerEnd = inner.Offset() + len(written)
		} else if inner.After() != element.After() {
			innerEnd = inner.After().Offset()
		}
		if err := c.visit(inner, own, innerEnd); err != nil {
			return err
		}
	}
	return nil
}

func (p *pipeline) mayHoldRecords(element tree.Node) bool {
	for child := range element.Children() {
		if len(p.wildcards) > 0 || p.IsRecord(child.Name()) || p.mayHoldRecords(child) {
			return true
		}
	}
	return false
}

func (p *pipeline) isAtPath(element tree.Node, parent *around.Ancestor) bool {
	name := element.Name()
	if slices.ContainsFunc(p.paths, func(path around.Path) bool { return path.Matches(name, parent) }) {
		return true
	}
	if element.Parent().Exists() && (len(p.wildcards) > 0 || !p.IsRecord(name)) {
		return false
	}
	p.tracker.LeaveOut(element, parent)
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

// reportDoubts is due at the end of the input. If there has been no record, the error says more.
func (p *pipeline) reportDoubts() {
	if p.tracker == nil || p.yielded == 0 {
		return
	}
	for _, d := range p.tracker.Doubts() {
		p.onRepair(Repair{repairKinds[d.Severity], d.Position, d.Message()})
	}
}
