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

	fileOf := func(declared declaration, guard func(declaration) declaration) declarations {
		clause := func(opener peg.Matcher, whole syntax) syntax {
			return seq(ahead(opener), guard(c.Value(whole, Declaration{})))
		}
		imports := many(alt(clause(keyword("import"), importClause), c.Label(semicolon, "")))
		aType := c.Or(declared, c.Value(semicolon, Declaration{}))
		return c.Or(
			c.Value(seq(imports, clause(moduleWord, seq(module, end)), end), []Declaration(nil)),
			c.Between(
				seq(maybe(clause(seq(annotations, keyword("package")), packageClause)), imports),
				c.Many(c.Right(c.Not(end), guard(c.Label(aType, "a type declaration")))),
				end),
		)
	}
	salvaged := component.Import[Declaration](unit, "class.salvaged")
	// Salvage goes by indentation, which Java does not bind, so it must never see a correct file.
	intact := fileOf(component.Import[Declaration](unit, "class.declaration"), func(item declaration) declaration { return item })
	broken := fileOf(salvaged, salvagedAtTop(salvaged, component.Import[none](unit, "class.modifiers")))
	file := c.Map(c.Or(intact, broken), func(types []Declaration) File { return File{outlined(types)} })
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
