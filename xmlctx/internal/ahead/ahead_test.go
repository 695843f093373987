package ahead

import (
	"io"
	"runtime"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
)

func TestValuesComeBeforeTheEndOfTheProducer(t *testing.T) {
	var got []int
	run := func(end func() error) error {
		got = nil
		return Run(func(b *Batcher[int]) error {
			b.Add(1)
			b.Send()
			b.Add(2)
			return end()
		}, func(value int) bool { got = append(got, value); return true })
	}
	assert.Equal(t, io.ErrClosedPipe, run(func() error { return io.ErrClosedPipe }))
	assert.Equal(t, []int{1, 2}, got)
	assert.Equal(t, io.ErrUnexpectedEOF, run(func() error { runtime.Goexit(); return nil }))
	assert.Equal(t, []int{1, 2}, got)
	assert.PanicsWithValue(t, "broken", func() { _ = run(func() error { panic("broken") }) })
	assert.Equal(t, []int{1, 2}, got)
}

func TestTheProducerStaysNearAndEndsWithTheConsumer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sent, returned := 0, false
		endless := func(b *Batcher[int]) error {
			for b.Add(0); b.Send(); b.Add(0) {
				sent++
			}
			returned = true
			return io.ErrClosedPipe
		}
		assert.NoError(t, Run(endless, func(int) bool {
			synctest.Wait()
			assert.Equal(t, 1+waiting, sent)
			return false
		}))
		assert.True(t, returned)

		returned = false
		assert.Panics(t, func() { _ = Run(endless, func(int) bool { panic("broken") }) })
		assert.True(t, returned)
	})
}
