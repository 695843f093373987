package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// layout is the nodes for one file's lines and blocks. They have the shape that package indent gives them.
type layout struct {
	*translator
	scopesProperty   int
	scopes, prefixes properties

	lineBreak, lineStart, margin, bracketedMargin, nextLine *node
	trivia, restOfLine, blankLines                          *node
	newline, indent, align, dedent                          *node
}

const startOfLine = "start of a line"

func (t *translator) layoutOf(f *pegmodel.File) *layout {
	if t.layouts[f] == nil {
		l := &layout{translator: t, scopesProperty: t.property("scopesProperty")}
		l.scopes, l.prefixes = only(l.scopesProperty), only(t.property("prefixesProperty"))
		t.layouts[f] = l
		l.makeLines(f)
	}
	return t.layouts[f]
}

// look returns a step that depends on the open blocks, and changes none.
func (l *layout) look(name, first string, s step) *node {
	s.reads = l.scopes | l.prefixes
	return l.do(name, first, s)
}

// spaces returns what may stand between two tokens of a line.
func (l *layout) spaces(f *pegmodel.File) []*node {
	spaces := []*node{l.class(` \t\f`)}
	for _, marker := range f.Comments {
		// It is always inside other trivia, so it need not count as such itself.
		spaces = append(spaces, l.comment(l.over(graph.Lexeme, l.named("comment", l.sequence(l.literal(marker), l.many(l.class(`^\r\n`)))))))
	}
	if f.SkipsLayout {
		spaces = append(spaces, l.skippedRules(f)...)
	}
	if f.Continuation != "" {
		rest := l.named("the rest of the line", l.sequence(l.margin, l.over(graph.And, l.anyCharacter())))
		spaces = append(spaces, l.sequence(l.literal(f.Continuation), l.lineBreak, rest))
	}
	return spaces
}

func (l *layout) makeLines(f *pegmodel.File) {
	end := l.over(graph.End)
	l.lineBreak = l.choice(l.literal("\n"), l.sequence(l.literal("\r"), l.maybe(l.literal("\n"))))
	l.lineStart = l.do(startOfLine, "", step{holds: "p.atLineStartOrEnd(pos)"})
	l.margin, l.bracketedMargin = l.do("", "", step{}), l.look("", "", step{holds: "p.innerScope().kind == bracketed"})
	if slices.ContainsFunc(f.Grammar.Files, func(f *pegmodel.File) bool { return len(f.LinePrefixes) > 0 }) {
		l.margin = l.look("", "", step{moves: "p.passMargin(pos)"})
		l.bracketedMargin = l.sequence(l.bracketedMargin, l.margin)
	}
	l.nextLine = l.look("", "", step{does: fmt.Sprintf("p.measure(pos, %q)", f.Continuation)})

	spaces := l.spaces(f)
	l.restOfLine = l.shared("RestOfLine", l.over(graph.Trivia, l.many(l.choice(spaces...))))
	endOfLine := l.sequence(l.restOfLine, l.named("end of line", l.choice(l.lineBreak, end)))
	blankLine := l.shared("BlankLine", l.sequence(l.margin, endOfLine))
	l.blankLines = l.shared("BlankLines", l.over(graph.Trivia, l.many(blankLine)))
	deeperLine := l.sequence(l.blankLines, l.look("", "", step{moves: fmt.Sprintf("p.toDeeperContent(pos, %q)", f.Continuation)}))
	softBreak := l.sequence(l.breakIn("p.innerScope().kind >= folded"), l.choice(l.bracketedMargin, deeperLine))
	l.trivia = l.triviaLoop(append(slices.Clip(spaces), softBreak))

	plainLine := l.sequence(
		l.look("", "", step{moves: "p.enterPlainLine(pos)", isShortCut: true}),
		l.not(l.choice(append([]*node{l.lineBreak, end}, spaces...)...)))
	anyLine := l.sequence(l.look(startOfLine, "", step{holds: "p.isBeforeLine(pos)"}), l.blankLines, l.nextLine)
	toLine := l.shared("LineStart", l.choice(plainLine, anyLine))
	lineAhead := l.over(graph.And, toLine)
	toContent := step{moves: "p.toContent()", why: "p.whyMisaligned()", reads: l.scopes}
	// The second option refuses a line itself, so as to keep what it found on the way, such as a comment that is never closed.
	levelLine := l.sequence(anyLine.Kids[0], l.blankLines, l.then(l.nextLine, toContent))

	notAtContent := l.choice(l.not(l.lineStart), l.sequence(l.not(l.not(blankLine)), l.margin))
	l.newline = l.shared("NEWLINE", l.over(graph.Trivia, l.sequence(notAtContent, endOfLine, l.many(blankLine))))
	l.indent = l.shared("INDENT", l.then(lineAhead, step{holds: "p.openBlock()", why: "p.whyNotIndented()", reads: l.prefixes, writes: l.scopes}))
	l.align = l.shared("ALIGN", l.over(graph.Trivia, l.sequence(l.then(l.choice(plainLine, levelLine), toContent), l.restOfLine)))
	dedent := l.then(lineAhead, step{holds: "p.closeBlock()", why: "p.whyMisaligned()", writes: l.scopes})
	if f.Recovers { // That tries to take a line between two levels as a mistake, before it closes the block.
		isBetween := l.then(lineAhead, step{holds: "p.isBetweenLevels()", reads: l.scopes})
		dedent = l.sequence(l.forErrors(l.not(l.not(isBetween)), l.refusing(lineAhead, "p.whyMisaligned()")), dedent)
	}
	l.dedent = l.over(graph.Fence, l.shared("DEDENT", dedent))
}

// forErrors returns a node for a sequence that never matches, and is tried only for what it says of the input.
func (l *layout) forErrors(items ...*node) *node {
	n := l.maybe(l.sequence(items...))
	l.notes[n].onlyExplains = true
	return n
}

func (l *layout) refusing(n *node, why string) *node {
	return l.then(n, step{holds: "pos < 0", why: why, reads: l.scopes | l.prefixes})
}

// breakIn matches a line break where the scope is of some kind.
func (l *layout) breakIn(condition string) *node {
	return l.look("", "\r\n", step{moves: "p.passLineBreakIf(" + condition + ", pos)"})
}

func (l *layout) form(e *expr, kids []*node) *node {
	switch e.Op {
	case pegmodel.TextBlock:
		header := l.sequence(l.restOfLine, l.named("end of line", l.over(graph.And, l.choice(l.lineBreak, l.over(graph.End)))))
		lines := l.look("", "", step{moves: "p.passRawText(pos)"})
		if l.types.Text.IsPlaced { // The place is that of the whole form.
			whole := l.sequence(header, l.then(lines, step{does: "p.lastUnquoted = p.rawText($start, pos)"}), l.newline)
			return l.add(&node{Kind: graph.Map, Kids: []*node{whole}}, note{capture: e, hasItems: true})
		}
		return l.sequence(header, l.add(&node{Kind: graph.Map, Kids: []*node{lines}}, note{capture: e, hasItems: true}), l.newline)
	case pegmodel.Lines:
		byteOrderMark := l.over(graph.Trivia, l.maybe(l.literal("\uFEFF")))
		return l.sequence(byteOrderMark, l.many(l.sequence(l.align, kids[0])), l.maybe(l.newline))
	case pegmodel.Block:
		return l.block(kids[0])
	case pegmodel.Body:
		return l.choice(l.sequence(l.newline, l.over(graph.Cut, l.block(kids[1]))), l.repeat(kids[0], 1, 1))
	case pegmodel.Hanging:
		return l.hanging(e.Kids[0], kids[0])
	case pegmodel.Folded:
		return l.inScope("p.relax(folded)", kids[0])
	case pegmodel.Brackets:
		return l.sequence(kids[0], l.inScope("p.relax(bracketed)", l.sequence(l.trivia, kids[1])), kids[2])
	case pegmodel.Indented:
		return l.scope(l.scopesProperty, l.sequence(l.then(kids[0], step{does: "p.openStatedBlock()", writes: l.scopes}), kids[1]))
	case pegmodel.Margin:
		spaces := step{moves: fmt.Sprintf("p.passSpaces(%d, pos)", e.Min), why: fmt.Sprintf("p.whyNoSpaces(%d, $start)", e.Min)}
		return l.over(graph.Trivia, l.look("", "", spaces))
	default:
		round := l.sequence(l.align, kids[0])
		if len(kids) > 1 {
			round = l.choice(round, kids[1])
		}
		return l.prefixed(e.Text, round)
	}
}

func (l *layout) block(item *node) *node {
	return l.sequence(l.indent, l.repeat(l.sequence(l.align, item), 1, graph.Unbounded), l.dedent)
}

func (l *layout) inScope(enter string, n *node) *node {
	return l.scope(l.scopesProperty, l.sequence(l.do("", "", step{does: enter, reads: l.prefixes, writes: l.scopes}), n))
}

func (l *layout) hanging(e *expr, item *node) *node {
	items := l.separated(e, l.sequence(l.literal(""), item), l.sequence(l.maybe(l.newline), l.align))
	lastLine := l.sequence(l.lineBreak, l.blankLines, l.over(graph.End))
	// This explains why the token before the block has not skipped to its first item.
	shallowBody := l.forErrors(l.not(lastLine), l.breakIn("p.innerScope().kind == folded"), l.blankLines, l.refusing(l.nextLine, "p.whyNotIndented()"))
	afterLine := l.sequence(l.not(l.not(l.lineStart)), l.over(graph.Trivia, l.maybe(l.bracketedMargin)))
	return l.sequence(shallowBody, l.inScope("p.hangHere(pos)", items), l.choice(afterLine, l.trivia))
}

func (l *layout) prefixed(linePrefix string, round *node) *node {
	marker := strings.TrimRight(linePrefix, " \t")
	arguments := "(" + inStep(marker) + ", " + inStep(linePrefix[len(marker):]) + ", $start)"
	opener := l.then(l.literal(marker), step{holds: "p.openPrefix" + arguments, why: "p.whyNoPrefix" + arguments, writes: l.scopes | l.prefixes})
	closer := l.do("", "", step{holds: "p.closePrefix()", writes: l.prefixes})
	afterwards := l.choice(l.sequence(l.bracketedMargin, l.trivia), l.blankLines)
	return l.sequence(l.sequence(opener, l.many(round)), l.dedent, l.blankLines, closer, afterwards)
}
