package gen

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/charset"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/report"
)

// The code for a node starts with the position in pos. It leaves the next one there, or else jumps
// to a label. Then it may leave changes behind, which whoever backtracks has to undo.

// mode is what a function does besides matching.
type mode uint8

const (
	matching   mode = iota // makes the values that are wanted
	probing                // as an item of a boundary: says only whether it matches, and whether it consumes something
	explaining             // notes what it misses
)

// site is the place of a node's code.
type site struct {
	mode         mode
	fail, commit *label          // where to go on a failure; on one after a cut
	ahead        charset.Symbols // what can come next
	owner        *owner          // takes the labels, unless it is nil
	items        *channel        // takes the items, unless it is nil
}

func (at site) movedOn() site {
	at.ahead = charset.AllSymbols
	return at
}

func (at site) failingTo(fail, commit *label) site {
	at.fail, at.commit = fail, commit
	return at
}

func (at site) withoutValues() site {
	at.owner, at.items = nil, nil
	return at
}

// silent is for what has no place in a message.
func (at site) silent() site {
	at.mode = matching
	return at.withoutValues()
}

// narrowed drops what n has no use for.
func (f *function) narrowed(n *node, at site) site {
	if !f.notes[n].hasLabels {
		at.owner = nil
	}
	if !f.notes[n].hasItems {
		at.items = nil
	}
	if at.mode == probing && !f.isShortenedByProbe(n) {
		at.mode = matching
	}
	if at.mode == explaining {
		at = at.movedOn()
	}
	return at
}

// isPlain reports whether code may take any short cut that matches the same text.
func (at site) isPlain() bool { return at.mode != explaining && at.owner == nil && at.items == nil }

func (f *function) emit(n *node, at site) {
	at = f.narrowed(n, at)
	kid := func(at site) { f.emit(n.Kids[0], at) }
	switch about := f.notes[n]; {
	case about.onlyExplains && at.mode != explaining:
		return
	case at.isPlain() && f.classOf(n) != nil:
		f.character(f.classOf(n), at)
		return
	case n.Kind == graph.Rule || about.function != "":
		f.call(n, at)
		return
	case about.capture != nil:
		f.capture(about.capture, kid, at)
		return
	}
	switch n.Kind {
	case graph.Literal:
		f.literal(n, at)
	case graph.Char: // Any other mode has taken it as a class.
		f.expect(n, at)
	case graph.End:
		f.jumpIf(f.nextIn(everyByte, at.ahead), at.fail, missing(n, at)...)
	case graph.Func, graph.Then:
		f.step(n, at)
	case graph.Seq:
		f.perhapsComment(n, func(at site) { f.sequence(n, at) }, at)
	case graph.Choice:
		f.choice(f.optionsOf(n, at), at)
	case graph.Repeat:
		f.repetition(n, at)
	case graph.And:
		before := f.mark(n.Kids[0])
		kid(at.withoutValues().failingTo(at.fail, at.fail))
		before.restore()
	case graph.Not:
		f.not(n, at)
	case graph.Cut:
		kid(at.failingTo(at.commit, at.commit))
	case graph.Scope, graph.Region:
		f.scope(n, at)
	case graph.Label:
		f.named(n.Name, f.Of(n).Optional, kid, at)
	case graph.Lexeme:
		f.token(kid, at)
	case graph.Trivia:
		f.trivia(n, at)
	case graph.Water:
		f.water(n, at)
	case graph.NoLeadingWater:
		f.island(n, at)
	default:
		kid(at)
	}
}

// with gives a field of the parser a value during body. If that is empty, it only restores the field afterwards.
func (f *function) with(field, goType, value string, body func(site), at site) {
	outer := f.keep("outer", goType, field)
	if value != "" {
		f.say("%s = %s", field, value)
	}
	f.finally(func(string) string { return field + " = " + outer }, body, at)
}

func (f *function) scope(n *node, at site) {
	f.with(fmt.Sprintf("p.props[%d]", f.notes[n].restores), "int32", "", func(at site) {
		if enter := f.notes[n].step; enter != nil {
			f.say("%s", enter.does)
		}
		f.emit(n.Kids[0], at)
	}, at)
}

// framed collects the misses of body apart from the others. In the statement that ends that, $outer is the frame around it.
func (f *function) framed(closer string, body func(site), at site) {
	if at.mode != explaining {
		body(at)
		return
	}
	outer := f.keep("around", "frame", "p.openFrame()")
	f.finally(func(end string) string { return strings.NewReplacer("$outer", outer, "$end", end).Replace(closer) }, body, at)
}

func (f *function) token(body func(site), at site) { f.framed("p.closeToken($outer, $end)", body, at) }

// named gives body a name in errors.
func (f *function) named(name string, isOptional bool, body func(site), at site) {
	if at.mode != explaining {
		body(at)
		return
	}
	quoted := strings.ReplaceAll(strconv.Quote(name), "$", `\x24`)
	f.framed(fmt.Sprintf("p.closeNamed($outer, %s, %t, %s, $end)", quoted, isOptional, f.keep("start", "int", "pos")), body, at)
}

// perhapsComment writes a sequence, which errors treat in its own way if it is a comment.
func (f *function) perhapsComment(n *node, body func(site), at site) {
	switch closer := analysis.CommentCloser(f.Graph, n); {
	case at.mode == explaining && closer != "":
		cause := strings.ReplaceAll(strconv.Quote(report.UnclosedComment(closer).Error()), "$", `\x24`)
		f.framed(fmt.Sprintf("p.closeComment($outer, %s, %s, $end)", cause, f.keep("start", "int", "pos")), body, at)
	case at.mode == explaining && f.alignsLines && analysis.IsCommentLine(n):
		f.framed(fmt.Sprintf("p.closeCommentLine($outer, %s, $end)", f.keep("start", "int", "pos")), body, at)
	default:
		body(at)
	}
}

func (f *function) trivia(n *node, at site) {
	before := f.mark()
	f.framed("p.closeTrivia($outer, $end)", func(at site) { f.emit(n.Kids[0], at) }, at)
	f.say("if pos > %s {", before.position())
	if f.has(n.Kids[0], analysis.Trivia) {
		f.say("p.trivia = %s", before.was("p.trivia", "trivia", "span"))
	}
	f.say("p.skipped(%s, pos)\n}", before.position())
}

// end returns the end of a match that has started at a mark.
func (m *mark) end(trims bool) string {
	if trims && m.has(m.Root, analysis.Trivia) {
		return fmt.Sprintf("p.trimmed(%s, pos)", m.position())
	}
	return "pos"
}

func (m *mark) text(trims bool) string { return fmt.Sprintf("p.in[%s:%s]", m.position(), m.end(trims)) }

func (f *function) step(n *node, at site) {
	s, before := f.notes[n].step, f.mark()
	filledIn := func(code string) string {
		if strings.Contains(code, "$") {
			code = strings.NewReplacer("$start", before.position(), "$text", before.text(s.trims)).Replace(code)
		}
		return code
	}
	if n.IsKeyword() && f.has(f.Root, analysis.Water) {
		f.jumpIf(skippedIntoWord, at.fail)
	}
	body := func(at site) {
		var why []string
		if n.Kind == graph.Then {
			f.emit(n.Kids[0], at)
		}
		if at.mode == explaining && (s.moves != "" || s.holds != "") {
			if n.Kind == graph.Then {
				why = append(why, "p.clearFrame()") // How the kid might have gone on is beside the point.
			}
			why = append(why, filledIn(cmp.Or(s.why, fmt.Sprintf("p.want($start, %q)", n.Name))))
		}
		switch {
		case s.isShortCut && at.mode == explaining:
			f.jumpIf(always, at.fail, why...)
		case s.moves != "":
			f.say("pos = %s", filledIn(s.moves))
			f.jumpIf("pos < 0", at.fail, why...)
		case s.holds != "":
			f.jumpIf(negated(filledIn(s.holds)), at.fail, why...)
		case s.does != "":
			f.say("%s", filledIn(s.does))
		}
	}
	if n.Kind == graph.Then {
		f.framed("p.closeFrame($outer)", body, at)
	} else {
		body(at)
	}
}

// negated takes a call, its negation or a comparison.
func negated(condition string) string {
	if call, isNegation := strings.CutPrefix(condition, "!"); isNegation {
		return call
	}
	return "!(" + condition + ")"
}

func (f *function) sequence(n *node, at site) {
	// Once the last item that can fail has matched and something is consumed, a probe knows its answer.
	decisive := len(n.Kids) - 1
	for decisive > 0 && f.Of(n.Kids[decisive]).Infallible {
		decisive--
	}
	before, done := f.mark(), newLabel("done")
	for i, item := range n.Kids {
		here := at
		if at.mode == probing && i < decisive {
			here.mode = matching
		} else if at.mode == probing && i > decisive {
			f.jumpIf("pos > "+before.position(), done)
		}
		if i == 1 && n.Kids[0].Kind == graph.Water {
			f.afterWater(before, func(at site) { f.child(n, i, at) }, here)
		} else {
			f.child(n, i, here)
		}
		if item.Kind != graph.Not && item.Kind != graph.And {
			at = at.movedOn()
		}
	}
	f.place(done)
}

func (f *function) not(n *node, at site) {
	kid, absent, done := n.Kids[0], newLabel("absent"), newLabel("done")
	worth := f.Of(kid).Start.Any()
	if worth.And(at.ahead).IsEmpty() {
		return
	}
	f.jumpIf(f.nextIn(worth.Not(), at.ahead), done)
	before, inner := f.mark(kid), at.silent().failingTo(absent, absent)
	inner.ahead = at.ahead.And(worth)
	f.emit(kid, inner)
	if f.changesState(kid) || at.mode == explaining {
		before.restore()
	}
	for _, statement := range missing(n, at) {
		f.say("%s", statement)
	}
	f.jump(at.fail)
	if absent.uses > 0 {
		before.backtrack(absent, false)
	} else {
		f.keepReachable(before.gap, done)
	}
	f.place(done)
}

// unless writes body for where a condition does not hold. An empty one never does.
func (f *function) unless(condition string, body func()) {
	if condition == "" {
		body()
		return
	}
	f.say("if %s {", negated(condition))
	body()
	f.say("}")
}
