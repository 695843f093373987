package textfile_test

import (
	"bytes"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/internal/textfile"
)

func TestAReaderGivesWhatDecodeDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		mark := rapid.SampledFrom([]string{"", "\uFEFF", "\xFF\xFE", "\xFE\xFF", "\xEF\xBB", "\xFF"}).Draw(t, "mark")
		data := append([]byte(mark), rapid.SliceOf(rapid.SampledFrom([]byte{'a', 1, 0xD8, 0xDC, 0xC3})).Draw(t, "data")...)
		want, _ := textfile.Decode(data)
		for _, r := range []io.Reader{bytes.NewReader(data), iotest.OneByteReader(bytes.NewReader(data))} {
			got, err := io.ReadAll(textfile.NewReader(r))
			require.NoError(t, err)
			require.Equal(t, want, string(got))
		}
	})
}

func TestAReaderKnowsUTF16WithoutAMark(t *testing.T) {
	got, err := io.ReadAll(textfile.NewReader(strings.NewReader("a\x00b\x00c\x00")))
	require.NoError(t, err)
	assert.Equal(t, "abc", string(got))
}

func TestAReaderDoesNotWaitForMoreThanAByte(t *testing.T) {
	r := textfile.NewReader(iotest.TimeoutReader(strings.NewReader("a")))
	count, err := r.Read(make([]byte, 8))
	require.NoError(t, err)
	assert.Equal(t, 1, count)
	_, err = r.Read(make([]byte, 8))
	assert.ErrorIs(t, err, iotest.ErrTimeout)
}
