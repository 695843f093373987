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
	count  int // of tokens

	// If original is set, the reader only compares the tokens with those, and makes none.
	original *document
	differs  int // the first token that does, or -1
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
	path   uint64
	place  place
}

func read(f *facts, w *wishes, text string, log *matchlog.Log) *document {
	// Nearly every token has one place for trivia after it. Growing these lists would take more time than all else.
	size := 2
	for i := range log.Len() {
		if e := log.At(i); e.Tags == triviaEntry && !e.Is(matchlog.Link) {
			size++
		}
	}
	r := &reader{document: &document{facts: f, text: text, tokens: make([]token, 0, size), gaps: make([]gap, 1, size)}, wishes: w}
	r.walk(log)
	if len(r.made) > 0 {
		r.root = r.made[0]
	}
	r.gap().End = len(text)
	return r.document
}

// compareWith returns the comments of another text, and the first token of d that is read in another way there, or -1.
// A tree does not show that, where rules are hidden or a grammar of combinators has few.
func (d *document) compareWith(text string, log *matchlog.Log) (comments []peg.Span, differs int) {
	r := &reader{document: &document{facts: d.facts, text: text, gaps: make([]gap, 1)}, wishes: noWishes, original: d, differs: -1}
	r.walk(log)
	if r.differs < 0 && r.count < len(d.tokens) {
		r.differs = r.count
	}
	return r.comments, r.differs
}

func (r *reader) walk(log *matchlog.Log) {
	whole := log.Whole(0, 0, len(r.text))
	r.frames = []frame{{kind: ruleEntry, end: len(r.text), slot: r.Root.Kids[0]}}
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
}

// gap returns the gap after the last token so far.
func (r *reader) gap() *gap { return &r.gaps[len(r.gaps)-1] }

func (r *reader) enter(log *matchlog.Log, e *matchlog.Found, outer *frame) {
	inner := frame{kind: e.Tags, end: e.End(), unread: len(r.unread), made: len(r.made), token: len(r.tokens), place: outer.place}
	const prime = 1099511628211
	inner.path = ((outer.path^uint64(e.Ref))*prime ^ uint64(r.count)) * prime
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
			r.addToken(e.End(), outer, true)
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
	r.addToken(end, f, false)
	r.gap().isFixed = true
}

// tokenUpTo makes a token of the text that no entry has covered. Line breaks at its end go to the gap after it,
// so that a language in which they are tokens has the same parts as one in which they are not.
func (r *reader) tokenUpTo(end int, f *frame) {
	if end <= r.at {
		return
	}
	if text := strings.TrimRight(r.text[r.at:end], lineEnds); text != "" {
		r.addToken(r.at+len(text), f, false)
	}
	if r.at < end {
		r.at, r.gap().isPinned, r.gap().takesIndent = end, true, false
	}
}

func (r *reader) addToken(end int, f *frame, isRaw bool) {
	text, i := r.text[r.at:end], r.count
	t := token{Span: peg.Span{Start: r.at, End: end}, path: f.path, isRaw: isRaw}
	r.gap().End, r.at, r.count = r.at, end, i+1
	if old := r.original; old != nil {
		if r.differs < 0 && (i == len(old.tokens) || old.tokens[i].path != t.path || !isRaw && old.textOf(i) != text) {
			r.differs = i
		}
		return
	}
	t.kind = kindOf(text, r.starts[f.slot.ID])
	r.tokens, r.gaps = append(r.tokens, t), append(r.gaps, gap{Span: peg.Span{Start: end}})
	r.made = append(r.made, r.newPart(part{kind: single, first: i, last: i, slot: f.slot}))
	r.wishes.atToken(r.document, f.place)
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
