package embedded

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/peg/gen/internal/gotypes"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
	"github.com/atoll-peg/atoll/peg/notation"
)

// converter makes values of the generated types of those of the loaded grammar.
type converter struct {
	*gotypes.Types
	inGo    map[*gotypes.Variant]reflect.Type
	structs map[structKey]*gotypes.Variant
	marks   map[string]*gotypes.Variant // the lists, by the label that marks them

	nestsLabels bool // one object can be in two fields, as under outer:(inner:e)
}

type structKey struct {
	rule    string
	applies bool
}

// ownMark is a label that tells a rule's own objects from the applications of its operators.
const ownMark = "#"

// newConverter also changes the model, which has to be built afterwards.
func newConverter(start *pegmodel.Rule, samples []any) (*converter, error) {
	c := &converter{gotypes.Of(start, start.File.Grammar.HasPlaces), map[*gotypes.Variant]reflect.Type{}, map[structKey]*gotypes.Variant{}, map[string]*gotypes.Variant{}, false}
	byName := map[string]reflect.Type{}
	for _, sample := range samples {
		typ := reflect.TypeOf(sample)
		if typ.Kind() == reflect.Pointer {
			typ = typ.Elem()
		}
		byName[typ.Name()] = typ
	}
	for _, v := range c.Variants {
		c.inGo[v] = byName[v.Name]
		if v.Name != "" && c.inGo[v] == nil {
			return nil, fmt.Errorf("the type %s is missing; generate the file again", v.Name)
		}
		if v.Rule != nil {
			c.structs[structKey{v.Rule.Name, v.Applies}] = v
		}
	}
	for _, r := range c.Reached {
		r.Body.Walk(func(e *pegmodel.Expr) {
			c.nestsLabels = c.nestsLabels || e.Op == pegmodel.Label && e.Kids[0].HasLabels()
		})
	}
	c.mark(start.File.Grammar)
	return c, nil
}

// mark makes the values say which of several types they have. A list does not know where it was read, so
// each is put under a further label, which no grammar can have. Labels change nothing about what matches.
func (c *converter) mark(g *pegmodel.Grammar) {
	under := func(label string, e *pegmodel.Expr) *pegmodel.Expr {
		return &pegmodel.Expr{Op: pegmodel.Label, Text: label, Kids: []*pegmodel.Expr{e}, File: e.File, Trims: e.Trims, Nodeless: true}
	}
	marked := func(label string, list *pegmodel.Expr) *pegmodel.Expr {
		label += "#" + strconv.Itoa(len(c.marks))
		c.marks[label] = c.List(list)
		return under(label, list)
	}
	var holders []*pegmodel.Expr
	for _, r := range c.Reached {
		r.Body.Walk(func(e *pegmodel.Expr) { holders = append(holders, e) })
	}
	for _, e := range holders {
		switch {
		case len(e.Kids) == 0 || c.List(e.Kids[0]) == nil:
		case e.Op == pegmodel.Label:
			e.Kids = []*pegmodel.Expr{marked(e.Text, e.Kids[0])}
		case e.Op == pegmodel.Operators && e.Rule != nil:
			// An operand cannot have labels. A rule with no name can, and has no node in a tree.
			operand := &pegmodel.Rule{Body: marked("", e.Kids[0]), File: e.File, Origin: e.Rule.Origin}
			call := &pegmodel.Expr{Op: pegmodel.Call, Rule: operand, File: e.File, Trims: e.Trims}
			e.Kids, g.Rules = slices.Concat([]*pegmodel.Expr{call}, e.Kids[1:]), append(g.Rules, operand)
		}
	}
	for _, r := range c.Reached {
		switch {
		case r.Hidden():
		case gotypes.HasStruct(r) && c.Struct(r, true) != nil:
			r.Body = under(ownMark, r.Body)
		case !gotypes.HasStruct(r) && c.List(r.Body) != nil:
			r.Body = marked("", r.Body)
		}
	}
	g.Analyse()
}

// task is a value that has yet to be converted.
type task struct {
	to    reflect.Value
	of    gotypes.Type
	value notation.Value
}

// into works without recursion, because left recursion nests without limit.
func (c *converter) into(to reflect.Value, value notation.Value) {
	var made map[*notation.Object]reflect.Value
	if c.nestsLabels {
		made = map[*notation.Object]reflect.Value{}
	}
	for tasks := []task{{to, c.OfRule(c.Start), value}}; len(tasks) > 0; {
		next := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		switch value := next.value.(type) {
		case notation.Text, notation.Int, notation.Float, notation.Bool:
			goType := next.to.Type()
			if next.of.IsChoice() {
				goType = c.inGo[c.variantOf(value)]
			}
			next.to.Set(reflect.ValueOf(value).Convert(goType))
		case notation.List: // of a hidden start, which has no other type
			tasks = c.list(tasks, next.to, next.of.Variants[0], value)
		case *notation.Object:
			if same, isKnown := made[value]; isKnown {
				next.to.Set(same)
				continue
			}
			tasks = c.object(tasks, next, value)
			result := next.to
			if result.Kind() == reflect.Interface {
				result = result.Elem()
			}
			if made != nil && result.Kind() == reflect.Pointer {
				made[value] = result
			}
		}
	}
}

func (c *converter) variantOf(leaf notation.Value) *gotypes.Variant {
	switch leaf.(type) {
	case notation.Int:
		return c.Int
	case notation.Float:
		return c.Float
	case notation.Bool:
		return c.Bool
	default:
		return c.Text
	}
}

func (c *converter) placed(to reflect.Value, where peg.Span, leaf notation.Value) {
	made := reflect.New(c.inGo[c.variantOf(leaf)]).Elem()
	made.Field(0).Set(reflect.ValueOf(where))
	made.Field(1).Set(reflect.ValueOf(leaf).Convert(made.Field(1).Type()))
	to.Set(made)
}

func (c *converter) list(tasks []task, to reflect.Value, v *gotypes.Variant, items notation.List) []task {
	if to.Kind() != reflect.Interface {
		return appendItems(tasks, to, c.OfItems(v.List), items)
	}
	list := reflect.New(c.inGo[v]).Elem()
	tasks = appendItems(tasks, list, c.OfItems(v.List), items)
	to.Set(list)
	return tasks
}

func appendItems(tasks []task, list reflect.Value, of gotypes.Type, items notation.List) []task {
	if len(items) > 0 {
		list.Set(reflect.MakeSlice(list.Type(), len(items), len(items)))
	}
	for i, item := range items {
		tasks = append(tasks, task{list.Index(i), of, item})
	}
	return tasks
}

func (c *converter) object(tasks []task, t task, object *notation.Object) []task {
	if first := object.Fields[0]; first.Label == pegmodel.PlacedLabel {
		c.placed(t.to, object.Span, first.Value)
		return tasks
	} else if c.marks[first.Label] != nil && first.Label[0] == '#' {
		items, _ := first.Value.(notation.List)
		return c.list(tasks, t.to, c.marks[first.Label], items)
	}
	s := c.structs[structKey{object.Rule, true}]
	if s == nil || object.Fields[0].Label == ownMark {
		s = c.structs[structKey{object.Rule, false}]
	}
	if !t.of.IsChoice() { // The object of a hidden start has another name.
		s = t.of.Variants[0]
	}
	made := reflect.New(c.inGo[s])
	t.to.Set(made)
	made.Elem().Field(0).Set(reflect.ValueOf(&object.Span).Elem())
	for _, found := range object.Fields {
		label, _, isMark := strings.Cut(found.Label, "#")
		field := s.Field(label)
		if field == nil || found.Value == nil {
			continue
		}
		to := made.Elem().Field(field.Index)
		switch items, isList := found.Value.(notation.List); {
		case isMark && !field.IsList:
			tasks = c.list(tasks, to, c.marks[found.Label], items)
		case isMark, isList && !field.IsList:
		case isList:
			tasks = appendItems(tasks, to, field.Of, items)
		case field.IsList: // The label can match several times in another call of the rule.
			tasks = appendItems(tasks, to, field.Of, notation.List{found.Value})
		default:
			tasks = append(tasks, task{to, field.Of, found.Value})
		}
	}
	return tasks
}
