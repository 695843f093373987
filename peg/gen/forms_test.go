package gen_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTypesOfLeaves(t *testing.T) {
	for grammar, want := range map[string]string{
		"s <- a:INT(.) b:FLOAT(.) c:UNQUOTE(.) d:FLAG(.)": "A int64 B float64 C string D bool }",
		"s <- a:INT(.)? b:n* n <- FLOAT(.)":               "A int64 B []float64 }",
		"s <- a:(INT(.) / REJECT(., 'no'))":               "A int64 }",
		"s <- a:(UNQUOTE(.) / .)":                         "A string }",
		"s <- INT(.) / FLOAT(.) / FLAG(.)":                "// S is one of Int, Float, Bool.",
		"s <- INT(.) / int int <- x:.":                    "type PlainInt int64",
		"s <- a:port port <- INT(.)?":                     "type Port interface",
		"%skip _s s <- a:t b:TIGHT(t) t <- x:'t' _s <- .": "A *T B *T }",
	} {
		source, err := generate(t, grammar)
		require.NoError(t, err, grammar)
		assert.Contains(t, source, want, grammar)
	}
}
