package grammartest

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// summary returns "name|input|result" for each case.
func summary(t *testing.T, text string) (all []string) {
	t.Helper()
	cases, mistake := readCases("t.txt", text, attributes{})
	require.Nil(t, mistake)
	for _, c := range cases {
		all = append(all, c.name+"|"+c.input+"|"+strings.Join(c.want, "\n"))
	}
	return all
}

func TestLayouts(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want []string
	}{
		"no final line break":       {"===\na\n===\nx\n---\nr", []string{"a|x|r"}},
		"blank lines are input":     {"\n======\na\n====\n\nx\n\n-----\n\nr\n  s  \n\n===\nb\n===\ny\n---\n", []string{"a|\nx\n|r\n  s", "b|y|"}},
		"empty inputs":              {"===\na\n===\n---\nr\n===\nb\n===\n\n---\nr\n", []string{"a||r", "b||r"}},
		"CRLF":                      {"===\r\na\r\n===\r\nx\r\ny\r\n---\r\nr\r\n  s\r\n", []string{"a|x\r\ny|r\n  s"}},
		"dashes in the input":       {"===\na\n===\n---\nx\n--- y\n-----\n---\nr\n", []string{"a|---\nx\n--- y\n-----|r"}},
		"an underlined heading":     {"===\na\n===\nx\n===\ny\n---\nr\n===\nb\n===\n---\n", []string{"a|x\n===\ny|r", "b||"}},
		"a heading in a later case": {"=====\na\n=====\n---\n=====\nb\n=====\nx\n===\n---\n", []string{"a||", "b|x\n===|"}},
		"a shorter header":          {"=====\na\n=====\n===\nx\n===\n---\nr\n", []string{"a|===\nx\n===|r"}},
		"a suffix":                  {"===|\na\n===|\n---\n===\nx\n===\n---|\nr\n===|\nb\n===|\n---|\n", []string{"a|---\n===\nx\n===|r", "b||"}},
		"blanks after rules":        {"=== \na\n===\t\nx\n--- \nr\n", []string{"a|x|r"}},
		"a name of several lines":   {"===\n== a\nb\n\n:skip\n===\nx\n---\n", []string{"== a b|x|"}},
		"a name like a symbol":      {"===\n:a\n===\nx\n---\n", []string{":a|x|"}},
		"comments":                  {"# of\n; all\n===\na\n===\n; x\n---\n; one\nr\n  ; two\n  s\n", []string{"a|; x|r\n  s"}},
		"a quoted input":            {"===\na\n:quoted\n===\n\n\"x\\r\"\n  `\\`\n\"\\xff\"\n---\n", []string{"a|x\r\\\xff|"}},
		"a byte-order mark":         {"===\na\n===\n\uFEFFx\n---\n", []string{"a|x|"}},
	} {
		t.Run(name, func(t *testing.T) { assert.Equal(t, test.want, summary(t, test.text)) })
	}
}

func TestMalformedFiles(t *testing.T) {
	const good = "===\na\n===\nx\n---\nr\n"
	for text, want := range map[string]string{
		"":                            "t.txt:1:1: the file has no cases",
		"; nothing\n":                 "t.txt:1:1: the file has no cases",
		"\nx\n" + good:                "t.txt:2:1: want a case here",
		"===\n===\nx\n---\n":          "t.txt:1:1: want a case here",
		"===|\na\n===\nx\n---|\n":     `t.txt:1:1: want a case here, which starts with its name between two lines of "===|"`,
		"===\na\n===\nx\n--\nr\n":     `t.txt:2:1: the case has no line of "---" after its input`,
		"===\nb\n===\nx\n" + good:     `t.txt:2:1: the case has no line of "---" before the header on line 5`,
		good + "===\nb\n==\ny\n---\n": "t.txt:7:1: this rule is no part of a header",
		good + "==\nb\n===\ny\n---\n": "t.txt:9:1: this rule is no part of a header",
		good + "====\nb\n":            "t.txt:7:1: this rule is no part of a header",
		good + "<<<<<<< a\nr\n=======\ns\n>>>>>>> b\n" + good: "t.txt:7:1: the file has a conflict",
		good + "=======\ns\n" + good:                          "t.txt:7:1: this rule is no part of a header",
		good + "===\ns\n\n" + good:                            "t.txt:7:1: this rule is no part of a header",
		"===\na :error\n===\n---\n":                           "t.txt:2:1: the name ends with the attribute :error",
		"===\na\n:platform(Linux)\n===\n---\n":                `t.txt:3:1: got the platform "Linux"`,
		"===\na\n:skp\n===\n---\n":                            `t.txt:3:1: got the attribute ":skp", want :skip, :error`,
		"===\na\n:quoted\n===\nx\n---\n":                      "t.txt:5:1: under :quoted, want a string",
	} {
		_, mistake := readCases("t.txt", text, attributes{})
		if assert.NotNil(t, mistake, text) {
			assert.ErrorContains(t, mistake, want, text)
		}
	}
}
