package guess

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestRecord(t *testing.T) {
	for sample, want := range map[string]string{
		"<d><my row><a>1</a></my row><my row><a>2</a></my row></d>": "my row true",
		"<r><st\xfcck n='1'/><st\xfcck n='2'/></r>":                 "stück true",
		"<feed><title>t</title><entry><id>1</id></entry></feed>":    "entry false",
		"no tags": " false",
	} {
		name, repeated := Record(sample)
		assert.Equal(t, want, fmt.Sprint(name, " ", repeated))
	}
}
