package yaml_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/yaml"
)

// mostHeldBack feeds an input in small chunks, and returns how far the events were ever behind it.
func mostHeldBack(t *testing.T, input string) (most int) {
	t.Helper()
	const chunk = 16
	parser := yaml.Grammar_().EventParser()
	defer parser.Close()
	given := 0
	for fed := 0; fed < len(input); fed += chunk {
		events, err := parser.Add(input[fed:min(fed+chunk, len(input))])
		require.NoError(t, err)
		for _, event := range events {
			given += len(event.Text)
		}
		most = max(most, fed-given)
	}
	_, err := parser.Finish()
	require.NoError(t, err)
	return most
}

func TestEventsDoNotWaitForTheEndOfANode(t *testing.T) {
	for _, c := range []struct{ before, entry, after string }{
		{"", "key: value # comment\n", ""},
		{"a:\n  b: &x !t\n", "  - c: [1, 'd']\n    e:\n", "f: 1\n"},
		{"%YAML 1.2\n---\n- - ? a\n    :\n", "      - b\n", "...\n"},
		{"", "--- &a b\n", ""},
		{"a: |\n", "  text\n\n", "b: 1\n"},
		{"- >2\n", "  text\n", ""},
		{"- |-2\n", "  text\n", ""},
		{"{\n\"a\": [\n", "  {\"b\": [1, 2], c: d},\n", "]}\n"},
		{"a: [\n b: &x {\n", " c: d,\n", " }]\n"},
		{"[ ? !t [\n", " a,\n", "]]\n"},
	} {
		assert.Less(t, mostHeldBack(t, c.before+strings.Repeat(c.entry, 200)+c.after), 64, "%q", c)
	}
}

// A collection may turn out to be a key until its line ends, or it is too long for one.
func TestEventsOfOneLongLine(t *testing.T) {
	assert.Less(t, mostHeldBack(t, `{"a":[`+strings.Repeat(`{"b":1},`, 3000)+"]}"), 8000)
}
