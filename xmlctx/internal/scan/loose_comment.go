package scan

import (
	"strings"

	"github.com/atoll-peg/atoll/xmlctx/internal/fault"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
)

// This file finds the end of a comment that has no closer, a mistyped one, or other comments in it.

func (sc *Scanner) looseComment(i int, t *Token) {
	start := i + len(commentOpener)
	end, isPlain := sc.firstCloser(start, commentOpener, commentCloser)
	closer := commentCloser
	if !isPlain {
		sc.Broken = true
		sc.Glance(func() { end, closer = sc.ownCloser(start) })
	}
	if closer == "" {
		end, isPlain = sc.sectionExit(start, commentCloser)
	}
	if isPlain {
		closer = commentCloser
	}
	t.Text, t.End = sc.Verbatim(start, end), end+len(closer)
	switch inner := strings.Index(sc.Src[start:end], commentOpener); {
	case closer == "":
		sc.note(fault.UnclosedComment, i)
	case closer != commentCloser:
		sc.note(fault.MistypedComment, end, closer)
	case inner >= 0:
		sc.note(fault.NestedComment, start+inner)
	default:
		if dashes := strings.Index(sc.Src[start:end+1], "--"); dashes >= 0 {
			sc.note(fault.DashesInComment, start+dashes)
		}
	}
}

const (
	// blockReach is how long a block may be that is commented out with the comments in it.
	blockReach = 16 * Horizon
	// maxCommentDepth keeps a row of unclosed comments from each costing a search that far.
	maxCommentDepth = 16
)

// mistypedCommentClosers has each before those that it ends with.
var mistypedCommentClosers = [...]string{"--!>", "-- >", "- ->", "--/>", "->", "—>", "–>"}

// ownCloser looks, within the element around a comment, for the closer that no inner comment accounts for.
// Failing that it takes a mistyped one: the first that no text follows, or else the first of all. The closer is "" if there is neither.
func (sc *Scanner) ownCloser(start int) (end int, closer string) {
	started, unclosed, isSure := map[string]int{}, 0, false
	offer := func(typo string, after int) {
		if endsText := typo != "" && sc.endsText(after); !isSure && unclosed == 0 && (endsText || closer == "" && len(typo) > len(">")) {
			end, closer, isSure = after-len(typo), typo, endsText
		}
	}
	for i, depth := start, 1; depth < maxCommentDepth; {
		found := strings.IndexAny(sc.Src[min(i, start+blockReach):min(start+blockReach, len(sc.Src))], "<>")
		if found < 0 {
			sc.At(start + blockReach)
			break
		}
		at := i + found
		i = at + 1
		name, after := sc.EndTagName(at)
		if before := strings.TrimRight(sc.Src[start:at], Space); sc.Src[at] == '<' && depth == 1 && strings.HasSuffix(before, "--") {
			offer("--", start+len(before))
		}
		switch body := sc.Src[start:i]; {
		case strings.HasSuffix(body, commentCloser):
			depth--
			if own := i - len(commentCloser); depth == 0 && (unclosed == 0 || sc.followsTag(own)) {
				return own, commentCloser
			}
			depth = max(depth, 1) // it was an arrow in some value
		case sc.Src[at] == '>':
			if depth == 1 {
				offer(mistypedCommentCloser(body), i)
			}
		case sc.Has(at, commentOpener):
			depth, i = depth+1, at+len(commentOpener)
		case sc.Has(at, cdataOpener):
			i = sc.skipSection(at)
		case depth > 1:
		case name == "":
			if afterName := syntax.NameEnd(sc.Src, i); afterName > i && !sc.IsEmptyTag(afterName) {
				started[sc.Src[i:afterName]]++
				unclosed++
			}
		case started[name] > 0:
			started[name]--
			unclosed, i = unclosed-1, after
		case sc.Place.IsOpen(name):
			return end, closer
		}
	}
	return end, closer
}

func mistypedCommentCloser(body string) string {
	for _, typo := range mistypedCommentClosers {
		if strings.HasSuffix(body, typo) {
			return typo
		}
	}
	if len(body) < nearby && !strings.Contains(body, "<") {
		return ">"
	}
	return ""
}

// endsText reports whether only blanks lie between i and the next tag, or the end of the line.
func (sc *Scanner) endsText(i int) bool {
	next := sc.SkipSpace(i)
	return sc.At(next) == '<' || sc.Src[i-2] != ' ' && strings.ContainsAny(sc.Src[i:next], "\r\n")
}

// skipCommentsInTag returns the first position from i on that is neither white space nor a short comment.
func (sc *Scanner) skipCommentsInTag(i int) int {
	for limit := i + quoteReach; ; {
		if i = sc.SkipSpace(i); !sc.Has(i, commentOpener) {
			return i
		}
		end := sc.find(commentCloser, i+len(commentOpener), min(i+nearby, limit))
		if end < 0 {
			return i
		}
		i = end + len(commentCloser)
	}
}
