package input

import (
	"cmp"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWhatIsLookedAtIsReadAgain(t *testing.T) {
	in := New(Decoded{iotest.OneByteReader(strings.NewReader("abcdef"))}, false)
	_, err := io.ReadFull(in, make([]byte, 2))
	require.NoError(t, err)
	ahead, err := io.ReadAll(in.Preview(1, Patience))
	require.NoError(t, err)
	assert.Equal(t, "bcdef", string(ahead))
	assert.False(t, in.EndsAt(6))

	rest, err := io.ReadAll(in)
	require.NoError(t, err)
	assert.Equal(t, "cdef", string(rest))
	assert.True(t, in.EndsAt(6))
}

func TestLookingAheadGivesUpOnceAndLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		in, start := New(Decoded{r}, true), time.Now()
		assert.False(t, in.HasMore())
		assert.False(t, in.HasMore())
		assert.Equal(t, Patience, time.Since(start))

		go func() {
			_, err := io.WriteString(w, "late")
			w.CloseWithError(cmp.Or(err, io.ErrClosedPipe))
		}()
		text, err := io.ReadAll(in)
		require.NoError(t, err)
		assert.Equal(t, "late", string(text))
		assert.Equal(t, io.ErrClosedPipe, in.Err())
	})
}

type panicking struct{}

func (panicking) Read([]byte) (int, error) { panic("in Read") }

func TestAPanicReachesTheCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		assert.PanicsWithValue(t, "in Read", func() { New(Decoded{panicking{}}, true).HasMore() })
	})
}
