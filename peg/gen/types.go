package gen

import (
	"fmt"
	"slices"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// variant is one form that a value can have: text, a struct, or a list.
type variant struct {
	id      int
	name    string // in Go; text and a list get one only if they need it
	hint    string // what to name it after
	fields  []*field
	rule    *rule // of a struct
	applies bool  // the struct is an application of an operator
	list    *expr // of a list: what its items come from
}

// field is a label of a struct.
type field struct {
	label, name string
	matches     []*expr // what the label is on, in every place
	isSeveral   bool    // it can match several times
	channel     *channel
}

// valueType is the variants that a value can have, in order of id.
type valueType struct {
	variants []*variant
	nullable bool
}

func only(v *variant) valueType { return valueType{variants: []*variant{v}} }

func (t valueType) or(other valueType) valueType {
	all := slices.Concat(t.variants, other.variants)
	slices.SortFunc(all, func(a, b *variant) int { return a.id - b.id })
	return valueType{slices.Compact(all), t.nullable || other.nullable}
}

func (t valueType) key() string {
	var key []byte
	for _, v := range t.variants {
		key = fmt.Append(key, v.id, " ")
	}
	return string(key)
}

func (t valueType) isChoice() bool { return len(t.variants) > 1 }

// types is what is known about the values of the rules that the start leads to.
type types struct {
	reached  []*rule
	ofRule   map[*rule]valueType // of a hidden rule, that of its items
	text     *variant
	variants []*variant
	structs  map[structKey]*variant
	lists    map[*expr]*variant
	choices  []*choice
	byKey    map[string]*choice
	names    namespace
	problems peg.ErrorList
}

// structKey is the same for all the rules that are made of one definition.
type structKey struct {
	definition *graph.Origin
	applies    bool
}

func newTypes(start *rule) *types {
	t := &types{
		ofRule: map[*rule]valueType{}, structs: map[structKey]*variant{}, lists: map[*expr]*variant{},
		byKey: map[string]*choice{}, names: namespace{"Parse": true},
	}
	t.text = t.newVariant("Text")
	t.reach(start)
	for _, r := range t.reached {
		t.findStructs(r)
	}
	for changed := true; changed; {
		changed = false
		for _, r := range slices.Backward(t.reached) {
			before, after := t.ofRule[r], t.typeOfRule(r)
			t.ofRule[r], changed = after, changed || len(before.variants) != len(after.variants) || before.nullable != after.nullable
		}
	}
	t.nameStructs()
	t.nameChoices()
	t.typeFields()
	return t
}

func (t *types) complain(at *graph.Origin, format string, args ...any) {
	if len(t.problems) < peg.DefaultMaxErrors {
		t.problems = append(t.problems, peg.NewError(at.File, at.Source, at.Span.Start, fmt.Errorf(format, args...)))
	}
}

func (t *types) newVariant(hint string) *variant {
	t.variants = append(t.variants, &variant{id: len(t.variants), hint: hint})
	return t.variants[len(t.variants)-1]
}

// reach lists the rules whose values start can need, in the order of the text.
func (t *types) reach(start *rule) {
	seen := map[*rule]bool{start: true}
	t.reached = []*rule{start}
	for i := 0; i < len(t.reached); i++ {
		t.reached[i].Body.Walk(func(e *expr) {
			if e.Op == pegmodel.Call && !e.Rule.Lexical && !seen[e.Rule] {
				seen[e.Rule], t.reached = true, append(t.reached, e.Rule)
			}
		})
	}
	files := start.File.Grammar.Files
	slices.SortStableFunc(t.reached, func(a, b *rule) int {
		if a.File != b.File {
			return slices.Index(files, a.File) - slices.Index(files, b.File)
		}
		return a.Origin.Span.Start - b.Origin.Span.Start
	})
}

func hasStruct(r *rule) bool { return !r.Hidden() && len(r.Body.Labels) > 0 }

func (t *types) findStructs(r *rule) {
	if hasStruct(r) {
		t.addLabels(t.structOf(r, false), r.Body.Labels, r.Body)
	}
	r.Body.Walk(func(e *expr) {
		if e.Op == pegmodel.Operators && e.Rule != nil {
			s := t.structOf(e.Rule, true)
			t.addLabels(s, e.ApplicationLabels(), e.Kids[1:]...)
			for _, side := range []string{pegmodel.LeftLabel, pegmodel.RightLabel} {
				s.field(side).matches = append(s.field(side).matches, e)
			}
		}
	})
}

func (t *types) structOf(r *rule, applies bool) *variant {
	key := structKey{r.Origin, applies}
	if t.structs[key] == nil {
		s := t.newVariant(exported(r.Name))
		s.rule, s.applies, t.structs[key] = r, applies, s
	}
	return t.structs[key]
}

func (s *variant) field(label string) *field {
	i := slices.IndexFunc(s.fields, func(f *field) bool { return f.label == label })
	if i < 0 {
		i, s.fields = len(s.fields), append(s.fields, &field{label: label})
	}
	return s.fields[i]
}

// addLabels gives a struct the labels that are in some expressions, and in the hidden rules that they call.
func (t *types) addLabels(s *variant, labels []pegmodel.LabelCount, within ...*expr) {
	for _, label := range labels {
		f := s.field(label.Name)
		f.isSeveral = f.isSeveral || label.Count == pegmodel.Several
	}
	seen := map[*rule]bool{}
	var search func(e *expr)
	search = func(e *expr) {
		switch {
		case !e.HasLabels():
			return
		case e.Op == pegmodel.Label:
			s.field(e.Text).matches = append(s.field(e.Text).matches, e.Kids[0])
		case e.Op == pegmodel.Call && !seen[e.Rule]:
			seen[e.Rule] = true
			search(e.Rule.Body)
		}
		for _, kid := range valuedKids(e) {
			search(kid)
		}
	}
	for _, e := range within {
		search(e)
	}
}

func valuedKids(e *expr) []*expr {
	if e.Op == pegmodel.Sea {
		return e.Kids[:1]
	}
	return e.Kids
}

func (t *types) typeOfRule(r *rule) valueType {
	switch {
	case r.Hidden():
		return t.itemType(r.Body)
	case hasStruct(r):
		return only(t.structOf(r, false))
	default:
		return t.typeOf(r.Body, exported(r.Name))
	}
}

// typeOf returns the type of e's value. If that is a list, hint is what to name it after.
func (t *types) typeOf(e *expr, hint string) valueType {
	switch e.Items {
	case pegmodel.None:
		return only(t.text)
	case pegmodel.Several:
		if t.lists[e] == nil {
			t.lists[e] = t.newVariant(hint)
			t.lists[e].list = e
		}
		return only(t.lists[e])
	default:
		found := t.itemType(e)
		if found.nullable = found.nullable || e.Bare; e.BareText {
			found = found.or(only(t.text))
		}
		return found
	}
}

// itemType returns the type of the items that e can have.
func (t *types) itemType(e *expr) (found valueType) {
	switch {
	case e.Items == pegmodel.None:
	case e.Op == pegmodel.Call:
		return t.ofRule[e.Rule]
	case e.Op == pegmodel.Item:
		return t.typeOf(e.Kids[0], "") // It is never a list, so it needs no name.
	case e.Op == pegmodel.TextBlock:
		return only(t.text)
	case e.Op == pegmodel.Operators && e.Rule != nil:
		return only(t.structOf(e.Rule, true)).or(t.typeOf(e.Kids[0], exported(e.Rule.Name)+"List"))
	default:
		for _, kid := range valuedKids(e) {
			found = found.or(t.itemType(kid))
		}
	}
	return found
}

func (t *types) typeFields() {
	for _, s := range t.variants {
		for _, f := range s.fields {
			isList := func(e *expr) bool { return e.Items == pegmodel.Several }
			allLists := len(f.matches) > 0 && !slices.ContainsFunc(f.matches, func(e *expr) bool { return !isList(e) })
			f.channel = &channel{name: f.label, hint: s.name + f.name, isList: f.isSeveral || allLists}
			for _, e := range f.matches {
				if f.channel.isList && isList(e) {
					f.channel.of = f.channel.of.or(t.itemType(e))
				} else {
					f.channel.of = f.channel.of.or(t.typeOf(e, f.channel.hint+"List"))
				}
			}
		}
	}
}
