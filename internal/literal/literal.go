// Package literal reads the numbers and quoted strings of an input, for INT, FLOAT and UNQUOTE.
package literal

import _ "embed" // for Source

// Source is read.go. The generator copies from it, so that a generated parser reads literals with the same code.
//
//go:embed read.go
var Source string

// Int reads an integer. It may have a sign, then 0x, 0o or 0b, and underscores after its first digit or that prefix.
func Int(text string) (int64, error) { return readInteger(text) }

// Float reads what Int does, at any size, or else a decimal number with a fraction or an exponent.
func Float(text string) (float64, error) { return readFloat(text) }

// Count reads what Int does, within a range that an int has on every platform.
func Count(text string) (int, error) { return readCount(text) }

// Unquote removes the quotes around text, if it has any, and reads its escapes.
// With an error it returns the index of the backslash at fault.
func Unquote(text string) (value string, badAt int, err error) { return readQuoted(text) }
