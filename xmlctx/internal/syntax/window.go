// Package syntax has the strict scanners for XML's names, tags and references.
//
// The reader and package tags share it. Every loaded grammar links it, so it imports nothing large.
package syntax

import "strings"

// Window is as much of the input as is in memory. Positions are indexes into Src.
type Window struct {
	Src     string
	Starved bool // a result may depend on what follows Src
}

// At returns the byte at i, or 0 beyond the window.
func (w *Window) At(i int) byte {
	if i < len(w.Src) {
		return w.Src[i]
	}
	w.Starved = true
	return 0
}

// Has reports whether the input goes on with text at i.
func (w *Window) Has(i int, text string) bool {
	rest := w.Src[min(i, len(w.Src)):]
	if len(rest) < len(text) && strings.HasPrefix(text, rest) {
		w.Starved = true
	}
	return strings.HasPrefix(rest, text)
}

// SkipSpace returns the first position from i on that is not white space.
func (w *Window) SkipSpace(i int) int {
	for IsSpace(w.At(i)) {
		i++
	}
	return i
}

// IsSpace reports whether b is white space.
func IsSpace(b byte) bool { return b <= ' ' && (b == ' ' || b == '\n' || b == '\t' || b == '\r') }
