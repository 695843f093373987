package python

import (
	"errors"
	"fmt"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/examples/python/ast"
)

// A target is read as an expression and then checked, so nothing is read twice and an error can
// say what stands there. These leave out comparisons, which would take the "in" of a for.
var (
	target     = c.MapErr(starredOr(bitwise), assignable)
	targetList = tupleOf(target)
	delTarget  = c.MapErr(starredOr(bitwise), func(e ast.Expr) (ast.Expr, error) { return e, checkTarget(e, "delete", false) })
)

func assignable(e ast.Expr) (ast.Expr, error) { return e, checkTarget(e, "assign to", true) }

func checkTarget(e ast.Expr, verb string, mayUnpack bool) error {
	var parts []ast.Expr
	switch e := e.(type) {
	case *ast.Name, *ast.Attribute, *ast.Subscript:
	case *ast.Tuple:
		parts = e.Elts
	case *ast.List:
		parts = e.Elts
	case *ast.Starred:
		if mayUnpack {
			return checkTarget(e.Value, verb, true)
		}
		return fmt.Errorf("cannot %s %s", verb, describe(e))
	default:
		return fmt.Errorf("cannot %s %s", verb, describe(e))
	}
	for _, part := range parts {
		if err := checkTarget(part, verb, mayUnpack); err != nil {
			return err
		}
	}
	return nil
}

// checkSingleTarget is for the statements that take no tuple or list.
func checkSingleTarget(e ast.Expr, statement string) error {
	switch e.(type) {
	case *ast.Name, *ast.Attribute, *ast.Subscript:
		return nil
	default:
		return errors.New(describe(e) + " cannot be the target of " + statement)
	}
}

func describe(e ast.Expr) string {
	switch e.(type) {
	case *ast.Constant, *ast.JoinedStr:
		return "a literal"
	case *ast.Call:
		return "a function call"
	case *ast.Tuple:
		return "a tuple"
	case *ast.List:
		return "a list"
	case *ast.Dict, *ast.Set:
		return "a dictionary or set"
	case *ast.Starred:
		return "a starred expression"
	case *ast.Compare:
		return "a comparison"
	case *ast.GeneratorExp, *ast.ListComp, *ast.SetComp, *ast.DictComp:
		return "a comprehension"
	default:
		return "an expression"
	}
}
