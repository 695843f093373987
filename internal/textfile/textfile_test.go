package textfile

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFirstInvalidLine(t *testing.T) {
	_, found := FirstInvalidLine("é\n\uFFFD")
	assert.False(t, found)
	line, found := FirstInvalidLine("é\n\n\xe9\n\xe9")
	assert.True(t, found)
	assert.Equal(t, 3, line)
}

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"abé":                       "abé",
		"\xef\xbb\xbfabé":           "abé",
		"\xff\xfea\x00\xe9\x00":     "aé",
		"\xfe\xff\xd8\x3d\xde\x00":  "😀",
		"a\x00b\x00":                "ab",
		"\x00a\x00b":                "ab",
		"\xff\xfea\x00b":            "a\uFFFD",
		"one\x00two\x00three\x00\n": "one\x00two\x00three\x00\n",
	} {
		got, _ := Decode([]byte(data))
		assert.Equal(t, want, got, "%q", data)
	}
}
