package notation

import (
	"github.com/atoll-peg/atoll/internal/values"
	"github.com/atoll-peg/atoll/peg/internal/pegmodel"
)

// captures is the values that a match has found since its rule began: none, or one, or a group.
// It never changes, so the memo can share it, and joining takes constant time for each part.
type captures struct {
	value Value
	label int32 // its number, or 0
	kind  captureKind
}

type captureKind uint8

// Without any of these, captures are empty or have only a label.
const (
	isItem    captureKind = 1 << iota // it is the value of a rule that was called, whether or not it has a label
	isSeveral                         // it stands for one such capture for each value of a List
	isGroup                           // its value is a *group
)

// group is the captures of several parts of a match, in order.
type group struct{ parts []captures }

func (*group) isValue() {}

func (cs captures) isEmpty() bool { return cs.kind == 0 && cs.label == 0 }

// room is where flattened lists captures.
type room struct{ captures []captures }

// The types that loaded grammars make. All are cut from slabs, since there are many and they are small.
var (
	capturesType, roomType, groupType = values.TypeOf[captures](), values.TypeOf[room](), values.TypeOf[group]()
	objectType, fieldType, valueType  = values.TypeOf[Object](), values.TypeOf[Field](), values.TypeOf[Value]()
	textType, listType                = values.TypeOf[Text](), values.TypeOf[List]()

	madeTypes = []values.Type{
		capturesType.Type, roomType.Type, groupType.Type, objectType.Type, fieldType.Type, valueType.Type, textType.Type, listType.Type,
		intType.Type, floatType.Type,
	}
)

var emptyList Value = List{}

func textValue(v *values.Stacks, text string) Value {
	return values.Box[Value](v, textType, Text(""), Text(text))
}

func listValue(v *values.Stacks, items List) Value { return values.Box(v, listType, emptyList, items) }

// ofRounds is joined for the rounds of a repetition. Mostly these are alike, and so become the list that is going to be wanted.
func ofRounds(v *values.Stacks, rounds []captures) captures {
	if len(rounds) < 2 {
		return joined(v, rounds...)
	}
	first := rounds[0]
	for _, round := range rounds {
		if round.label != first.label || round.kind != first.kind || first.kind&^isItem != 0 || first.isEmpty() {
			return joined(v, rounds...)
		}
	}
	items := values.Make(v, valueType, len(rounds))
	for i := range items {
		items[i] = rounds[i].value
	}
	return captures{listValue(v, items), first.label, first.kind | isSeveral}
}

// joined returns the captures of all the parts.
func joined(v *values.Stacks, parts ...captures) (last captures) {
	count := 0
	for _, part := range parts {
		if !part.isEmpty() {
			last, count = part, count+1
		}
	}
	if count < 2 {
		return last
	}
	made := &values.Make(v, groupType, 1)[0]
	made.parts = values.Make(v, capturesType, count)[:0]
	for _, part := range parts {
		if !part.isEmpty() {
			made.parts = append(made.parts, part)
		}
	}
	return captures{value: made, kind: isGroup}
}

// flattened returns some parts without groups, perhaps in memory that the next call uses again.
func flattened(v *values.Stacks, parts []captures) []captures {
	if len(parts) == 1 && parts[0].kind == isGroup {
		parts = parts[0].value.(*group).parts //nolint:forcetypeassert // its kind says so
	}
	var kinds captureKind
	for i := range parts {
		kinds |= parts[i].kind
	}
	if kinds&isGroup == 0 {
		return parts
	}
	room := &values.Room(v, roomType).captures
	all := (*room)[:0]
	// A hidden rule that is left-recursive nests groups without limit, so this keeps its own stack.
	for waiting := make([][]captures, 0, 8); ; {
		for len(parts) > 0 {
			next := parts[0]
			parts = parts[1:]
			if inner, ok := next.value.(*group); ok {
				waiting, parts = append(waiting, parts), inner.parts
			} else {
				all = append(all, next)
			}
		}
		if len(waiting) == 0 {
			*room = all
			return all
		}
		parts, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
	}
}

// valueOf returns the value of a match of e, which can call a visible rule, and whose captures are on top.
func valueOf(v *values.Stacks, e *expr, text string) Value {
	all := flattened(v, values.Peek(v, capturesType, 1))
	if e.Items == pegmodel.Several {
		return listOf(v, all, func(one captures) bool { return one.kind&isItem != 0 })
	}
	for _, one := range all {
		if one.kind&isItem != 0 {
			return one.value
		}
	}
	if text == "" {
		return nil
	}
	return textValue(v, text)
}

// listOf returns the values of some captures as one flat list.
func listOf(v *values.Stacks, all []captures, wanted func(captures) bool) Value {
	count, matches := 0, 0
	var last captures
	for _, one := range all {
		if !wanted(one) {
			continue
		}
		matches, last = matches+1, one
		if several, _ := one.value.(List); one.kind&isSeveral != 0 {
			count += len(several)
		} else {
			count++
		}
	}
	if matches == 1 && last.kind&isSeveral != 0 {
		return last.value
	}
	if count == 0 {
		return emptyList
	}
	items := values.Make(v, valueType, count)[:0]
	for _, one := range all {
		switch several, _ := one.value.(List); {
		case !wanted(one):
		case one.kind&isSeveral != 0:
			items = append(items, several...)
		default:
			items = append(items, one.value)
		}
	}
	return listValue(v, items)
}
