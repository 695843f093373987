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

func appendValue(out []byte, e *Element, lists []string) []byte {
	if e.first == nil && len(e.Attrs) == 0 {
		return append(appendString(out, scan.Trim(e.text)), ',')
	}
	return append(closeWith(appendMembers(append(out, '{'), e, lists), '}'), ',')
}

// fewNames is how many kinds of child are cheaper to look for one by one than to sort into a map.
const fewNames = 24

func appendMembers(out []byte, e *Element, lists []string) []byte {
	for _, attr := range e.Attrs {
		out = append(appendEscaped(append(out, `"@`...), attr.Name), `":`...)
		out = append(appendString(out, attr.Value), ',')
	}
	var room [fewNames]string
	done := room[:0]
	for child := e.first; child != nil; child = child.next {
		if slices.Contains(done, child.Name) {
			continue
		}
		if len(done) == fewNames {
			out = appendManyGroups(out, child, done, lists)
			break
		}
		done = append(done, child.Name)
		next := child.namesake()
		isList := next != nil || isListed(child.Name, lists)
		for out = appendValue(appendKey(out, child.Name, isList), child, lists); next != nil; next = next.namesake() {
			out = appendValue(out, next, lists)
		}
		if isList {
			out = append(closeWith(out, ']'), ',')
		}
	}
	if text := e.Text(); text != "" {
		out = append(appendString(append(out, `"#text":`...), text), ',')
	}
	return out
}

// namesake returns the next sibling with the same name.
func (e *Element) namesake() *Element {
	next := e.next
	for next != nil && next.Name != e.Name {
		next = next.next
	}
	return next
}

func appendManyGroups(out []byte, from *Element, done, lists []string) []byte {
	var names []string
	groups := map[string][]*Element{}
	for child := from; child != nil; child = child.next {
		if groups[child.Name] == nil && !slices.Contains(done, child.Name) {
			names = append(names, child.Name)
		}
		groups[child.Name] = append(groups[child.Name], child)
	}
	for _, name := range names {
		isList := len(groups[name]) > 1 || isListed(name, lists)
		out = appendKey(out, name, isList)
		for _, child := range groups[name] {
			out = appendValue(out, child, lists)
		}
		if isList {
			out = append(closeWith(out, ']'), ',')
		}
	}
	return out
}

func isListed(name string, lists []string) bool {
	return slices.ContainsFunc(lists, func(listed string) bool { return answersTo(name, listed) })
}

func appendKey(out []byte, name string, isList bool) []byte {
	if out = append(appendString(out, name), ':'); isList {
		return append(out, '[')
	}
	return out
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
