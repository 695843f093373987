package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
)

func eventsOf(t *testing.T, input string) (string, error) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "in.yaml")
	require.NoError(t, os.WriteFile(file, []byte(input), 0o600))
	var out strings.Builder
	err := run(&out, file)
	return out.String(), err
}

func TestEveryKindOfEvent(t *testing.T) {
	events, err := eventsOf(t, `%TAG !s! tag:shop.test,2026:
--- !s!order &first
? [tea, pot: 1]
: &list
- 'it''s'
- "a\tb\\\e[0m\x9b"
- |
  kept
- >-
  folded
  here
- !!null
again: {*list , ! x: }
...
second
`)
	require.NoError(t, err)
	assert.Equal(t, `+STR
+DOC ---
+MAP &first <tag:shop.test,2026:order>
+SEQ []
=VAL :tea
+MAP {}
=VAL :pot
=VAL :1
-MAP
-SEQ
+SEQ &list
=VAL 'it's
=VAL "a\tb\\\e[0m\x9b
=VAL |kept\n
=VAL >folded here
=VAL <tag:yaml.org,2002:null> :
-SEQ
=VAL :again
+MAP {}
=ALI *list
=VAL :
=VAL <!> :x
=VAL :
-MAP
-MAP
-DOC ...
+DOC
=VAL :second
-DOC
-STR
`, events)
}

func TestAMistakeGivesNoEvents(t *testing.T) {
	events, err := eventsOf(t, "a: 1\nb: [\n")
	assert.ErrorAs(t, err, new(*peg.Error))
	assert.Empty(t, events)
}

func TestAMissingFileIsNoMistakeInYAML(t *testing.T) {
	assert.ErrorIs(t, run(new(strings.Builder), filepath.Join(t.TempDir(), "none.yaml")), fs.ErrNotExist)
}
