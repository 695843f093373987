package write

import (
	"slices"
	"strconv"
	"unicode/utf8"
	"unsafe"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// JSON writes elements in the format of records.
type JSON struct {
	// Lists is the names of the children that are arrays even where there is one.
	Lists []string
	// inMixed says that an element around this one has "#xml".
	inMixed bool
}

// CloseWith ends a list in which every member is followed by a comma.
func CloseWith(out []byte, closer byte) []byte {
	if out[len(out)-1] == ',' {
		out = out[:len(out)-1]
	}
	return append(out, closer)
}

func (j *JSON) appendValue(out []byte, n tree.Node) []byte {
	if n.IsLeaf() && n.AttrCount() == 0 {
		return append(AppendString(out, n.Trim(n.Lead())), ',')
	}
	return append(CloseWith(j.AppendMembers(append(out, '{'), n), '}'), ',')
}

// AppendMembers appends the members of an element's object, each followed by a comma.
func (j *JSON) AppendMembers(out []byte, n tree.Node) []byte {
	// Names need no escaping.
	for i := range n.AttrCount() {
		name, value := n.Attr(i)
		out = append(append(append(out, `"@`...), name...), `":`...)
		out = append(AppendString(out, value), ',')
	}
	if n.IsLeaf() {
		if text := n.Trim(n.Lead()); text != "" {
			out = append(AppendString(append(out, `"#text":`...), text), ',')
		}
		return out
	}
	if !n.IsMixed() {
		return j.appendChildren(out, n)
	}
	wasMixed := j.inMixed
	j.inMixed = true
	out = append(j.appendChildren(out, n), `"#text":"`...)
	for text := range n.OwnTexts {
		out = appendEscaped(out, text)
	}
	if j.inMixed = wasMixed; wasMixed {
		return append(out, `",`...)
	}
	return append(appendContentAsString(append(out, `","#xml":`...), n), ',')
}

// appendContentAsString uses the room beyond the string for the markup that goes into it.
func appendContentAsString(out []byte, n tree.Node) []byte {
	start := len(out)
	out = AppendContent(out, n)
	end := len(out)
	out = AppendString(out, unsafe.String(unsafe.SliceData(out[start:]), end-start)) // those bytes stay until the copy below
	return out[:start+copy(out[start:], out[end:])]
}

// fewNames is how many kinds of child are cheaper to look for one by one than to sort into a map.
const fewNames = 16

func (j *JSON) appendChildren(out []byte, parent tree.Node) []byte {
	var room [fewNames]string
	done, end := room[:0], parent.After()
	namesake := func(n tree.Node) tree.Node {
		name := n.Name()
		for n = n.After(); n != end; n = n.After() {
			if n.Name() == name {
				return n
			}
		}
		return tree.Node{}
	}
	for child := parent.First(); child != end; child = child.After() {
		name := child.Name()
		if slices.Contains(done, name) {
			continue
		}
		if len(done) == fewNames {
			return j.appendManyGroups(out, parent, done)
		}
		done, out = append(done, name), j.appendGroup(out, child, namesake)
	}
	return out
}

func (j *JSON) appendManyGroups(out []byte, parent tree.Node, done []string) []byte {
	var firsts []tree.Node
	last, namesakes := map[string]tree.Node{}, map[tree.Node]tree.Node{}
	for child := range parent.Children() {
		name := child.Name()
		if earlier, seen := last[name]; seen {
			namesakes[earlier] = child
		} else if !slices.Contains(done, name) {
			firsts = append(firsts, child)
		}
		last[name] = child
	}
	for _, first := range firsts {
		out = j.appendGroup(out, first, func(n tree.Node) tree.Node { return namesakes[n] })
	}
	return out
}

// appendGroup appends the member for all the children with one name. Namesake gives the next of them, or none.
func (j *JSON) appendGroup(out []byte, first tree.Node, namesake func(tree.Node) tree.Node) []byte {
	name, next := first.Name(), namesake(first)
	out = append(append(append(out, '"'), name...), `":`...)
	if !next.Exists() && !slices.ContainsFunc(j.Lists, func(listed string) bool { return scan.AnswersTo(name, listed) }) {
		return j.appendValue(out, first)
	}
	for out = j.appendValue(append(out, '['), first); next.Exists(); next = namesake(next) {
		out = j.appendValue(out, next)
	}
	return append(CloseWith(out, ']'), ',')
}

// AppendRepair appends one member of "#repairs", and a comma.
func AppendRepair(out []byte, kind string, at peg.Position, message string) []byte {
	out = AppendString(append(out, `{"kind":`...), kind)
	out = strconv.AppendInt(append(out, `,"line":`...), int64(at.Line), 10)
	out = strconv.AppendInt(append(out, `,"column":`...), int64(at.Column), 10)
	return append(AppendString(append(out, `,"message":`...), message), "},"...)
}

// AppendString appends text as a string of JSON.
func AppendString(out []byte, text string) []byte {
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
