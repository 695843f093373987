//go:build !purego

package stops

import "golang.org/x/sys/cpu"

func classify(sets *Sets, text []byte, into *bitmaps) {
	if cpu.X86.HasAVX2 {
		classifyAVX2(sets, text, into)
	} else {
		classifyPortably(sets, text, into)
	}
}

//go:noescape
func classifyAVX2(sets *Sets, text []byte, into *bitmaps)
