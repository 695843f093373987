package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTestCommand(t *testing.T) {
	inFolder(t, map[string]string{
		"g.peg":       "f <- x:(w / n)\nw <- [a-z]+\nn <- [0-9]+",
		"cases/a.txt": "===\na word\n===\nab\n---\nf\n  w \"xy\"\n\n===\nlater\n:skip\n===\n---\n",
		"data.txt":    "===\na number\n===\n1\n---\n{\"#rule\":\"f\",\"x\":\"1\"}\n",
		"bad.txt":     "===\na word\n===\nab\n",
	})
	const difference = ": a word\n  f\n-   w \"xy\"\n+   w \"ab\"\n\n"
	failed := runLine("test g.peg cases", "")
	assert.Equal(t, statusRejected, failed.status)
	assert.Contains(t, failed.stdout, "a.txt:2: failed"+difference)
	assert.Contains(t, failed.stdout, "a.txt:10: skipped: later\n0 passed, 1 failed, 1 skipped\n")
	assert.Contains(t, runLine("test --update g.peg cases", "").stdout, "updated"+difference)
	assert.Equal(t, outcome{stdout: "g.peg:1:13: no case matches option `n`\ng.peg:3:1: no case matches rule `n`\n1 passed\n"},
		runLine("test --cover --run word g.peg cases", ""))
	assert.Equal(t, outcome{stdout: "1 passed\n"}, runLine("test --format data g.peg data.txt", ""))

	for line, want := range map[string]string{
		"test g.peg bad.txt":       "bad.txt:2:1: the case has no line of",
		"test g.peg missing.txt":   "missing.txt",
		"test g.peg":               "usage: atoll test",
		"test g.peg -":             "cannot be standard input",
		"test --run ( g.peg cases": "missing closing )",
	} {
		refused := runLine(line, "")
		assert.Equal(t, statusTrouble, refused.status, line)
		assert.Contains(t, refused.stderr, want, line)
	}
}
