//go:build purego || !(amd64 || arm64)

package stops

func classify(sets *Sets, text []byte, into *bitmaps) { classifyPortably(sets, text, into) }
