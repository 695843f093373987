package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// choice is an interface, for a value that can have several variants.
type choice struct {
	valueType
	name    string
	aliases []string // for the other rules with this type
}

// nameStructs names the structs and their fields. These names are the author's own, so a clash is for the author to mend.
func (t *types) nameStructs() {
	owners := map[string]*variant{}
	for _, s := range t.variants {
		if s.rule == nil {
			continue
		}
		if s.name = s.hint; s.name == "Parse" {
			s.name = "ParseRule"
		} else if s.applies && t.structs[structKey{s.rule.Origin, false}] != nil {
			s.name += "Operation"
		}
		if other := owners[s.name]; other != nil {
			t.complain(s.rule.Origin, "the rules %q and %q would both be the type %s; rename one", other.rule.Name, s.rule.Name, s.name)
		}
		owners[s.name], t.names[s.name] = s, true
		labels := map[string]string{}
		for _, f := range s.fields {
			if f.name = exported(f.label); f.name == "Span" {
				f.name = "SpanValue"
			}
			if other, taken := labels[f.name]; taken {
				t.complain(s.rule.Origin, "the labels %q and %q of rule %q would both be the field %s; rename one", other, f.label, s.rule.Name, f.name)
			}
			labels[f.name] = f.label
		}
	}
}

// nameChoices names interfaces after the rules that are choices: visible ones first, then tables, then hidden ones.
func (t *types) nameChoices() {
	if t.names[t.text.hint] {
		t.text.hint = "PlainText"
	}
	rank := func(r *rule) int {
		switch {
		case t.structs[structKey{r.Origin, true}] != nil:
			return 1
		case r.Hidden() && r.Body.Items == pegmodel.Several:
			return 3
		case r.Hidden():
			return 2
		default:
			return 0
		}
	}
	for _, r := range slices.SortedStableFunc(slices.Values(t.reached), func(a, b *rule) int { return rank(a) - rank(b) }) {
		typ, name := t.ofRule[r], exported(r.Name)
		if !typ.isChoice() || len(r.Body.Labels) > 0 {
			continue
		}
		if known := t.byKey[typ.key()]; known != nil && rank(r) == 0 && !t.names[name] {
			known.aliases = append(known.aliases, t.names.fresh(name))
		} else if t.names[name] {
			name = "Any" + name
		}
		t.goType(typ, name)
	}
}

// goType returns a type as Go writes it. If it needs a new name, that is made of hint.
func (t *types) goType(typ valueType, hint string) string {
	switch {
	case typ.isChoice():
		if t.byKey[typ.key()] == nil {
			made := &choice{valueType: typ, name: t.names.fresh(hint)}
			t.byKey[typ.key()], t.choices = made, append(t.choices, made)
			for _, v := range typ.variants {
				t.nameOf(v)
			}
		}
		return t.byKey[typ.key()].name
	case len(typ.variants) == 0 || typ.variants[0] == t.text: // A rule that is only itself has none.
		return "string"
	case typ.variants[0].list == nil:
		return "*" + typ.variants[0].name
	case t.holdsItself(typ.variants[0]):
		return t.nameOf(typ.variants[0])
	default:
		return t.sliceType(typ.variants[0])
	}
}

func (t *types) sliceType(list *variant) string {
	return "[]" + t.goType(t.itemType(list.list), list.hint+"Item")
}

// holdsItself reports whether a list is of lists, and so on, down to itself.
func (t *types) holdsItself(list *variant) bool {
	inner := list
	for range t.lists {
		items := t.itemType(inner.list)
		if len(items.variants) != 1 || items.variants[0].list == nil {
			break
		}
		if inner = items.variants[0]; inner == list {
			return true
		}
	}
	return false
}

// nameOf returns the name of a variant's own type, which it must have to be part of an interface.
func (t *types) nameOf(v *variant) string {
	if v.name == "" {
		if v.name = t.names.fresh(v.hint); v.list != nil {
			t.sliceType(v)
		}
	}
	return v.name
}

func (t *types) inChoice(v *variant) string {
	if v.rule != nil {
		return "*" + v.name
	}
	return v.name
}

// convert returns the Go for a value of one type as one of a type that includes it.
func (t *types) convert(value string, from, to valueType) string {
	if !to.isChoice() || from.isChoice() {
		return value
	}
	target := t.byKey[to.key()].name
	if len(from.variants) == 0 {
		return fmt.Sprintf("func(string) %s { return nil }(%s)", target, value)
	}
	v, absent := from.variants[0], "nil"
	wrap := func(value string) string {
		if v.rule != nil {
			return value
		}
		return v.name + "(" + value + ")"
	}
	if !from.nullable {
		return wrap(value)
	}
	if v == t.text {
		absent = `""`
	}
	return fmt.Sprintf("func(item %s) %s {\nif item == %s {\nreturn nil\n}\nreturn %s\n}(%s)", t.goType(from, ""), target, absent, wrap("item"), value)
}

// declarations returns the types. It comes last, because writing the rules may name more of them.
func (t *types) declarations() string {
	var b strings.Builder
	for _, v := range t.variants {
		if v.rule != nil {
			t.declareStruct(&b, v)
		}
	}
	for _, v := range t.variants {
		switch {
		case v.name == "" || v.rule != nil:
		case v == t.text:
			fmt.Fprintf(&b, "// %s is matched text, as one of several kinds of value.\ntype %[1]s string\n\n", v.name)
		default:
			fmt.Fprintf(&b, "// %s is a list.\ntype %[1]s %s\n\n", v.name, t.sliceType(v))
		}
	}
	for _, one := range t.choices {
		t.declareChoice(&b, one)
	}
	return b.String()
}

func (t *types) declareStruct(b *strings.Builder, s *variant) {
	what := "a match of the rule"
	if s.applies {
		what = "an application of an operator of the rule"
	}
	fmt.Fprintf(b, "// %s is %s %s.\ntype %[1]s struct {\nSpan peg.Span\n", s.name, what, comment(s.rule.Name))
	for _, f := range s.fields {
		fmt.Fprintf(b, "%s %s\n", f.name, t.slotType(slot{f.channel, f.channel.isList}))
	}
	b.WriteString("}\n\n")
}

// declareChoice gives an interface the methods of those that include it, so that it can be assigned to them.
func (t *types) declareChoice(b *strings.Builder, one *choice) {
	var members []string
	for _, v := range one.variants {
		members = append(members, t.inChoice(v))
	}
	fmt.Fprintf(b, "// %s is one of %s.\ntype %[1]s interface {\nis%[1]s()\n", one.name, strings.Join(members, ", "))
	for _, other := range t.choices {
		if other != one && len(other.or(one.valueType).variants) == len(other.variants) {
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
