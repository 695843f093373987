// Package python parses Python 3.11 to a typed syntax tree, with no separate lexer.
//
// It accepts and rejects what CPython's ast.parse does. Like that function, it leaves to a compiler
// such faults as a return outside a function. Its limit on nesting is looser than CPython's:
// about 1,500 brackets, or 6,000 elif clauses in one statement.
//
// The grammar follows the chapters of the language reference: tokens.go, strings.go and fstrings.go;
// atoms.go, expressions.go, functions.go and targets.go; simple.go, compound.go and patterns.go.
package python

import (
	"sync"

	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

// Module is the grammar of a file, for use in other grammars and in tools.
var Module = strict().module()

// depthLimit is in rule calls. It keeps a file of nothing but unclosed brackets quick to explain.
var depthLimit = peg.WithMaxDepth(6000)

var (
	strictGrammar   = sync.OnceValue(func() *peg.Grammar[*ast.Module] { return peg.MustCompile(Module, depthLimit) })
	tolerantGrammar = sync.OnceValue(func() *peg.Grammar[*ast.Module] { return peg.MustCompile(tolerant().module(), depthLimit) })
)

// Parse reads source text, as [Decode] gives it. It stops at the first error, a [*peg.Error].
func Parse(source string, options ...peg.Option) (*ast.Module, error) {
	return strictGrammar().Parse(source, options...)
}

// ParseTolerant is [Parse] with recovery. Each broken statement becomes an [ast.BadStmt], and costs
// one error of the [peg.ErrorList] that comes with the tree. A broken header takes its whole compound
// statement with it. A badly indented statement costs one error too, but is kept.
func ParseTolerant(source string, options ...peg.Option) (*ast.Module, error) {
	return tolerantGrammar().Parse(source, options...)
}
