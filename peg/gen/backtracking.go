package gen

import (
	"github.com/atoll-peg/atoll/internal/analysis"
)

// mark is a place in the code to backtrack to. It saves only what turns out to be restored.
type mark struct {
	*function
	gap, touchedBefore int
	over               []*node
	saved              map[string]string
}

// mark is for backtracking over some nodes.
func (f *function) mark(over ...*node) *mark {
	return &mark{f, f.gap(), len(f.touched), over, map[string]string{}}
}

// was returns a variable with the value that something had at the mark.
func (m *mark) was(value, hint, goType string) string {
	if m.saved[value] == "" {
		m.saved[value] = m.declare(hint, goType)
		m.fill(m.gap, "%s = %s", m.saved[value], value)
	}
	return m.saved[value]
}

func (m *mark) position() string { return m.was("pos", "start", "int") }

// restore undoes a match that has made no values.
func (m *mark) restore() { m.undo(m.changesState) }

// backtrack undoes what was done before a jump to a label, and places that. The nodes have failed, unless they may have matched.
func (m *mark) backtrack(from *label, mayHaveMatched bool) {
	m.place(from)
	m.undo(func(n *node) bool { return mayHaveMatched || !m.failsCleanly(n) })
	m.dropValues(from, func(*channel) bool { return true })
}

func (m *mark) undo(mayHaveChanged func(*node) bool) {
	m.say("pos = %s", m.position())
	var writes properties
	skips := false
	for _, n := range m.over {
		if mayHaveChanged(n) {
			writes, skips = writes|m.writes[n.ID], skips || m.has(n, analysis.Trivia)
		}
	}
	if skips {
		m.say("p.trivia = %s", m.was("p.trivia", "trivia", "span"))
	}
	if writes != 0 {
		m.say("p.props = %s", m.was("p.props", "props", "properties"))
	}
}

// finally runs a statement after body, however that ends. It is made of the end: a position, or a negative code.
func (f *function) finally(statement func(end string) string, body func(site), at site) {
	inner, done := at.failingTo(newLabel("leave"), newLabel("leave")), newLabel("done")
	if at.fail == at.commit {
		inner.commit = inner.fail
	}
	body(inner)
	f.say("%s", statement("pos"))
	f.jump(done)
	for i, exit := range [][2]*label{{inner.fail, at.fail}, {inner.commit, at.commit}} {
		if exit[0].uses > 0 && (i == 0 || at.fail != at.commit) {
			f.place(exit[0])
			f.say("%s", statement("failed"))
			f.jump(exit[1])
		}
	}
	f.place(done)
}
