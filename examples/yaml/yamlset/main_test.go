package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/atoll-peg/atoll/examples/yaml"
	_ "github.com/atoll-peg/atoll/testdata/pegtest/seeded"
)

func changed(text, written string) (string, error) {
	c, err := parseChange(written)
	if err != nil {
		return "", err
	}
	return c.apply("f.yml", text, 0)
}

func TestChanges(t *testing.T) {
	for _, each := range [][3]string{
		{"a: x  # why\n", "a=y z", "a: y z  # why\n"},
		{"a: 'x'\n", "a=it's", "a: 'it''s'\n"},
		{"go: 1.19\n", "go=1.20", "go: \"1.20\"\n"},
		{"a: x\n", "a=no", "a: \"no\"\n"},
		{"a: x\n", "a=b # c\nd: e", "a: \"b # c\\nd: e\"\n"},
		{"a: x\n", "a:=10", "a: 10\n"},
		{"a: &n !!int 1\nb: *n\n", "a=x", "a: &n x\nb: *n\n"},
		{"\"a.b\": x\r\n", `a\.b=z`, "\"a.b\": z\r\n"},
		{"a:\n    b: 1 # one\n# end\n", "a.c.d=x", "a:\n    b: 1 # one\n    c:\n      d: x\n# end\n"},
		{"a:  # why\nb: 1\n", "a.c=x", "a:  # why\n  c: x\nb: 1\n"},
		{"a: # why\n- 1\nb: 1\n", "a=x", "a: x # why\nb: 1\n"},
		{"a: {b: 1, c}\n", "a.c.d+=x", "a: {b: 1, c: {d: [x]}}\n"},
		{"a: |\n  text\nb: 1\n", "a=x", "a: x\nb: 1\n"},
		{"a: x\n", "a:=|\n  one\n  two\n", "a: |\n  one\n  two\n"},
		{"- a: 1\n- b\n", "1:=c: 1\nd: 2", "- a: 1\n- c: 1\n  d: 2\n"},
		{"# nothing\n", "a.b=x", "# nothing\na:\n  b: x\n"},
		{"a: !Ref q\n", "a=x", "a: !Ref x\n"},
		{"a: 1", "b:=|\n  x\n", "a: 1\nb: |\n  x\n"},
		{"---\n", "a=x", "---\na: x\n"},

		{"a: [ 'x' ]\n", "a+=y, z", "a: [ 'x', 'y, z' ]\n"},
		{"a: []\n", "a+=y]", "a: [\"y]\"]\n"},
		{"a:\n  - x # one\nb: 1", "a+=y", "a:\n  - x # one\n  - \"y\"\nb: 1"},
		{"a:\n- x\n", "a+:=name: n\nrun: |\n  make", "a:\n- x\n- name: n\n  run: |\n    make\n"},
		{"a:\n", "a+=x", "a:\n  - x\n"},

		{"a: x\n", "a.b=y", `f.yml:1:4: this is a scalar, so it has no key "b"`},
		{"a: {}\n", "a+=y", "f.yml:1:4: this is a mapping, so no item can be added to it"},
		{"a: &n {}\nb: *n\n", "b.c=y", `f.yml:2:4: this is an alias, so it has no key "c"`},
		{"<<: {a: [1]}\n", "a+=y", `f.yml:1:1: a new key "a" would hide all of one that << may bring in`},
		{"- x\n", "1=y", `f.yml:1:1: this sequence has no item "1": there are 1, counted from 0`},
		{"a: 1\n'a': 2\n", "a=y", `f.yml:2:1: the key "a" is given twice`},
		{"a: |+\n  x\n\n", "b=y", "f.yml:1:4: a line after this block scalar could change the line breaks at its end"},
		{"a: |\n  x", "b=y", "f.yml:1:4: a line after this block scalar would add a line break to its value; end the file with one first"},
		{"a.b/c: 1\n", "a.b/c=2", `f.yml:1:1: if this key is meant, write its dots as \.`},
		{"a: [x]\n", "a.0:=p, q", `f.yml:1:5: "p, q" would not be one item of the list`},
		{"a: [x]\n", "a+:=b: 1", "f.yml:1:4: this is in brackets, so the value must be too: {a: 1} or [1]"},
		{"a: x\n", "a..b=y", `the path "a..b" has an empty key`},
		{"a: x\n", "a", `got "a", want PATH=TEXT, PATH+=TEXT, PATH:=YAML or PATH+:=YAML, in UTF-8`},
	} {
		got, err := changed(each[0], each[1])
		if err != nil {
			got = err.Error()
		}
		assert.Equal(t, each[2], got, "%q in %q", each[1], each[0])
	}
}

func TestAnyStringStaysItself(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOfN(rapid.RuneFrom([]rune("aZ_1./:,-#'\"\\[]{}&*!|> \t\n\x00\u0085\u2028\uFEFFé")), 0, 5, -1).Draw(t, "text")
		output, err := changed(rapid.SampledFrom([]string{"- a # c\n", "['a']", "[a]", "-\n"}).Draw(t, "file"), "0="+text)
		require.NoError(t, err)
		stream, err := yaml.Parse(output)
		require.NoError(t, err)
		var scalars []string
		yaml.Inspect(stream, func(node yaml.Node) bool {
			if scalar, ok := node.(yaml.Scalar); ok {
				scalars = append(scalars, scalar.Value())
			}
			return true
		})
		require.Equal(t, []string{text}, scalars, output)
	})
}

func TestFiles(t *testing.T) {
	file := filepath.Join(t.TempDir(), "f.yml")
	require.NoError(t, os.WriteFile(file, []byte("a: 1\n---\na: 1\n"), 0o640))
	require.NoError(t, run(nil, file, 1, []string{"b+=x", "b+=z"}, true))
	require.Error(t, run(nil, file, 0, []string{"a=x", "a.b=z"}, true))
	var printed strings.Builder
	require.NoError(t, run(&printed, file, 0, []string{"a:=2"}, false))
	assert.Equal(t, "a: 2\n---\na: 1\nb:\n  - x\n  - z\n", printed.String())
	if info, err := os.Stat(file); assert.NoError(t, err) && runtime.GOOS != "windows" {
		assert.Zero(t, info.Mode().Perm()&0o007)
		assert.NotZero(t, info.Mode().Perm()&0o040)
	}
}
