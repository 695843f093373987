package xmlctx

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
)

// AppendJSON appends the record as one line of JSON, without a line break.
//
// An attribute is "@name", a child is "name", and an element's own text is "#text". A child with
// neither attributes nor children is its text. A repeated child is an array, and so is every
// child that lists names. A damaged record also has "#repairs".
func (r *Record) AppendJSON(out []byte, lists ...string) []byte {
	out = r.tree.appendMembers(append(out, '{'), r.index, lists)
	if len(r.Repairs) > 0 {
		out = append(out, `"#repairs":[`...)
		for _, repair := range r.Repairs {
			out = appendString(append(out, `{"kind":`...), string(repair.Kind))
			out = strconv.AppendInt(append(out, `,"line":`...), int64(repair.Position.Line), 10)
			out = strconv.AppendInt(append(out, `,"column":`...), int64(repair.Position.Column), 10)
			out = append(appendString(append(out, `,"message":`...), repair.Message), "},"...)
		}
		out = append(closeWith(out, ']'), ',')
	}
	return closeWith(out, '}')
}

// MarshalJSON lets encoding/json write a record as [Record.AppendJSON] does.
func (r *Record) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil), nil }

// closeWith ends a list in which every member is followed by a comma.
func closeWith(out []byte, closer byte) []byte {
	if out[len(out)-1] == ',' {
		out = out[:len(out)-1]
	}
	return append(out, closer)
}

func (t *tree) appendValue(out []byte, i uint32, lists []string) []byte {
	if e := &t.elements[i]; e.size == 1 && len(t.attrsOf(i)) == 0 {
		return append(appendString(out, scan.Trim(t.text(e.text))), ',')
	}
	return append(closeWith(t.appendMembers(append(out, '{'), i, lists), '}'), ',')
}

func (t *tree) appendMembers(out []byte, i uint32, lists []string) []byte {
	// Names need no escaping.
	for _, attr := range t.attrsOf(i) {
		out = append(append(append(out, `"@`...), t.text(attr.Name)...), `":`...)
		out = append(appendString(out, t.text(attr.Value)), ',')
	}
	if t.elements[i].size > 1 {
		out = t.appendChildren(out, i, lists)
	}
	if text := (Element{t, i}).Text(); text != "" {
		out = append(appendString(append(out, `"#text":`...), text), ',')
	}
	return out
}

// fewNames is how many kinds of child are cheaper to look for one by one than to sort into a map.
const fewNames = 16

func (t *tree) appendChildren(out []byte, parent uint32, lists []string) []byte {
	var room [fewNames]string
	done, end := room[:0], t.after(parent)
	namesake := func(i uint32) uint32 {
		name := t.name(i)
		for i = t.after(i); i < end; i = t.after(i) {
			if t.name(i) == name {
				return i
			}
		}
		return 0
	}
	for child := parent + 1; child < end; child = t.after(child) {
		name := t.name(child)
		if slices.Contains(done, name) {
			continue
		}
		if len(done) == fewNames {
			return t.appendManyGroups(out, parent, done, lists)
		}
		done, out = append(done, name), t.appendGroup(out, child, namesake, lists)
	}
	return out
}

func (t *tree) appendManyGroups(out []byte, parent uint32, done, lists []string) []byte {
	var firsts []uint32
	last, namesakes := map[string]uint32{}, map[uint32]uint32{}
	for child := range t.children(parent) {
		name := t.name(child)
		if earlier, seen := last[name]; seen {
			namesakes[earlier] = child
		} else if !slices.Contains(done, name) {
			firsts = append(firsts, child)
		}
		last[name] = child
	}
	for _, first := range firsts {
		out = t.appendGroup(out, first, func(i uint32) uint32 { return namesakes[i] }, lists)
	}
	return out
}

// appendGroup appends the member for all the children with one name. Namesake gives the next of them, or 0.
func (t *tree) appendGroup(out []byte, first uint32, namesake func(uint32) uint32, lists []string) []byte {
	name, next := t.name(first), namesake(first)
	out = append(append(append(out, '"'), name...), `":`...)
	if next == 0 && !isListed(name, lists) {
		return t.appendValue(out, first, lists)
	}
	for out = t.appendValue(append(out, '['), first, lists); next != 0; next = namesake(next) {
		out = t.appendValue(out, next, lists)
	}
	return append(closeWith(out, ']'), ',')
}

func isListed(name string, lists []string) bool {
	return slices.ContainsFunc(lists, func(listed string) bool { return answersTo(name, listed) })
}

func appendString(out []byte, text string) []byte {
	return append(appendEscaped(append(out, '"'), text), '"')
}

// appendEscaped also escapes what JSON allows but a terminal would act on, or an editor break a line at.
func appendEscaped(out []byte, text string) []byte {
	const hex = "0123456789abcdef"
	start := 0
	for i := scan.PlainJSONEnd(text, 0); i < len(text); i = scan.PlainJSONEnd(text, i) {
		r, size := utf8.DecodeRuneInString(text[i:])
		if i += size; size > 1 && r >= 0xA0 && r != '\u2028' && r != '\u2029' {
			continue
		}
		out, start = append(out, text[start:i-size]...), i
		switch r {
		case '"', '\\':
			out = append(out, '\\', byte(r))
		case '\n':
			out = append(out, `\n`...)
		case '\t':
			out = append(out, `\t`...)
		default:
			out = append(out, '\\', 'u', hex[r>>12], hex[r>>8&0xF], hex[r>>4&0xF], hex[r&0xF])
		}
	}
	return append(out, text[start:]...)
}
