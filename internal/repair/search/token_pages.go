package search

import (
	"math"
	"sort"
	"strings"
)

// Page is what a search needs to know of some tokens in a row, without cutting them again.
// Its places and depths count from its start, so a document keeps it across edits elsewhere.
type Page struct {
	Length       int // of its text
	before, next lineState
	count        int
	lastEnd      int
	depth        int
	surplus      brackets
	leastIndent  int // of the tokens that start a line
}

// PageStore is the pages that earlier searches in a document have left.
type PageStore interface {
	// PageSize returns the least text in a page.
	PageSize() int
	// PageAt returns the page that starts at a position, or nil.
	PageAt(pos int) *Page
	// KeepPage stores one that rests on the text from one offset to another.
	KeepPage(page *Page, pos, from, to int)
	// Examined returns the text that the last Parser.Match rests on.
	Examined() (from, to int)
}

type lineState struct {
	startsLine bool
	indent     int
}

// brackets has a number for each kind of bracket.
type brackets [len(closingBrackets)]int

// placedPage is a page in the input. Its tokens are cut when one is asked for.
type placedPage struct {
	*Page
	first int   // the index of its first token
	start token // as tokens.next was there
	list  []token
}

// count returns how many tokens are known.
func (t *tokens) count() int { return t.open.first + len(t.open.list) }

func (t *tokens) hasEnded() bool {
	return len(t.open.list) > 0 && t.open.list[len(t.open.list)-1].kind == endOfInput
}

// advance gets to know at least one more token.
func (t *tokens) advance() {
	if t.store != nil {
		here := lineState{t.next.startsLine, t.next.indent}
		known := t.store.PageAt(t.next.start)
		if known != nil && known.before == here {
			t.closePage()
			t.next = token{start: t.next.start + known.Length, startsLine: known.next.startsLine, indent: known.next.indent, depth: t.next.depth + known.depth}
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
	}
	for _, tok := range list {
		if tok.startsLine {
			page.leastIndent = min(page.leastIndent, tok.indent)
		}
	}
	// A token may depend on the byte before it, and on whether the character after it is whole.
	t.store.KeepPage(page, start.start, min(t.examinedFrom, start.start-1), max(t.examinedTo, t.next.start+longestCharacter))
	t.turnPage(page)
}

func (t *tokens) turnPage(page *Page) {
	t.open.Page = page
	t.pages = append(t.pages, t.open)
	t.open = placedPage{first: t.open.first + page.count, start: t.next}
	t.examinedFrom, t.examinedTo = t.next.start, t.next.start
}

// pageOf returns the page that has token i, which is known.
func (t *tokens) pageOf(i int) *placedPage {
	if i >= t.open.first {
		return &t.open
	}
	if near := &t.pages[t.lastUsed]; i < near.first || i >= near.first+near.count {
		t.lastUsed = sort.Search(len(t.pages), func(n int) bool { return t.pages[n].first+t.pages[n].count > i })
	}
	return &t.pages[t.lastUsed]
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
	page := t.pageOf(i)
	return t.tokensOf(page)[i-page.first]
}

// indexAt returns the first token that ends after pos, or the end of the input.
func (t *tokens) indexAt(pos int) int {
	// The next token would start where the last one ends.
	for (t.count() == 0 || t.next.start <= pos) && !t.hasEnded() {
		t.advance()
	}
	page := &t.open
	if n := sort.Search(len(t.pages), func(n int) bool { return t.pages[n].start.start+t.pages[n].lastEnd > pos }); n < len(t.pages) {
		page = &t.pages[n]
	}
	list := t.tokensOf(page)
	return min(page.first+sort.Search(len(list), func(i int) bool { return list[i].end > pos }), t.count()-1)
}

// pastDeeperPages returns the last token of the whole pages after token i in which every line is
// deeper than indent, or else i.
func (t *tokens) pastDeeperPages(i, indent int) int {
	for i+1 < t.open.first {
		page := t.pageOf(i + 1)
		if page.first != i+1 || page.leastIndent <= indent {
			break
		}
		i += page.count
	}
	return i
}

// surplusIn returns by how many each closing bracket outnumbers its opener.
func (t *tokens) surplusIn(list []token) (surplus brackets) {
	for _, tok := range list {
		for kind := 0; tok.kind == mark && kind < len(surplus); kind++ {
			text := t.parser.Input()[tok.start:tok.end]
			surplus[kind] += strings.Count(text, closingBrackets[kind:kind+1]) - strings.Count(text, openingBrackets[kind:kind+1])
		}
	}
	return surplus
}

// wholeSurplus is surplusIn for all of the input.
func (t *tokens) wholeSurplus() *brackets {
	if t.surplus == nil {
		t.at(math.MaxInt)
		t.surplus = new(t.surplusIn(t.open.list))
		for _, page := range t.pages {
			for kind, count := range page.surplus {
				t.surplus[kind] += count
			}
		}
	}
	return t.surplus
}
