// Package gotypes works out the Go types of a grammar's values, and their names.
//
// Programs are written against these names, so a grammar has to keep them in every release.
package gotypes

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/internal/graph"
	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

type (
	expr = pegmodel.Expr
	rule = pegmodel.Rule
)

// Variant is one form that a value can have: text, a number, a flag, a struct, or a list.
type Variant struct {
	Name     string // in Go; all but a struct get one only if they need it
	Basic    string // of text, a number or a flag: its type in Go
	IsPlaced bool   // it is a struct of a span and that
	Rule     *rule  // of a struct
	Applies  bool   // the struct is an application of an operator
	Fields   []*Field
	List     *expr // of a list: what its items come from

	id      int
	hint    string // what to name it after
	byLabel map[string]*Field
}

// Field is a label of a struct.
type Field struct {
	Label, Name string
	Of          Type // of its value, or of each item if it is a list
	IsList      bool
	Index       int // in the struct, whose first field is its span

	hint    string
	matches []*expr // what the label is on, in every place
}

// Type is the variants that a value can have, in the order in which they were found.
type Type struct {
	Variants []*Variant
	Nullable bool
	// ZeroIsValue says that it comes from a typed leaf, and so 0, false and "" do not stand for null.
	ZeroIsValue bool
}

// Only returns the type of one variant.
func Only(v *Variant) Type { return Type{Variants: []*Variant{v}} }

// Union returns the type of the values of all the types.
func Union(types ...Type) (all Type) {
	for _, t := range types {
		all.Variants, all.Nullable = append(all.Variants, t.Variants...), all.Nullable || t.Nullable
		all.ZeroIsValue = all.ZeroIsValue || t.ZeroIsValue
	}
	slices.SortFunc(all.Variants, byID)
	all.Variants = slices.Compact(all.Variants)
	return all
}

func byID(a, b *Variant) int { return a.id - b.id }

// Includes reports whether t has every variant of another type.
func (t Type) Includes(other Type) bool {
	return !slices.ContainsFunc(other.Variants, func(v *Variant) bool {
		_, found := slices.BinarySearchFunc(t.Variants, v, byID)
		return !found
	})
}

// IsChoice reports whether t is an interface in Go.
func (t Type) IsChoice() bool { return len(t.Variants) > 1 }

// Key returns a string that is the same for the types with the same variants.
func (t Type) Key() string {
	var key []byte
	for _, v := range t.Variants {
		key = append(strconv.AppendInt(key, int64(v.id), 36), ' ')
	}
	return string(key)
}

// Types is what is known about the values of the rules that a start leads to.
type Types struct {
	Start            *rule   // visible, even if the rule that was asked for is not
	Reached          []*rule // outside tokens, in the order of the text
	Text             *Variant
	Int, Float, Bool *Variant
	Variants         []*Variant
	Problems         peg.ErrorList // names that would be the same in Go

	ofRule  map[*rule]Type // of a hidden rule, that of its items
	ofItems map[*expr]Type // nil until ofRule is final
	structs map[structKey]*Variant
	lists   map[*expr]*Variant
	choices []*choice
	byKey   map[string]*choice
	names   Namespace
}

// structKey is the same for all the rules that are made of one definition.
type structKey struct {
	definition *graph.Origin
	applies    bool
}

// Of returns the types for a parse that starts at a rule.
func Of(start *rule, withPlaces bool) *Types {
	t := &Types{
		Start: visible(start), ofRule: map[*rule]Type{}, structs: map[structKey]*Variant{}, lists: map[*expr]*Variant{},
		byKey: map[string]*choice{}, names: Namespace{"Parse": 1},
	}
	t.Text, t.Int, t.Float, t.Bool = t.newBasic("Text", "string"), t.newBasic("Int", "int64"), t.newBasic("Float", "float64"), t.newBasic("Bool", "bool")
	callers := t.reach()
	for _, r := range t.Reached {
		t.findStructs(r)
	}
	t.typeRules(callers)
	t.nameStructs()
	t.nameChoices()
	t.typeFields()
	t.nameTheRest()
	if withPlaces {
		t.placeLeaves()
	}
	return t
}

// placeLeaves comes last, so that the other types have the names that they have without it.
func (t *Types) placeLeaves() {
	t.Text.IsPlaced = true
	for _, r := range t.Reached {
		r.Body.Walk(func(e *expr) {
			if e.IsLeaf() && e.Op != pegmodel.Flag {
				t.OfLeaf(e).IsPlaced = true
			}
		})
	}
	for _, v := range t.Variants {
		if v.IsPlaced {
			t.nameVariant(v)
		}
	}
}

// visible returns a rule with the value that start has at the start of a parse.
func visible(start *rule) *rule {
	if !start.Hidden() {
		return start
	}
	call := &expr{Op: pegmodel.Call, Rule: start, File: start.File, Trims: start.Body.Trims, Yield: start.Body.Yield}
	if start.Lexical {
		call.Yield = pegmodel.Yield{}
	}
	name := strings.TrimLeft(start.Name, "_")
	if name == "" {
		name = "start"
	}
	return &rule{Name: name, Written: name + " <- " + start.Name, Body: call, File: start.File, Origin: start.Origin}
}

func (t *Types) complain(at *graph.Origin, format string, args ...any) {
	if len(t.Problems) < peg.DefaultMaxErrors {
		t.Problems = append(t.Problems, peg.NewError(at.File, at.Source, at.Span.Start, fmt.Errorf(format, args...)))
	}
}

func (t *Types) newVariant(hint string) *Variant {
	t.Variants = append(t.Variants, &Variant{id: len(t.Variants), hint: hint})
	return t.Variants[len(t.Variants)-1]
}

func (t *Types) newBasic(hint, goType string) *Variant {
	v := t.newVariant(hint)
	v.Basic = goType
	return v
}

// OfLeaf returns the variant of a typed leaf.
func (t *Types) OfLeaf(e *expr) *Variant {
	switch e.Op {
	case pegmodel.Int:
		return t.Int
	case pegmodel.Float:
		return t.Float
	case pegmodel.Flag:
		return t.Bool
	default:
		return t.Text
	}
}

// reach lists the rules whose values the start can need.
func (t *Types) reach() (callers map[*rule][]*rule) {
	callers = map[*rule][]*rule{t.Start: nil}
	t.Reached = []*rule{t.Start}
	for i := 0; i < len(t.Reached); i++ {
		caller := t.Reached[i]
		caller.Body.Walk(func(e *expr) {
			if e.Op != pegmodel.Call || e.Rule.Lexical {
				return
			}
			if _, seen := callers[e.Rule]; !seen {
				t.Reached = append(t.Reached, e.Rule)
			}
			callers[e.Rule] = append(callers[e.Rule], caller)
		})
	}
	files := t.Start.File.Grammar.Files
	slices.SortStableFunc(t.Reached, func(a, b *rule) int {
		if a.File != b.File {
			return slices.Index(files, a.File) - slices.Index(files, b.File)
		}
		return a.Origin.Span.Start - b.Origin.Span.Start
	})
	return callers
}

// HasStruct reports whether a rule's value is an object.
func HasStruct(r *rule) bool { return !r.Hidden() && len(r.Body.Labels) > 0 }

func (t *Types) findStructs(r *rule) {
	if HasStruct(r) {
		t.newStruct(r, false).addLabels(r.Body.Labels, r.Body)
	}
	r.Body.Walk(func(e *expr) {
		if e.Op == pegmodel.Operators && e.Rule != nil {
			s := t.newStruct(e.Rule, true)
			s.addLabels(e.ApplicationLabels(), e.Kids[1:]...)
			for _, side := range []string{pegmodel.LeftLabel, pegmodel.RightLabel} {
				s.Field(side).matches = append(s.Field(side).matches, e)
			}
		}
	})
}

// Struct returns the struct of a rule, or that of the applications of its operators. It is nil if there is none.
func (t *Types) Struct(r *rule, applies bool) *Variant {
	return t.structs[structKey{r.Origin, applies}]
}

func (t *Types) newStruct(r *rule, applies bool) *Variant {
	if t.Struct(r, applies) == nil {
		s := t.newVariant(Exported(r.Name))
		s.Rule, s.Applies, s.byLabel = r, applies, map[string]*Field{}
		t.structs[structKey{r.Origin, applies}] = s
	}
	return t.Struct(r, applies)
}

// Field returns the field of a struct for a label, or nil.
func (v *Variant) Field(label string) *Field { return v.byLabel[label] }

// addLabels gives a struct the labels that are in some expressions, and in the hidden rules that they call.
func (v *Variant) addLabels(labels []pegmodel.LabelCount, within ...*expr) {
	for _, label := range labels {
		if v.Field(label.Name) == nil {
			v.byLabel[label.Name] = &Field{Label: label.Name, Index: len(v.Fields) + 1}
			v.Fields = append(v.Fields, v.Field(label.Name))
		}
		if label.Count == pegmodel.Several {
			v.Field(label.Name).IsList = true
		}
	}
	seen := map[*rule]bool{}
	var search func(e *expr)
	search = func(e *expr) {
		switch {
		case !e.HasLabels():
			return
		case e.Op == pegmodel.Label:
			v.Field(e.Text).matches = append(v.Field(e.Text).matches, e.Kids[0])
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

// typeRules widens the types of the rules until none changes.
func (t *Types) typeRules(callers map[*rule][]*rule) {
	queue, upToDate := slices.Clone(t.Reached), map[*rule]bool{}
	slices.Reverse(queue) // Rules mostly come after their callers.
	for ; len(queue) > 0; queue = queue[1:] {
		r := queue[0]
		before, after := t.ofRule[r], t.typeOfBody(r)
		t.ofRule[r], upToDate[r] = after, true
		if len(before.Variants) == len(after.Variants) && before.Nullable == after.Nullable && before.ZeroIsValue == after.ZeroIsValue {
			continue
		}
		for _, caller := range callers[r] {
			if upToDate[caller] {
				upToDate[caller], queue = false, append(queue, caller)
			}
		}
	}
	t.ofItems = map[*expr]Type{}
}

func (t *Types) typeOfBody(r *rule) Type {
	switch {
	case r.Hidden():
		return t.OfItems(r.Body)
	case HasStruct(r):
		return Only(t.Struct(r, false))
	}
	own := t.ofValue(r.Body, Exported(r.Name))
	// In port <- INT(digits)?, a number could not tell its callers 0 from null, and an interface can.
	if own.ZeroIsValue && r.Body.Bare && r.Body.Opens.Empty {
		own = Union(own, Only(t.Text))
	}
	return own
}

// OfRule returns the type of a visible rule's value, or of a hidden rule's items.
func (t *Types) OfRule(r *rule) Type { return t.ofRule[r] }

// List returns the variant for the items of e as one value. It is nil if they only become items of a field.
func (t *Types) List(e *expr) *Variant { return t.lists[e] }

// ofValue returns the type of e's value. If that is a list, hint is what to name it after.
func (t *Types) ofValue(e *expr, hint string) Type {
	switch e.Items {
	case pegmodel.None:
		return Only(t.Text)
	case pegmodel.Several:
		if t.lists[e] == nil {
			t.lists[e] = t.newVariant(hint)
			t.lists[e].List = e
		}
		return Only(t.lists[e])
	default:
		found := t.OfItems(e)
		found.Nullable = found.Nullable || e.Bare
		if e.BareText {
			found = Union(found, Only(t.Text))
		}
		return found
	}
}

// OfItems returns the type of the items that e can have.
func (t *Types) OfItems(e *expr) Type {
	found, known := t.ofItems[e]
	switch {
	case known, e.Items == pegmodel.None:
	case e.Op == pegmodel.Call:
		found = t.ofRule[e.Rule]
	case e.Op == pegmodel.Item:
		found = t.ofValue(e.Kids[0], "") // It is never a list, so it needs no name.
	case e.IsLeaf():
		found = Type{Variants: []*Variant{t.OfLeaf(e)}, ZeroIsValue: true}
	case e.Op == pegmodel.TextBlock:
		found = Only(t.Text)
	case e.Op == pegmodel.Operators && e.Rule != nil:
		found = Union(Only(t.Struct(e.Rule, true)), t.ofValue(e.Kids[0], Exported(e.Rule.Name)+"List"))
	default:
		var parts []Type
		for _, kid := range valuedKids(e) {
			parts = append(parts, t.OfItems(kid))
		}
		found = Union(parts...)
	}
	if t.ofItems != nil {
		t.ofItems[e] = found
	}
	return found
}

func (t *Types) typeFields() {
	isSingle := func(e *expr) bool { return e.Items != pegmodel.Several }
	for _, s := range t.Variants {
		for _, f := range s.Fields {
			f.hint = s.Name + f.Name
			f.IsList = f.IsList || len(f.matches) > 0 && !slices.ContainsFunc(f.matches, isSingle)
			var parts []Type
			for _, e := range f.matches {
				if f.IsList && !isSingle(e) {
					parts = append(parts, t.OfItems(e))
				} else {
					parts = append(parts, t.ofValue(e, f.hint+"List"))
				}
			}
			f.Of = Union(parts...)
		}
	}
}
