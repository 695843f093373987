package json_test

import (
	stdjson "encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/examples/json"
	"github.com/atoll-peg/atoll/testdata/pegtest"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

var samples = []string{
	` {"a": [1, -2.5e+3, true, false, null], "": {}, "a2": []} `,
	`"\"\\\/\b\f\n\r\t\u00e9\uD83D\uDE00 é😀"`, `"\ud83d x \ude00 \ud83d\u0041"`, "\"\xff\xc3\"",
	`[0, -0, 0.1, 1E400]`, `{"a":1,"a":2}`, `"` + strings.Repeat("long é ", 40) + `\n"`,
	``, `01`, `1.`, `[1,]`, `{"a"}`, `"\x"`, `"\u12g4"`, "\"\n\"", `nul`, `1 2`, "[\f]",
}

func agreesWithStandardLibrary(t require.TestingT, input string, got any, err error) {
	var want any
	wantErr := stdjson.Unmarshal([]byte(input), &want)
	require.Equal(t, wantErr == nil, err == nil, "%q: %v, and %v", input, err, wantErr)
	if err == nil {
		require.Empty(t, cmp.Diff(want, got), "%q", input)
	}
}

func TestSamples(t *testing.T) {
	for _, input := range samples {
		got, err := pegtest.Run(t, json.Grammar, input)
		agreesWithStandardLibrary(t, input, got, err)
	}
}

func TestChangedSamples(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input := rapid.SampledFrom(samples).Draw(t, "sample")
		at := rapid.IntRange(0, len(input)).Draw(t, "at")
		rest := input[min(at+rapid.IntRange(0, 2).Draw(t, "removed"), len(input)):]
		input = input[:at] + rapid.StringMatching(`[\[\]{}",:\\u0-9eE.+\- é]{0,2}`).Draw(t, "added") + rest
		got, err := json.Grammar.Parse(input)
		agreesWithStandardLibrary(t, input, got, err)
	})
}

func TestErrors(t *testing.T) {
	pegtest.Rejects(t, json.Grammar, `{"a": 1 "b": 2}`, `1:9: got '"', want "," or "}"`)
	pegtest.Rejects(t, json.Grammar, "[1,\n]", `2:1: got "]", want a value`)
	pegtest.Rejects(t, json.Grammar, `[1e999]`, `1:2: the number is too large for a float64`)
}

func TestRecognisingAllocatesNothingPerValue(t *testing.T) {
	input := "[" + strings.Repeat(samples[0]+",", 1000) + "0]"
	assert.Less(t, testing.AllocsPerRun(20, func() { require.NoError(t, json.Grammar.Recognize(input)) }), 20.0)
}
