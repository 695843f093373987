// Package python parses Python 3.11 to a typed syntax tree, with no separate lexer.
//
// It accepts and rejects what CPython's ast.parse does. Like that function, it leaves to a compiler
// such faults as a return outside a function. It has none of CPython's limits on nesting, only
// [peg.DefaultMaxDepth].
//
// The grammar follows the chapters of the language reference: tokens.go and strings.go, then
// atoms.go, expressions.go and functions.go, then simple.go, compound.go and patterns.go.
package python

import (
	"sync"

	"github.com/atoll-peg/atoll/examples/python/ast"
	"github.com/atoll-peg/atoll/peg"
)

// Module is the grammar of a file, for use in other grammars and in tools.
var Module = strict().module()

var (
	strictGrammar   = sync.OnceValue(func() *peg.Grammar[*ast.Module] { return peg.MustCompile(Module) })
	tolerantGrammar = sync.OnceValue(func() *peg.Grammar[*ast.Module] { return peg.MustCompile(tolerant().module()) })
)

// Parse reads source text, as [Decode] gives it. It stops at the first error, a [*peg.Error].
func Parse(source string, options ...peg.Option) (*ast.Module, error) {
	return strictGrammar().Parse(source, options...)
}

// ParseTolerant is [Parse] with recovery. Each broken statement becomes an [ast.BadStmt], and costs
// one error of the [peg.ErrorList] that comes with the tree. So does a badly indented one, which is kept.
func ParseTolerant(source string, options ...peg.Option) (*ast.Module, error) {
	return tolerantGrammar().Parse(source, options...)
}
