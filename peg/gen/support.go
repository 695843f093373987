package gen

import (
	"embed"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/atoll-peg/atoll/internal/comments"
	"github.com/atoll-peg/atoll/internal/literal"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
)

// prefix starts every name that a generated file declares for itself, since its package has other files too.
const prefix = "atoll"

//go:embed internal/support/*.go
var supportFiles embed.FS

// declaration is a part of package support that a generated file has if it uses one of its names.
type declaration struct {
	names    []string // a method or a field has a dot before its name
	receiver string   // of a method
	isField  bool     // of the struct progress
	source   string
	uses     []string
}

// supportCode is package support, taken apart.
type supportCode struct {
	declarations []declaration
	globals      map[string]bool // the names at the level of the package, with those of placeholders.go and of imports
	members      gotypes.Namespace
	imports      map[string]bool
}

var support = sync.OnceValue(func() *supportCode {
	s := &supportCode{globals: map[string]bool{"embedded": true}, members: gotypes.Namespace{}, imports: map[string]bool{}}
	names, _ := fs.Glob(supportFiles, "internal/support/*.go") // The pattern is well-formed.
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		text, _ := supportFiles.ReadFile(name) // It has just been listed.
		s.add(string(text), path.Base(name) == "placeholders.go")
	}
	s.add(comments.Source, false)
	s.add(literal.Source, false)
	return s
})

// add takes the declarations of a file. Of placeholders it takes only the names.
func (s *supportCode) add(source string, arePlaceholders bool) {
	for _, d := range s.declarationsIn(strings.ReplaceAll(source, "\r\n", "\n")) {
		for _, declared := range d.names {
			if member, isMember := strings.CutPrefix(declared, "."); isMember {
				s.members[member] = 1
			} else {
				s.globals[declared] = true
			}
		}
		if !arePlaceholders {
			d.uses = namesIn(d.source)
			s.declarations = append(s.declarations, d)
		}
	}
}

// declarationsIn also notes the imports.
func (s *supportCode) declarationsIn(source string) (all []declaration) {
	file, err := parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		panic(err) // The package compiles.
	}
	textOf := func(doc *ast.CommentGroup, first, last ast.Node) string {
		if doc != nil {
			first = doc
		}
		return source[first.Pos()-1 : last.End()-1]
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			d := declaration{names: []string{decl.Name.Name}, source: textOf(decl.Doc, decl, decl)}
			if decl.Recv != nil {
				d.names[0], d.receiver = "."+decl.Name.Name, strings.TrimPrefix(textOf(nil, decl.Recv.List[0].Type, decl.Recv.List[0].Type), "*")
			}
			all = append(all, d)
		case *ast.GenDecl:
			d := declaration{source: textOf(decl.Doc, decl, decl)}
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.ImportSpec:
					imported := strings.Trim(spec.Path.Value, `"`)
					s.imports[imported], s.globals[path.Base(imported)] = true, true
				case *ast.ValueSpec:
					for _, name := range spec.Names {
						d.names = append(d.names, name.Name)
					}
				case *ast.TypeSpec:
					d.names = append(d.names, spec.Name.Name)
					if fields, isStruct := spec.Type.(*ast.StructType); isStruct && spec.Name.Name == "progress" {
						d.source = textOf(decl.Doc, decl, spec.Name) + " struct {\n" + fieldsGoHere + "}"
						for _, field := range fields.Fields.List {
							own := declaration{isField: true, source: textOf(nil, field, field)}
							for _, name := range field.Names {
								own.names = append(own.names, "."+name.Name)
							}
							all = append(all, own)
						}
					}
				}
			}
			if len(d.names) > 0 {
				all = append(all, d)
			}
		}
	}
	return all
}

const fieldsGoHere = "/* fields */"

// eachToken yields the offset, the kind and the text of each name and comment, and whether a dot is before it.
func eachToken(source string, visit func(offset int, kind token.Token, text string, afterDot bool)) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", 1, len(source))
	s.Init(file, []byte(source), nil, scanner.ScanComments)
	for before := token.ILLEGAL; before != token.EOF; {
		pos, kind, text := s.Scan()
		if kind == token.IDENT || kind == token.COMMENT {
			visit(file.Offset(pos), kind, text, before == token.PERIOD)
		}
		before = kind
	}
}

// namesIn returns the names that some code uses, each once, and with its dot if it has one.
func namesIn(source string) (names []string) {
	seen := map[string]bool{}
	eachToken(source, func(_ int, kind token.Token, name string, afterDot bool) {
		if afterDot {
			name = "." + name
		}
		if kind == token.IDENT && !seen[name] {
			seen[name], names = true, append(names, name)
		}
	})
	return names
}

// usedBy returns the declarations that some code needs, and all the names that are then used.
func (s *supportCode) usedBy(source string) (declarations string, used map[string]bool) {
	used = map[string]bool{".Error": true, ".Unwrap": true} // Interfaces call these.
	isNeeded := make([]bool, len(s.declarations))
	for more := namesIn(source); len(more) > 0; {
		for _, name := range more {
			used[name] = true
		}
		more = nil
		for i, d := range s.declarations {
			isUsed := len(d.names) == 0 || slices.ContainsFunc(d.names, func(name string) bool { return used[name] })
			if !isNeeded[i] && isUsed && (d.receiver == "" || used[d.receiver]) {
				isNeeded[i], more = true, append(more, d.uses...)
			}
		}
	}
	var all, fields strings.Builder
	for i, d := range s.declarations {
		if isNeeded[i] && d.isField {
			fields.WriteString(d.source + "\n")
		} else if isNeeded[i] {
			all.WriteString(d.source + "\n\n")
		}
	}
	return strings.Replace(all.String(), fieldsGoHere, fields.String(), 1), used
}

// renamed gives the names of the package their prefix, or else the name that they are exported as.
func (s *supportCode) renamed(source string, exported map[string]string) string {
	var b strings.Builder
	copied := 0
	eachToken(source, func(offset int, kind token.Token, name string, _ bool) {
		if kind == token.COMMENT { // One that documents a name starts with that.
			name, _, _ = strings.Cut(strings.TrimPrefix(name, "// "), " ")
			offset += len("// ")
		}
		if s.globals[name] {
			b.WriteString(source[copied:offset])
			if exported[name] != "" {
				b.WriteString(exported[name])
			} else {
				b.WriteString(prefix + strings.ToUpper(name[:1]) + name[1:])
			}
			copied = offset + len(name)
		}
	})
	return b.String() + source[copied:]
}
