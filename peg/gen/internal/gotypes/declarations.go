package gotypes

import (
	"fmt"
	"slices"
	"strings"
)

// Unnamed is how Go writes a choice that no field or list has, and which so has no interface.
const Unnamed = "any"

// InGo returns a type as Go writes it.
func (t *Types) InGo(typ Type) string {
	switch {
	case typ.IsChoice():
		if named := t.byKey[typ.Key()]; named != nil {
			return named.name
		}
		return Unnamed
	case len(typ.Variants) == 0: // A rule that is only itself has none.
		return "string"
	case typ.Variants[0].IsPlaced:
		return typ.Variants[0].Name
	case typ.Variants[0].Basic != "":
		return typ.Variants[0].Basic
	case typ.Variants[0].List == nil || t.holdsItself(typ.Variants[0]):
		return t.InChoice(typ.Variants[0])
	default:
		return t.sliceType(typ.Variants[0])
	}
}

// InChoice returns the type that a variant has inside an interface.
func (t *Types) InChoice(v *Variant) string {
	switch {
	case v.Rule != nil:
		return "*" + v.Name
	case v.Name == "":
		return t.InGo(Only(v))
	default:
		return v.Name
	}
}

func (t *Types) sliceType(list *Variant) string { return "[]" + t.InGo(t.OfItems(list.List)) }

// Surroundings is what the declarations take from the rest of a file.
type Surroundings struct {
	Span       string                // the type of a struct's Span
	Node       string                // an interface that all the structs implement, if there is one
	MoreFields func(*Variant) string // the end of a struct
}

// Declarations returns the types as Go source.
func (t *Types) Declarations(in Surroundings) string {
	var b strings.Builder
	for _, v := range t.Variants {
		if v.Rule != nil {
			t.declareStruct(&b, v, in.Span, in.MoreFields(v))
		}
	}
	for _, v := range t.Variants {
		switch {
		case v.Name == "" || v.Rule != nil:
		case v.IsPlaced:
			fmt.Fprintf(&b, "// %s is a value and the place that it was read from. Null is the zero value.\ntype %[1]s struct {\nSpan %s\nValue %s\n}\n\n", v.Name, in.Span, v.Basic)
		case v == t.Text:
			fmt.Fprintf(&b, "// %s is matched text, as one of several kinds of value.\ntype %[1]s string\n\n", v.Name)
		case v.Basic != "":
			fmt.Fprintf(&b, "// %s is a %s, as one of several kinds of value.\ntype %[1]s %[3]s\n\n", v.Name, t.kindOf(v), v.Basic)
		default:
			fmt.Fprintf(&b, "// %s is a list.\ntype %[1]s %s\n\n", v.Name, t.sliceType(v))
		}
	}
	having := map[*Variant][]*choice{}
	for _, one := range t.choices {
		for _, v := range one.Variants {
			having[v] = append(having[v], one)
		}
	}
	for _, one := range t.choices {
		rarest := slices.MinFunc(one.Variants, func(a, b *Variant) int { return len(having[a]) - len(having[b]) })
		t.declareChoice(&b, one, having[rarest], in.Node)
	}
	return b.String()
}

func (t *Types) kindOf(basic *Variant) string {
	if basic == t.Bool {
		return "flag"
	}
	return "number"
}

func (t *Types) declareStruct(b *strings.Builder, s *Variant, span, moreFields string) {
	what := "a match of the rule"
	if s.Applies {
		what = "an application of an operator of the rule"
	}
	fmt.Fprintf(b, "// %s is %s %s.\ntype %[1]s struct {\nSpan %[4]s\n", s.Name, what, s.Rule.Name, span)
	for _, f := range s.Fields {
		typ := t.InGo(f.Of)
		if f.IsList {
			typ = "[]" + typ
		}
		fmt.Fprintf(b, "%s %s\n", f.Name, typ)
	}
	b.WriteString(moreFields + "}\n\n")
}

// declareChoice gives an interface the methods of the others that include it, so that it can be assigned to them.
func (t *Types) declareChoice(b *strings.Builder, one *choice, others []*choice, node string) {
	var members []string
	for _, v := range one.Variants {
		members = append(members, t.InChoice(v))
	}
	fmt.Fprintf(b, "// %s is one of %s.\ntype %[1]s interface {\nis%[1]s()\n", one.name, strings.Join(members, ", "))
	if node != "" && !slices.ContainsFunc(one.Variants, func(v *Variant) bool { return v.Rule == nil }) {
		b.WriteString(node + "\n")
	}
	for _, other := range others {
		if other != one && other.Includes(one.Type) {
			fmt.Fprintf(b, "is%s()\n", other.name)
		}
	}
	b.WriteString("}\n\n")
	for _, alias := range one.aliases {
		fmt.Fprintf(b, "// %s has the same values as %s.\ntype %[1]s = %[2]s\n\n", alias, one.name)
	}
	for _, member := range members {
		fmt.Fprintf(b, "func (%s) is%s() {}\n", member, one.name)
	}
	b.WriteString("\n")
}
