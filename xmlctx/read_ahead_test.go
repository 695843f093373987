package xmlctx_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"testing/iotest"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/xmlctx"
)

// regularFile is input that never pauses, and counts what has been read of it.
type regularFile struct {
	io.Reader
	read atomic.Int64
}

func (f *regularFile) Read(p []byte) (int, error) {
	n, err := f.Reader.Read(p)
	f.read.Add(int64(n))
	return n, err
}

func (*regularFile) Stat() (fs.FileInfo, error) { return fstest.MapFS{"f": {}}.Stat("f") }

func TestReadingAheadChangesNothing(t *testing.T) {
	records := strings.Repeat("<i k='1'><a>some text &amp; more of it, to fill a batch</a></i>\n", 900)
	fragments := []string{
		"<i>", "</i>", "<i><a>R&D</i>", "<i><i>2</i></i>", "</x>", "<g>", "</g>", "&", "\xe9", "<!--", "<?xml version='1.0' encoding='x'?>",
		strings.Repeat("<o>outside of records</o>", 6000),
	}
	choices := []xmlctx.Option{xmlctx.WithRecord("i"), xmlctx.WithRecord("g/i"), xmlctx.WithStrict(), xmlctx.WithNested(), xmlctx.WithAncestors(), xmlctx.WithMaxDepth(3)}
	for seed := range 30 { // few, because each has to fill several batches
		text := "<r>" + strings.Join(rapid.SliceOfN(rapid.SampledFrom(fragments), 4, 12).Example(seed), records) + "</r>"
		options := rapid.SliceOfN(rapid.SampledFrom(choices), 0, 2).Example(seed)
		end := rapid.SampledFrom([]error{io.EOF, errors.New("the disk has failed")}).Example(seed)
		run := func(options ...xmlctx.Option) string {
			var out []byte
			options = append(options,
				xmlctx.WithRepairs(func(repair xmlctx.Repair) { out = fmt.Appendln(out, repair) }),
				xmlctx.WithGuess(func(name string) { out = fmt.Appendln(out, name) }))
			for record, err := range xmlctx.Records(&regularFile{Reader: io.MultiReader(strings.NewReader(text), iotest.ErrReader(end))}, options...) {
				if err != nil {
					return string(fmt.Appendln(out, err))
				}
				out = append(record.AppendJSON(out), record.Position().String()...)
			}
			return string(out)
		}
		require.Equal(t, run(options...), run(append(options, xmlctx.WithReadAhead())...), "seed %d", seed)
	}
}

func TestReadingAheadIsBoundedAndEndsWithTheLoop(t *testing.T) {
	const size = 4 << 20
	for name, input := range map[string]struct {
		text string
		most int64
	}{
		"records":   {"<r>" + strings.Repeat("<i>1</i>", size/8), size / 4},
		"expansion": {`<!DOCTYPE r [<!ENTITY e "` + strings.Repeat("x", 10_000) + `">]><r>` + strings.Repeat("<i>&e;.</i>", size/11), size / 32},
	} {
		synctest.Test(t, func(t *testing.T) { // which fails if a goroutine is left
			file := &regularFile{Reader: strings.NewReader(input.text)}
			for _, err := range xmlctx.Records(file, xmlctx.WithRecord("i"), xmlctx.WithReadAhead()) {
				require.NoError(t, err, name)
				synctest.Wait()
				break
			}
			assert.Less(t, file.read.Load(), input.most, name)
		})
	}
}

func TestARecordDoesNotWaitForTheNext(t *testing.T) {
	rest := strings.NewReader(strings.Repeat("<o>outside</o>", 1<<15))
	synctest.Test(t, func(t *testing.T) {
		seen := make(chan struct{})
		// The last of the input is there only once the record has been seen, so that to wait for it is a deadlock.
		last := readerFunc(func([]byte) (int, error) { <-seen; return 0, io.EOF })
		for record, err := range xmlctx.Records(&regularFile{Reader: io.MultiReader(strings.NewReader("<r><i>1</i>"), rest, last)}, xmlctx.WithRecord("i"), xmlctx.WithReadAhead()) {
			require.NoError(t, err)
			assert.Equal(t, "1", record.Text())
			close(seen)
		}
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
