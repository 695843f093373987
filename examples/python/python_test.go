package python_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/atoll-peg/atoll/examples/python"
	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/memo"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/testdata/pegtest"
)

func ExampleParse() {
	source := "def double(x):\n    return 2 * x  # twice\n\n"
	module, _ := python.Parse(source)
	if def, ok := module.Body[0].(*ast.FunctionDef); ok {
		fmt.Printf("%s %q\n", def.Name, source[def.Span().Start:def.Span().End])
	}
	// Output: double "def double(x):\n    return 2 * x"
}

func ExampleParseTolerant() {
	module, err := python.ParseTolerant("import os\nf() = 1\npass\n")
	fmt.Printf("%T %T %T\n%v\n", module.Body[0], module.Body[1], module.Body[2], err)
	// Output:
	// *ast.Import *ast.BadStmt *ast.Pass
	// 2:1: cannot assign to a function call
}

func ExampleDecode() {
	source, _ := python.Decode("old.py", []byte("# coding: latin-1\ncaf\xe9 = 1"))
	fmt.Println(source)
	// Output:
	// # coding: latin-1
	// café = 1
}

// pyast's test compares the tree of this file with CPython's.
func TestEveryFormInEveryMode(t *testing.T) {
	source, err := os.ReadFile("testdata/syntax.py")
	require.NoError(t, err)
	for _, lineBreak := range []string{"\n", "\r\n", "\r"} {
		module, err := pegtest.Run(t, python.Module, "\uFEFF"+strings.ReplaceAll(string(source), "\n", lineBreak))
		require.NoError(t, err)
		require.Len(t, module.Body, 29)
	}
}

func TestOrdinaryCodeDoesNotBacktrack(t *testing.T) {
	var stats memo.Stats
	_, err := python.Parse("def f(a, b=1):\n    for x in g(a, k=[b, {1: (2, 3)}]):\n        x.y[1:], z = f'{a}', not a < b\n", peg.WithStats(&stats))
	require.NoError(t, err)
	require.Zero(t, stats.Stores)
}

func TestErrors(t *testing.T) { pegtest.ErrorFile(t, python.Module, "testdata/errors.txt") }

func TestOneErrorForEachBrokenStatement(t *testing.T) {
	pegtest.ErrorFile(t, python.Tolerant(), "testdata/recovery.txt")
}

// outline writes a name for each statement that is one, "?" for a broken one, and bodies in brackets.
func outline(body []ast.Stmt) string {
	var parts []string
	for _, statement := range body {
		part := "?"
		switch s := statement.(type) {
		case *ast.ExprStmt:
			if name, ok := s.Value.(*ast.Name); ok {
				part = name.ID
			}
		case *ast.FunctionDef:
			part = "def" + outline(s.Body)
		case *ast.If:
			part = "if" + outline(s.Body) + outline(s.Orelse)
		}
		parts = append(parts, part)
	}
	return "[" + strings.Join(parts, " ") + "]"
}

func TestRecoveryKeepsTheOtherStatements(t *testing.T) {
	for source, want := range map[string]string{
		"a\ndef f():\n  b\n  1 2\n  c\nd":       "[a def[b ? c] d]",
		"a\nif 1 2:\n  x\nelse:\n  x\nb":        "[a ? b]",
		"f(\n1 2,\n')'\n)\na":                   "[? a]",
		"f(1,\ndef g():\n  a\nb":                "[? def[a] b]",
		"@x x\ndef f():\n  x\na":                "[? a]",
		"a; 1 2; b\nc":                          "[a ? b c]",
		"a\n  b\n  c\nd":                        "[a b c d]",
		"def f():\n     a\n    b\n    c\nd":     "[def[a b c] d]",
		"if x:\n    a\n else:\n    b\nc":        "[if[a][b] c]",
		"def f():\n\ta\n        b\n\tc\nd":      "[def[a b c] d]",
		"def f():\n  if x:\n  a\n  b\nc\n# d\n": "[def[? a b] c]",
	} {
		module, err := python.ParseTolerant(source)
		var errs peg.ErrorList
		require.ErrorAs(t, err, &errs, source)
		require.Len(t, errs, 1, source)
		require.Equal(t, want, outline(module.Body), source)
	}
}

func TestLimits(t *testing.T) {
	_, err := python.Parse(strings.Repeat("(", 1000) + strings.Repeat(")", 1000))
	require.NoError(t, err)
	_, err = python.ParseTolerant(strings.Repeat("f(a,\n", 100_000))
	require.ErrorIs(t, err, peg.ErrTooDeep)
	_, err = python.Parse(strings.Repeat("9", 4301))
	require.ErrorContains(t, err, "at most 4300 digits")
}

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"#!/bin/python\n# -*- coding: KOI8_R -*-\n\xd6": "ж",
		"\n# vim: fileencoding=cp1252\n\x80":            "€",
		"# coding=iso-8859-1-unix\n\x80":                "\u0080",
		"x\n# coding: latin-1\né":                       "é",
		"\n\n# coding: latin-1\né":                      "é",
		"\uFEFF# coding: utf-8\né":                      "é",
	} {
		source, err := python.Decode("", []byte(data))
		require.NoError(t, err, data)
		require.True(t, strings.HasSuffix(source, "\n"+want), "%q gave %q", data, source)
	}
	for data, want := range map[string]string{
		"# coding: klingon":       `1:11: unknown encoding "klingon"`,
		"# coding: ascii\n\xff":   `1:11: the file has bytes that are not valid in "ascii"`,
		"\uFEFF# coding: latin-1": `1:11: after a byte-order mark the encoding must be "utf-8", not "latin-1"`,
		"a\n\x00":                 `2:1: source code cannot have a NUL byte`,
	} {
		_, err := python.Decode("", []byte(data))
		require.EqualError(t, err, want)
	}
	_, err := python.Parse("'\xff'")
	require.ErrorContains(t, err, "not UTF-8")
}
