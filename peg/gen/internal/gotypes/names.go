package gotypes

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// Namespace is the names that are taken in one scope, each with the last number that was put after it.
type Namespace map[string]int

// Fresh takes name, or else name with the least number that makes it new.
func (taken Namespace) Fresh(name string) string {
	unique := name
	for taken[unique] > 0 {
		taken[name]++
		unique = name + strconv.Itoa(taken[name])
	}
	taken[unique] = 1
	return unique
}

// Exported returns a name of the notation in Go's style: sub_task and expr.sum are SubTask and ExprSum.
// One that cannot start with a capital gets an X. None has an underscore.
func Exported(name string) string {
	var b strings.Builder
	for word := range strings.FieldsFuncSeq(name, func(r rune) bool { return r == '_' || r == '.' }) {
		first, size := utf8.DecodeRuneInString(word)
		b.WriteRune(unicode.ToUpper(first))
		b.WriteString(word[size:])
	}
	// The notation's names may have combining marks, and Go's may not.
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, b.String())
	if !token.IsExported(name) {
		return "X" + name
	}
	return name
}

// Declares reports whether one of the types has a name.
func (t *Types) Declares(name string) bool { return t.names[name] > 0 }

// choice is an interface, for a value that can have several variants.
type choice struct {
	Type
	name    string
	aliases []string // for the other rules with this type
}

// nameStructs names the structs and their fields. These names are the author's own, so a clash is for the author to mend.
func (t *Types) nameStructs() {
	owners := map[string]*Variant{}
	for _, s := range t.Variants {
		if s.Rule == nil {
			continue
		}
		if s.Name = s.hint; s.Name == "Parse" {
			s.Name = "ParseRule"
		} else if s.Applies && t.Struct(s.Rule, false) != nil {
			s.Name += "Operation"
		}
		if other := owners[s.Name]; other != nil {
			t.complain(s.Rule.Origin, "the rules %q and %q would both be the type %s; rename one", other.Rule.Name, s.Rule.Name, s.Name)
		}
		owners[s.Name], t.names[s.Name] = s, 1
		labels := map[string]string{}
		for _, f := range s.Fields {
			if f.Name = Exported(f.Label); f.Name == "Span" {
				f.Name = "SpanValue"
			}
			if other, taken := labels[f.Name]; taken {
				t.complain(s.Rule.Origin, "the labels %q and %q of rule %q would both be the field %s; rename one", other, f.Label, s.Rule.Name, f.Name)
			}
			labels[f.Name] = f.Label
		}
	}
}

// nameChoices names interfaces after the rules that are choices: visible ones first, then tables, then hidden ones.
func (t *Types) nameChoices() {
	for _, v := range []*Variant{t.Text, t.Int, t.Float, t.Bool} {
		if t.Declares(v.hint) {
			v.hint = "Plain" + v.hint
		}
	}
	rank := func(r *rule) int {
		switch {
		case t.Struct(r, true) != nil:
			return 1
		case r.Hidden() && r.Body.Items == pegmodel.Several:
			return 3
		case r.Hidden():
			return 2
		default:
			return 0
		}
	}
	for _, r := range slices.SortedStableFunc(slices.Values(t.Reached), func(a, b *rule) int { return rank(a) - rank(b) }) {
		typ, name := t.ofRule[r], Exported(r.Name)
		if !typ.IsChoice() || len(r.Body.Labels) > 0 {
			continue
		}
		if known := t.byKey[typ.Key()]; known != nil && rank(r) == 0 && !t.Declares(name) {
			known.aliases = append(known.aliases, t.names.Fresh(name))
		} else if t.Declares(name) {
			name = "Any" + name
		}
		t.name(typ, name)
	}
}

// name gives a type the names that Go needs to write it. If it needs a new one itself, that is made of hint.
func (t *Types) name(typ Type, hint string) {
	switch {
	case typ.IsChoice():
		if key := typ.Key(); t.byKey[key] == nil {
			made := &choice{Type: typ, name: t.names.Fresh(hint)}
			t.byKey[key], t.choices = made, append(t.choices, made)
			for _, v := range typ.Variants {
				t.nameVariant(v)
			}
		}
	case len(typ.Variants) == 0 || typ.Variants[0].List == nil:
	case t.holdsItself(typ.Variants[0]):
		t.nameVariant(typ.Variants[0])
	default:
		t.nameItems(typ.Variants[0])
	}
}

func (t *Types) nameItems(list *Variant) { t.name(t.OfItems(list.List), list.hint+"Item") }

// nameVariant gives a variant a type of its own, which it must have to be part of an interface.
func (t *Types) nameVariant(v *Variant) {
	if v.Name != "" {
		return
	}
	v.Name = t.names.Fresh(v.hint)
	if v.List != nil {
		t.nameItems(v)
	}
}

// holdsItself reports whether a list is of lists, and so on, down to itself.
func (t *Types) holdsItself(list *Variant) bool {
	inner := list
	for range len(t.lists) {
		items := t.OfItems(inner.List)
		if len(items.Variants) != 1 || items.Variants[0].List == nil {
			break
		}
		if inner = items.Variants[0]; inner == list {
			return true
		}
	}
	return false
}
