package main

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const labelledGrammar = "%skip _blank\ncall <- name:word '(' args:some(word)? ')'\nsome(x) <- x ++ ','\nword <- <[a-z]+>\n_blank <- [ \\n]"

func TestCommandsOnALabelledGrammar(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": labelledGrammar})
	assert.Equal(t, outcome{stdout: `{"#rule":"call","name":"f","args":["a","b"]}` + "\n"}, runLine("parse --format data g.peg", " f(a, b)\n"))
	assert.Equal(t, outcome{stdout: "<stdin>:1:4: f( )\n"}, runLine("find g.peg", "1  f( )  2"))
	assert.Equal(t, outcome{}, runLine("check g.peg", ""))
	assert.Contains(t, runLine("trace --rule some g.peg", "f(a)").stdout, `some matched "a"`)
	assert.Contains(t, runLine("parse --start some g.peg", "a").stderr, `rule "some" of g.peg has parameters`)

	rejected := runLine("parse --format data g.peg", "f(")
	assert.Equal(t, statusRejected, rejected.status)
	assert.Empty(t, rejected.stdout)
}

func TestGen(t *testing.T) {
	inFolder(t, map[string]string{"g.peg": labelledGrammar, "bad.peg": "s <- t"})
	t.Setenv("GOPACKAGE", "")
	assert.Contains(t, runLine("gen g.peg", "").stderr, "--package")
	printed := runLine("gen --package calls g.peg", "").stdout
	assert.Contains(t, printed, "package calls\n")

	t.Setenv("GOPACKAGE", "calls")
	assert.Equal(t, outcome{}, runLine("gen -o g.go g.peg", ""))
	assert.Equal(t, statusTrouble, runLine("gen -o g.go bad.peg", "").status)
	assert.Contains(t, runLine("gen -o g.peg g.peg", "").stderr, "would replace the grammar")
	written, err := os.ReadFile("g.go")
	require.NoError(t, err)
	assert.Equal(t, printed, string(written))
}
