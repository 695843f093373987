package search

import (
	"math"
	"slices"
	"sort"
	"strings"
)

// Page is what a search needs to know of some tokens in a row, without cutting them again.
// Its places and depths count from its start, so a document keeps it across edits elsewhere.
//
// Neighbours are joined into larger pages, so that a search passes a logarithmic number on its way to a mistake.
type Page struct {
	Length        int // of its text
	Behind, Ahead int // the text that it rests on
	before, next  lineState
	count         int
	lastEnd       int
	depth         int
	surplus       brackets
	leastIndent   int   // of the tokens that start a line
	left, right   *Page // nil unless it is joined
}

// StartsWith reports whether p has been joined from another page and some that follow that.
func (p *Page) StartsWith(other *Page) bool {
	return p.left != nil && (p.left == other || p.left.StartsWith(other))
}

// PageStore is the pages that earlier searches in a document have left.
type PageStore interface {
	// PageSize returns the least text in a page.
	PageSize() int
	// PageAt returns the longest page that starts at a position, or nil.
	PageAt(pos int) *Page
	KeepPage(page *Page, pos int)
	// Examined returns the text that the last Parser.Match rests on.
	Examined() (from, to int)
}

type lineState struct {
	startsLine bool
	indent     int
}

// brackets has a number for each kind of bracket.
type brackets [len(closingBrackets)]int

func (b brackets) plus(other brackets) brackets {
	for kind := range b {
		b[kind] += other[kind]
	}
	return b
}

// placedPage is a page in the input. Its tokens are cut when one is asked for.
type placedPage struct {
	*Page
	first int   // the index of its first token
	start token // as tokens.next was there
	list  []token
}

// after returns the place of the page that follows.
func (p placedPage) after(next *Page) placedPage {
	start := token{start: p.start.start + p.Length, startsLine: p.next.startsLine, indent: p.next.indent, depth: p.start.depth + p.depth}
	return placedPage{Page: next, first: p.first + p.count, start: start}
}

// count returns how many tokens are known.
func (t *tokens) count() int { return t.open.first + len(t.open.list) }

func (t *tokens) hasEnded() bool {
	return len(t.open.list) > 0 && t.open.list[len(t.open.list)-1].kind == endOfInput
}

// advance gets to know at least one more token.
func (t *tokens) advance() {
	if t.store != nil {
		known := t.store.PageAt(t.next.start)
		if known != nil && known.before == (lineState{t.next.startsLine, t.next.indent}) {
			t.closePage()
			t.turnPage(known)
			return
		}
		if t.next.start-t.open.start.start >= t.store.PageSize() {
			t.closePage()
		}
	}
	t.scan()
}

func (t *tokens) closePage() {
	list, start := t.open.list, t.open.start
	if len(list) == 0 {
		return
	}
	page := &Page{
		Length: t.next.start - start.start, before: lineState{start.startsLine, start.indent}, next: lineState{t.next.startsLine, t.next.indent},
		count: len(list), lastEnd: list[len(list)-1].end - start.start, depth: t.next.depth - start.depth,
		surplus: t.surplusIn(list), leastIndent: math.MaxInt,
		// A token may depend on the byte before it, and on whether the character after it is whole.
		Behind: max(start.start-t.examinedFrom, 1), Ahead: max(t.examinedTo, t.next.start+longestCharacter) - start.start,
	}
	for _, tok := range list {
		if tok.startsLine {
			page.leastIndent = min(page.leastIndent, tok.indent)
		}
	}
	t.store.KeepPage(page, start.start)
	t.turnPage(page)
}

func (t *tokens) turnPage(page *Page) {
	t.open.Page = page
	t.pages = append(t.pages, t.open)
	t.join(placedPage{Page: page, start: t.open.start})
	t.open = t.open.after(nil)
	t.next, t.examinedFrom, t.examinedTo = t.open.start, t.open.start.start, t.open.start.start
}

// join keeps a page as one with each before it that is not much longer.
func (t *tokens) join(last placedPage) {
	for n := len(t.unjoined); n > 0 && t.unjoined[n-1].Length < last.Length*3/2; n-- {
		left, right := t.unjoined[n-1].Page, last.Page
		last, t.unjoined = t.unjoined[n-1], t.unjoined[:n-1]
		last.Page = &Page{
			Length: left.Length + right.Length, Behind: max(left.Behind, right.Behind-left.Length), Ahead: max(left.Ahead, left.Length+right.Ahead),
			before: left.before, next: right.next, count: left.count + right.count, lastEnd: left.Length + right.lastEnd, depth: left.depth + right.depth,
			surplus: left.surplus.plus(right.surplus), leastIndent: min(left.leastIndent, right.leastIndent), left: left, right: right,
		}
		t.store.KeepPage(last.Page, last.start.start)
	}
	t.unjoined = append(t.unjoined, last)
}

// split puts the halves of the nth page in its place.
func (t *tokens) split(n int) {
	whole := t.pages[n]
	left := placedPage{Page: whole.left, first: whole.first, start: whole.start}
	t.pages = slices.Replace(t.pages, n, n+1, left, left.after(whole.right))
}

// pageNumber returns which of the pages has token i, which is before the open one.
func (t *tokens) pageNumber(i int) int {
	if near := &t.pages[t.lastUsed]; i < near.first || i >= near.first+near.count {
		t.lastUsed = sort.Search(len(t.pages), func(n int) bool { return t.pages[n].first+t.pages[n].count > i })
	}
	return t.lastUsed
}

func (t *tokens) tokensOf(page *placedPage) []token {
	if page.list == nil && page.Page != nil {
		again := tokens{Shape: t.Shape, parser: t.parser, next: page.start}
		for range page.count {
			again.scan()
		}
		page.list = again.open.list
	}
	return page.list
}

// at returns token i, or the first or the last if there is no such token.
func (t *tokens) at(i int) token {
	for i = max(i, 0); i >= t.count() && !t.hasEnded(); {
		t.advance()
	}
	i = min(i, t.count()-1)
	if i >= t.open.first {
		return t.open.list[i-t.open.first]
	}
	for t.pages[t.pageNumber(i)].left != nil {
		t.split(t.pageNumber(i))
	}
	page := &t.pages[t.pageNumber(i)]
	return t.tokensOf(page)[i-page.first]
}

// indexAt returns the first token that ends after pos, or the end of the input.
func (t *tokens) indexAt(pos int) int {
	// The next token would start where the last one ends.
	for (t.count() == 0 || t.next.start <= pos) && !t.hasEnded() {
		t.advance()
	}
	page := t.pageEndingAfter(pos)
	list := t.tokensOf(page)
	return min(page.first+sort.Search(len(list), func(i int) bool { return list[i].end > pos }), t.count()-1)
}

func (t *tokens) pageEndingAfter(pos int) *placedPage {
	for {
		n := sort.Search(len(t.pages), func(n int) bool { return t.pages[n].start.start+t.pages[n].lastEnd > pos })
		switch {
		case n == len(t.pages):
			return &t.open
		case t.pages[n].left == nil:
			return &t.pages[n]
		}
		t.split(n)
	}
}

// pastDeeperPages returns the last token of the whole pages after token i in which every line is
// deeper than indent, or else i.
func (t *tokens) pastDeeperPages(i, indent int) int {
	for i+1 < t.open.first {
		n := t.pageNumber(i + 1)
		switch page := t.pages[n]; {
		case page.first == i+1 && page.leastIndent > indent:
			i += page.count
		case page.left != nil:
			t.split(n)
		default:
			return i
		}
	}
	return i
}

// surplusIn returns by how many each closing bracket outnumbers its opener.
func (t *tokens) surplusIn(list []token) (surplus brackets) {
	for _, tok := range list {
		for kind := 0; tok.kind == mark && kind < len(surplus); kind++ {
			text := t.slice(tok.start, tok.end)
			surplus[kind] += strings.Count(text, closingBrackets[kind:kind+1]) - strings.Count(text, openingBrackets[kind:kind+1])
		}
	}
	return surplus
}

// wholeSurplus is surplusIn for all of the input.
func (t *tokens) wholeSurplus() brackets {
	if t.surplus == nil {
		t.at(math.MaxInt)
		surplus := t.surplusIn(t.open.list)
		for _, page := range t.pages {
			surplus = surplus.plus(page.surplus)
		}
		t.surplus = &surplus
	}
	return *t.surplus
}
