package xmlctx_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/xmlctx"
)

// These run on a fake clock. A reader that waited for more input would be a deadlock, which fails the test.

// openPipe has some text, written a few bytes at a time, and then nothing until it is closed.
func openPipe(text string, step int) (_ io.Reader, closePipe func()) {
	r, w := io.Pipe()
	go func() {
		for chunk := range slices.Chunk([]byte(text), step) {
			_, _ = w.Write(chunk) // the reader may stop early
		}
	}()
	return r, func() { _ = w.Close() }
}

func TestARecordDoesNotWaitForMoreInput(t *testing.T) {
	for input, want := range map[string]string{
		"Sure:\n<i>42</i>":                             `{"#text":"42"}`,
		"Use <i> tags. <i>42 </i>":                     `{"#text":"42"}`,
		"<r><i><a>List<T></a><m><b/></i>":              `{"a":"List<T>","m":{"b":""}}`,
		"<r><i k=v><1st>R&D</1st></i>":                 `{"@k":"v","1st":"R&D"}`,
		"<r><i><![CDATA[a]]></i>":                      `{"#text":"a"}`,
		"<r><i>1</i><i>2</i>":                          `{"#text":"1"}`,
		"\xff\xfe<\x00i\x00/\x00>\x00":                 `{}`,
		"<?xml encoding='latin1'?><i>\xe9</i>":         `{"#text":"é"}`,
		"<i>" + strings.Repeat("word ", 1000) + "</i>": `{"#text":"` + strings.Repeat("word ", 999) + `word"}`,
	} {
		for _, step := range []int{1, 7, 1 << 16} {
			synctest.Test(t, func(t *testing.T) {
				r, closePipe := openPipe(input, step)
				defer closePipe()
				options := []xmlctx.Option{byI}
				if strings.Count(input, "</i>") > 1 {
					options = nil // two are enough for a guess
				}
				for record, err := range xmlctx.Records(r, options...) {
					require.NoError(t, err)
					record.Repairs = nil
					assert.Equal(t, want, string(record.AppendJSON(nil)))
					break
				}
			})
		}
	}
}

func TestALostCloserDoesNotStallLaterRecords(t *testing.T) {
	for _, damaged := range []string{"<t><![CDATA[a]]</t></i>", "<t><![CDATA[a</t></i>", "<t>a<!-- b</t></i>", "<raw>a\n"} {
		synctest.Test(t, func(t *testing.T) {
			r, w := io.Pipe()
			go func() {
				for _, err := io.WriteString(w, "<r><i>"+damaged); err == nil; _, err = io.WriteString(w, "<i><t>1</t></i>\n") {
					time.Sleep(200 * time.Millisecond)
				}
			}()
			began := time.Now()
			for record, err := range xmlctx.Records(r, byI, xmlctx.WithRaw("raw")) {
				require.NoError(t, err)
				assert.Equal(t, "a", record.Value("*"), damaged)
				assert.NotEmpty(t, record.Repairs, damaged)
				break
			}
			assert.Less(t, time.Since(began), time.Second, damaged)
			require.NoError(t, r.Close())
			time.Sleep(time.Second) // for the writer to notice
		})
	}
}

func TestATokenDoesNotWaitForMoreInput(t *testing.T) {
	for input, want := range map[string]string{
		"<stream>":                               "stream",
		"<stream><m><b>hi & ho</b></m>\n":        "stream m b /b /m",
		"<stream><m>1</m><m>2</m><m>3</m><part":  "stream m /m m /m m /m",
		"Here it is:\n<a><b>text <c/> more <d/>": "a b c /c d /d",
		"<a>1</a>":                               "a /a",
	} {
		for name, open := range decoders {
			for _, step := range []int{1, 1 << 16} {
				synctest.Test(t, func(t *testing.T) {
					r, closePipe := openPipe(input, step)
					decoder := open(r)
					tags, err := tagsOf(decoder, len(strings.Fields(want)))
					assert.NoError(t, err)
					assert.Equal(t, strings.Fields(want), tags, name)
					closePipe()
					_, err = tagsOf(decoder, -1)
					assert.ErrorIs(t, err, io.EOF)
				})
			}
		}
	}
}

func TestADecoderLeavesTheNextDocumentOnAConnection(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		go func() {
			_, _ = io.WriteString(w, "<n>1</n>\n") // a pipe in memory cannot fail
			_, _ = io.WriteString(w, "next")
			_ = w.Close()
		}()
		decoder, got := xmlctx.NewDecoder(r), 0
		require.NoError(t, decoder.Decode(&got))
		rest, err := io.ReadAll(r)
		require.NoError(t, err)
		assert.Equal(t, "1 next", fmt.Sprint(got, " ", string(rest)))
		assert.ErrorIs(t, decoder.Decode(&got), io.EOF)
	})
}

func TestSmallReadsDoNotChangeTheTokens(t *testing.T) {
	const input = "<b>Warning</b><br><?xml version='1.0'?><r><t>x<m k='v'><i><a>1<b>2</i><a>3</a></i><i><a>4</a></i></r>"
	for name, open := range decoders {
		synctest.Test(t, func(t *testing.T) {
			assert.Equal(t, allTokens(t, open(strings.NewReader(input))), allTokens(t, open(iotest.OneByteReader(strings.NewReader(input)))), name)
		})
	}
}

type stuck struct{}

func (stuck) Read([]byte) (int, error) { return 0, nil }

func TestAStuckReaderIsAnError(t *testing.T) {
	assert.Equal(t, io.ErrNoProgress.Error(), extractFrom(io.MultiReader(strings.NewReader("<r><i>"), stuck{})).err)
}
