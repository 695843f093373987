package search

import (
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/report"
)

// Fix is a change to the input that mends a mistake.
type Fix struct {
	Start, End int
	Text       string
	Advice     string
	Shown      int // the position that the advice is about
}

// longestQuoted is the size up to which a token is shown whole.
const longestQuoted = 32

// checkedFix returns the fix of a reading, with the blanks that it needs, or nil if it does not mend the text.
func (s *search) checkedFix(f *failure, c *candidate) *Fix {
	if c.fix == nil || len(s.Mistakes) >= s.Explained {
		return nil
	}
	reach := min(c.Reach, s.limitAfter(s.indexAt(c.fix.End)))
	if s.Goal == Item {
		reach = min(c.Reach, f.limit)
	}
	reach = min(reach, s.parser.Len()+1)
	plain, padded, apart := *c.fix, *c.fix, *c.fix
	padded.Text, apart.Text = plain.Text+" ", " "+plain.Text
	for plain.Text == "" && s.byteAt(apart.End) == ' ' {
		apart.Text = "" // What is left must not start with blanks, where those are indentation.
		apart.End++
	}
	for _, fix := range []*Fix{&plain, &apart, &padded} {
		if s.Parser.Mends(fix, reach) {
			return fix
		}
	}
	return nil
}

// fixOfEdit returns an edit of one token as a change to the text.
func (s *search) fixOfEdit(f *failure, edit tokenEdit) *Fix {
	tok, at := s.at(edit.index), s.editPosition(f, edit)
	found := report.Found(s.text(edit.index))
	if tok.kind != newline && tok.end-at <= longestQuoted {
		found = report.Quote(s.slice(max(at, tok.start), tok.end))
	}
	if edit.assumed == nil {
		return &Fix{at, tok.end, "", found + " does not belong here", at}
	}
	text := edit.assumed.Text
	if isLineBreak(text) {
		text = s.lineBreakNear(at)
	}
	if edit.removes {
		return &Fix{at, tok.end, s.spaced(text, at, tok.end), found + " should be " + named(text), at}
	}
	// What ends something belongs right after it, and not before whatever comes next. Nothing belongs in a comment.
	endsLine := tok.startsLine && s.invents(edit) && !s.startsItem(f, at)
	if edit.index > 0 && (isPunctuation(text) || endsLine || s.endsComment(edit.index, at)) {
		at = min(s.at(edit.index-1).end, at)
	}
	return &Fix{at, at, s.spaced(text, at, at), named(text) + " is missing here", at}
}

// endsComment reports whether a position before token i is at the end of a line that ends with a comment.
func (s *search) endsComment(i, pos int) bool {
	between := s.slice(min(s.at(i-1).end, pos), pos)
	next := s.byteAt(pos)
	return (next < 0 || next == '\r' || next == '\n') && strings.TrimSpace(between[strings.LastIndexAny(between, "\r\n")+1:]) != ""
}

func (s *search) startsItem(f *failure, pos int) bool {
	return slices.ContainsFunc(f.Items, func(item *Frame) bool { return item.Start == pos })
}

// fixOfLineEnd returns the change that adds what a line lacks, or nil if some of that is a guess.
// The closers of blocks that began on earlier lines get lines of their own.
func (s *search) fixOfLineEnd(l line, added []supplied) *Fix {
	if slices.ContainsFunc(added, func(one supplied) bool { return one.endsBlock }) {
		// Those lines bring their own line breaks.
		added = slices.DeleteFunc(slices.Clone(added), func(one supplied) bool { return isLineBreak(one.Text) })
	}
	if len(added) == 0 || slices.ContainsFunc(added, func(one supplied) bool { return one.Harm == Holed }) {
		return nil
	}
	end, next := s.at(l.last).end, s.at(l.next)
	lineBreak := s.lineBreakNear(end)
	var sameLine string
	var ownLines []string
	for _, one := range added {
		switch {
		case isLineBreak(one.Text):
			sameLine += lineBreak
		case one.endsBlock && next.startsLine && (!s.indented || s.wordPart[one.Text[0]]):
			ownLines = append(ownLines, s.indentation(s.at(s.indexAt(one.closes.Start)).start)+one.Text)
		case len(ownLines) > 0:
			ownLines[len(ownLines)-1] = s.joined(ownLines[len(ownLines)-1], one.Text)
		default:
			sameLine = s.joined(sameLine, one.Text)
		}
	}
	missing := missingNamed(added)
	if len(ownLines) == 0 {
		return &Fix{end, end, s.spaced(sameLine, end, end), missing + " here", end}
	}
	start, lines := s.lineStart(next.start), strings.Join(ownLines, lineBreak)+lineBreak
	switch {
	case sameLine != "":
		return &Fix{end, start, s.spaced(sameLine, end, end) + s.slice(end, start) + lines, missing + " here", end}
	case next.kind == endOfInput:
		return &Fix{start, start, lines, missing + " here", end}
	default:
		return &Fix{start, start, lines, missing + " before this line", next.start}
	}
}

func missingNamed(added []supplied) string {
	switch first := named(added[0].Text); len(added) {
	case 1:
		return first + " is missing"
	case 2:
		return first + " and " + named(added[1].Text) + " are missing"
	default:
		return first + " and " + strconv.Itoa(len(added)-1) + " more tokens are missing"
	}
}

func named(text string) string {
	if isLineBreak(text) {
		return "a line break"
	}
	return report.Quote(text)
}

func (s *search) joined(text, token string) string {
	if text != "" && s.wordPart[token[0]] {
		return text + " " + token
	}
	return text + token
}

// spaced keeps a word that takes the place of some text apart from those around it.
func (s *search) spaced(text string, start, end int) string {
	isInWord := start > s.at(s.indexAt(start)).start && start < end
	if start > 0 && !isInWord && s.isWordPart(s.byteAt(start-1)) && s.wordPart[text[0]] {
		text = " " + text
	}
	if s.isWordPart(s.byteAt(end)) && s.wordPart[text[len(text)-1]] {
		text += " "
	}
	return text
}
