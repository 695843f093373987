package java

import (
	"iter"
	"slices"

	c "github.com/atoll-peg/atoll/combinators"
	"github.com/atoll-peg/atoll/peg"
)

// File is the outline of a compilation unit.
type File struct {
	Types []Declaration
}

// Declaration is a top-level type, or a type or method that is a member of one.
type Declaration struct {
	Kind     Kind
	Name     string
	Position peg.Position  // of the name
	Members  []Declaration // of a type: its methods and member types, in order
}

// Kind says what a [Declaration] declares.
type Kind string

// The kinds of declaration.
const (
	Class      Kind = "class"
	Interface  Kind = "interface"
	Enum       Kind = "enum"
	Record     Kind = "record"
	Annotation Kind = "annotation interface"
	Method     Kind = "method"
)

// These are parsed, but an outline leaves them out.
const (
	field       Kind = "field"
	constructor Kind = "constructor"
	initializer Kind = "initializer"
)

// Methods yields each method with its path, such as "Map.Entry.getKey".
func (f File) Methods() iter.Seq2[string, Declaration] {
	return func(yield func(string, Declaration) bool) { yieldMethods(nil, f.Types, yield) }
}

func yieldMethods(prefix []byte, declarations []Declaration, yield func(string, Declaration) bool) bool {
	for _, d := range declarations {
		path := append(prefix, d.Name...) //nolint:gocritic // siblings take turns with the space after the prefix
		if d.Kind == Method && !yield(string(path), d) || d.Kind != Method && !yieldMethods(append(path, '.'), d.Members, yield) {
			return false
		}
	}
	return true
}

// declaring matches the name in a declaration.
func declaring(kind Kind, name peg.Parser[string]) peg.Parser[Declaration] {
	return c.Seq2(c.Here(), name, func(at peg.Position, name string) Declaration {
		return Declaration{Kind: kind, Name: canonical(name), Position: at}
	})
}

func withMembers(d Declaration, members []Declaration) Declaration {
	d.Members = outlined(members)
	return d
}

// outlined returns the declarations that belong in an outline, which are those with a name.
func outlined(all []Declaration) []Declaration {
	nameless := func(d Declaration) bool { return d.Name == "" }
	if slices.ContainsFunc(all, nameless) {
		all = slices.DeleteFunc(slices.Clone(all), nameless)
	}
	if len(all) == 0 {
		return nil
	}
	return all
}
