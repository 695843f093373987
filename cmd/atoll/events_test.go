package main

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const pairsGrammar = "%skip _blank\npairs <- pair*\npair <- key:<[a-zé]+> ';'\n_blank <- [ \\n]\n"

func TestParsePrintsEvents(t *testing.T) {
	const want = `{"open":"pairs"}
{"open":"pair"}
{"open":"key:"}
{"text":"é"}
{"close":"key:"}
{"text":";"}
{"close":"pair"}
{"text":"\n"}
{"close":"pairs"}
`
	inFolder(t, map[string]string{"g.peg": pairsGrammar, "marked": "\uFEFFé;\n", "wide": inUTF16(binary.BigEndian, "\uFEFFé;\n")})
	for _, file := range []string{"-", "marked", "wide"} {
		assert.Equal(t, outcome{stdout: want}, runLine("parse --format events g.peg "+file, "é;\n"), file)
	}
}

func TestEventsBeforeAnErrorStay(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": pairsGrammar})
	got := runLine("parse --format events g.peg", "a;\n\xff;b;")
	assert.Equal(t, statusRejected, got.status)
	assert.Contains(t, got.stdout, `{"close":"pair"}`)
	assert.Contains(t, got.stderr, "<stdin>:2:1: got")

	got = runLine("parse --recover --format events g.peg", "a;\n\xff;b;")
	assert.Equal(t, statusRejected, got.status)
	assert.Regexp(t, `(?s)"open":"ERROR".*"text":"b".*"close":"pairs"`, got.stdout)
	assert.Contains(t, got.stderr, "<stdin>:2: warning: the input is not UTF-8")
}

// watchedInput notes what has been printed before each of its pieces is read.
type watchedInput struct {
	pieces  []string
	out     *strings.Builder
	printed []string
}

func (w *watchedInput) Read(into []byte) (int, error) {
	w.printed = append(w.printed, w.out.String())
	if len(w.pieces) == 0 {
		return strings.NewReader("").Read(into)
	}
	count := copy(into, w.pieces[0])
	w.pieces = w.pieces[1:]
	return count, nil
}

func TestEventsArePrintedBeforeTheNextRead(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": pairsGrammar})
	in := &watchedInput{pieces: []string{"a", ";"}, out: new(strings.Builder)}
	require.Equal(t, statusDone, run(strings.Fields("parse --format events g.peg"), in, in.out, new(strings.Builder)))
	assert.True(t, strings.HasSuffix(in.printed[1], `{"text":"a"}`+"\n"), in.printed[1])
	assert.True(t, strings.HasSuffix(in.printed[2], `{"close":"pair"}`+"\n"), in.printed[2])
}

func TestCheckSaysWhatHoldsEventsOnlyWhenAsked(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": "s <- (call / .)*\ncall <- '<call>' (!'</call>' .)* '</call>'\n"})
	assert.Equal(t, outcome{}, runLine("check g.peg", ""))
	got := runLine("check --events g.peg", "")
	assert.Equal(t, statusRejected, got.status)
	assert.Contains(t, got.stdout, "a cut (^) after '<call>'")
}
