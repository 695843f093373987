package java

import (
	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/component"
)

// unitComponent is chapter 7 of the specification.
func unitComponent() *component.Component {
	unit := component.New("unit", lex)
	annotations := many(component.Import[none](unit, "class.annotation"))

	packageClause := rule("package", seq(annotations, keyword("package"), qualifiedName, semicolon))
	imported := seq(name, alt(seq(many1(dot, name), maybe(dot, sym("*"))), seq(dot, sym("*"))))
	importClause := rule("import", seq(keyword("import"), maybe(keyword("static")), imported, semicolon))
	moduleWord := seq(annotations, maybe(contextual("open")), contextual("module"))
	module := rule("module", seq(moduleWord, qualifiedName, braces(many(directive()))))
	end := seq(c.Label(maybe(c.Lit("\x1a")), ""), c.EOF())

	imports := many(alt(c.Recover(importClause, nil), c.Label(semicolon, "")))
	aType := c.Or(component.Import[Declaration](unit, "class.declaration"), c.Value(semicolon, Declaration{}))
	types := c.Or(
		c.Value(seq(imports, module, end), []Declaration(nil)),
		c.Between(seq(maybe(c.Recover(packageClause, nil)), imports), c.Many(c.Recover(c.Label(aType, "a type declaration"), nil)), end),
	)
	file := c.Map(types, func(types []Declaration) File { return File{outlined(types)} })
	component.Export(unit, "file", peg.Named("file", c.Right(fileStart, file)))
	return unit
}

func directive() syntax {
	names := list(qualifiedName)
	// In `requires transitive;` it is the name of a module.
	transitive := seq(contextual("transitive"), c.Not(c.Class(";.")))
	return rule("directive", seq(alt(
		seq(contextual("requires"), many(alt(transitive, keyword("static"))), qualifiedName),
		seq(oneOf(contextual, "exports opens"), qualifiedName, maybe(contextual("to"), names)),
		seq(contextual("uses"), qualifiedName),
		seq(contextual("provides"), qualifiedName, contextual("with"), names),
	), semicolon))
}
