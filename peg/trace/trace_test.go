package trace_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/notation"
	"github.com/atoll-peg/atoll/peg/trace"
)

func compile(t *testing.T, source string) *peg.Grammar[struct{}] {
	t.Helper()
	rules, err := notation.Parse("", source)
	require.NoError(t, err)
	return peg.MustCompile(rules.Start())
}

func logOf(t *testing.T, source, input string, options ...trace.Option) string {
	t.Helper()
	var out strings.Builder
	log := trace.NewLog(&out, options...)
	_ = compile(t, source).Recognize(input, peg.WithTracer(log.Record))
	require.NoError(t, log.Err())
	return "\n" + out.String()
}

const sum = "e <- e '+' n / n\nn <- [0-9]"

func TestLeftRecursion(t *testing.T) {
	assert.Equal(t, `
1:1     e at "1+2"
1:1     | e failed at "1+2" (seed)
1:1     | n matched "1"
1:1     | e matched "1" (seed)
1:3     | n matched "2"
1:1     | e matched "1+2" (seed)
1:1     | n matched "1"
1:1     e matched "1+2"
`, logOf(t, sum, "1+2"))
}

func TestContextAndControlCharacters(t *testing.T) {
	assert.Equal(t, `
1:1     s at "\x1b\n"
1:1     | open matched "\x1b"  {stack=[\x1b]}
2:1     | close failed at the end  {stack=[\x1b]}
1:1     s failed at "\x1b\n"
`, logOf(t, "s <- open '\\n' close\nopen <- PUSH(.)\nclose <- POP", "\x1b\n"))
}

func TestFilters(t *testing.T) {
	const nested = "s <- a b\na <- x\nb <- x\nx <- ."
	assert.Equal(t, `
1:2     b at "2"
1:2     | x matched "2"
1:2     b matched "2"
`, logOf(t, nested, "12", trace.WithRules("b")))
	assert.Equal(t, `
1:1     s at "12"
1:1     | a matched "1"
1:2     | b matched "2"
1:1     s matched "12"
`, logOf(t, nested, "12", trace.WithDepth(2)))
}

func TestAHitWhileSkippingWaterIsNotTheCallers(t *testing.T) {
	log := logOf(t, "s <- (a y '1' / a y '2' / a y '3' / b y '!')\na <- ~''~\nb <- ~''~\ny <- 'y' y?", "--y!")
	assert.Contains(t, log, "| b matched \"--\"\n")
}

func TestLinesStayShort(t *testing.T) {
	const depth = 5000
	log := logOf(t, "s <- 'é' s?", strings.Repeat("é", depth))
	assert.Contains(t, log, "| [4999] s matched \"é\"\n")
	assert.Contains(t, log, "\n1:1     s matched \"éééééééééééé\"…\n")
	assert.Less(t, len(log), 2*depth*150)
}

func TestStreams(t *testing.T) {
	var out strings.Builder
	items := compile(t, "line <- [a-z]+ '\\n'").Items(iotest.OneByteReader(strings.NewReader("ab\ncd\n")), peg.WithTracer(trace.NewLog(&out).Record))
	for _, err := range items {
		require.NoError(t, err)
	}
	assert.Contains(t, out.String(), `2:1     line matched "cd\n"`)
}

func TestFailedWrite(t *testing.T) {
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	log, profile := trace.NewLog(w), new(trace.Profile)
	require.NoError(t, compile(t, sum).Recognize("1+2", peg.WithTracer(log.Record)))
	assert.ErrorIs(t, log.Err(), io.ErrClosedPipe)
	assert.ErrorIs(t, profile.WriteTable(w), io.ErrClosedPipe)
}

func TestProfile(t *testing.T) {
	g := compile(t, "s <- e '!' / e '?' / e\n"+sum)
	for mode, want := range map[memo.Mode][]trace.Total{
		memo.All: {
			{Rule: "e", Calls: 6, Matches: 5, Failures: 1, MemoHits: 2, Bytes: 13},
			{Rule: "n", Calls: 3, Matches: 3, MemoHits: 1, Bytes: 3},
			{Rule: "s", Calls: 1, Matches: 1, Bytes: 3},
		},
		memo.Off: {
			{Rule: "e", Calls: 12, Matches: 9, Failures: 3, Bytes: 21},
			{Rule: "n", Calls: 9, Matches: 9, Bytes: 9},
			{Rule: "s", Calls: 1, Matches: 1, Bytes: 3},
		},
	} {
		var profile trace.Profile
		require.NoError(t, g.Recognize("1+2", peg.WithMemo(mode), peg.WithTracer(profile.Record)))
		totals := profile.Totals()
		unaccounted := totals[2].Time
		for i := range totals {
			unaccounted -= totals[i].Self
			totals[i].Self, totals[i].Time = 0, 0
		}
		assert.Zero(t, unaccounted, "the rules' own times add up to the time of the start rule")
		assert.Equal(t, want, totals, "memo %v", mode)

		var table strings.Builder
		require.NoError(t, profile.WriteTable(&table))
		assert.Regexp(t, `^ +calls +matched +failed +memo hits +bytes +self ms +total ms  rule\n(.*\n){2} +1 +1 +0 +0 +3 +[\d.]+ +[\d.]+  s\n$`, table.String())
	}
}
