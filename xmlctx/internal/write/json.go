package write

import (
	"slices"
	"strconv"
	"unsafe"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/syntax"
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
	repeated, isMixed := survey(n)
	if !isMixed {
		return j.appendChildren(out, n, repeated)
	}
	wasMixed := j.inMixed
	j.inMixed = true
	out = append(j.appendChildren(out, n, repeated), `"#text":"`...)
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

// nameBit is a hash of a name.
func nameBit(name string) uint64 {
	if name == "" {
		return 1
	}
	return 1 << ((uint(len(name))*11 + uint(name[len(name)/2])*5 + uint(name[len(name)-1])) % 64)
}

// survey returns the bits of the names that may be repeated among the children, and what IsMixed would.
func survey(parent tree.Node) (repeated uint64, isMixed bool) {
	var seen uint64
	isMixed = !scan.IsBlank(parent.Lead())
	for child, end := parent.First(), parent.After(); child != end; child = child.After() {
		bit := nameBit(child.Name())
		repeated, seen = repeated|seen&bit, seen|bit
		isMixed = isMixed || !scan.IsBlank(child.Tail())
	}
	return repeated, isMixed
}

func (j *JSON) appendChildren(out []byte, parent tree.Node, repeated uint64) []byte {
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
		switch {
		case repeated&nameBit(name) == 0 && len(j.Lists) == 0:
			out = j.appendValue(appendKey(out, name), child)
		case slices.Contains(done, name):
		case len(done) == fewNames:
			return j.appendManyGroups(out, child, end, done)
		default:
			done, out = append(done, name), j.appendGroup(out, child, namesake)
		}
	}
	return out
}

func appendKey(out []byte, name string) []byte {
	return append(append(append(out, '"'), name...), `":`...)
}

// appendManyGroups is for the children from one on, without those whose names are done.
func (j *JSON) appendManyGroups(out []byte, from, end tree.Node, done []string) []byte {
	var firsts []tree.Node
	last, namesakes := map[string]tree.Node{}, map[tree.Node]tree.Node{}
	for child := from; child != end; child = child.After() {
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
	out = appendKey(out, name)
	if !next.Exists() && !slices.ContainsFunc(j.Lists, func(listed string) bool { return syntax.AnswersTo(name, listed) }) {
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
