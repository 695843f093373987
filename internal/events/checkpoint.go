package events

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/context"
	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/explain"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/lower"
	"github.com/atoll-peg/atoll/internal/report"
	"github.com/atoll-peg/atoll/internal/values"
)

// A failure is explained by parsing again, which cannot start at the beginning once that has been dropped. So the
// machine leaves checkpoints to start from. One is usable when the machine is well beyond all that had been
// read when it was made: nothing that was tried before it can then have a part in the message.

// Spacing is in bytes. Only tests change it, so that short inputs move the window too.
var Spacing = struct {
	Between int // the least input between two checkpoints
	Margin  int // how far beyond what had been read the machine has to be
	Behind  int // what is kept before a checkpoint, for errors to quote and for a layout to find a column
}{Between: 24 << 10, Margin: 2 << 10, Behind: 4 << 10}

// checkpoint is where the machine has been, just after a part of the grammar has matched.
type checkpoint struct {
	after      *place
	stack      []frame // empty for the start of the input
	offset     int
	gap        values.Gap
	properties context.Properties
}

type checkpoints struct {
	usable, next checkpoint
	due          int // the position from which next is usable
}

func (m *machine) checkpoint(after *place, pos int, reused []frame) checkpoint {
	return checkpoint{after, append(reused[:0], m.stack...), m.Base() + pos, m.GapBefore(pos), m.Properties()}
}

// moveOn makes the next checkpoint usable, and a new one after a part of the grammar that has consumed something.
// It returns pos in the window as it is then.
func (m *machine) moveOn(after *place, pos int) int {
	m.Poll(pos)
	if len(m.next.stack) > 0 {
		m.usable, m.next = m.next, m.usable
		pos -= m.dropBefore(m.usable.offset-m.Base(), pos, m.usable.stack)
	}
	m.next, m.due = m.checkpoint(after, pos, m.next.stack), max(len(m.Input())+Spacing.Margin, pos+m.spacing())
	return pos
}

// spacing grows with the stack, since each checkpoint copies that.
func (m *machine) spacing() int { return Spacing.Between * (1 + len(m.stack)>>10) }

// dropBefore moves the window on, as far as the input from keep on allows, and returns by how much. The machine is
// at pos. A failure will be explained from within some frames.
func (m *machine) dropBefore(keep, pos int, frames []frame) int {
	keep = min(keep, m.given)
	in, count := m.Input(), keep-Spacing.Behind
	for count > 0 && count < keep && (!utf8.RuneStart(in[count]) || in[count-1] == '\r') {
		count++
	}
	if count <= 0 {
		return 0
	}
	var landmarks []int
	for _, f := range frames {
		if f.at != nil && f.at.role == noted {
			landmarks = append(landmarks, f.start)
		}
	}
	m.noteLineBreaks(frames, in[:count])
	m.noteLineBreaks(m.stack, in[:count])
	window := m.host.Drop(count, slices.Compact(landmarks))
	origin, boundary, gap := m.Locate(m.Base()+count), m.Boundary(), m.GapBefore(pos)
	m.LoadNext(window, origin)
	m.Begin()
	m.SetBoundary(boundary)
	m.SetGap(pos-count, gap)
	if m.trial != nil {
		m.trial.Load("", origin)
		m.trial.Begin()
	}
	m.out.shift(count)
	m.undo.out.shift(count)
	m.pos, m.given = m.pos-count, m.given-count
	return count
}

// noteLineBreaks keeps what a parser such as SAME_LINE has to know of trivia that starts in some text which is dropped.
func (m *machine) noteLineBreaks(frames []frame, dropped string) {
	i := slices.IndexFunc(frames, func(f frame) bool { return f.at != nil && f.at.role == skipped })
	if i >= 0 && strings.ContainsAny(dropped[min(max(frames[i].start-m.Base(), 0), len(dropped)):], "\r\n") {
		frames[i].gap = values.GapOverLines
	}
}

// explain parses again from the usable checkpoint, and returns why that fails.
func (m *machine) explain() report.Account {
	var plain, start lower.Match
	m.Program().With(nil, func(l *lower.Lowerer) { plain = m.usable.resumed(l) })
	m.Program().With([]lower.Mode{explain.Mode{}}, func(l *lower.Lowerer) { start = m.usable.resumed(l) })
	// The ways that the machine has ruled out may reach the depth limit before they fail, and then that is the error.
	m.Begin()
	m.SetProperties(m.usable.properties)
	plain(m.State, m.usable.offset-m.Base())
	m.SetProperties(m.usable.properties)
	return explain.Why(m.State, start, m.usable.offset-m.Base())
}

// resumed returns a closure for the start of the grammar that goes straight to the checkpoint. On the way it
// passes through all that a mode has wrapped around the places there, as if they began at the start of the window.
func (c *checkpoint) resumed(l *lower.Lowerer) lower.Match {
	if len(c.stack) == 0 {
		return l.Recognise(l.Root.Kids[0])
	}
	inner := func(s *lower.State, _ int) int {
		s.SetGap(c.offset-s.Base(), c.gap)
		return c.offset - s.Base()
	}
	rests, lastNoted := restsOf(l), (*frame)(nil)
	for p, height := range outwards(c.after, c.stack) {
		f, n := &c.stack[height-1], p.node
		switch p.role {
		case inItem, inRound:
			if p.kid != none {
				inner = l.Wrapped(lower.Seam{Kind: lower.Child, Node: n, Kid: p.kid}, l.Bounded(n, p.kid, inner))
			}
			if opener, found := explain.Opener(n); found && opener < p.kid {
				inner = afterOpener(l.Wrapped(lower.Seam{Kind: lower.Child, Node: n, Kid: opener}, nothing), f, inner)
			}
		case noted:
			lastNoted = f
		case inNode:
			inner = wrappedNode(l, n, inner)
			if n.Kind == graph.Seq && analysis.CommentCloser(l.Graph, n) != "" {
				inner = startingAt(lastNoted, inner)
			}
		default:
		}
		if rest := rests.at(p); rest != nil {
			inner = followedBy(inner, rest, f)
		}
	}
	return func(s *lower.State, _ int) int { return inner(s, 0) }
}

func wrappedNode(l *lower.Lowerer, n *graph.Node, inner lower.Match) lower.Match {
	if n.Kind == graph.Rule {
		inner = l.Wrapped(lower.Seam{Kind: lower.Body, Node: n}, inner)
	}
	if body := inner; l.AddsDepth(n) {
		inner = func(s *lower.State, pos int) int { return s.Nested(body, pos) }
	}
	return l.Wrapped(lower.Seam{Kind: lower.Node, Node: n}, inner)
}

// afterOpener shows a mode where the opening bracket was. That may be before the window.
func afterOpener(opener lower.Match, f *frame, inner lower.Match) lower.Match {
	return func(s *lower.State, pos int) int {
		opener(s, f.start-s.Base())
		return inner(s, pos)
	}
}

func startingAt(f *frame, inner lower.Match) lower.Match {
	return func(s *lower.State, _ int) int { return inner(s, f.start-s.Base()) }
}

func followedBy(inner lower.Match, rest rest, f *frame) lower.Match {
	return func(s *lower.State, pos int) int {
		end := inner(s, max(pos, 0))
		if end < 0 {
			return end
		}
		return rest(s, f, end)
	}
}
