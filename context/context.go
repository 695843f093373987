// Package context holds what a parser works on: the input, a position in it, and typed properties.
//
// Saving and restoring a [Context] takes constant time, whatever its properties hold. Properties
// hang on values made by [NewKey], [NewStack] and [NewNames], never on names, so two grammars
// cannot collide and an unexported property is private to its package. Every read and write of a
// property is seen by the memo, so a hand-written parser backtracks and memoizes correctly as long
// as it keeps its state in properties and never changes a value that it has stored.
//
// Most grammars do not need this package. A file that also uses the standard one can import it as
//
//	import pctx "github.com/atoll-peg/atoll/context"
package context

import (
	"strings"
	"unicode/utf8"
)

// Context is the input, a position in it, and the properties of one parse.
// It is not safe for concurrent use.
type Context struct {
	window  string // all of the input, or the part of a stream that is in memory
	base    int    // the offset of window in the input
	at      int    // the position, as an index into window
	starved bool
	// starvedBehind is set by whatever could have used input before the window.
	starvedBehind bool

	env     *binding
	pushed  [2 * recentDepths]any // the last two *stackCells that were made at each depth
	watches []watch
	reads   []read
	report  func(Failure)
	places  Locator
}

// New returns a context at the start of input, with no properties set.
func New(input string) *Context {
	d := new(Driver)
	d.Reset(input, Position{Line: 1, Column: 1})
	return &d.Context
}

// Offset returns the position, in bytes from the start of the input.
func (c *Context) Offset() int { return c.base + c.at }

// Seek moves to an offset, or to the nearest end of the input if it lies outside.
func (c *Context) Seek(offset int) {
	at := offset - c.base
	if at > len(c.window) {
		at, c.starved = len(c.window), true
	} else if at < 0 {
		at, c.starvedBehind = 0, true
	}
	c.at = at
}

// Advance moves n bytes forward.
func (c *Context) Advance(n int) { c.Seek(c.base + c.at + n) }

// Ahead returns the input from the position on: at least n bytes, unless the input ends first,
// and as much more as is in memory. A scanner that reaches the end of the result and would have
// gone on must ask again with a larger n. That lets it work on streams in bounded memory.
func (c *Context) Ahead(n int) string {
	rest := c.window[c.at:]
	if len(rest) < n {
		c.starved = true
	}
	return rest
}

// Rest returns all the input from the position on. On a stream that means reading it to its end;
// [Context.Ahead] does not.
func (c *Context) Rest() string {
	c.starved = true
	return c.window[c.at:]
}

// Since returns the text from an earlier offset up to the position.
func (c *Context) Since(offset int) string {
	if offset < c.base {
		offset, c.starvedBehind = c.base, true
	}
	return c.window[min(offset-c.base, c.at):c.at]
}

// AtEnd reports whether no input is left.
func (c *Context) AtEnd() bool { return c.Ahead(1) == "" }

// Peek returns the next character and its size in bytes. The size is 0 at the end of the input.
// A byte that is not UTF-8 is U+FFFD, of size 1.
func (c *Context) Peek() (r rune, size int) { return utf8.DecodeRuneInString(c.Ahead(1)) }

// Accept moves past text if the input goes on with it, and reports whether it does.
func (c *Context) Accept(text string) bool {
	rest := c.window[c.at:]
	if strings.HasPrefix(rest, text) {
		c.at += len(text)
		return true
	}
	if strings.HasPrefix(text, rest) {
		c.starved = true
	}
	return false
}

// AtLineStart reports whether the position is the first of a line.
// A byte-order mark at the start of the input is not part of the first line.
func (c *Context) AtLineStart() bool {
	if c.at == 0 {
		c.starvedBehind = true
		return c.places.origin.Column == 1
	}
	switch c.window[c.at-1] {
	case '\n':
		return true
	case '\r':
		return !strings.HasPrefix(c.Ahead(1), "\n")
	}
	return c.base == 0 && c.window[:c.at] == byteOrderMark
}

// Position returns the position with its line and column.
func (c *Context) Position() Position { return c.places.At(c.Offset()) }

// Locate returns the line and column of an offset.
// On a stream it knows only the item that is being parsed.
func (c *Context) Locate(offset int) Position { return c.places.At(offset) }

// Memento is a saved position and set of properties. Equal mementos hold the same state.
type Memento struct {
	offset int
	env    *binding
}

// Save returns the current state. For the memo that is a read of every property, since the memento
// may be kept. To go back in the input alone, [Context.Offset] and [Context.Seek] cost less.
func (c *Context) Save() Memento {
	c.readEverything()
	return Memento{c.base + c.at, c.env}
}

// Restore returns to a saved state. Properties that were first set since then are unset again.
func (c *Context) Restore(m Memento) {
	c.readEverything()
	c.at, c.env = max(m.offset-c.base, 0), m.env
}
