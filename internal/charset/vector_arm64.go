//go:build !purego

package charset

// Every such processor has NEON.
const hasVectors = true

// skipBlocks returns the index of the first byte of text that is in a [Finder]'s rows. It stops short
// where less than a vector is left, and at once on a processor that has none.
//
//go:noescape
func skipBlocks(rows *[32]byte, text string) int
