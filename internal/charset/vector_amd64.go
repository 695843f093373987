//go:build !purego

package charset

// hasVectors says that the processor has AVX2, and that the system saves its registers.
var hasVectors = func() bool {
	const (
		osxsaveAndAVX = 1<<27 | 1<<28
		xmmAndYMM     = 1<<1 | 1<<2
		avx2          = 1 << 5
	)
	if highestLeaf, _, _ := cpuid(0); highestLeaf < 7 {
		return false
	}
	_, _, basic := cpuid(1)
	_, extended, _ := cpuid(7)
	return basic&osxsaveAndAVX == osxsaveAndAVX && savedRegisters()&xmmAndYMM == xmmAndYMM && extended&avx2 != 0
}()

func cpuid(leaf uint32) (eax, ebx, ecx uint32)

func savedRegisters() uint32

// skipBlocks returns the index of the first byte of text that is in a [Finder]'s rows. It stops short
// where less than a vector is left, and at once on a processor that has none.
//
//go:noescape
func skipBlocks(rows *[32]byte, text string) int
