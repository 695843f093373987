package write

import (
	"slices"
	"strconv"
	"unsafe"

	"github.com/atoll-peg/atoll/peg"
	"github.com/atoll-peg/atoll/xmlctx/internal/scan"
	"github.com/atoll-peg/atoll/xmlctx/internal/tree"
)

// JSON writes elements in the format of records.
type JSON struct {
	// Lists is the paths of the children that are arrays even where there is one.
	Lists []string
	// isPlain says that the elements are shown as they are written, and none is listed.
	isPlain bool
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
	if n.IsLeaf() && (n.AttrCount() == 0 || !j.isPlain && !showsAttrs(n)) {
		return append(AppendString(out, n.Trim(n.Lead())), ',')
	}
	return append(CloseWith(j.appendMembers(append(out, '{'), n), '}'), ',')
}

// AppendMembers appends the members of an element's object, each followed by a comma.
func (j *JSON) AppendMembers(out []byte, n tree.Node) []byte {
	j.isPlain = len(j.Lists) == 0 && n.Setting().View == nil
	return j.appendMembers(out, n)
}

func showsAttrs(n tree.Node) bool {
	for range n.ShownAttrs {
		return true
	}
	return false
}

// appendAttr and appendKey are for names, which need no escaping.
func appendAttr(out []byte, name, value string) []byte {
	out = append(append(append(out, `"@`...), name...), `":`...)
	return append(AppendString(out, value), ',')
}

func (j *JSON) appendMembers(out []byte, n tree.Node) []byte {
	if j.isPlain {
		for i := range n.AttrCount() {
			name, value := n.Attr(i)
			out = appendAttr(out, name, value)
		}
	} else {
		for name, value := range n.ShownAttrs {
			out = appendAttr(out, name, value)
		}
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
	j.inMixed = wasMixed
	if wasMixed {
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
		bit := nameBit(child.Label())
		repeated, seen = repeated|seen&bit, seen|bit
		isMixed = isMixed || !scan.IsBlank(child.Tail())
	}
	return repeated, isMixed
}

func (j *JSON) appendChildren(out []byte, parent tree.Node, repeated uint64) []byte {
	var room [fewNames]string
	done, end := room[:0], parent.After()
	namesake := func(n tree.Node) tree.Node {
		name := n.Label()
		for n = n.After(); n != end; n = n.After() {
			if n.Label() == name {
				return n
			}
		}
		return tree.Node{}
	}
	for child := parent.First(); child != end; child = child.After() {
		name := child.Label()
		switch {
		case repeated&nameBit(name) == 0 && j.isPlain:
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
		name := child.Label()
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
	out = appendKey(out, first.Label())
	isList := !j.isPlain && j.isListed(first)
	if _, isKeyed := first.Key(); isKeyed {
		return j.appendByKeys(out, first, namesake, isList)
	}
	next := namesake(first)
	if !next.Exists() && !isList {
		return j.appendValue(out, first)
	}
	for out = j.appendValue(append(out, '['), first); next.Exists(); next = namesake(next) {
		out = j.appendValue(out, next)
	}
	return append(CloseWith(out, ']'), ',')
}

func (j *JSON) isListed(n tree.Node) bool {
	view := n.Setting().View
	return slices.ContainsFunc(j.Lists, n.IsAt) || view != nil && slices.ContainsFunc(view.Lists, n.IsAt)
}

// appendByKeys appends one object for a group. If that is listed, each of its members is an array.
func (j *JSON) appendByKeys(out []byte, first tree.Node, namesake func(tree.Node) tree.Node, isList bool) []byte {
	var keys []string
	members := map[string][]tree.Node{}
	for n := first; n.Exists(); n = namesake(n) {
		key, _ := n.Key()
		if members[key.Text] == nil {
			keys = append(keys, key.Text)
		}
		members[key.Text] = append(members[key.Text], n.Without(key))
	}
	out = append(out, '{')
	for _, key := range keys {
		out = append(AppendString(out, key), ':')
		if !isList && len(members[key]) == 1 {
			out = j.appendValue(out, members[key][0])
			continue
		}
		out = append(out, '[')
		for _, n := range members[key] {
			out = j.appendValue(out, n)
		}
		out = append(CloseWith(out, ']'), ',')
	}
	return append(CloseWith(out, '}'), ',')
}

// AppendRepair appends one member of "#repairs", and a comma.
func AppendRepair(out []byte, kind string, at peg.Position, message string) []byte {
	out = AppendString(append(out, `{"kind":`...), kind)
	out = strconv.AppendInt(append(out, `,"line":`...), int64(at.Line), 10)
	out = strconv.AppendInt(append(out, `,"column":`...), int64(at.Column), 10)
	return append(AppendString(append(out, `,"message":`...), message), "},"...)
}
