package lsp_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
)

// letsAnd serves declarations such as "let a;", among the statements of a rule called _other.
func letsAnd(t *testing.T, rules string) *editor {
	return editorFor(t, `%skip _  file <- (let / _other)* EOF  let <- 'let' DECLARE(v, name) ';'
		name <- NAME(letter+)  letter <- [a-z]  _ <- ' '  `+rules)
}

func (f *file) renamed(piece, name string) string {
	return applied(f.text, f.rename(piece, name)[f.uri])
}

func (f *file) whyNot(piece, name string) string {
	return f.refusal("rename", f.at(piece), object{"newName": name})
}

func TestARenameKeepsTheShapeOfTheTree(t *testing.T) {
	e := letsAnd(t, `_other <- unknown / known  unknown <- !DECLARED(v, name) name ';'  known <- name ';'`)
	assert.Equal(t, `"long" cannot be this name: at 1:8, "a;" would no longer be one known`, e.open("let a; a; b;").whyNot("|a", "long"))
	assert.Equal(t, `"bb" cannot be this name: at 1:11, "bb;" would no longer be one unknown`, e.open("let a; c; bb;").whyNot("|a", "bb"))
	assert.Equal(t, "let long ; b;", e.open("let a ; b;").renamed("|a", "long"))

	e = letsAnd(t, `_other <- known / unknown  known <- &DECLARED(v, name) name ';'  unknown <- name ';'`)
	assert.Contains(t, e.open("let a; b;").whyNot("|a", "b"), " at 1:8")
}

func TestTheNodesInANameMayChange(t *testing.T) {
	e := editorFor(t, `%skip _  s <- ('let' DECLARE(v, _name) / '!' DECLARED(v, _name))*
		_name <- lower / upper  lower <- NAME([a-z]+)  upper <- NAME([A-Z]+)  _ <- ' '`)
	assert.Equal(t, "let BIG !BIG !BIG", e.open("let a !a !a").renamed("|a", "BIG"))
	e = editorFor(t, `s <- ('+' DECLARE(v, letter+) / '!' DECLARED(v, letter+))*  letter <- [a-z]`)
	assert.Equal(t, "+xyz!xyz", e.open("+a!a").renamed("|a", "xyz"))
}

func TestAPlaceWithSeveralUsesIsOneName(t *testing.T) {
	f := letsAnd(t, `_other <- 'export' DECLARE(w, DECLARED(v, name)) ';' / 'w' &DECLARED(w, name) DECLARED(w, name) ';'`).
		openAs("untitled:f", "let a; let b; export a; export b; w a;")
	for _, at := range []string{"let |a", "export |a", "w |a"} {
		assert.Equal(t, "let zz; let b; export zz; export b; w zz;", f.renamed(at, "zz"), at)
		assert.Equal(t, []string{"untitled:f 0:4-0:5", "untitled:f 0:21-0:22", "untitled:f 0:36-0:37"}, f.references(at), at)
	}
}

func TestARefusalHasItsPlace(t *testing.T) {
	f := letsAnd(t, `_other <- (DECLARED(v, name) / name) ';'`).open("let a; a; print; a;")
	assert.Equal(t, `"print" cannot be this name: it would capture the name at 1:11`, f.whyNot("|a", "print"))
	assert.Equal(t, `" z" cannot be this name: the text at 1:5 would be read differently`, f.whyNot("|a", " z"))
	assert.Contains(t, f.whyNot("|a", "1"), `"1" cannot be this name: at 1:5, got "1"`)
	assert.Contains(t, letsAnd(t, `_other <- DECLARED(v, name) ';'`).open("let a; b; a;").whyNot("|a", "b"), " at 1:8")
}

func TestARenameInAGrammarCapturesNothing(t *testing.T) {
	e, folder := notationEditor(t), t.TempDir()
	assert.Equal(t, `"c" cannot be this name: it would capture the name at untitled:new:1:8`, e.openAs("untitled:new", "a <- b c\nb <- 'b'").whyNot("|b <-", "c"))
	assert.Contains(t, e.openAs("untitled:new", "%import 'x.peg' as x\na <- x.r y.r").whyNot("|x.r", "y"), " at untitled:new:2:10")

	save(t, folder, "user.peg", "%import 'lib.peg' as lib\ns <- lib.c")
	lib := e.openAs(uriOf(filepath.Join(folder, "lib.peg")), "b <- 'b'")
	assert.Contains(t, lib.whyNot("|b <-", "c"), "capture the name at user.peg:2:10")
	assert.Equal(t, "s <- 'b'", lib.renamed("|b <-", "s"))
}
