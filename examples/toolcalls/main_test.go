package main

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/lint"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func grammarOf(t *testing.T, format string) *peg.Grammar[struct{}] {
	t.Helper()
	grammar, err := load(format)
	require.NoError(t, err)
	return grammar
}

func qwenCall(name, key, value string) string {
	return "<tool_call>\n<function=" + name + ">\n<parameter=" + key + ">\n" + value + "\n</parameter>\n</function>\n</tool_call>"
}

func hermesCall(name, arguments string) string {
	return "<tool_call>\n{\"name\": \"" + name + "\", \"arguments\": " + arguments + "}\n</tool_call>"
}

func glmCall(name, key, value string) string {
	return "<tool_call>" + name + "\n<arg_key>" + key + "</arg_key>\n<arg_value>" + value + "</arg_value>\n</tool_call>"
}

// Most of these are kinds of reply on which the parsers of model servers have been reported to fail.
func TestReplies(t *testing.T) {
	cases := []struct{ name, format, reply, want, err string }{
		{name: "thinking, prose and a call", format: "qwen", reply: "<think>Rain?</think>I will look.\n" + qwenCall("weather", "city", "Zürich"),
			want: "[thinking: Rain?]I will look.\n[call weather]\n  city = Zürich\n"},
		{name: "what looks like XML in a value", format: "qwen", reply: qwenCall("sh", "line", "a<b=c>d && e &amp; <br>"),
			want: "[call sh]\n  line = a<b=c>d && e &amp; <br>\n"},
		{name: "the closer in a value", format: "qwen", reply: qwenCall("write", "text", "<parameter>1</parameter> and </function> too"),
			want: "[call write]\n  text = <parameter>1</parameter> and </function> too\n"},
		{name: "a value keeps its own blanks", format: "qwen", reply: qwenCall("write", "text", "\n  x\n"), want: "[call write]\n  text = \n  x\n\n"},
		{name: "no opening tool_call", format: "qwen", reply: "<function=ls>\n</function>\n</tool_call>Done.", want: "[call ls]\nDone."},
		{name: "a value that is not closed", format: "qwen", reply: "<tool_call>\n<function=ls>\n<parameter=dir>\n/tmp\n</function>\n</tool_call>",
			want: "[call ls]\n  dir = /tmp\n"},
		{name: "nor before the next", format: "qwen", reply: "<function=f>\n<parameter=a>\n1\n<parameter=b>\n2\n</parameter>\n</function>", want: "[call f]\n  a = 1\n  b = 2\n"},
		{name: "a value that is closed twice", format: "qwen", reply: qwenCall("f", "a", "1\n</parameter>"), want: "[call f]\n  a = 1\n"},
		{name: "a function that is not closed", format: "qwen", reply: strings.Replace(qwenCall("f", "a", "1"), "</function>\n", "", 1) + qwenCall("g", "b", "2"),
			want: "[call f]\n  a = 1\n[broken: </tool_call>][call g]\n  b = 2\n", err: `or "</function>"`},
		{name: "a closer with no value", format: "qwen", reply: "<function=f>\n</parameter>\n</function>\n</tool_call>", want: "[call f]\n[broken: </parameter>\n]", err: `2:1: got`},
		{name: "CRLF", format: "qwen", reply: strings.ReplaceAll(qwenCall("f", "a", "1"), "\n", "\r\n"), want: "[call f]\n  a = 1\n"},
		{name: "the tag in inline code", format: "qwen", reply: "Use `<function=f>` for that.", want: "Use `<function=f>` for that."},
		{name: "a call that is only thought of", format: "qwen", reply: "<think><function=rm></function></think>No.", want: "[thinking: <function=rm></function>]No."},
		{name: "the tag in a sentence", format: "qwen", reply: "Write <tool_call> first.", want: "Write <tool_call> first."},
		{name: "the token limit in a value", format: "qwen", reply: "<tool_call>\n<function=write>\n<parameter=text>\nhalf",
			want: "[call write]\n  text = half\n[broken: ]", err: `4:5: got end of input, want`},
		{name: "a broken call between good ones", format: "qwen", reply: qwenCall("a", "k", "1") + "<function=b>oops</function>" + qwenCall("c", "k", "3"),
			want: "[call a]\n  k = 1\n[call b]\n[broken: oops][call c]\n  k = 3\n", err: `got "oops"`},
		{name: "an escape for the terminal", format: "qwen", reply: "\x1b[2J", want: "\uFFFD[2J"},

		{name: "two calls", format: "hermes", reply: hermesCall("a", `{}`) + "\n" + hermesCall("b", `{"n": [1, -2.5e3, null], "s": "x"}`),
			want: "[call a]\n  {}\n\n[call b]\n  {\"n\": [1, -2.5e3, null], \"s\": \"x\"}\n"},
		{name: "the closer in a string", format: "hermes", reply: hermesCall("write", `{"text": "a \"</tool_call>\" b\\"}`),
			want: "[call write]\n  " + `{"text": "a \"</tool_call>\" b\\"}` + "\n"},
		{name: "an open brace in a string", format: "hermes", reply: hermesCall("sh", `{"line": "mkdir a/{b,c"}`), want: "[call sh]\n  {\"line\": \"mkdir a/{b,c\"}\n"},
		{name: "the name last", format: "hermes", reply: `<tool_call>{"id": 7, "arguments": {"name": "x"}, "name": "f"}</tool_call>`, want: "  {\"name\": \"x\"}\n[call f]\n"},
		{name: "a missing brace", format: "hermes", reply: "<tool_call>{\"name\": \"a\", \"arguments\": {\"k\": 1}</tool_call>Next." + hermesCall("b", "{}"),
			want: "[call a]\n  {\"k\": 1}\n[broken: ]Next.[call b]\n  {}\n", err: `want "," or "}"`},

		{name: "lines between the tags", format: "glm", reply: "<think>Hm.</think>\n" + glmCall("find", "what", "a < b"), want: "[thinking: Hm.]\n[call find]\n  what = a < b\n"},
		{name: "all on one line", format: "glm", reply: "<tool_call>f<arg_key>a</arg_key><arg_value>1</arg_value><arg_key>b</arg_key><arg_value></arg_value></tool_call>",
			want: "[call f]\n  a = 1\n  b = \n"},
		{name: "no arguments", format: "glm", reply: "<tool_call>mcp__mail-box__list</tool_call>", want: "[call mcp__mail-box__list]\n"},
		{name: "the closers in a value", format: "glm", reply: glmCall("write", "text", "</arg_value> or </tool_call>."), want: "[call write]\n  text = </arg_value> or </tool_call>.\n"},
		{name: "a value that is not closed", format: "glm", reply: "<tool_call>f<arg_key>a</arg_key><arg_value>1<arg_key>b</arg_key><arg_value>2</arg_value></tool_call>",
			want: "[call f]\n  a = 1<arg_key>b</arg_key>[broken: <arg_value>2]\n", err: `want "</arg_value>"`},
		{name: "a blank for arg_key", format: "glm", reply: "<tool_call>sh line</arg_key></tool_call>", want: "[call sh]\n[broken: line</arg_key>]", err: `got "line"`},
		{name: "no opening arg_key", format: "glm", reply: "<tool_call>shline</arg_key><arg_value>ls</arg_value></tool_call>" + glmCall("b", "k", "2"),
			want: "[call shline]\n[broken: </arg_key><arg_value>ls</arg_value>][call b]\n  k = 2\n", err: `want "<arg_key>" or "</tool_call>"`},
	}
	for _, each := range cases {
		t.Run(each.format+": "+each.name, func(t *testing.T) {
			for _, reply := range []io.Reader{strings.NewReader(each.reply), iotest.OneByteReader(strings.NewReader(each.reply))} {
				var out strings.Builder
				err := show(&out, grammarOf(t, each.format), reply)
				assert.Equal(t, each.want, out.String())
				if each.err == "" {
					assert.NoError(t, err)
				} else {
					assert.ErrorContains(t, err, each.err)
				}
			}
		})
	}
}

var calls = map[string]string{"qwen": qwenCall("f", "k", "v"), "hermes": hermesCall("f", `{"k": "v"}`), "glm": glmCall("f", "k", "v")}

func TestACallInAFenceIsProse(t *testing.T) {
	for format, call := range calls {
		for _, prose := range []string{"Like this:\n```xml\n" + call + "\n```\n", "````\n```\n" + call + "\n```\n````\n", "  ~~~\n" + call + "\n  ~~~\n", "```ls``` or ``` is code.\n"} {
			var out strings.Builder
			require.NoError(t, show(&out, grammarOf(t, format), strings.NewReader(prose+call)))
			assert.Equal(t, prose, strings.Split(out.String(), "[call f]")[0], format)
			assert.Equal(t, 1, strings.Count(out.String(), "[call f]"), format)
		}
	}
}

func TestTextComesAsItArrives(t *testing.T) {
	for format, call := range calls {
		inValue := call[:strings.LastIndex(strings.TrimSuffix(call, "</arg_value>\n</tool_call>"), "v")+1]
		for _, prefix := range []string{"<think>so far", "Some prose", "Code:\n```go\nfunc", "Hi.\n" + inValue + " and more"} {
			assert.Equal(t, prefix, pegtest.TextOf(pegtest.EventsSoFar(t, grammarOf(t, format), prefix)), format)
		}
		assert.NoError(t, lint.CheckEvents(grammarOf(t, format)), format)
		assert.NoError(t, lint.Check(grammarOf(t, format)), format)
	}
}
