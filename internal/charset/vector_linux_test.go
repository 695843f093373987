package charset

import (
	"os"
	"syscall"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
)

func TestVectorsReadNothingOutsideTheText(t *testing.T) {
	size := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	require.NoError(t, err)
	require.NoError(t, syscall.Mprotect(pages[size:2*size], syscall.PROT_READ))
	page, f := unsafe.String(&pages[size], size), NewFinder(BytesOf("abcde"))
	for length := range 200 {
		require.Equal(t, length, f.Index(page[:length]))
		require.Equal(t, length, f.Index(page[size-length:]))
	}
	require.NoError(t, syscall.Munmap(pages))
}
