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
	out = appendMembers(append(out, '{'), r.Element, lists)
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

func appendValue(out []byte, e Element, lists []string) []byte {
	if e.isLeaf() && len(e.tree.attrsOf(e.index)) == 0 {
		return append(appendString(out, scan.Trim(e.lead())), ',')
	}
	return append(closeWith(appendMembers(append(out, '{'), e, lists), '}'), ',')
}

func appendMembers(out []byte, e Element, lists []string) []byte {
	// Names need no escaping.
	for _, attr := range e.tree.attrsOf(e.index) {
		out = append(append(append(out, `"@`...), e.tree.text(attr.name)...), `":`...)
		out = append(appendString(out, e.tree.text(attr.value)), ',')
	}
	if !e.isLeaf() {
		out = appendChildren(out, e, lists)
	}
	if text := e.Text(); text != "" {
		out = append(appendString(append(out, `"#text":`...), text), ',')
	}
	return out
}

// fewNames is how many kinds of child are cheaper to look for one by one than to sort into a map.
const fewNames = 16

func appendChildren(out []byte, e Element, lists []string) []byte {
	var room [fewNames]string
	done := room[:0]
	for child := range e.Children() {
		if name := child.Name(); slices.Contains(done, name) {
			continue
		} else if len(done) == fewNames {
			return appendManyGroups(out, e, done, lists)
		}
		done = append(done, child.Name())
		out = appendGroup(out, child, Element.namesake, lists)
	}
	return out
}

// namesake returns the next sibling with the same name, or else the root.
func (e Element) namesake() Element {
	name := e.Name()
	for e.index = e.packed().next; e.index != 0 && e.Name() != name; {
		e.index = e.packed().next
	}
	return e
}

func appendManyGroups(out []byte, e Element, done, lists []string) []byte {
	var firsts []Element
	last, namesakes := map[string]uint32{}, map[uint32]uint32{}
	for child := range e.Children() {
		if earlier, seen := last[child.Name()]; seen {
			namesakes[earlier] = child.index
		} else if !slices.Contains(done, child.Name()) {
			firsts = append(firsts, child)
		}
		last[child.Name()] = child.index
	}
	for _, first := range firsts {
		out = appendGroup(out, first, func(e Element) Element { return Element{e.tree, namesakes[e.index]} }, lists)
	}
	return out
}

// appendGroup appends the member for all the children with one name.
func appendGroup(out []byte, first Element, namesake func(Element) Element, lists []string) []byte {
	out = append(append(append(out, '"'), first.Name()...), `":`...)
	next := namesake(first)
	if next.index == 0 && !isListed(first.Name(), lists) {
		return appendValue(out, first, lists)
	}
	for out = appendValue(append(out, '['), first, lists); next.index != 0; next = namesake(next) {
		out = appendValue(out, next, lists)
	}
	return append(closeWith(out, ']'), ',')
}

func isListed(name string, lists []string) bool {
	return slices.ContainsFunc(lists, func(listed string) bool { return answersTo(name, listed) })
}

func appendString(out []byte, text string) []byte {
	return append(appendEscaped(append(out, '"'), text), '"')
}

var plainInJSON = func() (plain [256]bool) {
	for b := ' '; b <= '~'; b++ {
		plain[b] = b != '"' && b != '\\'
	}
	return plain
}()

// appendEscaped also escapes what JSON allows but a terminal would act on, or an editor break a line at.
func appendEscaped(out []byte, text string) []byte {
	const hex = "0123456789abcdef"
	start := 0
	for i := 0; i < len(text); {
		if plainInJSON[text[i]] {
			i++
			continue
		}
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
