package notation

import (
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// objectForm is what the objects of one rule have in common.
type objectForm struct {
	rule   string
	fields []fieldForm
}

type fieldForm struct {
	label  string
	number int32
	isList bool
}

func formOf(rule *pegmodel.Rule, labels []pegmodel.LabelCount) *objectForm {
	form := &objectForm{rule: rule.Name}
	for _, label := range labels {
		form.fields = append(form.fields, fieldForm{label.Name, labelNumber(rule.File.Grammar, label.Name), label.Count == pegmodel.Several})
	}
	return form
}

// labelNumber gives a label its number. Each has one by the time that its grammar is loaded.
func labelNumber(g *pegmodel.Grammar, label string) int32 {
	if g.LabelNumbers == nil {
		g.LabelNumbers = map[string]int32{"": 0}
	}
	number, known := g.LabelNumbers[label]
	if !known {
		number = int32(len(g.LabelNumbers))
		g.LabelNumbers[label] = number
	}
	return number
}

// object returns the labelled captures in some parts as an object.
func (form *objectForm) object(v *values.Stacks, parts []captures) *Object {
	all, fields := flattened(v, parts), values.Make(v, fieldType, len(form.fields))
	for i := range fields {
		field, matches := &form.fields[i], 0
		var last *captures
		for j := range all {
			if all[j].label == field.number {
				last, matches = &all[j], matches+1
			}
		}
		fields[i].Label = field.label
		switch {
		case matches == 0 && field.isList:
			fields[i].Value = emptyList
		case matches == 0:
		case !field.isList || matches == 1 && last.kind&isSeveral != 0:
			fields[i].Value = last.value
		default:
			fields[i].Value = listOf(v, all, func(one captures) bool { return one.label == field.number })
		}
	}
	object := &values.Make(v, objectType, 1)[0]
	object.Rule, object.Fields = form.rule, fields
	return object
}
