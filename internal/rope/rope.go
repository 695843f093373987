// Package rope is an immutable text that is edited, sliced and searched by line in logarithmic time.
package rope

import (
	"strings"
	"unicode/utf8"
)

const (
	leafSize     = 1024
	smallestLeaf = leafSize / 4
)

// Rope is a balanced tree of strings. Nil is the empty text. No leaf ends inside a character or a CRLF.
type Rope struct {
	left, right *Rope
	leaf        string
	counts
	height int
}

// counts is what a text holds.
type counts struct{ bytes, breaks, characters int }

func (c counts) plus(d counts) counts {
	return counts{c.bytes + d.bytes, c.breaks + d.breaks, c.characters + d.characters}
}

// count returns what the first so many bytes of a leaf hold. A CR before an LF is no line break itself.
func count(leaf string, bytes int) counts {
	text := leaf[:bytes]
	breaks := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		breaks += returns - strings.Count(leaf[:min(bytes+1, len(leaf))], "\r\n")
	}
	return counts{bytes, breaks, utf8.RuneCountInString(text)}
}

// New returns a rope with a copy of text.
func New(text string) *Rope {
	if text == "" {
		return nil
	}
	cut := len(text) / 2
	for cut > 0 && cut < len(text) && (!utf8.RuneStart(text[cut]) || text[cut-1:cut+1] == "\r\n") {
		cut++
	}
	if len(text) <= leafSize || cut == len(text) {
		return &Rope{leaf: strings.Clone(text), counts: count(text, len(text)), height: 1}
	}
	return join(New(text[:cut]), New(text[cut:]))
}

// Len returns the length in bytes.
func (r *Rope) Len() int {
	if r == nil {
		return 0
	}
	return r.bytes
}

func pair(left, right *Rope) *Rope {
	return &Rope{left: left, right: right, counts: left.plus(right.counts), height: max(left.height, right.height) + 1}
}

// join keeps the heights of siblings within one of each other.
func join(left, right *Rope) *Rope {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.height > right.height+1:
		return balanced(left.left, join(left.right, right))
	case right.height > left.height+1:
		return balanced(join(left, right.left), right.right)
	default:
		return pair(left, right)
	}
}

func balanced(left, right *Rope) *Rope {
	switch {
	case left.height > right.height+1 && left.left.height >= left.right.height:
		return pair(left.left, pair(left.right, right))
	case left.height > right.height+1:
		return pair(pair(left.left, left.right.left), pair(left.right.right, right))
	case right.height > left.height+1 && right.right.height >= right.left.height:
		return pair(pair(left, right.left), right.right)
	case right.height > left.height+1:
		return pair(pair(left, right.left.left), pair(right.left.right, right.right))
	default:
		return pair(left, right)
	}
}

// Leaf returns the part that holds an offset, and where that starts. Outside the text it is the nearest part.
func (r *Rope) Leaf(offset int) (leaf string, start int) {
	leaf, before := r.descend(func(c counts) bool { return c.bytes <= offset })
	return leaf, before.bytes
}

// descend returns the first leaf that is not passed, or else the last, and what lies before it.
func (r *Rope) descend(passes func(upToItsEnd counts) bool) (leaf string, before counts) {
	if r == nil {
		return "", before
	}
	for r.left != nil {
		if through := before.plus(r.left.counts); passes(through) {
			r, before = r.right, through
		} else {
			r = r.left
		}
	}
	return r.leaf, before
}

// Replace returns the text with another in the place of that from start to end.
func (r *Rope) Replace(start, end int, with string) *Rope {
	// The bytes on both sides are cut anew too, since the edit may join them to a character or a CRLF.
	_, from := r.Leaf(start - 1)
	last, to := r.Leaf(end)
	if to += len(last); start-from+len(with)+to-end < smallestLeaf {
		last, to = r.Leaf(to)
		to += len(last)
	}
	return r.replaceLeaves(from, to, New(r.Slice(from, start)+with+r.Slice(end, to)))
}

func (r *Rope) replaceLeaves(from, to int, with *Rope) *Rope {
	if from <= 0 && to >= r.Len() {
		return with
	}
	switch middle := r.left.bytes; {
	case to <= middle:
		return join(r.left.replaceLeaves(from, to, with), r.right)
	case from >= middle:
		return join(r.left, r.right.replaceLeaves(from-middle, to-middle, with))
	default:
		return join(r.left.replaceLeaves(from, middle, with), r.right.replaceLeaves(0, to-middle, nil))
	}
}

// Slice returns the text from start to end.
func (r *Rope) Slice(start, end int) string {
	if leaf, at := r.Leaf(start); end <= at+len(leaf) {
		return leaf[start-at : end-at]
	}
	var text strings.Builder
	text.Grow(end - start)
	r.each(start, end, func(part string) { text.WriteString(part) })
	return text.String()
}

// Read fills into with the text from start on.
func (r *Rope) Read(into []byte, start int) {
	r.each(start, start+len(into), func(part string) { into = into[copy(into, part):] })
}

func (r *Rope) each(start, end int, use func(part string)) {
	switch start, end = max(start, 0), min(end, r.Len()); {
	case start >= end:
	case r.left == nil:
		use(r.leaf[start:end])
	default:
		r.left.each(start, end, use)
		r.right.each(start-r.left.bytes, end-r.left.bytes, use)
	}
}
