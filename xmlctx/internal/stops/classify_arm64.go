//go:build !purego

package stops

// classify uses NEON, which Go requires of every arm64.
//
//go:noescape
func classify(sets *Sets, text []byte, into *bitmaps)
