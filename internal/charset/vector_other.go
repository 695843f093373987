//go:build purego || !(amd64 || arm64)

package charset

const hasVectors = false

func skipBlocks(*[32]byte, string) int { return 0 }
