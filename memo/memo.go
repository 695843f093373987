// Package memo has the settings and the counts of the packrat table.
//
// The memo never changes a result. An entry is keyed on a rule, a position, and the part of the
// context that the rule read from its caller; using it repeats the rule's writes. Users of a
// grammar need only [Mode] and [Stats].
package memo

import (
	"fmt"
	"slices"
)

// Mode says which results are stored.
type Mode uint8

const (
	// Auto stores a rule's result only when the rule is called at or before the furthest position
	// at which it has started. A rule then runs at most twice for each position and context, and a
	// parse that never backtracks never touches the table.
	Auto Mode = iota
	// All stores every result. It is for tests and measurement.
	All
	// Off stores nothing, so backtracking can take exponential time. It is for tests and measurement.
	Off
)

var modeNames = []string{Auto: "auto", All: "all", Off: "off"}

// String returns "auto", "all" or "off".
func (m Mode) String() string {
	if int(m) >= len(modeNames) {
		return fmt.Sprintf("Mode(%d)", uint8(m))
	}
	return modeNames[m]
}

// MarshalText implements [encoding.TextMarshaler].
func (m Mode) MarshalText() ([]byte, error) { return []byte(m.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (m *Mode) UnmarshalText(text []byte) error {
	i := slices.Index(modeNames, string(text))
	if i < 0 {
		return fmt.Errorf("got memo mode %q, want auto, all or off", text)
	}
	*m = Mode(i)
	return nil
}

// Stats counts the use of a table.
type Stats struct {
	Hits   int // look-ups that found an entry for their context
	Misses int // look-ups that did not
	Stores int // entries added
}
