//nolint:unused // Generated code is the caller.
package support

import (
	"slices"
	"strings"
)

// Rejected input is read a second time, by functions that note what they expect and do not find.
// Only the misses at the furthest position count.

// miss is one reason for a failure.
type miss struct {
	offset  int    // where the message points
	text    string // what was expected
	found   string // what is there, if the next word does not describe it well
	isCause bool   // text is the whole message
	isVague bool   // white space, or any character: worth saying only if nothing else was expected

	isLastResort bool // of a cause: it is the message only if nothing was expected
	isOfComment  bool // of a cause: it lapses if the comment is read in another way
}

// frame is the misses of one parser, apart from those around it, so that a rule's name can replace
// them and the memo can store them. Frames share one stack, and the innermost one's misses are on top.
type frame struct {
	reach int // the position of its misses, or failed if it has none
	base  int
}

// frontier is the misses of a frame that has ended.
type frontier struct {
	reach  int
	misses []miss
}

func (p *parser) report(reach int, m miss) {
	if reach > p.top.reach {
		p.top.reach, p.misses = reach, p.misses[:p.top.base]
	}
	if last := len(p.misses) - 1; reach == p.top.reach && (last < p.top.base || p.misses[last] != m) {
		p.misses = append(p.misses, m)
	}
}

func (p *parser) want(pos int, text string) { p.expect(false, pos, 0, text, false) }

// expect returns the position after a terminal of some size, if that has matched. Otherwise it notes the miss.
func (p *parser) expect(hasMatched bool, pos, size int, text string, isVague bool) int {
	if hasMatched {
		return pos + size
	}
	if pos >= p.top.reach {
		p.report(pos, miss{offset: pos, text: text, isVague: isVague})
	}
	return failed
}

func (p *parser) expectLiteral(literal string, pos int, text string, isVague bool) int {
	return p.expect(strings.HasPrefix(p.in[pos:], literal), pos, len(literal), text, isVague)
}

func (p *parser) expectKeyword(word string, wordPart *class, pos int, text string) int {
	isThere := strings.HasPrefix(p.in[pos:], word) && p.character(wordPart, pos+len(word)) < 0 && p.inWordAt != pos+1
	return p.expect(isThere, pos, len(word), text, false)
}

func (p *parser) expectCharacter(c *class, pos int, text string, isVague bool) int {
	end := p.character(c, pos)
	return p.expect(end >= 0, pos, end-pos, text, isVague)
}

func (p *parser) refuse(pos int, cause string) {
	p.report(pos, miss{offset: pos, text: cause, isCause: true})
}

func (p *parser) openFrame() (outer frame) {
	outer, p.top = p.top, frame{failed, len(p.misses)}
	return outer
}

// closeFrame merges the innermost frame into the one around it.
func (p *parser) closeFrame(outer frame) {
	switch {
	case p.top.reach > outer.reach:
		outer.reach = p.top.reach
		p.misses = append(p.misses[:outer.base], p.misses[p.top.base:]...)
	case p.top.reach < outer.reach:
		p.misses = p.misses[:p.top.base]
	}
	p.top = outer
	// Every level of a deep nesting may miss the same things at its end.
	const few = 256
	if own := len(p.misses) - outer.base; own > few && len(p.misses) == cap(p.misses) || own > few*few {
		p.dropRepeats()
	}
}

func (p *parser) dropRepeats() {
	seen := map[miss]bool{}
	kept := slices.DeleteFunc(p.misses[p.top.base:], func(m miss) bool {
		repeats := seen[m]
		seen[m] = true
		return repeats
	})
	p.misses = p.misses[:p.top.base+len(kept)]
}

func (p *parser) clearFrame() { p.top.reach, p.misses = failed, p.misses[:p.top.base] }

// keepCauses drops the innermost frame's plain expectations.
func (p *parser) keepCauses() {
	kept := p.misses[:p.top.base]
	for _, m := range p.misses[p.top.base:] {
		if m.isCause {
			kept = append(kept, m)
		}
	}
	p.misses = kept
	if len(kept) == p.top.base {
		p.top.reach = failed
	}
}

// closeToken ends the frame of a token. How one that has matched might have gone on is never the news.
func (p *parser) closeToken(outer frame, end int) {
	if end >= 0 {
		p.keepCauses()
	}
	p.closeFrame(outer)
}

// closeTrivia ends the frame of trivia, which is a token too.
func (p *parser) closeTrivia(outer frame, end int) {
	kept := slices.DeleteFunc(p.misses[p.top.base:], func(m miss) bool { return m.isOfComment && m.offset < end })
	p.misses = p.misses[:p.top.base+len(kept)]
	p.closeToken(outer, end)
}

// closeComment gives a cause to a comment that runs into the end of the input. Trivia would drop a mere expectation.
func (p *parser) closeComment(outer frame, cause string, start, end int) {
	if last := p.top.reach; end < 0 && last > start && last == len(p.in) {
		p.clearFrame()
		p.report(last, miss{offset: start, text: cause, isCause: true, isOfComment: true})
	}
	p.closeFrame(outer)
}

// closeCommentLine keeps a look past the indentation, for a comment, from counting as further than a layout that refuses the line.
func (p *parser) closeCommentLine(outer frame, start, end int) {
	startsLine := start == 0 || p.in[start-1] == '\n' || p.in[start-1] == '\r'
	if end < 0 && p.top.reach > start && startsLine && strings.Trim(p.in[start:p.top.reach], " \t") == "" {
		p.clearFrame()
		p.top.reach = start
	}
	p.closeFrame(outer)
}

// closeNamed ends a frame whose name replaces its expectations, unless it got past its start.
func (p *parser) closeNamed(outer frame, name string, isOptional bool, start, end int) {
	if p.top.reach == start || p.top.reach < start && end < 0 {
		p.keepCauses()
		if end != start || isOptional {
			p.want(start, name)
		}
	}
	p.closeFrame(outer)
}

// closeRecorded ends a frame, and returns its misses for the memo.
func (p *parser) closeRecorded(outer frame) any {
	if len(p.misses)-p.top.base > 16 {
		p.dropRepeats()
	}
	recorded := &frontier{p.top.reach, slices.Clone(p.misses[p.top.base:])}
	p.closeFrame(outer)
	return recorded
}

func (p *parser) repeatMisses(recorded any) {
	f := as[*frontier](recorded)
	for _, m := range f.misses {
		p.report(f.reach, m)
	}
}
