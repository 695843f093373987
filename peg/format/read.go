package format

import (
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/internal/analysis"
	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/internal/matchlog"
	"github.com/atoll-peg/atoll/peg"
)

// reader makes a document of the log of a parse.
type reader struct {
	*document
	wishes *wishes
	at     int // all text before this is in a token or a gap
	frames []frame
	unread []matchlog.Found // the kids of all the frames, with the next one last
	made   []*part          // the parts that have no parent yet
	slab   []part
}

// frame is an entry of the log that the reader is inside of.
type frame struct {
	kind   uint8
	end    int
	edge   edge        // of an edge
	slot   *graph.Node // the expression that it has matched
	shape  *graph.Node // the sequence, repetition or table that its kids belong to
	unread int         // the length of reader.unread without its kids
	made   int         // the same for reader.made
	token  int         // its first
	scopes int         // how many end with it
	place  place
}

func read(f *facts, w *wishes, text string, log *matchlog.Log) *document {
	r := &reader{document: &document{facts: f, text: text, gaps: []gap{{}}}, wishes: w}
	whole := log.Whole(0, 0, len(text))
	r.frames = []frame{{kind: ruleEntry, end: len(text), slot: f.Root.Kids[0]}}
	r.unread = log.Children(nil, &whole)
	for len(r.frames) > 0 {
		top := &r.frames[len(r.frames)-1]
		if len(r.unread) == top.unread {
			r.leave(top)
			r.frames = r.frames[:len(r.frames)-1]
			continue
		}
		e := r.unread[len(r.unread)-1]
		r.unread = r.unread[:len(r.unread)-1]
		r.tokenUpTo(e.Start(), top)
		r.enter(log, &e, top)
	}
	if len(r.made) > 0 {
		r.root = r.made[0]
	}
	r.gap().End = len(text)
	return r.document
}

// gap returns the gap after the last token so far.
func (r *reader) gap() *gap { return &r.gaps[len(r.gaps)-1] }

func (r *reader) enter(log *matchlog.Log, e *matchlog.Found, outer *frame) {
	inner := frame{kind: e.Tags, end: e.End(), unread: len(r.unread), made: len(r.made), token: len(r.tokens), place: outer.place}
	switch e.Tags {
	case triviaEntry, commentEntry:
		r.trivia(log, e)
		return
	case waterEntry:
		r.water(e.End(), outer)
		return
	case signalEntry:
		r.signal(log, e, outer)
		return
	case edgeEntry:
		inner.edge = r.edges[e.Ref]
		if outer.shape != nil && outer.shape != inner.edge.parent {
			// Where the value of a list is wanted, its rounds follow its first item with no entry around them.
			inner.edge, inner.slot, inner.end, inner.unread = edge{outer.shape, 1}, inner.edge.parent, outer.end, outer.unread
			r.frames, r.unread = append(r.frames, inner), append(r.unread, *e)
			return
		}
		inner.slot, outer.shape = inner.edge.kid(), inner.edge.parent
		if linePrefix := r.shapes[outer.shape.ID].linePrefix; linePrefix != "" && inner.edge.index == 0 {
			r.events = append(r.events, event{len(r.tokens), opensPrefixed, linePrefix})
		}
	default:
		inner.slot = r.Nodes[e.Ref]
		inner.place = r.wishes.inside(outer.place, inner.slot)
	}
	r.frames, r.unread = append(r.frames, inner), log.Children(r.unread, e)
}

func (r *reader) leave(f *frame) {
	r.tokenUpTo(f.end, f)
	for range f.scopes {
		r.events = append(r.events, event{gap: len(r.tokens), signal: closesScope})
	}
	if f.kind == ruleEntry && len(r.frames) > 1 && len(r.tokens) > f.token {
		r.wishes.atRule(r.document, f.slot, r.frames[len(r.frames)-2].place, f.token)
	}
	if len(r.made) > f.made {
		r.reduce(f)
	}
}

// trivia notes what may be skipped at a place, and finds the comments that have been.
func (r *reader) trivia(log *matchlog.Log, e *matchlog.Found) {
	g, site := r.gap(), r.Of(r.Nodes[e.Ref])
	if site.Start.Consuming.Has(' ') {
		g.takesBlank, g.takesIndent = true, true
	}
	if site.Start.Consuming.Has('\n') {
		// The lexer of a layout asks its own code whether a line break counts.
		isSoft := r.hasLayout && site.Contains&analysis.UserCode != 0
		g.takesSoftBreak, g.takesBreak = g.takesSoftBreak || isSoft, g.takesBreak || !isSoft
	}
	r.skip(log, e)
}

func (r *reader) skip(log *matchlog.Log, trivia *matchlog.Found) {
	others := len(r.unread)
	for r.unread = append(r.unread, *trivia); len(r.unread) > others; {
		e := r.unread[len(r.unread)-1]
		r.unread = r.unread[:len(r.unread)-1]
		if e.Tags != commentEntry {
			r.unread = log.Children(r.unread, &e)
		} else if text := strings.TrimRight(r.text[e.Start():e.End()], lineEnds); strings.Trim(text, whiteSpace) != "" {
			r.comments = append(r.comments, peg.Span{Start: e.Start(), End: e.Start() + len(text)})
		}
	}
	r.at = max(r.at, trivia.End())
}

func (r *reader) signal(log *matchlog.Log, e *matchlog.Found, outer *frame) {
	g, s := r.gap(), signalOf(r.Nodes[e.Ref])
	g.signals |= 1 << s
	switch s {
	case rawText:
		if e.End() > r.at {
			r.addToken(e.End(), outer).isRaw = true
		}
		return
	case touching, statedMargin:
		g.isFixed = true
	case endsLine:
		g.takesIndent = false
	case sameLine:
	case opensHanging, opensFolded, opensBrackets:
		// The signal is all of an edge, and the scope is the sequence that has that edge.
		r.frames[max(len(r.frames)-2, 0)].scopes++
		fallthrough
	default:
		g.takesIndent = g.takesIndent || s == aligns
		r.events = append(r.events, event{gap: len(r.tokens), signal: s})
	}
	r.skip(log, e)
}

// water is a token whose edges are unknown, so the gaps next to it stay.
func (r *reader) water(end int, f *frame) {
	r.gap().isFixed, r.hasWater = true, true
	r.addToken(end, f)
	r.gap().isFixed = true
}

// tokenUpTo makes a token of the text that no entry has covered. Line breaks at its end go to the gap after it,
// so that a language in which they are tokens has the same parts as one in which they are not.
func (r *reader) tokenUpTo(end int, f *frame) {
	if end <= r.at {
		return
	}
	if text := strings.TrimRight(r.text[r.at:end], lineEnds); text != "" {
		r.addToken(r.at+len(text), f)
	}
	if r.at < end {
		r.at, r.gap().isPinned, r.gap().takesIndent = end, true, false
	}
}

func (r *reader) addToken(end int, f *frame) *token {
	t := token{Span: peg.Span{Start: r.at, End: end}}
	t.kind = kindOf(r.text[r.at:end], r.starts[f.slot.ID])
	t.part = r.newPart(part{kind: single, first: len(r.tokens), last: len(r.tokens), slot: f.slot})
	r.gap().End, r.at = r.at, end
	if len(r.gaps) == cap(r.gaps) { // append would grow these by only a quarter, and spend most of the time on copying.
		r.gaps, r.tokens = slices.Grow(r.gaps, len(r.gaps)), slices.Grow(r.tokens, len(r.gaps))
	}
	r.tokens, r.made = append(r.tokens, t), append(r.made, t.part)
	r.gaps = append(r.gaps, gap{Span: peg.Span{Start: end}})
	r.wishes.atToken(r.document, f.place)
	return &r.tokens[len(r.tokens)-1]
}

func kindOf(text string, s start) tokenKind {
	isMarks := !strings.ContainsFunc(text, isWordPart) && !strings.ContainsAny(text, quotes)
	switch {
	case text == "," || text == ";":
		return separator
	case slices.Contains([]string{"(", "[", "{"}, text):
		return opener
	case slices.Contains([]string{")", "]", "}"}, text):
		return closer
	case isMarks || len(text) == 1 && strings.Contains(quotes, text):
		return symbol
	case strings.ContainsAny(text[len(text)-1:], quotes):
		return quoted
	case s.only(startsKeyword | startsPunctuation):
		return keyword
	default:
		return word
	}
}

func (r *reader) newPart(p part) *part {
	const slabSize = 256
	if len(r.slab) == cap(r.slab) {
		r.slab = make([]part, 0, slabSize)
	}
	r.slab = append(r.slab, p)
	return &r.slab[len(r.slab)-1]
}
