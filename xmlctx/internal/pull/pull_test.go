package pull

import (
	"cmp"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestValuesComeInOrderAndThenTheError(t *testing.T) {
	for _, failure := range []error{nil, io.ErrClosedPipe} {
		batches := 0
		q := NewQueue(func(yield func([]int) error) ([]int, error) {
			for batches = 1; batches <= 2 && yield([]int{batches, -batches}) == nil; {
				batches++
			}
			return []int{3}, failure
		})
		for i, want := range []int{1, -1, 2, -2, 3} {
			got, err := q.Next()
			require.NoError(t, err)
			assert.Equal(t, want, got)
			assert.Equal(t, 1+i/2, batches, "the producer runs only when it is waited for")
		}
		_, err := q.Next()
		assert.Equal(t, cmp.Or(failure, io.EOF), err)
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	q := NewQueue(func(func([]int) error) ([]int, error) { panic("in the producer") })
	assert.PanicsWithValue(t, "in the producer", func() { _, _ = q.Next() })
}
