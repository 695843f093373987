package notation

import (
	"unique"

	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// captures is the values that a match has found since its rule began: none, or one, or a group.
// It never changes, so the memo can share it, and joining takes constant time for each part.
type captures struct {
	value     Value
	label     unique.Handle[string] // zero if it has none
	isItem    bool                  // it is the value of a rule that was called, whether or not it has a label
	isSeveral bool                  // value is a list of the label's own items
	isGroup   bool                  // value is a *group
}

// group is the captures of several parts of a match, in order.
type group struct{ parts []captures }

func (*group) isValue() {}

func (cs captures) isEmpty() bool {
	return !cs.isItem && !cs.isGroup && cs.label == unique.Handle[string]{}
}

// single is captures that are not a group. The stack of this type only serves as room to list them in.
type single captures

// The types that loaded grammars make. All are cut from slabs, since there are many and they are small.
var (
	capturesType, singleType, groupType = values.TypeOf[captures](), values.TypeOf[single](), values.TypeOf[group]()
	objectType, fieldType, valueType    = values.TypeOf[Object](), values.TypeOf[Field](), values.TypeOf[Value]()
	textType, listType                  = values.TypeOf[Text](), values.TypeOf[List]()

	madeTypes = []values.Type{
		capturesType.Type, singleType.Type, groupType.Type, objectType.Type, fieldType.Type, valueType.Type, textType.Type, listType.Type,
	}
)

var emptyList Value = List{}

func textValue(v *values.Stacks, text string) Value {
	return values.Box[Value](v, textType, Text(""), Text(text))
}

func listValue(v *values.Stacks, items List) Value {
	if len(items) == 0 {
		return emptyList
	}
	return values.Box(v, listType, emptyList, items)
}

// grouped returns the captures of all the parts, and keeps the slice.
func grouped(v *values.Stacks, parts []captures) captures {
	switch len(parts) {
	case 0:
		return captures{}
	case 1:
		return parts[0]
	}
	made := &values.Make(v, groupType, 1)[0]
	made.parts = parts
	return captures{value: made, isGroup: true}
}

// joined returns the captures of all the parts, whose slice it may write over.
func joined(v *values.Stacks, parts ...captures) captures {
	count := 0
	for _, part := range parts {
		if !part.isEmpty() {
			parts[count] = part
			count++
		}
	}
	switch count {
	case 0:
		return captures{}
	case 1:
		return parts[0]
	}
	kept := values.Make(v, capturesType, count)
	for i := range kept {
		kept[i] = parts[i]
	}
	return grouped(v, kept)
}

// flattened lists the single captures in some parts, in memory that the next call uses again.
func flattened(v *values.Stacks, parts []captures) []single {
	room := values.Room(v, singleType)
	all := (*room)[:0]
	// A hidden rule that is left-recursive nests groups without limit, so this keeps its own stack.
	for waiting := make([][]captures, 0, 8); ; {
		for len(parts) > 0 {
			next := &parts[0]
			parts = parts[1:]
			if inner, isGroup := next.value.(*group); isGroup {
				waiting, parts = append(waiting, parts), inner.parts
			} else if !next.isEmpty() {
				all = append(all, single(*next))
			}
		}
		if len(waiting) == 0 {
			break
		}
		parts, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
	}
	if cap(all) > cap(*room) {
		*room = all[:0]
	}
	return all
}

// valueOf returns the value of a match of e.
func valueOf(v *values.Stacks, e *expr, cs captures, text string) Value {
	switch {
	case e.Items == pegmodel.None:
		return textValue(v, text)
	case e.Items == pegmodel.One && cs.isItem:
		return cs.value
	}
	all, count := flattened(v, []captures{cs}), 0
	for i := range all {
		if all[i].isItem && e.Items == pegmodel.One {
			return all[i].value
		} else if all[i].isItem {
			count++
		}
	}
	if e.Items == pegmodel.One {
		if text == "" {
			return nil
		}
		return textValue(v, text)
	}
	items := values.Make(v, valueType, count)[:0]
	for i := range all {
		if all[i].isItem {
			items = append(items, all[i].value)
		}
	}
	return listValue(v, items)
}

// objectForm is what the objects of one rule have in common.
type objectForm struct {
	rule   string
	labels []pegmodel.LabelCount
	keys   []unique.Handle[string]
}

func formOf(rule string, labels []pegmodel.LabelCount) *objectForm {
	form := &objectForm{rule: rule, labels: labels}
	for _, label := range labels {
		form.keys = append(form.keys, unique.Make(label.Name))
	}
	return form
}

// object returns the labelled captures in some parts as an object.
func (form *objectForm) object(v *values.Stacks, parts ...captures) *Object {
	all, fields := flattened(v, parts), values.Make(v, fieldType, len(form.keys))
	for i, key := range form.keys {
		fields[i].Label = form.labels[i].Name
		if form.labels[i].Count == pegmodel.Several {
			fields[i].Value = listUnder(v, key, all)
			continue
		}
		for j := range all {
			if all[j].label == key {
				fields[i].Value = all[j].value
			}
		}
	}
	object := &values.Make(v, objectType, 1)[0]
	object.Rule, object.Fields = form.rule, fields
	return object
}

// listUnder returns all the values of a label as one flat list.
func listUnder(v *values.Stacks, label unique.Handle[string], all []single) Value {
	count, matches, last := 0, 0, 0
	for i := range all {
		if all[i].label != label {
			continue
		}
		matches, last = matches+1, i
		if several, _ := all[i].value.(List); all[i].isSeveral {
			count += len(several)
		} else {
			count++
		}
	}
	if matches == 1 && all[last].isSeveral {
		return all[last].value
	}
	items := values.Make(v, valueType, count)[:0]
	for i := 0; len(items) < count; i++ {
		if several, _ := all[i].value.(List); all[i].label == label && all[i].isSeveral {
			items = append(items, several...)
		} else if all[i].label == label {
			items = append(items, all[i].value)
		}
	}
	return listValue(v, items)
}
